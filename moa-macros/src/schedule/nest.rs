//! The decisions about a nest of loops, in their order of precedence.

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
        let mut work = self.hoist(work);
        let survey = self.survey(&work);
        self.order_by_stride(&mut work, &survey.parts);
        if self.walk(&work, &survey) {
            return;
        }
        if !self.context.is_inside {
            return self.launch(work, &survey);
        }
        if self.write_run(&work) || self.unswitch(&work, &survey) || self.cut_into_pieces(&work, &survey) {
            return;
        }
        let wish = self.wish(&work, &survey);
        // Products and tiles count on each element being written once.
        let is_scatter = self.options.allow_scatter;
        if !is_scatter && !wish.as_ref().is_some_and(|wish| wish.is_binding) && self.contract(&work, &survey)
        {
            return;
        }
        if let Some(wish) = wish {
            return self.grant(work, &survey, &wish);
        }
        if !self.reduce_across(&work, &survey) && (is_scatter || !self.tile(&work, &survey)) {
            self.open(work.loops[0].var, work);
        }
    }

    /// A plain loop over one variable, round the rest of the work.
    pub(super) fn open(&mut self, var: Var, mut work: Work) {
        let range = work.loop_of(var);
        let (start, end) = (self.integer(range.start), self.integer(range.end));
        if let Output::Feed { stream, combine } = &work.output {
            let item = self.item_closure(var, work.writes[0].value);
            let combine = self.combiner(combine);
            return self.run(Expr::Call(Routine::Feed, vec![(*stream).into(), start, end, item, combine]));
        }
        work.loops.retain(|each| each.var != var);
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
            this.nest(work);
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
            && matches!(work.output, Output::Store(to) if matches!(*to.kind(), TermKind::Memory(_)))
        {
            self.order.clone_from(&self.bound);
        }
        self.prepare(&work.values());
        let mut pairs = Vec::new();
        for write in &work.writes {
            let value = self.value(write.value);
            pairs.push((self.integer(write.offset), self.hold(value)));
        }
        for (offset, value) in pairs {
            let statement = match &work.output {
                Output::Store(memory) => {
                    Expr::Unchecked(Routine::Write, vec![self.value(*memory), offset, value.into()])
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
