//! Reductions over one axis that read the same memory share a pass, and whatever their items have in common.
//!
//! They become one carry of tuples. Each block of its items goes to a buffer for each part, and is folded there in the
//! order that the part would have alone.

use super::fold::BLOCK_BYTES;
use super::plan::{Expr, Statement};
use super::stage::is_costly;
use super::work::{Loop, Work};
use super::{Decision, Key, Routine, Scheduler};
use crate::form::{
    Carry, Function, Local, Operation, Order, Role, Start, Term, TermKind, Var, subterms, subterms_where,
};
use crate::onf::Write;

/// Each has a buffer and a tree of totals on the stack.
const MOST_PARTS: usize = 6;

/// The memories that a carry moves through.
fn sources(carry: &Carry) -> Vec<Term> {
    let source = |part: Term| match *part.kind() {
        TermKind::Read(memory, offset) if offset.depends_on(carry.var) => Some(memory),
        _ => None,
    };
    subterms(&[carry.body]).into_iter().filter_map(source).collect()
}

impl Scheduler<'_> {
    /// Evaluates a reduction together with those of `others` that can share its pass, if there are any.
    pub(super) fn evaluate_jointly(&mut self, first: Term, others: &[Term]) {
        let Some(lead) = self.joinable(first).filter(|_| self.context.tiles == 0) else { return };
        let (mut read, mut members) = (sources(&lead), vec![(first, lead.clone())]);
        for (term, carry) in
            others.iter().filter_map(|&other| Some((other, self.joinable(other).filter(|_| other != first)?)))
        {
            let own = sources(&carry);
            let is_alike = carry.var.extent() == lead.var.extent() && carry.items == lead.items;
            if is_alike && members.len() < MOST_PARTS && own.iter().any(|memory| read.contains(memory)) {
                read.extend(own);
                members.push((term, carry));
            }
        }
        if members.len() < 2 {
            return;
        }
        self.decide(Decision::JointFold);
        let (site, number) =
            (lead.combine.site, members.iter().map(|(term, _)| term.binders()).max().unwrap_or(0));
        let var = Var::new(Role::Bound(number), lead.var.extent());
        let parts = Vec::from_iter(members.iter().map(|(_, carry)| carry.clone().over(var, var.into())));
        let tuple = |part: fn(&Carry) -> Term| {
            Term::apply(Function::Tuple, &Vec::from_iter(parts.iter().map(part)), site)
        };
        let joint = self.reduce(&Carry {
            var,
            items: lead.items,
            body: tuple(|part| part.body),
            combine: Operation::new(
                Function::Partwise(parts.iter().map(|part| part.combine.clone()).collect()),
                site,
            ),
            order: Order::Blocked,
            start: Start::Otherwise(tuple(|part| part.start.term())),
        });
        let joint = Term::from(TermKind::Held(self.hold(joint)));
        for (at, (term, _)) in members.into_iter().enumerate() {
            let total = self.value(joint.part(at, site));
            let total = self.hold(total);
            self.remember(Key::Term(term), total);
        }
    }

    /// A long reduction in lanes, which waits for nothing else that is costly.
    fn joinable(&self, term: Term) -> Option<Carry> {
        let carry = term
            .carry()
            .filter(|carry| carry.order.has_lanes() && term.is_long_loop() && !self.is_known(term))?;
        let inside = subterms_where(&carry.children(), |part| !self.is_known(part));
        let waits = |&part: &Term| is_costly(part) && !self.is_known(part) && self.is_ready(&part.free());
        let is_plain = carry.combine.captured.is_empty()
            && !carry.var.is_unbounded()
            && !carry.body.has_scan_along(carry.var);
        (is_plain && !inside.iter().any(waits)).then_some(carry)
    }

    /// The fold of such a carry, over a range that is not empty and starts a block.
    pub(super) fn fold_jointly(&mut self, carry: &Carry, operations: &[Operation], range: Loop) -> Expr {
        self.decide(Decision::FoldAlong);
        let mut parts = Vec::new();
        for operation in operations {
            let totals = Local::fresh();
            self.push(Statement::Let(
                totals,
                Expr::Own(Box::new(Expr::Call(Routine::BlockTotals, Vec::new()))),
            ));
            let length = Box::new(Expr::Call(Routine::BlockLength, Vec::new()));
            parts.push((
                totals,
                self.hold(Expr::Tile { length, stack_bytes: BLOCK_BYTES / 2, is_long: false }),
                operation,
            ));
            self.context.tiles += 1;
        }
        self.strips(range, Expr::Call(Routine::BlockLength, Vec::new()), |this, block| {
            let write = |(at, &(_, buffer, _)): (usize, &(Local, Local, &Operation))| Write {
                to: Some(TermKind::Held(buffer).into()),
                ..Write::new(block.position(), carry.body.part(at, carry.combine.site))
            };
            let writes = parts.iter().enumerate().map(write).collect();
            this.nest(Work {
                writes,
                ..Work::filling(parts[0].1, vec![block], block.position(), carry.body)
            });
            for &(totals, buffer, operation) in &parts {
                let (length, combine) = (this.integer(block.end - block.start), this.combiner(operation));
                this.run(Expr::Call(
                    Routine::AddBlock,
                    vec![Expr::promise(), totals.into(), buffer.into(), length, combine],
                ));
            }
        });
        let total = |&(totals, _, operation): &(Local, Local, &Operation)| {
            Expr::Call(Routine::TotalOfBlocks, vec![totals.into(), self.combiner(operation)])
        };
        Expr::Apply(Function::Tuple, parts.iter().map(total).collect(), carry.combine.site)
    }
}
