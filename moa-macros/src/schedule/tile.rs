//! Cache tiles, for operands that disagree about which axis is contiguous.

use super::Scheduler;
use super::nest::Survey;
use super::plan::Expr;
use super::strides::{FAR, reads};
use super::work::{Loop, Work};
use crate::form::Poly;

impl Scheduler<'_> {
    /// Tiles the innermost loop with another, along which some access would be contiguous.
    pub(super) fn tile(&mut self, work: &Work, survey: &Survey) -> bool {
        let Some((&inner, outer)) = work.loops.split_last() else { return false };
        let mut accesses: Vec<_> =
            work.writes.iter().map(|write| write.offset).chain(reads(&survey.parts)).collect();
        accesses.retain(|offset| {
            offset.free().iter().all(|var| self.bound.contains(var) || work.vars().contains(var))
        });
        let disagrees = |other: &&Loop| {
            accesses.iter().any(|&offset| {
                self.step_cost(offset, inner.var) >= FAR
                    && (1..FAR).contains(&self.step_cost(offset, other.var))
            })
        };
        if let Some(&other) = outer.iter().rfind(disagrees) {
            return self.tile_pair(work, other, inner, |_| Expr::Call("tile_side", Vec::new()));
        }
        // With run-time strides, the disagreement is found at run time.
        let Some(&other) = outer.last() else { return false };
        let steps = |&offset: &Poly| {
            let pair = [offset.slope(other.var)?, offset.slope(inner.var)?];
            pair.iter().all(|&slope| self.axes_after(slope).is_some()).then_some(pair)
        };
        let mut steps: Vec<_> = accesses.iter().filter_map(steps).collect();
        steps.sort();
        steps.dedup();
        !steps.is_empty()
            && self.tile_pair(work, other, inner, |this| {
                let pairs =
                    steps.into_iter().map(|pair| Expr::List(pair.map(|slope| this.integer(slope)).to_vec()));
                Expr::Call("tile_side_for", vec![Expr::List(pairs.collect())])
            })
    }

    fn tile_pair(
        &mut self,
        work: &Work,
        outer: Loop,
        inner: Loop,
        side: impl FnOnce(&mut Self) -> Expr,
    ) -> bool {
        let mut work = work.clone();
        if let Some(other) = work.vars().into_iter().find(|&var| var != outer.var && var != inner.var) {
            self.open(other, work);
            return true;
        }
        let side = side(self);
        let side = self.hold(side);
        self.strips(outer, side.into(), |this, rows| {
            this.strips(inner, side.into(), |this, columns| {
                // A side that is found at run time may be the whole range.
                work.loops = vec![
                    Loop { is_strip: outer.is_strip, ..rows },
                    Loop { is_strip: inner.is_strip, ..columns },
                ];
                this.open(outer.var, work);
            });
        });
        true
    }
}
