//! The final transpose of a large power of two, together with the passes along the last axis.
//!
//! The signal is `<p q p>`, with the bits of the first two axes in reverse. Each square `<p p>` is transposed into a
//! buffer, transformed there, and written to the place of its partner, the square whose number is its own reversed.

use alloc::vec::Vec;
use core::fmt;

use crate::fft::passes::{Form, Output, Panel, Passes, Square, reversed};
use crate::fft::plan::{Blocking, Listed, binary_radices};
use crate::fft::twiddles::{BlockRoots, Roots, block_order, twiddles};
use crate::simd::aligned::Aligned;
use crate::simd::prefetch::Ahead;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Squares<T> {
    side: usize,
    pub count: usize,
    is_far: bool,
    /// There is at least one.
    pub radices: Vec<usize>,
    /// Those between the first axis and the last, which are the same for every square.
    twiddles: Aligned<T>,
    /// In which the transpose takes its groups of rows.
    group_order: Vec<usize>,
    /// In which the last pass takes its blocks.
    block_order: Vec<usize>,
}

impl<T: Real> Squares<T> {
    pub fn new(
        n: usize,
        Blocking { side, is_far, .. }: Blocking,
        radix: Option<usize>,
        lanes: usize,
    ) -> Result<Self, ShapeError> {
        let radices = binary_radices(side, radix);
        Ok(Squares {
            side,
            count: n / (side * side),
            is_far,
            twiddles: twiddles(&Roots::new(n)?, [side, side], lanes)?,
            group_order: block_order(&[side / lanes])?,
            block_order: block_order(&radices[..radices.len() - 1])?,
            radices,
        })
    }

    /// A pair of squares, and the roots of a pass over one.
    pub fn own_len(&self) -> usize {
        (2 * self.side + 1) * self.side
    }

    pub fn run(
        &self,
        passes: &dyn Passes<T>,
        roots: &BlockRoots<T>,
        (signal, form): (&mut [Complex<T>], Form<T>),
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (signal, area) = (&Shared::new(signal), self.side * self.side);
        let leads_pair = |&square: &usize| square <= self.partner(square);
        team.each(self.count, |square, buffer| {
            if !leads_pair(&square) {
                return;
            }
            let (pair, buffer) = buffer.split_at_mut(2 * area);
            let (one, other) = pair.split_at_mut(area);
            let (partner, next) =
                (self.partner(square), (square + 1..self.count).find(leads_pair).unwrap_or(square));
            // SAFETY: each task reads and writes only its own pair of squares.
            let own = &mut unsafe { signal.alias() };
            let turn = |number: usize, next: usize, turned: &mut [Complex<T>]| {
                let (order, twiddles, next) =
                    (&self.group_order[..], self.twiddles.as_slice(), self.is_far.then_some(next));
                passes.turn_square(
                    &Square { signal: own, count: self.count, number, order, twiddles, next },
                    turned,
                );
            };
            if partner != square {
                turn(partner, square, other);
            }
            turn(square, self.partner(next), one);
            self.finish(passes, (roots, buffer), (one, square), own, form);
            if partner != square {
                self.finish(passes, (roots, buffer), (other, partner), own, form);
            }
        });
    }

    fn partner(&self, square: usize) -> usize {
        reversed(square, self.count)
    }

    /// Transforms the columns of a transposed square, into the place of its partner.
    fn finish(
        &self,
        passes: &dyn Passes<T>,
        (roots, buffer): (&BlockRoots<T>, &mut [Complex<T>]),
        (turned, square): (&mut [Complex<T>], usize),
        matrix: &mut Shared<'_, Complex<T>>,
        form: Form<T>,
    ) {
        let (p, blocks, early) = (self.side, self.block_order.len(), self.radices.len() - 1);
        roots.split(passes, &self.radices[..early], (turned, square), buffer);
        let (radix, panel) =
            (self.radices[early], Panel { pitch: self.count * p, start: self.partner(square) * p, width: p });
        let tables = (roots.of(radix, square * blocks..(square + 1) * blocks, buffer), &self.block_order[..]);
        passes.last(
            radix,
            tables,
            (turned, Panel::whole(p)),
            &mut Output { matrix, panel, form },
            &Ahead::new(None, None),
        );
    }
}

impl<T> fmt::Display for Squares<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, radices) = (self.side, Listed(self.radices.iter().copied()));
        writeln!(formatter, "  twiddle and transpose each <{p} {p}> block, and the last axis: {radices}")
    }
}
