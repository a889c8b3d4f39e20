//! Transforms the columns of a matrix, a panel at a time, in a buffer that stays in the cache.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use crate::fft::formulas::moa;
use crate::fft::passes::{Form, Input, Output, Panel, Passes, Split, passes_for};
use crate::fft::plan::{Listed, Panels, Tuning, radices};
use crate::fft::twiddles::{Stage, block_order, later_stages};
use crate::simd::lanes::{WIDEST, Width};
use crate::simd::prefetch::{Ahead, Rows};
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Columns<T> {
    pub length: usize,
    panels: Panels,
    first: Split,
    /// There is at least one.
    later: Vec<Stage<T>>,
    /// So many of those go over a whole panel. Each part that they leave has all the others while it is in the cache.
    early: usize,
    /// The part that has each residue of the frequencies.
    parts: Vec<usize>,
    /// The rows of a part.
    part_rows: usize,
    /// The order in which the last pass takes the blocks of a part.
    order: Vec<usize>,
}

impl<T: Real> Columns<T> {
    /// For matrices of this shape, in an array of `count` elements. The length has only factors that have butterflies.
    pub fn new(shape @ [length, _]: [usize; 2], count: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        let (radices, panels) = (radices(length, tuning.radix), tuning.panels::<T>(shape, count));
        let fits = |&done: &usize| radices[done..].iter().product::<usize>() * panels.width <= panels.part;
        let done = (0..radices.len() - 1).find(fits).unwrap_or(radices.len() - 1);
        Ok(Columns {
            length,
            panels,
            first: Split { radix: radices[0], rows: length / radices[0] },
            later: later_stages(&radices)?,
            early: done.saturating_sub(1),
            parts: block_order(&radices[..done])?,
            part_rows: radices[done..].iter().product(),
            order: block_order(&radices[done..radices.len() - 1])?,
        })
    }

    /// Where each row of the result lies in the buffer, if it is left there.
    pub fn row_order(&self) -> Result<Vec<usize>, ShapeError> {
        block_order(&Vec::from_iter(self.radices()))
    }

    /// The elements of the buffer for one panel.
    pub fn work_len(&self) -> usize {
        self.length * (self.panels.width.max(WIDEST) + WIDEST)
    }

    /// Transforms a panel. The result goes to `output`, or without one stays in `work`, as the panel that it gives.
    pub fn panel(
        &self,
        passes: &dyn Passes<T>,
        input: &Input<'_, T>,
        work: &mut [Complex<T>],
        mut output: Option<Output<'_, '_, T>>,
        ahead: &Ahead,
    ) -> Panel {
        // An odd number of vectors spreads a butterfly's rows over the sets of the cache.
        let panel = Panel { pitch: input.panel.width | passes.lanes(), start: 0, width: input.panel.width };
        let work = &mut work[..self.length * panel.pitch];
        passes.first(self.first, input, &mut Shared::new(work), panel, ahead);
        let (early, late) = self.later.split_at(self.early);
        for stage in early {
            passes.middle(stage.split, &stage.roots, &mut Shared::new(work), panel, ahead);
        }
        let (parts, size) = (self.parts.len(), self.part_rows * panel.pitch);
        for (residue, &part) in self.parts.iter().enumerate() {
            let blocks = &mut work[part * size..][..size];
            for (number, Stage { split, roots }) in late.iter().enumerate() {
                let each = if parts > 1 { roots.len() / parts } else { roots.len() };
                let roots = &roots[part * each..][..each];
                let Some(Output { matrix, panel: whole, form }) =
                    output.as_mut().filter(|_| number + 1 == late.len())
                else {
                    passes.middle(*split, roots, &mut Shared::new(blocks), panel, ahead);
                    continue;
                };
                let place = Panel {
                    pitch: parts * whole.pitch,
                    start: residue * whole.pitch + whole.start,
                    ..*whole
                };
                let output = &mut Output { matrix, panel: place, form: *form };
                passes.last(split.radix, (roots, &self.order), (blocks, panel), output, ahead);
            }
        }
        panel
    }

    /// Cuts the whole vectors of `columns` columns into panels, and gives their number.
    pub fn panels(
        &self,
        lanes: usize,
        columns: usize,
        pitch: usize,
    ) -> (usize, impl Fn(usize) -> Panel + Sync + use<T>) {
        let [all, most] = [columns, self.panels.width.max(lanes)].map(|width| width & lanes.wrapping_neg());
        let count = if all <= most { all.min(1) } else { all.div_ceil(most) };
        (count, move |number| Panel { pitch, start: number * most, width: most.min(all - number * most) })
    }

    /// The memory of the next panel, if it should be fetched. After the last, it is the next matrix's.
    #[inline]
    pub fn panel_after(
        &self,
        matrix: &Shared<'_, Complex<T>>,
        Panel { pitch, start, width }: Panel,
    ) -> Option<Rows> {
        let next = if start + width < pitch { start + width } else { self.length * pitch };
        self.panels.is_far.then(|| Rows::new(matrix, next, [self.length, width], pitch))
    }

    /// The elements that [`Self::in_place`] needs for each thread.
    pub fn in_place_len(&self) -> usize {
        self.work_len() + self.length * WIDEST
    }

    /// Transforms every column of a matrix that has `pitch` of them, in place.
    pub fn in_place(
        &self,
        (matrix, pitch): (&mut [Complex<T>], usize),
        [from, to]: [Form<T>; 2],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (matrix, vectors) = (&Shared::new(matrix), Width::widest::<T>());
        let (count, panel) = self.panels(vectors.lanes, pitch, pitch);
        let (length, lanes, left) = (self.length, vectors.lanes, pitch & (vectors.lanes - 1));
        let transform = |matrix: &Shared<'_, Complex<T>>,
                         panel: Panel,
                         vectors: Width,
                         work: &mut [Complex<T>]| {
            // SAFETY: each task reads and writes only the columns of its own panel.
            let output = Output { matrix: &mut unsafe { matrix.alias() }, panel, form: to };
            let ahead = &Ahead::new(self.panel_after(matrix, panel), None);
            self.panel(passes_for(vectors), &Input { matrix, panel, form: from }, work, Some(output), ahead);
        };
        team.each(count + left.min(1), |number, work| {
            if number < count {
                return transform(matrix, panel(number), vectors, work);
            }
            if left == 1 {
                return transform(matrix, Panel { pitch, start: pitch - 1, width: 1 }, vectors.within(1), work);
            }
            // More columns that are left over repay a copy in which they fill a vector.
            let (padded, work) = work.split_at_mut(length * lanes);
            // SAFETY: no other task touches those columns.
            let mut matrix = unsafe { matrix.alias() };
            moa! {
                #![inline]
                matrix: <{length} {pitch}>, padded: <{length} {lanes}>;
                padded = Complex::<T>::default();
                padded[.., ..left] = matrix[.., pitch - left..]
            }
            transform(&Shared::new(padded), Panel::whole(lanes), vectors, work);
            moa!(#![inline] matrix: <{length} {pitch}>, padded: <{length} {lanes}>; matrix[.., pitch - left..] = padded[.., ..left]);
        });
    }
}

impl<T> Columns<T> {
    fn radices(&self) -> impl Iterator<Item = usize> + Clone {
        once(self.first.radix)
            .chain(self.later.iter().map(|stage| stage.split.radix).filter(|&radix| radix > 1))
    }
}

impl<T> fmt::Display for Columns<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "length {}, {}", self.length, Listed(self.radices()))
    }
}
