//! The monograph's FFT for a power of two that outgrows the cache. It works in place.
//!
//! View the signal as `<p q p>`, and transform along each axis in turn, with twiddle factors between
//! them. The digits of the result's index then stand in reverse. But the final transpose only swaps the
//! two axes of `p`, so it moves elements within squares that fit the cache, and is done with the last pass.

use core::fmt;

use super::ahead::Ahead;
use super::columns::Columns;
use super::forms::Form;
use super::roots::{Roots, padded, twiddles};
use super::stages::{Input, Output, Panel, Turn, transpose};
use super::tuning::Tuning;
use crate::aligned::Aligned;
use crate::lanes::{Vector, WIDEST, Width};
use crate::team::{Shared, Team};
use crate::{Complex, Real, ShapeError, moa};

#[derive(Clone)]
pub struct Blocked<T> {
    pub width: Width,
    first: Columns<T>,
    middle: Columns<T>,
    last: Columns<T>,
    /// Of order `p·q`: the twiddle factors that are the same all along a row.
    roots: Roots,
    /// Of order `n`: those between the first axis and the last, which are the same for every square.
    twiddles: Aligned<T>,
}

impl<T: Real> Blocked<T> {
    /// `p` is at least the widest vector, and `p²` divides `n`.
    pub fn new(n: usize, p: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        let (q, width) = (n / (p * p), Width::widest::<T>());
        Ok(Blocked {
            width,
            first: tuning.columns([p, q * p], n)?,
            middle: tuning.columns([q, p], n)?,
            last: tuning.columns([p, p], n)?,
            roots: Roots::new(p * q)?,
            twiddles: twiddles(&Roots::new(n)?, [p, p], width.lanes)?,
        })
    }

    fn square_len(&self) -> usize {
        self.last.length * padded::<Complex<T>>(self.last.length)
    }

    fn factors_len(&self) -> usize {
        self.last.length.max(self.middle.length).next_multiple_of(WIDEST)
    }

    pub fn own_len(&self) -> usize {
        self.factors_len()
            + self.first.work_len().max(self.middle.work_len()).max(self.square_len() + self.last.work_len())
    }

    /// The factor of each row for one index of another axis, and the rest of the buffer.
    fn factors<'a>(
        &self,
        index: usize,
        rows: usize,
        buffer: &'a mut [Complex<T>],
    ) -> (&'a [Complex<T>], &'a mut [Complex<T>]) {
        let (factors, rest) = buffer.split_at_mut(self.factors_len());
        let factors = &mut factors[..rows];
        moa!(#![inline] factors = map(|row| self.roots.at(index * row), iota(rows)));
        (factors, rest)
    }

    pub fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        signal: &mut [Complex<T>],
        [from, to]: [Form<T>; 2],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (p, q) = (self.first.length, self.middle.length);
        self.first.in_place::<V, W>(proof, (signal, q * p), [from, Form::Split], None, team);
        if q > 1 {
            team.each_part(signal, q * p, |index, slab, buffer| {
                let (factors, work) = self.factors(index, q, buffer);
                self.middle.in_place::<V, W>(
                    proof,
                    (slab, p),
                    [Form::Split; 2],
                    Some(factors),
                    &mut Team::new(work, 1),
                );
            });
        }
        let (signal, pitch) = (&Shared::new(signal), padded::<Complex<T>>(p));
        team.each(q, |index, buffer| {
            let (factors, rest) = self.factors(index, p, buffer);
            let (square, work) = rest.split_at_mut(self.square_len());
            let mut square = Shared::new(square);
            let whole = Panel { pitch: q * p, start: index * p, groups: p / W };
            let turn = Turn {
                panel: whole,
                top: 0,
                squares: p / W,
                column: 0,
                target_pitch: pitch,
                target_start: 0,
            };
            transpose::<V, W>(proof, &turn, signal, self.twiddles.as_slice(), &mut square);
            let ahead = Ahead::new(self.last.panel_after::<W>(signal, whole), None);
            let (count, panel) = self.last.panels::<W>(p, pitch);
            for panel in (0..count).map(panel) {
                let place = Panel { start: whole.start + panel.start, groups: panel.groups, ..whole };
                // SAFETY: each task reads and writes only its own square.
                let matrix = &mut unsafe { signal.alias() };
                let output = Output { matrix, panel: place, form: to };
                self.last.panel::<V, W>(
                    proof,
                    Input { matrix: &square, panel, form: Form::Split, factors: Some(factors) },
                    work,
                    Some(output),
                    &ahead,
                );
            }
        });
    }
}

impl<T> fmt::Display for Blocked<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, q) = (self.first.length, self.middle.length);
        writeln!(formatter, "  first axis of <{p} {q} {p}>: {}", self.first)?;
        if q > 1 {
            writeln!(formatter, "  twiddle, and the middle axis: {}", self.middle)?;
        }
        writeln!(formatter, "  twiddle and transpose each <{p} {p}> block, and the last axis: {}", self.last)
    }
}
