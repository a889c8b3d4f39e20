//! Signals that fit the caches, viewed as `<rows columns>` with so few rows that one butterfly does a column.
//!
//! After that opening pass, the others work in place on the transposed array. The last reads it in digit-reversed
//! order, so nothing is merely copied.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use bytemuck::{cast_slice, cast_slice_mut};

use super::butterfly::{Butterfly, Radices, with_radix};
use super::factors::{Listed, radices};
use super::forms::Form;
use super::norm::Scaling;
use super::opening::{opened, opening_twiddles};
use super::roots::Roots;
use super::splits::{first, last, middle, reversed};
use super::stages::Panel;
use crate::fft::formulas::{moa, try_moa};
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Job, Lanes, Pairs, Vector, WIDEST, Width};
use crate::threads::team::Shared;
use crate::{Complex, Real, ShapeError};

/// The rows, unless a vector has more lanes.
const ROWS: usize = 8;
/// The same for a length that has no plan with those.
const FEW_ROWS: usize = 4;
/// Beyond this, the scratch and the twiddle factors would be too much memory, and threads have work to share.
const MOST: usize = (1 << 16) - 1;
/// Larger radices make the other methods as quick sooner.
const MOST_WITH_MANY_REGISTERS: usize = 1 << 11;

#[derive(Clone)]
pub struct Short<T> {
    width: Width,
    shape: [usize; 2],
    twiddles: Aligned<T>,
    first_radix: usize,
    /// There is at least one.
    later: Vec<Pass<T>>,
    /// The block of the last pass that has each of the lowest frequencies.
    order: Vec<usize>,
}

#[derive(Clone)]
struct Pass<T> {
    radix: usize,
    /// The length of the blocks that it makes.
    pitch: usize,
    /// A set for each block.
    roots: Vec<Complex<T>>,
}

impl<T: Real> Short<T> {
    /// `n` is smooth. It has no such plan if it is too long, or needs other radices.
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let width = Width::widest::<T>();
        let most = if width.level.has_many_registers() { MOST_WITH_MANY_REGISTERS } else { MOST };
        let fitting = |rows: usize| {
            let radices = (n.is_multiple_of(rows) && (rows * rows..=most).contains(&n))
                .then(|| radices(n / rows, None))?;
            let are_compiled = with_radix!(radices[0], short_first)
                && radices[1..].iter().all(|&radix| with_radix!(radix, short_later));
            (width.lanes > 1 && are_compiled).then_some((rows, radices))
        };
        // A lone two that is left over would make a radix of 10, which spills its registers.
        let choices = if n % (4 * ROWS) == 2 * ROWS { [FEW_ROWS, ROWS] } else { [ROWS, FEW_ROWS] };
        let Some((rows, radices)) = choices.into_iter().find_map(|rows| fitting(rows.max(width.lanes)))
        else {
            return Ok(None);
        };
        let (roots, mut later) = (Roots::new(n)?, Vec::new());
        let (mut order, mut frequencies) = (alloc::vec![0], alloc::vec![0]);
        // After some passes, each block holds one residue of the frequencies. `order` is the inverse of that table.
        for &[before, radix] in radices.array_windows() {
            let (known, place) = (order.len(), |residue| reversed(residue, before));
            order = try_moa!(#![inline] order: <_>; map(place, iota(before)) outer(+) (before * order))?
                .into_vec();
            frequencies = try_moa!(#![inline] frequencies: <_>; frequencies outer(+) (known * map(place, iota(before))))?
                .into_vec();
            let pitch = n / (order.len() * radix);
            let roots = try_moa!(#![inline] frequencies: <_>; map(|k| roots.at(k * pitch), frequencies outer(*) iota(radix)))?;
            later.push(Pass { radix, pitch, roots: roots.into_vec() });
        }
        let shape = [rows, n / rows];
        let twiddles = opening_twiddles(&roots, shape, width.lanes)?;
        Ok(Some(Short { width, shape, twiddles, first_radix: radices[0], later, order }))
    }

    pub fn shared_len(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    pub fn run(&self, signal: &mut [Complex<T>], scaling: Scaling<T>, turned: &mut [Complex<T>]) {
        self.width.run(Run { plan: self, signal, scaling, turned })
    }
}

struct Run<'a, T> {
    plan: &'a Short<T>,
    signal: &'a mut [Complex<T>],
    scaling: Scaling<T>,
    turned: &'a mut [Complex<T>],
}

impl<T: Real> Job<T> for Run<'_, T> {
    type Output = ();

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        } else if const { W > ROWS } {
            self.passes::<V, W, WIDEST>(proof)
        } else if const { W <= FEW_ROWS } && self.plan.shape[0] == FEW_ROWS {
            self.passes::<V, W, FEW_ROWS>(proof)
        } else {
            self.passes::<V, W, ROWS>(proof)
        }
    }
}

