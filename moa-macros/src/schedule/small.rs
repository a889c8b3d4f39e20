//! Small values as Rust arrays. One that lies in a row of memory moves whole, and so as vectors.

use super::plan::Expr;
use super::work::{Loop, Output, Work};
use super::{Routine, Scheduler};
use crate::form::{Facts, Poly, Term, TermKind, Var, subterms};

/// Whether the terms take no loop, but to move a row of memory.
fn is_straight(parts: &[Term]) -> bool {
    parts.iter().all(|part| match &*part.kind() {
        TermKind::Small(var, body) => matches!(*body.kind(), TermKind::Read(_, offset) if offset.slope(*var).is_some_and(|slope| slope.is(1))),
        kind => kind.binders().is_empty(),
    })
}

impl Scheduler<'_> {
    /// How a loop over named constants is written out, as one over a number is in the ONF: the runtime's function,
    /// and its first argument. That pays for the last loop, but for a row that is written whole, and for one that
    /// indexes a Rust array.
    pub(super) fn unroller(&mut self, range: Loop, rest: &Work) -> Option<(Routine, Expr)> {
        let is_named = |each: Loop| each.start.is(0) && each.end.is_const() && each.end.constant().is_none();
        if !is_named(range) {
            return None;
        }
        let parts = rest.parts();
        if !range.end.is_array_length() {
            let indexes = |part: &Term| matches!(&*part.kind(), TermKind::Element(_, index) if index.iter().any(|at| at.depends_on(range.var)));
            return parts.iter().any(indexes).then(|| (Routine::UnrolledIfFew, self.integer(range.end)));
        }
        let is_row = |each: Loop| {
            is_named(each)
                && rest.writes.iter().all(|write| matches!(*write.value.kind(), TermKind::Element(..)))
        };
        (rest.loops.len() <= 1 && rest.loops.iter().all(|&each| is_row(each)) && is_straight(&parts))
            .then_some((Routine::Unrolled, Expr::Length(range.end)))
    }

    /// Where the row starts, if `offset` walks along one as `var` does.
    fn start_of_run(&self, offset: Poly, var: Var) -> Option<Poly> {
        offset
            .linear_in(var.atom())
            .filter(|(slope, start)| slope.is(1) && self.is_ready(&start.free()))
            .map(|(_, start)| start)
    }

    pub(super) fn small(&mut self, var: Var, body: Term) -> Expr {
        let (length, fresh) = (Expr::Length(var.extent()), Var::fresh(var.extent()));
        let body = body.at(&Facts::inert(), var, fresh.into());
        let filled = |this: &mut Self| {
            let mut body = this.hoist_from(body);
            // Cursors belong to one thread.
            if body.has_scan_along(fresh) && (this.context.is_inside || !this.options.parallel) {
                body = this.with_cursors(Work::of_value(body), fresh).writes[0].value;
            }
            if let TermKind::Read(memory, offset) = *body.kind()
                && let Some(start) = this.start_of_run(offset, fresh).filter(|_| !memory.depends_on(fresh))
            {
                return Some(Expr::Unchecked(
                    Routine::ReadRun,
                    vec![this.value(memory), this.integer(start), length.clone()],
                ));
            }
            let builder = if fresh.extent().constant().is_none() && is_straight(&subterms(&[body])) {
                Routine::UnrolledArray
            } else {
                Routine::ArrayOf
            };
            Some(Expr::Call(builder, vec![length.clone(), this.item_closure(fresh, body)]))
        };
        self.if_positive(&[var.extent()], filled, |_| {
            Some(Expr::Call(Routine::AbsentArray, vec![length.clone()]))
        })
    }

    /// Writes a Rust array whole, if the one loop that is left just copies it to a row.
    pub(super) fn write_run(&mut self, work: &Work) -> bool {
        let (&[Loop { var, start, end, .. }], &[write], &Output::Store(memory)) =
            (&work.loops[..], &work.writes[..], &work.output)
        else {
            return false;
        };
        let TermKind::Element(array, index) = &*write.value.kind() else { return false };
        let Some((&last, outer)) = index.split_last() else { return false };
        let row = Term::element(*array, outer);
        let is_copy = last == var.into() && !row.depends_on(var) && start.is(0) && end.is_array_length();
        let Some(start) = self.start_of_run(write.offset, var).filter(|_| is_copy) else { return false };
        let values = self.evaluate(row);
        let arguments =
            vec![self.value(memory), self.integer(start), Expr::Length(end), self.hold(values).into()];
        self.run(Expr::Unchecked(Routine::WriteRun, arguments));
        true
    }
}
