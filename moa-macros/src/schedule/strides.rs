//! Orders loops so that the innermost moves through memory in the smallest steps.

use super::Scheduler;
use super::work::Work;
use crate::form::{Poly, Term, TermKind, Var};

/// The cost of a step that lands in another cache line.
pub const FAR: u32 = 8;

/// The offsets at which the terms read memory.
pub fn reads(parts: &[Term]) -> impl Iterator<Item = Poly> {
    parts.iter().filter_map(|part| match *part.kind() {
        TermKind::Read(_, offset) => Some(offset),
        _ => None,
    })
}

impl Scheduler<'_> {
    /// How far an access moves for one step of `var`: its stride, up to [`FAR`], and then its degree.
    pub(super) fn step_cost(&self, offset: Poly, var: Var) -> u32 {
        // A scatter is not tiled, and each of its steps loads and checks an index, so any stride is cheaper.
        if self.options.allow_scatter
            && !var.extent().is_const()
            && offset.terms().into_iter().any(|term| term.depends_on(var))
        {
            return 2 * FAR;
        }
        let Some(slope) = offset.slope(var) else { return FAR };
        match slope.constant() {
            Some(0) if offset.depends_on(var) => FAR,
            Some(stride) => stride.unsigned_abs().min(FAR.into()) as u32,
            None => match self.axes_after(slope) {
                Some(0) => 2,
                Some(later) => FAR + later as u32,
                None => FAR + slope.degree() as u32,
            },
        }
    }

    /// If it is the run-time stride of an axis, how many axes follow. Row-major order is the best guess.
    pub(super) fn axes_after(&self, slope: Poly) -> Option<usize> {
        let slope = slope.unsigned();
        let mut operands = self.arrays.iter().filter_map(|array| array.operand.as_ref());
        operands.find_map(|operand| operand.strides.iter().rev().position(|&(_, stride)| stride == slope))
    }

    pub(super) fn reading_cost(&self, parts: &[Term], var: Var) -> u32 {
        reads(parts).map(|offset| self.step_cost(offset, var)).sum()
    }

    /// Puts the cheapest loop last. A write counts double, as its line is both fetched and stored.
    pub(super) fn order_by_stride(&self, work: &mut Work, parts: &[Term]) {
        if work.loops.len() < 2 {
            return;
        }
        let (writes, ordered) =
            (&work.writes, Vec::from_iter(work.loops.iter().copied().filter(|each| each.is_ordered)));
        work.loops.sort_by_cached_key(|each| {
            let writing: u32 = writes.iter().map(|write| self.step_cost(write.offset, each.var)).sum();
            let stride = writes[0].offset.slope(each.var).map(Poly::rough_size);
            std::cmp::Reverse((2 * writing + self.reading_cost(parts, each.var), stride))
        });
        work.loops
            .iter_mut()
            .filter(|each| each.is_ordered)
            .zip(ordered)
            .for_each(|(place, each)| *place = each);
    }
}