impl<T: Real> Run<'_, T> {
    #[inline(always)]
    fn passes<V: Vector<W, Real = T>, const W: usize, const HEIGHT: usize>(self, proof: V::Proof)
    where
        Radices: Butterfly<HEIGHT>,
    {
        let Run { plan, signal, scaling, turned } = self;
        let ([from, to], twiddles, n) = (scaling.forms(), plan.twiddles.as_slice(), turned.len());
        let (columns, each) = (n / HEIGHT, W.div_ceil(2));
        down::<V, W, HEIGHT>(proof, signal, from, twiddles, turned, [0, columns / each]);
        if !columns.is_multiple_of(each) {
            // A last vector overlaps the one before.
            down::<V, W, HEIGHT>(proof, signal, from, twiddles, turned, [columns - each, 1]);
        }
        with_radix!(plan.first_radix, short_first R => {
            first::<V, W, R>(proof, &mut Shared::new(turned), Panel::whole::<W>(n / R), Form::Split)
        });
        for (number, Pass { radix, pitch, roots }) in plan.later.iter().enumerate() {
            with_radix!(*radix, short_later R => if number + 1 < plan.later.len() {
                middle::<V, W, R>(proof, roots, &mut Shared::new(turned), Panel::whole::<W>(*pitch))
            } else {
                up::<V, W, R, HEIGHT>(proof, (roots, &plan.order), turned, signal, to)
            });
        }
    }
}

/// The opening pass, for so many `groups` of columns from the `first`.
#[inline(never)]
fn down<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    signal: &[Complex<V::Real>],
    form: Form<V::Real>,
    twiddles: &[V::Real],
    turned: &mut [Complex<V::Real>],
    [first, groups]: [usize; 2],
) where
    Radices: Butterfly<R>,
{
    form.compile_callers::<V>(proof, #[inline(always)] |form| {
        let done = 2 * first * R..2 * first * R + groups * R * W;
        moa! {
            #![inline]
            signal: <R pitch> = cast_slice::<_, V::Real>(signal),
            twiddles: <g {R / 2} 2 W> = &twiddles[done.clone()],
            turned: <g {R / 2} 2 W> = &mut cast_slice_mut::<_, V::Real>(turned)[done.clone()];
            let vectors = <1 0 2> transpose <g W> reshape@<1 1> (g * W) take@<0 1> (2 * first) drop@<0 1> signal;
            let x = call@<1>(|memory| Pairs(V::from_array(proof, memory)), <>, vectors);
            let parts = <(R / 2) 2> reshape@<1 1> call@<1>(|x| opened::<V, W, R>(form, x), <R>, x);
            let w = call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, twiddles);
            turned = call@<0>(Lanes::to_parts, <2 W>, call@<1>(|[re, im]| Lanes { re, im }, <>, parts) * w)
        }
    });
}

/// The last pass, from the transposed array back to the signal.
#[inline(never)]
fn up<V: Vector<W>, const W: usize, const R: usize, const HEIGHT: usize>(
    proof: V::Proof,
    tables: (&[Complex<V::Real>], &[usize]),
    turned: &[Complex<V::Real>],
    signal: &mut [Complex<V::Real>],
    form: Form<V::Real>,
) where
    Radices: Butterfly<R>,
{
    form.compile_callers::<V>(
        proof,
        #[inline(always)]
        |form| {
            last::<V, W, R>(proof, tables, turned, &mut Shared::new(signal), Panel::whole::<W>(HEIGHT), form)
        },
    );
}

impl<T> fmt::Display for Short<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns] = self.shape;
        writeln!(formatter, "  columns of <{rows} {columns}>: radix {rows}, twiddle and transpose")?;
        let radices = Listed(once(self.first_radix).chain(self.later.iter().map(|pass| pass.radix)));
        writeln!(formatter, "  columns of <{columns} {rows}>: length {columns}, {radices}")
    }
}
