//! Signals that fit the caches, viewed as `<rows columns>` with so few rows that one butterfly does a column.
//!
//! After that opening pass, the others work in place on the transposed array. The last reads it in digit-reversed
//! order, so nothing is merely copied.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use crate::fft::norm::Scaling;
use crate::fft::passes::{FEW_ROWS, Opening, Output, Panel, Passes, ROWS, Split, passes_for};
use crate::fft::plan::{Listed, radices};
use crate::fft::twiddles::{Roots, Stage, block_order, later_stages, opening_twiddles};
use crate::simd::aligned::Aligned;
use crate::simd::lanes::Width;
use crate::simd::prefetch::Ahead;
use crate::threads::ends::Ends;
use crate::threads::team::Shared;
use crate::{Complex, Real, ShapeError};

/// Beyond this, the scratch and the twiddle factors would be too much memory, and threads have work to share.
const MOST: usize = (1 << 16) - 1;
/// Larger radices make the other methods as quick sooner.
const MOST_WITH_MANY_REGISTERS: usize = 1 << 11;

#[derive(Clone)]
pub struct InCache<T: 'static> {
    passes: &'static dyn Passes<T>,
    shape: [usize; 2],
    twiddles: Aligned<T>,
    first: Split,
    /// There is at least one.
    later: Vec<Stage<T>>,
    /// The block of the last pass that has each of the lowest frequencies.
    order: Vec<usize>,
}

impl<T: Real> InCache<T> {
    /// `n` is smooth. It has no such plan if it is too long, or needs radices that are slow on such short rows.
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let width = Width::widest::<T>();
        let most = if width.level.has_many_registers() { MOST_WITH_MANY_REGISTERS } else { MOST };
        let fitting = |rows: usize| {
            let radices = (n.is_multiple_of(rows) && (rows * rows..=most).contains(&n))
                .then(|| radices(n / rows, None))?;
            let are_quick = matches!(radices[0], 4 | 5 | 8 | 10 | 16)
                && radices[1..].iter().all(|radix| matches!(radix, 3 | 4 | 5 | 8));
            (width.lanes > 1 && are_quick).then_some((rows, radices))
        };
        // A lone two that is left over would make a radix of 10, which spills its registers.
        let choices = if n % (4 * ROWS) == 2 * ROWS { [FEW_ROWS, ROWS] } else { [ROWS, FEW_ROWS] };
        let Some((rows, radices)) = choices.into_iter().find_map(|rows| fitting(rows.max(width.lanes)))
        else {
            return Ok(None);
        };
        let shape = [rows, n / rows];
        Ok(Some(InCache {
            passes: passes_for(width),
            shape,
            twiddles: opening_twiddles(&Roots::new(n)?, shape, width.lanes)?,
            first: Split { radix: radices[0], rows: shape[1] / radices[0] },
            later: later_stages(&radices)?,
            order: block_order(&radices[..radices.len() - 1])?,
        }))
    }

    pub fn shared_len(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    pub fn run(&self, ends: &mut Ends<'_, T>, scaling: Scaling<T>, turned: &mut [Complex<T>]) {
        let (passes, rows, [from, to], ahead) =
            (self.passes, self.shape[0], scaling.forms(), &Ahead::new(None, None));
        passes.open(
            &Opening { signal: ends.source(), rows, form: from, twiddles: self.twiddles.as_slice() },
            turned,
        );
        // The rows of a block have no gaps between them, and so are one long row.
        passes.split_rows(self.first.radix, None, turned, self.first.rows * rows);
        let Some((last, middle)) = self.later.split_last() else { return };
        for Stage { split, roots } in middle {
            passes.split_rows(split.radix, Some(roots), turned, split.rows * rows);
        }
        let output =
            &mut Output { matrix: &mut Shared::new(ends.target()), panel: Panel::whole(rows), form: to };
        passes.last(
            last.split.radix,
            (&last.roots, &self.order),
            (turned, Panel::whole(rows)),
            output,
            ahead,
        );
    }
}

impl<T> fmt::Display for InCache<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns] = self.shape;
        writeln!(formatter, "  columns of <{rows} {columns}>: radix {rows}, twiddle and transpose")?;
        let radices = Listed(once(self.first.radix).chain(self.later.iter().map(|stage| stage.split.radix)));
        writeln!(formatter, "  columns of <{columns} {rows}>: length {columns}, {radices}")
    }
}
