//! Signals that fit the caches, viewed as `<rows columns>` with so few rows that one butterfly does a column.
//!
//! That butterfly, the twiddle factors and the reshape-transpose are then one pass. The others work in place on the
//! transposed array, and the last reads it in digit-reversed order, so nothing is merely copied.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use super::butterfly::{Butterfly, Radices, dft, twiddled, with_radix};
use super::factors::{Listed, radices};
use super::forms::{Form, read_as};
use super::norm::Scaling;
use super::roots::{Roots, twiddles};
use super::splits::{first, last, middle, reversed};
use super::stages::Panel;
use crate::aligned::Aligned;
use crate::lanes::{Job, Lanes, Vector, WIDEST, Width};
use crate::team::Shared;
use crate::{Complex, Real, ShapeError, moa, try_moa};

/// The rows, unless a vector has more lanes.
const ROWS: usize = 4;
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
        let rows = width.lanes.max(ROWS);
        let most = if width.level.has_many_registers() { MOST_WITH_MANY_REGISTERS } else { MOST };
        if width.lanes == 1 || !n.is_multiple_of(rows) || !(rows * rows..=most).contains(&n) {
            return Ok(None);
        }
        let radices = radices(n / rows, None);
        if !with_radix!(radices[0], short_first)
            || !radices[1..].iter().all(|&radix| with_radix!(radix, short_later))
        {
            return Ok(None);
        }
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
        let twiddles = twiddles(&roots, shape, width.lanes)?;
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
        let Run { plan, signal, scaling, turned } = self;
        let ([from, to], twiddles, n) = (scaling.forms(), plan.twiddles.as_slice(), turned.len());
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        } else if const { W <= ROWS } {
            down::<V, W, ROWS>(proof, signal, from, twiddles, turned);
        } else if const { W == 8 } {
            down::<V, W, 8>(proof, signal, from, twiddles, turned);
        } else {
            down::<V, W, WIDEST>(proof, signal, from, twiddles, turned);
        }
        with_radix!(plan.first_radix, short_first R => {
            first::<V, W, R>(proof, &mut Shared::new(turned), Panel::whole::<W>(n / R), Form::Split)
        });
        for (number, Pass { radix, pitch, roots }) in plan.later.iter().enumerate() {
            with_radix!(*radix, short_later R => if number + 1 < plan.later.len() {
                middle::<V, W, R>(proof, roots, &mut Shared::new(turned), Panel::whole::<W>(*pitch))
            } else {
                up::<V, W, R>(proof, (roots, &plan.order), turned, signal, to)
            });
        }
    }
}

/// Transforms the columns of the signal, twiddles, and transposes.
#[inline(never)]
fn down<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    signal: &[Complex<V::Real>],
    form: Form<V::Real>,
    twiddles: &[V::Real],
    turned: &mut [Complex<V::Real>],
) where
    Radices: Butterfly<R>,
{
    form.compile_callers::<V>(proof, #[inline(always)] |form| {
        let columns = signal.len() / R;
        // Where the columns are not whole vectors, a last vector overlaps the one before.
        let (whole, rest) = twiddles.split_at(columns / W * R * 2 * W);
        let parts = 1 + usize::from(!rest.is_empty());
        for (twiddles, first) in [(whole, 0), (rest, columns - W)].into_iter().take(parts) {
            moa! {
                #![inline]
                signal: <R {columns}>, twiddles: <g R 2 W>, turned: <{columns} R>;
                let vectors = <1 0 2> transpose <g W> reshape@<1 1> (g * W) take@<0 1> first drop@<0 1> signal;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, vectors);
                let w = call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, twiddles);
                let down = call@<1 1>(|x, w| twiddled(dft(read_as(form, x)), w), <R>, x, w);
                // The `take` is all of it, but shapes are checked even in a branch where `W` is over `R`.
                let squares = call@<1>(Lanes::transposed, <W>, <(R / W) W> reshape@<1 1> (R / W * W) take@<0 1> down);
                <0 2 1 3> transpose <g W (R / W) W> reshape (g * W) take first drop turned =
                    call@<0>(Lanes::to_memory, <W>, squares)
            }
        }
    });
}

/// The last pass, from the transposed array back to the signal.
#[inline(never)]
fn up<V: Vector<W>, const W: usize, const R: usize>(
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
            last::<V, W, R>(
                proof,
                tables,
                turned,
                &mut Shared::new(signal),
                Panel::whole::<W>(ROWS.max(W)),
                form,
            )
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
