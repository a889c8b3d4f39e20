//! The monograph's FFT for a power of two that outgrows the cache. It works in place.
//!
//! View the signal as `<p q p>`. Passes along the first two axes split it into ever smaller blocks, and each block has
//! all its passes while it is in the cache. The bits of the frequencies then stand in reverse. But the final transpose
//! only swaps the two axes of `p`, and pairs of the `q` squares, so it is done with the passes along the last axis.

use alloc::vec::Vec;
use core::fmt;

use super::squares::Squares;
use crate::fft::passes::{Form, Input, LARGEST_RADIX, Panel, Passes, Split, passes_for};
use crate::fft::plan::{Blocking, Listed, binary_radices};
use crate::fft::twiddles::{BlockRoots, depth_first};
use crate::simd::lanes::Width;
use crate::simd::prefetch::Ahead;
use crate::threads::ends::Ends;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Blocked<T: 'static> {
    passes: &'static dyn Passes<T>,
    blocking: Blocking,
    slab_len: usize,
    /// The radices that split the signal into slabs.
    into_slabs: Vec<usize>,
    /// Those that split a slab into rows of `p`.
    into_rows: Vec<usize>,
    squares: Squares<T>,
    roots: BlockRoots<T>,
}

impl<T: Real> Blocked<T> {
    pub fn new(n: usize, blocking: Blocking, radix: Option<usize>) -> Result<Self, ShapeError> {
        let (Blocking { side, slabs, .. }, width) = (blocking, Width::widest::<T>());
        let [into_slabs, into_rows] = [slabs, n / side / slabs].map(|length| binary_radices(length, radix));
        let squares = Squares::new(n, blocking, radix, width.lanes)?;
        let roots = BlockRoots::new(
            n / side,
            blocking.leaf,
            [&into_slabs, &into_rows, &squares.radices].into_iter().flatten().copied(),
        )?;
        Ok(Blocked {
            passes: passes_for(width),
            blocking,
            slab_len: n / slabs,
            into_slabs,
            into_rows,
            squares,
            roots,
        })
    }

    /// Before the squares, the buffer holds only the roots of one pass.
    pub fn own_len(&self) -> usize {
        let Blocking { side, slabs, leaf, .. } = self.blocking;
        self.squares.own_len().max(slabs).max(leaf / side).max(LARGEST_RADIX)
    }

    pub fn run(&self, ends: &mut Ends<'_, T>, [from, to]: [Form<T>; 2], team: &mut Team<'_, Complex<T>>) {
        let (strip, whole) = (self.blocking.strip, &*ends);
        team.each(self.slab_len / strip, |number, buffer| {
            // SAFETY: each task reads and writes only the columns of its own strip.
            let (source, mut target) = unsafe { whole.views() };
            self.split_strip((&source, &mut target), number * strip, from, buffer)
        });
        let signal = ends.target();
        team.each_part(signal, self.slab_len, |number, slab, buffer| {
            self.roots.split(self.passes, &self.into_rows, (slab, number), buffer)
        });
        self.squares.run(self.passes, &self.roots, (signal, to), team);
    }

    /// Splits the signal into slabs, for one strip of their columns.
    fn split_strip(
        &self,
        (source, signal): (&Shared<'_, Complex<T>>, &mut Shared<'_, Complex<T>>),
        start: usize,
        form: Form<T>,
        buffer: &mut [Complex<T>],
    ) {
        let (Blocking { slabs, strip, .. }, slab_len) = (self.blocking, self.slab_len);
        depth_first(slabs, 1, &self.into_slabs, |radix, span, numbers| {
            let block = &mut signal.part(span.start * slab_len..span.end * slab_len);
            let (split, panel) =
                (Split { radix, rows: span.len() / radix }, Panel { pitch: slab_len, start, width: strip });
            if span.len() == slabs {
                self.passes.first(
                    split,
                    &Input { matrix: source, panel, form },
                    block,
                    panel,
                    &Ahead::new(None, None),
                );
            } else {
                self.passes.middle(
                    split,
                    self.roots.of(radix, numbers, buffer),
                    block,
                    panel,
                    &Ahead::new(None, None),
                );
            }
        });
    }
}

impl<T> fmt::Display for Blocked<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Blocking { slabs, strip, side: p, .. }, q) = (self.blocking, self.squares.count);
        let [outer, inner] =
            [&self.into_slabs, &self.into_rows].map(|radices| Listed(radices.iter().copied()));
        writeln!(formatter, "  <{p} {q} {p}> into {slabs} slabs, {strip} columns at a time: {outer}")?;
        if !self.into_rows.is_empty() {
            writeln!(formatter, "  each slab into rows of {p}: {inner}")?;
        }
        self.squares.fmt(formatter)
    }
}
