//! Transforms the columns of a matrix, a panel at a time, while that panel is in the cache.

use alloc::vec::Vec;
use core::fmt;

use super::butterfly::with_radix;
use super::factors::radices;
use super::roots::Roots;
use super::stages::{Form, Input, Output, Panel, first_pass, later_pass, padded_groups};
use crate::lanes::{Single, Vector, WIDEST};
use crate::team::{Shared, Team};
use crate::{Complex, Real, ShapeError, try_moa};

/// A pass that joins `radix` transforms into one.
#[derive(Clone)]
struct Join<T> {
    radix: usize,
    /// How many such transforms a column has after it.
    blocks: usize,
    /// In the order that the butterflies use them.
    roots: Vec<Complex<T>>,
}

/// Decimation in time, with mixed radices.
#[derive(Clone)]
pub struct Columns<T> {
    pub length: usize,
    /// The most columns in a panel, unless a vector is wider.
    width: usize,
    /// How far on from a panel the next one lies, if it should be fetched ahead. Else 0.
    pub ahead: usize,
    first_radix: usize,
    /// The row at which each of the first butterflies starts.
    order: Vec<usize>,
    /// There is at least one.
    joins: Vec<Join<T>>,
}

impl<T: Real> Columns<T> {
    /// `length` has only factors that have butterflies.
    pub fn new(length: usize, radix: Option<usize>, width: usize, ahead: usize) -> Result<Self, ShapeError> {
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
        Ok(Columns { length, width, ahead, first_radix: radices[0], order, joins })
    }

    /// The elements of the buffer for one panel.
    pub fn work_len(&self) -> usize {
        self.length * (self.width.max(WIDEST) + WIDEST)
    }

    /// Transforms a panel. The result goes to `output`, or without one stays at the start of `work`.
    pub fn panel<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        input: Input<'_, T>,
        work: &mut [Complex<T>],
        mut output: Option<Output<'_, '_, T>>,
    ) {
        let groups = input.panel.groups;
        let work = &mut work[..self.length * padded_groups(groups) * W];
        with_radix!(self.first_radix, R => first_pass::<V, W, R>(proof, &input, &self.order, work));
        let (work, whole) =
            (Shared::new(work), Panel { pitch: padded_groups(groups) * W, start: 0, groups, ahead: 0 });
        for (number, Join { radix, blocks, roots }) in self.joins.iter().enumerate() {
            // SAFETY: the buffer is this thread's own.
            let matrix = &mut unsafe { work.alias() };
            let join = |output: Output<'_, '_, T>| with_radix!(*radix, R => later_pass::<V, W, R>(proof, *blocks, roots, &work, output));
            match output.take_if(|_| number + 1 == self.joins.len()) {
                Some(output) => join(output),
                None if *radix > 1 => join(Output { matrix, panel: whole, form: Form::Split }),
                None => {}
            }
        }
    }

    /// Cuts the whole vectors of `columns` columns into panels, and gives their number.
    pub fn panels<const W: usize>(
        &self,
        columns: usize,
        pitch: usize,
    ) -> (usize, impl Fn(usize) -> Panel + Sync + use<T, W>) {
        let (groups, most) = (columns / W, (self.width / W).max(1));
        let count = if groups <= most { groups.min(1) } else { groups.div_ceil(most) };
        (count, move |number| Panel {
            pitch,
            start: number * most * W,
            groups: most.min(groups - number * most),
            ahead: 0,
        })
    }

    /// Transforms every column of a matrix that has `pitch` of them, in place.
    /// Unless both forms are the caller's, that is a whole number of vectors.
    pub fn in_place<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        (matrix, pitch): (&mut [Complex<T>], usize),
        [from, to]: [Form<T>; 2],
        factors: Option<&[Complex<T>]>,
        team: &mut Team<'_, Complex<T>>,
    ) {
        let matrix = &Shared::new(matrix);
        let (count, panel) = self.panels::<W>(pitch, pitch);
        let rest = Panel { pitch, start: pitch / W * W, groups: pitch % W, ahead: 0 };
        team.each(count + rest.groups.min(1), |number, work| {
            let panel = if number < count { panel(number) } else { rest };
            // SAFETY: each task reads and writes only the columns of its own panel.
            let own = &mut unsafe { matrix.alias() };
            let output = Some(Output { matrix: own, panel: Panel { ahead: self.ahead, ..panel }, form: to });
            let input = Input { matrix, panel, form: from, factors };
            if number < count {
                self.panel::<V, W>(proof, input, work, output)
            } else {
                self.panel::<Single<T>, 1>((), input, work, output)
            }
        });
    }
}

impl<T> fmt::Display for Columns<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "length {}, radix {}", self.length, self.first_radix)?;
        self.joins
            .iter()
            .filter(|join| join.radix > 1)
            .try_for_each(|join| write!(formatter, " × {}", join.radix))
    }
}
