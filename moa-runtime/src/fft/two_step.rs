//! The monograph's FFT for any smooth length. View the signal as `<r c>`; then
//!
//! 1. transform the columns,
//! 2. multiply by the twiddle factors, and reshape-transpose into a second array,
//! 3. transform the columns of that, back into the signal, which is now in natural order.

use core::fmt;

use super::columns::Columns;
use super::roots::{Roots, Twiddles, padded};
use super::stages::{Form, Input, Output, Panel, Turn, padded_groups, transpose};
use super::tuning::Tuning;
use crate::lanes::Vector;
use crate::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct TwoStep<T> {
    down: Columns<T>,
    twiddles: Twiddles<T>,
    across: Columns<T>,
}

impl<T: Real> TwoStep<T> {
    pub fn new([rows, columns]: [usize; 2], tuning: &Tuning) -> Result<Self, ShapeError> {
        let n = rows * columns;
        let twiddles = Twiddles::new(&Roots::new(n)?, rows, columns)?;
        Ok(TwoStep {
            twiddles,
            down: tuning.columns([rows, columns], n)?,
            across: tuning.columns([columns, rows], n)?,
        })
    }

    /// The widest vectors that it can use.
    pub fn most_lanes(&self) -> usize {
        self.down.length.min(self.across.length)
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
            let panel = Panel { ahead: self.down.ahead, ..panel };
            self.down.panel::<V, W>(
                proof,
                Input { matrix: signal, panel, form: from, factors: None },
                work,
                None,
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
            transpose::<V, W>(proof, &turn, &done, &self.twiddles, target);
            if rows % W > 0 {
                transpose::<V, W>(
                    proof,
                    &Turn { top: rows - W, squares: 1, target_start: rows / W * W, ..turn },
                    &done,
                    &self.twiddles,
                    target,
                );
            }
        };
        let (count, panel) = self.down.panels::<W>(columns, columns);
        team.each(count, |number, work| down(panel(number), work));
        if columns % W > 0 {
            down(Panel { pitch: columns, start: columns - W, groups: 1, ahead: 0 }, team.alone());
        }

        let across = |panel: Panel, start: usize, work: &mut [Complex<T>]| {
            let panel = Panel { ahead: self.across.ahead, ..panel };
            // SAFETY: each task writes only the columns of its own panel.
            let matrix = &mut unsafe { signal.alias() };
            let output = Output { matrix, panel: Panel { pitch: rows, start, ..panel }, form: to };
            self.across.panel::<V, W>(
                proof,
                Input { matrix: turned, panel, form: Form::Split, factors: None },
                work,
                Some(output),
            );
        };
        let (count, panel) = self.across.panels::<W>(rows, pitch);
        team.each(count, |number, work| across(panel(number), panel(number).start, work));
        if rows % W > 0 {
            across(Panel { pitch, start: rows / W * W, groups: 1, ahead: 0 }, rows - W, team.alone());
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
