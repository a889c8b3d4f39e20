//! Transforms the columns of a matrix, a panel at a time, while that panel is in the cache.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use super::butterfly::with_radix;
use super::factors::{Listed, radices};
use super::forms::Form;
use super::roots::Roots;
use super::stages::{Input, Output, Panel, first_pass, later_pass, padded_groups};
use crate::fft::formulas::try_moa;
use crate::simd::lanes::{Single, Vector, WIDEST};
use crate::simd::prefetch::{Ahead, Rows};
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

/// A pass that joins `radix` transforms into one.
#[derive(Clone)]
struct Join<T> {
    radix: usize,
    /// How many such transforms a column has after it.
    blocks: usize,
    /// In the order that the butterflies use them.
    roots: Vec<Complex<T>>,
}

impl<T: Real> Join<T> {
    /// Works on one of so many `parts` of a panel's buffer, and writes to `output` or else in place.
    fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        parts: usize,
        (work, panel): (&mut [Complex<T>], Panel),
        output: Option<Output<'_, '_, T>>,
        ahead: &Ahead,
    ) {
        let (work, blocks) = (Shared::new(work), if parts > 1 { self.blocks / parts } else { self.blocks });
        let join = |output: Output<'_, '_, T>| with_radix!(self.radix, any R => later_pass::<V, W, R>(proof, blocks, &self.roots, &work, output, ahead));
        match output {
            Some(output) => join(output),
            None if self.radix > 1 => {
                // SAFETY: the buffer is this thread's own.
                join(Output { matrix: &mut unsafe { work.alias() }, panel, form: Form::Split })
            }
            None => {}
        }
    }
}

/// How the columns are taken through the cache.
#[derive(Clone, Copy)]
pub struct Panels {
    /// The most columns in a panel, unless a vector is wider.
    pub width: usize,
    /// A panel of more elements than this has its early passes a part at a time.
    pub part: usize,
    /// Whether the next panel should be fetched from memory while one is worked on.
    pub is_far: bool,
}

/// Decimation in time, with mixed radices.
#[derive(Clone)]
pub struct Columns<T> {
    pub length: usize,
    panels: Panels,
    /// How many parts of a panel have their early passes one after another.
    parts: usize,
    first_radix: usize,
    /// The row at which each of the first butterflies starts.
    order: Vec<usize>,
    /// There is at least one.
    joins: Vec<Join<T>>,
}

impl<T: Real> Columns<T> {
    /// `length` has only factors that have butterflies.
    pub fn new(length: usize, radix: Option<usize>, panels: Panels) -> Result<Self, ShapeError> {
        let radices = radices(length, radix);
        let all = Roots::new(length)?;
        let (mut order, mut joins, mut m) = (alloc::vec![0], Vec::new(), radices[0]);
        for &radix in &radices[1..] {
            let blocks = length / (m * radix);
            let roots = try_moa!(map(|k| all.at(k * blocks), iota(m) outer(*) iota(radix)))?.into_vec();
            joins.push(Join { radix, blocks, roots });
            order = try_moa!(order: <_>; iota(radix) outer(+) (radix * order))?.into_vec();
            m *= radix;
        }
        let mut counts = joins.iter().rev().map(|join| join.blocks);
        let parts =
            counts.find(|parts| length / parts * panels.width <= panels.part).unwrap_or(joins[0].blocks);
        Ok(Columns { length, panels, parts, first_radix: radices[0], order, joins })
    }

    /// The elements of the buffer for one panel.
    pub fn work_len(&self) -> usize {
        self.length * (self.panels.width.max(WIDEST) + WIDEST)
    }

    /// Transforms a panel. The result goes to `output`, or without one stays at the start of `work`.
    pub fn panel<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        input: Input<'_, T>,
        work: &mut [Complex<T>],
        mut output: Option<Output<'_, '_, T>>,
        ahead: &Ahead,
    ) {
        let groups = input.panel.groups;
        let whole = Panel { pitch: padded_groups(groups) * W, start: 0, groups };
        let work = &mut work[..self.length * whole.pitch];
        // The early passes join neighbouring rows, so each part of a long panel has them all while it is in the cache.
        let early = self.joins.iter().take_while(|join| join.blocks >= self.parts).count();
        let (rows, butterflies) = (self.length / self.parts, self.order.len() / self.parts);
        for part in 0..self.parts {
            let (work, order) = (
                &mut work[part * rows * whole.pitch..][..rows * whole.pitch],
                &self.order[part * butterflies..][..butterflies],
            );
            with_radix!(self.first_radix, any R => first_pass::<V, W, R>(proof, &input, (order, self.order.len()), work, ahead));
            if self.parts > 1 {
                self.joins[..early]
                    .iter()
                    .for_each(|join| join.run::<V, W>(proof, self.parts, (work, whole), None, ahead));
            }
        }
        let mut late = self.joins[if self.parts > 1 { early } else { 0 }..].iter().peekable();
        while let Some(join) = late.next() {
            join.run::<V, W>(proof, 1, (work, whole), output.take_if(|_| late.peek().is_none()), ahead);
        }
    }

    /// Cuts the whole vectors of `columns` columns into panels, and gives their number.
    pub fn panels<const W: usize>(
        &self,
        columns: usize,
        pitch: usize,
    ) -> (usize, impl Fn(usize) -> Panel + Sync + use<T, W>) {
        let (groups, most) = (columns / W, (self.panels.width / W).max(1));
        let count = if groups <= most { groups.min(1) } else { groups.div_ceil(most) };
        (count, move |number| Panel {
            pitch,
            start: number * most * W,
            groups: most.min(groups - number * most),
        })
    }

    /// The memory of the next panel, if it should be fetched. After the last, it is the next matrix's.
    #[inline]
    pub fn panel_after<const W: usize>(&self, matrix: &Shared<'_, Complex<T>>, panel: Panel) -> Option<Rows> {
        let Panel { pitch, start, groups } = panel;
        let next = if start + groups * W < pitch { start + groups * W } else { self.length * pitch };
        self.panels.is_far.then(|| Rows::new(matrix, next, [self.length, groups * W], pitch))
    }

    /// Transforms every column of a matrix that has `pitch` of them, in place.
    /// Unless both forms are the caller's, that is a whole number of vectors.
    pub fn in_place<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        (matrix, pitch): (&mut [Complex<T>], usize),
        [from, to]: [Form<T>; 2],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let matrix = &Shared::new(matrix);
        let (count, panel) = self.panels::<W>(pitch, pitch);
        let rest = Panel { pitch, start: pitch / W * W, groups: pitch % W };
        team.each(count + rest.groups.min(1), |number, work| {
            let panel = if number < count { panel(number) } else { rest };
            // SAFETY: each task reads and writes only the columns of its own panel.
            let own = &mut unsafe { matrix.alias() };
            let output = Some(Output { matrix: own, panel, form: to });
            let input = Input { matrix, panel, form: from };
            let ahead = &Ahead::new(self.panel_after::<W>(matrix, panel), None);
            if number < count {
                self.panel::<V, W>(proof, input, work, output, ahead)
            } else {
                self.panel::<Single<T>, 1>((), input, work, output, ahead)
            }
        });
    }
}

impl<T> fmt::Display for Columns<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let later = self.joins.iter().map(|join| join.radix).filter(|&radix| radix > 1);
        write!(formatter, "length {}, {}", self.length, Listed(once(self.first_radix).chain(later)))
    }
}
