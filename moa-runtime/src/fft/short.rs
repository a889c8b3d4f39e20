//! Signals that fit the caches, viewed as `<rows columns>` with so few rows that one butterfly does a column.
//!
//! That butterfly, the twiddle factors and the reshape-transpose are then one pass. The others work in place on the
//! transposed array, and the last reads it in digit-reversed order, so nothing is merely copied.

use alloc::vec::Vec;
use core::fmt;

use super::butterfly::{Butterfly, Radices, dft, twiddled_dft, with_radix};
use super::factors::radices;
use super::forms::{Form, read_as, written_as};
use super::norm::Scaling;
use super::roots::{Roots, twiddles};
use crate::aligned::Aligned;
use crate::lanes::{Job, Lanes, Vector, WIDEST, Width};
use crate::{Complex, Real, ShapeError, moa, try_moa};

/// The rows, unless a vector has more lanes.
const ROWS: usize = 8;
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
    /// A set for each block, in the order that the pass takes them.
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
        if !matches!(radices[0], 4 | 5 | 8 | 16)
            || !radices[1..].iter().all(|radix| matches!(radix, 3 | 4 | 5 | 8))
        {
            return Ok(None);
        }
        let (roots, mut later) = (Roots::new(n)?, Vec::new());
        let (mut order, mut frequencies) = (alloc::vec![0], alloc::vec![0]);
        // After some passes, each block holds one residue of the frequencies. `order` is the inverse of that table.
        for (number, &[before, radix]) in radices.array_windows().enumerate() {
            let known = order.len();
            order = try_moa!(#![inline] order: <_>; iota(before) outer(+) (before * order))?.into_vec();
            frequencies = try_moa!(#![inline] frequencies: <_>; frequencies outer(+) (known * iota(before)))?
                .into_vec();
            if number + 2 == radices.len() {
                moa!(#![inline] frequencies: <m>; frequencies = iota(m));
            }
            let step = n / (order.len() * radix);
            let roots = try_moa!(#![inline] frequencies: <_>; map(|k| roots.at(k * step), frequencies outer(*) iota(radix)))?;
            later.push(Pass { radix, roots: roots.into_vec() });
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
        let ([from, to], twiddles) = (scaling.forms(), plan.twiddles.as_slice());
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        } else if const { W > ROWS } {
            down::<V, W, WIDEST>(proof, signal, from, twiddles, turned);
        } else {
            down::<V, W, ROWS>(proof, signal, from, twiddles, turned);
        }
        with_radix!(plan.first_radix, R => first::<V, W, R>(proof, turned), 4 5 8 16);
        for (number, Pass { radix, roots }) in plan.later.iter().enumerate() {
            if number + 1 < plan.later.len() {
                with_radix!(*radix, R => middle::<V, W, R>(proof, roots, turned), 3 4 5 8);
            } else {
                with_radix!(*radix, R => last::<V, W, R>(proof, roots, &plan.order, turned, signal, to), 3 4 5 8);
            }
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
                let down = call@<1>(|x| dft(read_as(form, x)), <R>, x) * w;
                // The `take` is all of it, but shapes are checked even in a branch where `W` is over `R`.
                let squares = call@<1>(Lanes::transposed, <W>, <(R / W) W> reshape@<1 1> (R / W * W) take@<0 1> down);
                <0 2 1 3> transpose <g W (R / W) W> reshape (g * W) take first drop turned =
                    call@<0>(Lanes::to_memory, <W>, squares)
            }
        }
    });
}

/// The first butterflies along the new columns, which need no roots.
#[inline(never)]
fn first<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, turned: &mut [Complex<V::Real>])
where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        || {
            moa! {
                #![inline]
                turned: <R _ W>;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, <1 0 2> transpose turned);
                <1 0 2> transpose turned = call@<0>(Lanes::to_memory, <W>, call@<1>(dft::<V, R>, <R>, x))
            }
        },
    );
}

/// Splits each block into `R`.
#[inline(never)]
fn middle<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    roots: &[Complex<V::Real>],
    turned: &mut [Complex<V::Real>],
) where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        || {
            moa! {
                #![inline]
                roots: <blocks R>, turned: <{roots.len() / R} R _ W>;
                fn cells(a) = <0 2 1 3> transpose a;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells(turned));
                cells(turned) = call@<0>(Lanes::to_memory, <W>, call@<1 1>@<2 1>(twiddled_dft, <R>, x, roots))
            }
        },
    );
}

/// The same for blocks of `R` rows, which are taken in `order` and go back to the signal.
#[inline(never)]
fn last<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    roots: &[Complex<V::Real>],
    order: &[usize],
    turned: &[Complex<V::Real>],
    signal: &mut [Complex<V::Real>],
    form: Form<V::Real>,
) where
    Radices: Butterfly<R>,
{
    form.compile_callers::<V>(proof, #[inline(always)] |form| {
        let groups = ROWS.div_ceil(W);
        moa! {
            #![inline]
            order: <blocks>, roots: <blocks R>, turned: <blocks R {groups} W>, signal: <R blocks {groups} W>;
            let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, (<0 2 1 3> transpose turned)[order]);
            let y = call@<1 1>@<2 1>(|x, roots| written_as(form, twiddled_dft(x, roots)), <R>, x, roots);
            <2 0 1 3> transpose signal = call@<0>(Lanes::to_memory, <W>, y)
        }
    });
}

impl<T> fmt::Display for Short<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns] = self.shape;
        writeln!(formatter, "  columns of <{rows} {columns}>: radix {rows}, twiddle and transpose")?;
        write!(formatter, "  columns of <{columns} {rows}>: length {columns}, radix {}", self.first_radix)?;
        self.later.iter().try_for_each(|pass| write!(formatter, " × {}", pass.radix))?;
        writeln!(formatter)
    }
}
