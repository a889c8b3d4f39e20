//! The cost of a program as it is fused, counted on its operational normal form.

use super::Forms;
use super::visits::{Visit, Visits, is_flop, passes};
use crate::form::program::{Program, Sink, Step};
use crate::form::{
    Atom, AtomKind, Carry, Function, Items, ParamRole, Poly, Primitive, Start, Term, TermKind,
};
use crate::schedule::Decision;

#[derive(Clone)]
pub struct Cost {
    pub flops: Poly,
    pub reads: Poly,
    pub writes: Poly,
    pub temporaries: Poly,
    /// Whether the counts are upper bounds, since every branch is in them.
    pub is_bound: bool,
    /// The atoms that are 1 unless an axis is empty.
    pub nonempty: Vec<Atom>,
}

impl Default for Cost {
    fn default() -> Cost {
        let [flops, reads, writes, temporaries] = [0.into(); 4];
        Cost { flops, reads, writes, temporaries, is_bound: false, nonempty: Vec::new() }
    }
}

/// The number of elements of nested Rust arrays.
fn small_count(term: Term) -> Poly {
    match *term.kind() {
        TermKind::Small(var, body) => var.extent() * small_count(body),
        _ => 1.into(),
    }
}

impl Cost {
    pub fn counts(&self) -> [Poly; 4] {
        [self.flops, self.reads, self.writes, self.temporaries]
    }

    /// How many times a function combines this many items: one fewer, if there are any.
    pub fn combinations(&mut self, items: Poly) -> Poly {
        let Some(items) = items.constant() else {
            let any = Atom::new(AtomKind::Step(items - 1));
            self.nonempty.push(any);
            return items - any;
        };
        (items - 1).max(0).into()
    }

    /// Adds an update of every element of a target that has no declaration, whose size the caller must give.
    pub fn fill(&mut self, target: &str, is_compound: bool) {
        let count = Atom::param(ParamRole::Extent, &format!("count({target})")).1;
        let updated = count * i128::from(is_compound);
        (self.flops, self.reads, self.writes) =
            (self.flops + updated, self.reads + updated, self.writes + count);
    }

    pub fn fused(program: &Program<Forms>) -> Cost {
        let mut cost = Cost::default();
        cost.steps(program, &program.steps);
        cost
    }

    fn steps(&mut self, program: &Program<Forms>, steps: &[Step<Forms>]) {
        for step in steps {
            match step {
                Step::Compute(forms) if !forms.is_incidental() => self.formula(program, forms),
                Step::Fill { target, operator, .. } => self.fill(&target.to_string(), operator.is_some()),
                Step::Branch { arms, .. } => {
                    let before = self.counts();
                    arms.iter().for_each(|(steps, _)| self.steps(program, steps));
                    self.is_bound |= self.counts() != before;
                }
                _ => {}
            }
        }
    }

    fn formula(&mut self, program: &Program<Forms>, forms: &Forms) {
        let Forms { dnf, nest, .. } = forms;
        let count = Poly::product(&Vec::from_iter(dnf.vars.iter().map(|var| var.extent())));
        for (sink, term) in dnf.outputs() {
            let (written, is_temporary) = match sink {
                Sink::Scalar(_) if matches!(*term.kind(), TermKind::Small(..)) => (small_count(term), true),
                Sink::Scalar(_) | Sink::Several(_) => (0.into(), false),
                Sink::Fresh { array, .. } => (count, !program.result.holds(array)),
                Sink::Append { array, .. } => {
                    (program.arrays[array.0].shape[0], !program.result.holds(array))
                }
                Sink::Update(..) => (count, false),
            };
            self.writes = self.writes + written;
            self.temporaries = self.temporaries + written * i128::from(is_temporary);
        }
        if dnf.sink.operator().is_some() {
            let count = count * dnf.sink.parts().len() as i128;
            (self.flops, self.reads) = (self.flops + count, self.reads + count);
        }
        let values = nest.with_scans_as(Carry::step).values();
        let visits = Visits::of(&values, &forms.in_order(&nest.loops), &dnf.facts, forms.folding());
        let savings = [Decision::Triangle, Decision::Symmetric, Decision::Neighbours, Decision::KeptRow];
        self.is_bound |= visits.is_bound || savings.iter().any(|saving| forms.decisions.contains(saving));
        visits.all.iter().for_each(|visit| self.visit(visit));
    }

    fn visit(&mut self, Visit { term, loops }: &Visit) {
        let is_stored = |array: Term| matches!(*array.kind(), TermKind::Scalar(_));
        match &*term.kind() {
            TermKind::Element(array, _) if !is_stored(*array) => {}
            TermKind::Read(..) | TermKind::Element(..) => {
                self.reads = self.reads + passes(loops.iter().filter(|range| term.depends_on(range.var)));
            }
            TermKind::Carry(Carry { combine, .. })
                if matches!(
                    combine.function,
                    Function::Primitive(Primitive::KeptIf | Primitive::KeptSome)
                ) => {}
            TermKind::Carry(carry) => {
                // A range from data has its mean length for an extent, and any other its greatest.
                self.is_bound |= carry.items != Items::All && !carry.var.is_unbounded();
                let each = match carry.start {
                    Start::From(_) => carry.var.extent(),
                    Start::Otherwise(_) => self.combinations(carry.var.extent()),
                };
                self.flops = self.flops + passes(loops) * each;
            }
            TermKind::Table { vars, .. } => {
                let count = Poly::product(&Vec::from_iter(vars.iter().map(|var| var.extent())));
                (self.writes, self.temporaries) =
                    (self.writes + passes(loops) * count, self.temporaries + count);
            }
            TermKind::Apply(Function::Primitive(Primitive::Storing), ..) => {
                self.writes = self.writes + passes(loops)
            }
            _ if is_flop(*term) => self.flops = self.flops + passes(loops),
            _ => {}
        }
    }
}
