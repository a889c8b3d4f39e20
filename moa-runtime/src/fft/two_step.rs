//! The monograph's FFT for any smooth length. View the signal as `<r c>`; then
//!
//! 1. transform the columns,
//! 2. multiply by the twiddle factors, and reshape-transpose into a second array,
//! 3. transform the columns of that, back into the signal, which is now in natural order.

use core::fmt;

use super::columns::Columns;
use super::forms::Form;
use super::roots::{Roots, padded, twiddles};
use super::stages::{Input, Output, Panel, Turn, padded_groups, transpose};
use super::tuning::Tuning;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Vector, Width};
use crate::simd::prefetch::Ahead;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct TwoStep<T> {
    pub width: Width,
    down: Columns<T>,
    twiddles: Aligned<T>,
    across: Columns<T>,
}

impl<T: Real> TwoStep<T> {
    pub fn new([rows, columns]: [usize; 2], tuning: &Tuning) -> Result<Self, ShapeError> {
        let n = rows * columns;
        let width = Width::widest::<T>().within(rows.min(columns));
        Ok(TwoStep {
            width,
            twiddles: twiddles(&Roots::new(n)?, [rows, columns], width.lanes)?,
            down: tuning.columns([rows, columns], n)?,
            across: tuning.columns([columns, rows], n)?,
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
    pub fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        signal: &mut [Complex<T>],
        [from, to]: [Form<T>; 2],
        turned: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (rows, columns) = (self.down.length, self.across.length);
        let (signal, turned, pitch) =
            (&Shared::new(signal), &Shared::new(turned), padded::<Complex<T>>(rows));

        let down = |panel: Panel, work: &mut [Complex<T>]| {
            self.down.panel::<V, W>(
                proof,
                Input { matrix: signal, panel, form: from },
                work,
                None,
                &Ahead::new(self.down.panel_after::<W>(signal, panel), None),
            );
            let whole = Panel { pitch: padded_groups(panel.groups) * W, start: 0, ..panel };
            let done = Shared::new(&mut work[..rows * whole.pitch]);
            let turn = Turn {
                panel: whole,
                top: 0,
                squares: rows / W,
                column: panel.start,
                target_pitch: pitch,
                target_start: 0,
            };
            // SAFETY: each task writes only the rows that were the columns of its own panel.
            let target = &mut unsafe { turned.alias() };
            transpose::<V, W>(proof, &turn, &done, self.twiddles.as_slice(), target);
            if rows % W > 0 {
                transpose::<V, W>(
                    proof,
                    &Turn { top: rows - W, squares: 1, target_start: rows / W * W, ..turn },
                    &done,
                    self.twiddles.as_slice(),
                    target,
                );
            }
        };
        let (count, panel) = self.down.panels::<W>(columns, columns);
        team.each(count, |number, work| down(panel(number), work));
        if columns % W > 0 {
            down(Panel { pitch: columns, start: columns - W, groups: 1 }, team.alone());
        }

        let across = |panel: Panel, start: usize, work: &mut [Complex<T>]| {
            let place = Panel { pitch: rows, start, ..panel };
            let ahead = Ahead::new(
                self.across.panel_after::<W>(turned, panel),
                self.across.panel_after::<W>(signal, place),
            );
            // SAFETY: each task writes only the columns of its own panel.
            let matrix = &mut unsafe { signal.alias() };
            let output = Output { matrix, panel: place, form: to };
            self.across.panel::<V, W>(
                proof,
                Input { matrix: turned, panel, form: Form::Split },
                work,
                Some(output),
                &ahead,
            );
        };
        let (count, panel) = self.across.panels::<W>(rows, pitch);
        team.each(count, |number, work| across(panel(number), panel(number).start, work));
        if rows % W > 0 {
            across(Panel { pitch, start: rows / W * W, groups: 1 }, rows - W, team.alone());
        }
    }
}

impl<T> fmt::Display for TwoStep<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, columns) = (self.down.length, self.across.length);
        writeln!(formatter, "  columns of <{rows} {columns}>: {}", self.down)?;
        writeln!(formatter, "  twiddle and transpose")?;
        writeln!(formatter, "  columns of <{columns} {rows}>: {}", self.across)
    }
}
