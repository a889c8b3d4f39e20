//! The cost of a program if each operator in turn reads its operands and builds its whole result.

use super::cost::Cost;
use super::visits::is_flop;
use crate::form::Poly;
use crate::parse::ast::{Expr, ExprKind, Invocation, Statement};
use crate::reduce::Traced;

/// A traced expression, with those that were reduced for it.
struct Node<'a> {
    traced: &'a Traced,
    parts: Vec<Node<'a>>,
}

fn forest(trace: &[Traced]) -> Vec<Node<'_>> {
    let mut open: Vec<Node<'_>> = Vec::new();
    for traced in trace {
        let first = open.iter().rposition(|node| node.traced.depth <= traced.depth).map_or(0, |at| at + 1);
        let parts = open.split_off(first);
        open.push(Node { traced, parts });
    }
    open
}

/// The last, since the arms of an `if` are tried as scalars first.
fn find<'a, 'b>(nodes: &'b [Node<'a>], expr: &Expr) -> Option<&'b Node<'a>> {
    nodes.iter().rfind(|node| std::ptr::eq(node.traced.expr, expr))
}

impl Node<'_> {
    fn count(&self) -> Poly {
        Poly::product(&self.traced.shape) * self.traced.cells
    }

    /// Its elements in memory. A lone scalar has none.
    fn stored(&self) -> Poly {
        if self.traced.shape.is_empty() && self.traced.cells.is(1) { 0.into() } else { self.count() }
    }
}

struct Naive<'a> {
    invocation: &'a Invocation,
    cost: Cost,
}

pub fn cost(invocation: &Invocation, trace: &[Traced]) -> Cost {
    let (roots, mut naive) = (forest(trace), Naive { invocation, cost: Cost::default() });
    for statement in &invocation.statements {
        match statement {
            Statement::Fn(_) => {}
            Statement::Let(_, expr) => _ = naive.part(&roots, expr),
            Statement::Value(expr) => {
                naive.deliver(&roots, expr, find(&roots, expr).map_or(0.into(), Node::stored))
            }
            Statement::Assign { target, operator, value, .. } => match (assigned(&roots, target), operator) {
                (Some(count), None) => naive.deliver(&roots, value, count),
                (Some(count), Some(_)) => {
                    naive.part(&roots, value);
                    naive.add(count, count + find(&roots, value).map_or(0.into(), Node::stored), count);
                }
                (None, _) => {
                    naive.part(&roots, value);
                    naive.cost.fill(&target.without_parentheses().text(), operator.is_some());
                }
            },
        }
    }
    naive.cost
}

/// How many elements a target has, unless it is one without a declaration that takes a scalar.
fn assigned(roots: &[Node<'_>], target: &Expr) -> Option<Poly> {
    find(roots, target).map(Node::count).or_else(|| match &*target.without_parentheses().kind {
        ExprKind::Subscript(array, index) => {
            Some(find(roots, index)?.count() * Poly::product(find(roots, array)?.traced.shape.get(1..)?))
        }
        _ => None,
    })
}

impl Naive<'_> {
    fn add(&mut self, flops: Poly, reads: Poly, writes: Poly) {
        let cost = &mut self.cost;
        (cost.flops, cost.reads, cost.writes) =
            (cost.flops + flops, cost.reads + reads, cost.writes + writes);
    }

    /// The last operator writes straight to the target. Without one, there is a copy.
    fn deliver(&mut self, nodes: &[Node<'_>], expr: &Expr, count: Poly) {
        let stored = find(nodes, expr).map_or(0.into(), Node::stored);
        if self.part(nodes, expr) && !stored.is(0) {
            self.cost.temporaries = self.cost.temporaries - stored;
        } else {
            self.add(0.into(), stored, count);
        }
    }

    /// Counts an expression, and says whether it builds its value.
    fn part(&mut self, nodes: &[Node<'_>], expr: &Expr) -> bool {
        let Some(node) = find(nodes, expr) else { return false };
        let mut operands = expr.kind.children();
        let name = match &*expr.kind {
            ExprKind::Parenthesised(inner) => return self.part(&node.parts, inner),
            ExprKind::Word { word, .. } => word.to_string(),
            ExprKind::Call { callee, .. } => callee.text(),
            ExprKind::Subscript(..) => "[]".to_owned(),
            ExprKind::Vector(_) => "<>".to_owned(),
            _ if node.parts.is_empty() => return false,
            _ => String::new(),
        };
        let body = self.invocation.statements.iter().find_map(|statement| match statement {
            Statement::Fn(definition) => find(&node.parts, &definition.body).map(|_| &definition.body),
            _ => None,
        });
        if let Some(body) = body {
            operands.into_iter().for_each(|argument| _ = self.part(&node.parts, argument));
            return self.part(&node.parts, body);
        }
        let is_selection = crate::parse::is_selecting_word(&name) || name == "transpose";
        match name.as_str() {
            "shape" | "dim" | "count" | "gamma" | "gamma_inv" => return false,
            "store" => return self.part(&node.parts, operands[1]),
            "iota" => operands.clear(),
            // The left argument only says what to do.
            _ if is_selection => operands = operands.split_off(operands.len() - 1),
            "call" => drop(operands.remove(2)),
            _ => {}
        }
        operands.iter().for_each(|operand| _ = self.part(&node.parts, operand));
        let operands = Vec::from_iter(operands.iter().filter_map(|operand| find(&node.parts, operand)));
        let mut reads = operands.iter().fold(0.into(), |reads: Poly, operand| reads + operand.stored());
        let flops = match (name.as_str(), &operands[..]) {
            ("sum" | "product" | "min" | "max" | "any" | "all" | "reduce", [.., items]) => {
                let length = reduced_extent(expr, items);
                node.count() * if operands.len() == 2 { length } else { self.cost.combinations(length) }
            }
            ("dot" | "inner", [left, _]) => {
                let length = left.traced.shape.last().copied().unwrap_or(1.into());
                node.count() * (length + self.cost.combinations(length))
            }
            ("[]", [_, indices]) => {
                reads = node.stored() + indices.stored();
                0.into()
            }
            (_, [operand]) if is_selection => {
                reads = if operand.stored().is(0) { 0.into() } else { node.count() };
                0.into()
            }
            ("cat" | "rev" | "ravel" | "grade" | "<>", _) => 0.into(),
            ("call", _) => node
                .traced
                .term
                .kind()
                .children()
                .first()
                .unwrap_or(&node.traced.term)
                .free()
                .iter()
                .fold(1.into(), |calls: Poly, var| calls * var.extent()),
            _ => node.count() * i128::from(is_flop(node.traced.term)),
        };
        self.add(flops, reads, node.stored());
        self.cost.temporaries = self.cost.temporaries + node.stored();
        true
    }
}

/// The first extent of the innermost cell of a reduction's operand.
fn reduced_extent(reduction: &Expr, items: &Node<'_>) -> Poly {
    let shape = &items.traced.shape;
    let rank = match &*reduction.kind {
        ExprKind::Call { omegas, .. } => omegas.first().and_then(|omega| omega.ranks.last().copied()),
        _ => None,
    };
    shape.get(rank.map_or(0, |rank| shape.len().saturating_sub(rank))).copied().unwrap_or(1.into())
}
