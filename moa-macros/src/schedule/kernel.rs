//! The way into a loop nest: the threads, and then the CPU dispatch.

use super::borders::Border;
use super::nest::Survey;
use super::plan::Expr;
use super::stage::is_call;
use super::work::{Loop, Output, Work};
use super::{Decision, Routine, Scheduler};
use crate::form::{Carry, Local, Map, Order, Poly, Term, subterms};
use crate::limits;

/// Where in the generated code the scheduler is.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// Whether the threads and the CPU's features are settled.
    pub is_inside: bool,
    /// Whether other threads may be running the same code.
    pub is_pooled: bool,
    /// The range that this thread takes of the loop that they share.
    pub share: Option<[Poly; 2]>,
    /// The tiled products that enclose it.
    pub products: u8,
    /// The tiles of one axis that are in use.
    pub tiles: u8,
    /// If the loops here are in the border of a `pad` or an `extend`.
    pub border: Option<Border>,
    /// Whether a row here has turned out to be too long to keep.
    pub has_long_row: bool,
    /// Whether the offsets here have turned out to have no strides.
    pub has_tried_walking: bool,
}

/// Roughly how many simple operations the terms take for all the passes of `loops`.
pub(super) fn effort(loops: &[Loop], parts: &[Term]) -> Poly {
    let mut passes: Map<Term, Poly> = Map::default();
    let mut weight = 0;
    for &part in parts {
        let inside =
            part.parts().into_iter().map(|inner| passes[&inner]).max_by_key(|count| count.rough_size());
        let own = match part.carry() {
            Some(scan) if scan.axis().is_some() => 1.into(),
            Some(carry) if carry.var.is_unbounded() => limits::FEW.into(),
            _ => Poly::product(&Vec::from_iter(part.kind().binders().iter().map(|var| var.extent()))),
        };
        passes.insert(part, own * inside.unwrap_or(1.into()));
        weight += if is_call(part) { 16 } else { 1 };
    }
    let deepest = parts.iter().map(|part| passes[part]).max_by_key(|count| count.rough_size());
    loops
        .iter()
        .fold(deepest.unwrap_or(1.into()) * (1 + weight / 8), |total, each| total * (each.end - each.start))
}

impl Scheduler<'_> {
    pub(super) fn launch(&mut self, work: Work, survey: &Survey) {
        let effort = effort(&work.loops, &survey.parts);
        match self.options.parallel.then(|| self.shared_loop(&work, survey)).flatten() {
            Some(shared) => self.launch_over(effort, shared, |this, part| this.nest(work.narrowed(part))),
            None => self.run_dispatched(effort, |this| this.nest(work)),
        }
    }

    /// Threads must not share an element, a scan, or a cell that is read before it is written, nor repeat a reduction.
    fn shared_loop(&self, work: &Work, survey: &Survey) -> Option<Loop> {
        if !matches!(work.output, Output::Store(_) | Output::Combine(..)) || work.loops[0].is_ordered {
            return None;
        }
        let steps = work.as_steps();
        let wished = self.wish(&steps, &self.survey(&steps)).filter(|wish| wish.is_binding);
        work.loops.iter().copied().find(|each| {
            !each.is_ordered
                && wished.as_ref().is_none_or(|wish| wish.vars.contains(&each.var))
                && survey.parts.iter().all(|part| part.scan_axis() != Some(each.var))
        })
    }

    /// Covers a range, of which each thread may take a part.
    pub(super) fn launch_over(&mut self, effort: Poly, whole: Loop, fill: impl FnOnce(&mut Self, Loop)) {
        if !self.options.parallel {
            return self.run_dispatched(effort, |this| fill(this, whole));
        }
        self.decide(Decision::SharedLoop);
        let [start, end] = [whole.start, whole.end].map(|bound| self.integer(bound));
        let [crew, part] = self.share(effort, whole, |this, part| {
            this.run_dispatched(effort, |this| fill(this, part));
            None
        });
        self.run(Expr::Call(Routine::InParallel, vec![crew, start, end, part]));
    }

    pub(super) fn launch_fold(&mut self, carry: &Carry) -> Expr {
        let whole = Loop::whole(carry.var);
        let effort = effort(&[whole], &subterms(&[carry.body]));
        if !self.options.parallel || carry.order == Order::Left || carry.body.has_scan_along(carry.var) {
            return self.dispatched(effort, |this| Some(this.fold(carry, whole)));
        }
        self.decide(Decision::SharedFold);
        let length = self.integer(whole.end);
        let [crew, part] = self.share(effort, whole, |this, part| {
            Some(this.dispatched(effort, |this| Some(this.fold(carry, part))))
        });
        Expr::Call(Routine::FoldInParallel, vec![crew, length, part, self.combiner(&carry.combine)])
    }

    /// The threads that the work repays and has buffers for, and a closure that does one part of its range.
    fn share(
        &mut self,
        effort: Poly,
        whole: Loop,
        fill: impl FnOnce(&mut Self, Loop) -> Option<Expr>,
    ) -> [Expr; 2] {
        let [from, to] = [Local::fresh(), Local::fresh()];
        let mut body = self.block(|this| {
            let part = whole.between(from, to);
            (this.context.is_pooled, this.context.share) = (true, Some([part.start, part.end]));
            fill(this, part)
        });
        body.statements.splice(0..0, self.leases.drain(..));
        let mut crew = Expr::Call(Routine::Crew, vec![Expr::Gate, self.integer(effort)]);
        if self.decisions.contains(&Decision::Product) {
            crew = Expr::Call(Routine::Coarse, vec![crew]);
        }
        let crew = self
            .pools
            .drain(..)
            .fold(crew, |crew, pool| Expr::Call(Routine::Equipped, vec![crew, pool.into()]));
        [crew, Expr::Closure(vec![from, to], body)]
    }

    pub(super) fn run_dispatched(&mut self, effort: Poly, fill: impl FnOnce(&mut Self)) {
        let kernel = self.dispatched(effort, |this| {
            fill(this);
            None
        });
        self.run(kernel);
    }

    fn dispatched(&mut self, effort: Poly, fill: impl FnOnce(&mut Self) -> Option<Expr>) -> Expr {
        let body = self.block(|this| {
            this.context.is_inside = true;
            fill(this)
        });
        if self.options.inline || effort.constant().is_some_and(|effort| effort <= limits::SLIGHT_EFFORT) {
            return Expr::Block(body);
        }
        self.decide(Decision::Dispatch);
        let kernel = Expr::Kernel(Vec::new(), body);
        if effort.is_const() && effort.constant().is_none() {
            return Expr::Call(Routine::DispatchUnlessSlight, vec![self.integer(effort), kernel]);
        }
        Expr::Call(Routine::Dispatch, vec![kernel])
    }
}
