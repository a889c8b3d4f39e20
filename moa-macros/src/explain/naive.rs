//! The cost of a program if each operator in turn reads its operands and builds its whole result.

use super::cost::Cost;
use super::visits::is_flop;
use crate::form::{Poly, TermKind};
use crate::graph::{Graph, Kind, Node, NodeId, Root};
use crate::reduce::Unfused;

impl Node {
    fn count(&self) -> Poly {
        Poly::product(&self.shape) * self.cells
    }

    /// Its elements in memory. A lone scalar has none, and nor has an index.
    fn stored(&self) -> Poly {
        let is_index = matches!((self.kind, &*self.term.kind()), (Kind::Named, TermKind::Position(_)));
        if self.shape.is_empty() && (self.cells.is(1) || is_index) { 0.into() } else { self.count() }
    }
}

struct Naive<'a> {
    graph: &'a Graph,
    cost: Cost,
}

pub fn cost(graph: &Graph) -> Cost {
    let mut naive = Naive { graph, cost: Cost::default() };
    for root in &graph.roots {
        match *root {
            Root::Let(value) => _ = naive.node(value),
            Root::Result(value) => naive.deliver(value, graph[value].stored()),
            Root::Assign { target, value, is_compound: false } => naive.deliver(value, graph[target].count()),
            Root::Assign { target, value, is_compound: true } => {
                let count = graph[target].count();
                naive.node(value);
                let indices = graph[target]
                    .operands
                    .iter()
                    .skip(1)
                    .filter(|_| matches!(graph[target].kind, Kind::Subscript));
                naive.add(
                    count,
                    indices.fold(count + graph[value].stored(), |reads, &id| reads + graph[id].stored()),
                    count,
                );
            }
            Root::Fill { ref target, value, is_compound } => {
                naive.node(value);
                naive.cost.fill(target, is_compound);
            }
        }
    }
    naive.cost
}

impl Naive<'_> {
    fn add(&mut self, flops: Poly, reads: Poly, writes: Poly) {
        let cost = &mut self.cost;
        (cost.flops, cost.reads, cost.writes) =
            (cost.flops + flops, cost.reads + reads, cost.writes + writes);
    }

    /// The last operator writes straight to the target. Without one, there is a copy.
    fn deliver(&mut self, id: NodeId, count: Poly) {
        let stored = self.graph[id].stored();
        if self.node(id) && !stored.is(0) {
            self.cost.temporaries = self.cost.temporaries - stored;
        } else {
            self.add(0.into(), stored, count);
        }
    }

    /// Counts a node, and says whether it builds its value.
    fn node(&mut self, id: NodeId) -> bool {
        let (graph, node) = (self.graph, &self.graph[id]);
        let unfused = match node.kind {
            Kind::Named => Unfused::Free,
            Kind::Elementwise => Unfused::Elementwise,
            Kind::Vector => Unfused::Copy,
            Kind::Subscript => Unfused::Gather,
            Kind::Inlined => Unfused::Alias,
            Kind::Operator(operator) | Kind::Indexed(operator) => operator.unfused,
        };
        let mut operands = node.operands.clone();
        match unfused {
            Unfused::Free => return false,
            Unfused::Alias => return operands.into_iter().fold(false, |_, operand| self.node(operand)),
            Unfused::Indices => operands.clear(),
            Unfused::Selection => operands = Vec::from_iter(operands.into_iter().take(2).next_back()),
            Unfused::Call => drop(operands.remove(0)),
            _ => {}
        }
        operands.iter().for_each(|&operand| _ = self.node(operand));
        let stored =
            |operands: &[NodeId]| operands.iter().fold(0.into(), |sum: Poly, &id| sum + graph[id].stored());
        let reads = match unfused {
            Unfused::Gather => node.stored() + stored(operands.get(1..).unwrap_or_default()),
            Unfused::Selection if !stored(&operands).is(0) => node.count(),
            _ => stored(&operands),
        };
        let flops = self.flops(node, unfused);
        self.add(flops, reads, node.stored());
        self.cost.temporaries = self.cost.temporaries + node.stored();
        true
    }

    fn flops(&mut self, node: &Node, unfused: Unfused) -> Poly {
        let items = node.items.unwrap_or(1.into());
        let has_init = matches!(node.kind, Kind::Operator(_)) && node.operands.len() > 1;
        let mut steps =
            || if has_init && unfused != Unfused::Product { items } else { self.cost.combinations(items) };
        match unfused {
            Unfused::Fold => node.count() * steps(),
            Unfused::Mean => node.count() * (steps() + 1),
            Unfused::Product => node.count() * (items + steps()),
            Unfused::Scan => node.count().divide_exactly(items).map_or(node.count(), |scans| scans * steps()),
            Unfused::Call => {
                let call = node.term.kind().children().first().copied().unwrap_or(node.term);
                call.free().iter().fold(1.into(), |calls: Poly, var| calls * var.extent())
            }
            Unfused::Elementwise => node.count() * i128::from(is_flop(node.term)),
            _ => 0.into(),
        }
    }
}
