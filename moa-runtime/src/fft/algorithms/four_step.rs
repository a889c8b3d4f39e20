//! The monograph's FFT for any smooth length. View the signal as `<r c>`; then
//!
//! 1. transform the columns,
//! 2. multiply by the twiddle factors,
//! 3. reshape-transpose into a second array,
//! 4. transform the columns of that, back into the signal, which is now in natural order.

use alloc::vec::Vec;
use core::fmt;

use super::columns::Columns;
use crate::fft::passes::{Form, Input, Output, Panel, Passes, Turn, passes_for};
use crate::fft::plan::Tuning;
use crate::fft::twiddles::{Roots, twiddles};
use crate::simd::CACHE_LINE;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{WIDEST, Width};
use crate::simd::prefetch::Ahead;
use crate::threads::ends::Ends;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct FourStep<T: 'static> {
    passes: &'static dyn Passes<T>,
    down: Columns<T>,
    /// Where those leave each row.
    row_order: Vec<usize>,
    twiddles: Aligned<T>,
    across: Columns<T>,
}

impl<T: Real> FourStep<T> {
    pub fn new([rows, columns]: [usize; 2], tuning: &Tuning) -> Result<Self, ShapeError> {
        let n = rows * columns;
        let width = Width::widest::<T>().within(rows.min(columns));
        let down = Columns::new([rows, columns], n, tuning)?;
        Ok(FourStep {
            passes: passes_for(width),
            twiddles: twiddles(&Roots::new(n)?, [rows, columns], width.lanes)?,
            row_order: down.row_order()?,
            down,
            across: Columns::new([columns, rows], n, tuning)?,
        })
    }

    pub fn shared_len(&self) -> usize {
        self.across.length * padded::<Complex<T>>(self.down.length)
    }

    pub fn own_len(&self) -> usize {
        self.down.work_len().max(self.across.work_len())
    }

    /// Where a side is not a whole number of vectors, a last vector overlaps the one before. It is done
    /// after the threads have finished, since it writes some of the same elements again.
    pub fn run(
        &self,
        ends: &mut Ends<'_, T>,
        [from, to]: [Form<T>; 2],
        turned: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (passes, lanes, rows, columns) =
            (self.passes, self.passes.lanes(), self.down.length, self.across.length);
        // SAFETY: all of the source is read before any of the target is written, by tasks that keep apart as said below.
        let (source, signal) = &unsafe { ends.views() };
        let (turned, pitch) = (&Shared::new(turned), padded::<Complex<T>>(rows));
        let whole_rows = rows & lanes.wrapping_neg();

        let down = |panel: Panel, work: &mut [Complex<T>]| {
            let ahead = &Ahead::new(self.down.panel_after(source, panel), None);
            let done =
                self.down.panel(passes, &Input { matrix: source, panel, form: from }, work, None, ahead);
            let turn = Turn {
                buffer: &work[..rows * done.pitch],
                panel: done,
                rows: &self.row_order[..whole_rows],
                top: 0,
                twiddles: self.twiddles.as_slice(),
                column: panel.start,
                target_pitch: pitch,
                target_start: 0,
            };
            // SAFETY: each task writes only the rows that were the columns of its own panel.
            let target = &mut unsafe { turned.alias() };
            passes.turn(&turn, target);
            if whole_rows < rows {
                let top = rows - lanes;
                passes.turn(
                    &Turn { rows: &self.row_order[top..], top, target_start: whole_rows, ..turn },
                    target,
                );
            }
        };
        let (count, panel) = self.down.panels(lanes, columns, columns);
        team.each(count, |number, work| down(panel(number), work));
        if columns & (lanes - 1) > 0 {
            down(Panel { pitch: columns, start: columns - lanes, width: lanes }, team.alone());
        }

        let across = |panel: Panel, start: usize, work: &mut [Complex<T>]| {
            let place = Panel { pitch: rows, start, ..panel };
            let ahead =
                Ahead::new(self.across.panel_after(turned, panel), self.across.panel_after(signal, place));
            // SAFETY: each task writes only the columns of its own panel.
            let output = Output { matrix: &mut unsafe { signal.alias() }, panel: place, form: to };
            self.across.panel(
                passes,
                &Input { matrix: turned, panel, form: Form::Split },
                work,
                Some(output),
                &ahead,
            );
        };
        let (count, panel) = self.across.panels(lanes, rows, pitch);
        team.each(count, |number, work| across(panel(number), panel(number).start, work));
        if whole_rows < rows {
            across(Panel { pitch, start: whole_rows, width: lanes }, rows - lanes, team.alone());
        }
    }
}

/// A pitch for rows of `length` elements: whole vectors, and not such that a column falls in few cache sets.
fn padded<E>(length: usize) -> usize {
    let whole = length.next_multiple_of(WIDEST);
    if (whole * size_of::<E>()).is_multiple_of(8 * CACHE_LINE) {
        whole + CACHE_LINE / size_of::<E>()
    } else {
        whole
    }
}

impl<T> fmt::Display for FourStep<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, columns) = (self.down.length, self.across.length);
        writeln!(formatter, "  columns of <{rows} {columns}>: {}", self.down)?;
        writeln!(formatter, "  twiddle and transpose")?;
        writeln!(formatter, "  columns of <{columns} {rows}>: {}", self.across)
    }
}
