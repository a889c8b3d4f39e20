//! Scans that are not read in every pass, or not one item further in each.
//!
//! Such a scan has a cursor: its latest state, and how many items that has taken. Reading it takes the items between.

use super::plan::Expr;
use super::work::{Loop, Work};
use super::{Decision, Routine, Scheduler};
use crate::form::{
    Carry, Facts, Items, Local, Poly, Primitive, Rewrite, Start, Term, TermKind, Var, row_major_offset,
    subterms,
};

/// Memory with one slot for each of the scans that a term stands for.
pub struct States {
    pub memory: Local,
    /// The variables that tell those scans apart.
    pub lanes: Vec<Var>,
    pub slot: Poly,
}

impl Scheduler<'_> {
    pub(super) fn states_of(&mut self, scan: Term, work: &Work) -> States {
        let mut lanes = self.unbound(scan);
        lanes.retain(|&var| Some(var) != scan.scan_axis());
        lanes.sort_by_key(|&var| work.loops.iter().position(|each| each.var == var).unwrap_or(usize::MAX));
        let shape = Vec::from_iter(lanes.iter().map(|var| var.extent()));
        let memory = if lanes.is_empty() {
            let slot = self.hold(Expr::Own(Box::new(Expr::Call(Routine::EmptySlot, Vec::new()))));
            self.hold(Expr::Call(Routine::Slot, vec![slot.into()]))
        } else {
            self.buffer(Expr::Call(Routine::Saturated, vec![super::exact(Poly::product(&shape))]))
        };
        let slot = row_major_offset(&shape, &Vec::from_iter(lanes.iter().map(|&var| var.into())));
        States { memory, lanes, slot }
    }

    /// Gives a value to the slot of each scan that `work` reads.
    pub(super) fn fill_states(&mut self, states: &States, work: &Work, value: Term) {
        // A lane that a term binds has no loop among the work's.
        let is_own = |var: Var| work.loops.iter().any(|each| each.var == var);
        let own = |&var: &Var| Loop {
            is_ordered: false,
            ..work.loop_of(if is_own(var) { var } else { Var::fresh(var.extent()) })
        };
        let (loops, inert) = (Vec::from_iter(states.lanes.iter().map(own)), Facts::inert());
        let mut rename = Rewrite::of_vars(
            &inert,
            states.lanes.iter().copied().zip(loops.iter().map(|each| each.var.into())),
        );
        let filling = Work::filling(states.memory, loops, rename.poly(states.slot), rename.term(value));
        if states.lanes.iter().all(|&var| is_own(var)) {
            self.nest(filling)
        } else {
            self.nest_if_not_empty(filling)
        }
    }

    /// The work, in which each scan along `axis` has a cursor. So has every scan inside one, whose items it reads unseen.
    pub(super) fn with_cursors(&mut self, work: Work, axis: Var) -> Work {
        let is_fresh = |part: &Term| {
            part.carry().is_some_and(|scan| matches!(scan.items, Items::Running(_)) && scan.axis().is_some())
        };
        let along = Vec::from_iter(
            work.parts().into_iter().filter(|part| is_fresh(part) && part.scan_axis() == Some(axis)),
        );
        let mut scans = subterms(&along);
        scans.retain(|part| is_fresh(part) && part.scan_axis().is_some_and(|own| !self.bound.contains(&own)));
        let mut cursors = Vec::new();
        for &scan in &scans {
            self.decide(Decision::Cursor);
            let states = self.states_of(scan, &work);
            self.fill_states(
                &states,
                &work,
                Term::primitive(Primitive::NewCursor, &[], proc_macro2::Span::call_site().into()),
            );
            cursors.push(states);
        }
        work.replacing(|rewrite| {
            for (&term, States { memory, slot, .. }) in scans.iter().zip(cursors) {
                let Some(scan) = rewrite.rebuild(term).carry() else { continue };
                let items = Items::Resumed { length: scan.length(), cursors: memory, slot };
                rewrite.replace_term(term, Carry { items, ..scan }.into());
            }
        })
    }

    pub(super) fn resume(&mut self, scan: &Carry, length: Poly, cursors: Local, slot: Poly) -> Expr {
        let (length, slot) = (self.integer(length), self.integer(slot));
        let (scan, first) = (self.opened(&Carry { items: Items::All, ..scan.clone() }), Local::fresh());
        let begun = match (scan.start, TermKind::Held(first).into()) {
            (Start::From(init), first) => scan.combine.apply(&[init, first]),
            (Start::Otherwise(_), first) => first,
        };
        let item = self.item_closure(scan.var, scan.body);
        let begin = Expr::Closure(vec![first], self.block(|this| Some(this.evaluate(begun))));
        Expr::Call(
            Routine::Resume,
            vec![Expr::promise(), cursors.into(), slot, length, item, begin, self.combiner(&scan.combine)],
        )
    }
}
