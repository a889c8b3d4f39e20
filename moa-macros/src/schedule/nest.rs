//! The decisions about a nest of loops, in their order of precedence.

use super::borders::Border;
use super::plan::{Expr, Statement};
use super::work::{Loop, Output, Work, held};
use super::{Routine, Scheduler};
use crate::form::{Local, Set, Term, TermKind, Var};
use crate::onf::Write;

/// A nest's terms, which several decisions look at.
pub struct Survey {
    pub parts: Vec<Term>,
    pub needed: Set<Term>,
}

impl Survey {
    pub fn certain(&self) -> impl Iterator<Item = Term> {
        self.parts.iter().copied().filter(|part| self.needed.contains(part))
    }
}

impl Scheduler<'_> {
    /// Nothing is evaluated for an empty nest: its terms were simplified for indices that exist.
    pub(super) fn nest_if_not_empty(&mut self, work: Work) {
        let extents: Vec<_> = work.loops.iter().map(|each| each.var.extent()).collect();
        let then = |this: &mut Self| {
            this.nest(work);
            None
        };
        let guarded = self.if_positive(&extents, then, |_| None);
        self.run(guarded);
    }

    pub(super) fn survey(&self, work: &Work) -> Survey {
        let parts = work.parts();
        Survey { needed: self.needs_of(work, &parts), parts }
    }

    pub(super) fn nest(&mut self, work: Work) {
        if self.is_spent() {
            return;
        }
        if work.loops.is_empty() {
            let work = self.share_among_branches(work);
            return self.write(&work);
        }
        if self.keep_row(&work) {
            return;
        }
        let mut work = self.hoist(work);
        let survey = self.survey(&work);
        self.order_by_stride(&mut work, &survey.parts);
        if self.walk(&work, &survey) {
            return;
        }
        if !self.context.is_inside {
            return self.launch(work, &survey);
        }
        let may_cut = self.context.border != Some(Border::Crowded);
        if self.write_run(&work)
            || (may_cut && self.unswitch(&work, &survey))
            || self.keep_pace_with_scans(&work, &survey)
            || self.peel_borders(&work, &survey)
            || (may_cut && self.cut_into_pieces(&work, &survey))
        {
            return;
        }
        let wish = self.wish(&work, &survey);
        // Products and tiles count on each element being written once.
        let is_scatter = self.options.allow_scatter || work.has_ordered_loop();
        if !is_scatter && !wish.as_ref().is_some_and(|wish| wish.is_binding) && self.contract(&work, &survey)
        {
            return;
        }
        if let Some(wish) = wish {
            return self.grant(work, &survey, &wish);
        }
        if work.loops.last().is_some_and(|inner| inner.is_ordered)
            && self.abreast(&work, &survey, work.loops[0].var)
        {
            return;
        }
        if !self.keep_neighbours(&work, &survey)
            && !self.keep_product(&work, &survey)
            && !self.reduce_across(&work, &survey)
            && (is_scatter || !self.in_pairs(&work, &survey))
            && !self.batch(&work, &survey)
            && (is_scatter || !self.tile(&work, &survey))
        {
            self.open(work.loops[0].var, work);
        }
    }

    /// A plain loop over one variable, round the rest of the work.
    pub(super) fn open(&mut self, var: Var, work: Work) {
        self.open_with(var, work, |_, rest| rest);
    }

    /// Likewise, where each pass begins with `first`, which may leave other work to do.
    pub(super) fn open_with(
        &mut self,
        var: Var,
        mut work: Work,
        first: impl FnOnce(&mut Self, Work) -> Work,
    ) {
        let range = work.loop_of(var);
        let (start, end) = (self.integer(range.start), self.integer(range.end));
        work.loops.retain(|each| each.var != var);
        if let Output::Feed { stream, combine } = work.output.clone() {
            let item = self.closure_over(var, |this| first(this, work).writes[0].value);
            let combine = self.combiner(&combine);
            return self.run(Expr::Call(Routine::Feed, vec![stream.into(), start, end, item, combine]));
        }
        // Left alone, LLVM would put one pass in each lane, and gather and scatter every element.
        let is_row = |pair: &[Write]| (pair[1].offset - pair[0].offset).constant().is_some();
        let fills_vectors =
            work.loops.is_empty() && work.writes.len() >= 8 && work.writes.windows(2).all(is_row);
        let (index, unroller) = (Local::fresh(), self.unroller(range, &work));
        let body = self.body(|this| {
            if fills_vectors {
                this.run(Expr::Call(Routine::KeepPassesApart, Vec::new()));
            }
            this.bind(var, index);
            let rest = first(this, work);
            this.nest(rest);
        });
        if let Some((unroller, count)) = unroller {
            return self.run(Expr::Call(unroller, vec![count, Expr::Closure(vec![index], body)]));
        }
        self.push(Statement::For { var: index, start, end, body });
    }

    /// Covers a loop's range in strips of a width that `width` gives.
    pub(super) fn strips(&mut self, whole: Loop, width: Expr, fill: impl FnOnce(&mut Self, Loop)) {
        let (from, start, end) = (Local::fresh(), self.integer(whole.start), self.integer(whole.end));
        let body = self.block(|this| {
            let to = this.hold(Expr::Call(Routine::StripEnd, vec![from.into(), width, end.clone()]));
            fill(this, Loop { start: held(from), end: held(to), is_strip: true, ..whole });
            Some(to.into())
        });
        self.push(Statement::Parts { from, start, end, body });
    }

    /// One pass: all values, and then all writes.
    fn write(&mut self, work: &Work) {
        if self.order.is_empty()
            && matches!(work.output, Output::Store(to) | Output::Combine(to, _) if matches!(*to.kind(), TermKind::Memory(_)))
        {
            self.order.clone_from(&self.bound);
        }
        self.prepare(&work.values());
        let mut pairs = Vec::new();
        for write in &work.writes {
            let value = self.value(write.value);
            let own = write.to.map(|memory| match (&work.output, &*memory.kind()) {
                (Output::Combine(_, combine), TermKind::Memory(_)) => {
                    Output::Combine(memory, combine.clone())
                }
                _ => Output::Store(memory),
            });
            pairs.push((self.integer(write.offset), self.hold(value), own));
        }
        for (offset, value, own) in pairs {
            let statement = match own.as_ref().unwrap_or(&work.output) {
                Output::Store(memory) => {
                    Expr::Unchecked(Routine::Write, vec![self.value(*memory), offset, value.into()])
                }
                Output::Combine(memory, combine) => {
                    let (memory, offset) = (self.value(*memory), Expr::from(self.hold(offset)));
                    let old = self.hold(Expr::Unchecked(Routine::Read, vec![memory.clone(), offset.clone()]));
                    let new =
                        self.value(combine.apply(&[old, value].map(|local| TermKind::Held(local).into())));
                    Expr::Unchecked(Routine::Write, vec![memory, offset, new])
                }
                Output::Accumulate { row, first, combine } => {
                    let (row, combine) = (self.value(*row), self.combiner(combine));
                    Expr::Call(
                        Routine::Accumulate,
                        vec![Expr::promise(), row, offset, (*first).into(), value.into(), combine],
                    )
                }
                Output::Feed { .. } => unreachable!("a stream is fed by its loop"),
            };
            self.run(statement);
        }
    }
}
