//! The reshape-transpose between two sets of passes, with its twiddle factors, in squares of `W × W` that turn in registers.

use super::Panel;
use super::splits::in_reversed_order;
use super::views::{from_parts, loaded, panel, stored};
use crate::Complex;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Lanes, Vector};
use crate::simd::prefetch::fetch_rows;
use crate::threads::team::Shared;

/// Some rows of a panel's buffer, and where they go.
pub struct Turn<'a, T> {
    pub buffer: &'a [Complex<T>],
    /// It starts at the buffer's first column.
    pub panel: Panel,
    /// Where each row lies in the buffer. They are a whole number of vectors, from row `top` of the matrix.
    pub rows: &'a [usize],
    pub top: usize,
    /// Those of the whole matrix.
    pub twiddles: &'a [T],
    /// The column of the matrix, and so the row of the target, for the panel's first column.
    pub column: usize,
    pub target_pitch: usize,
    pub target_start: usize,
}

#[inline(never)]
pub fn turn<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    turn: &Turn<'_, V::Real>,
    target: &mut Shared<'_, Complex<V::Real>>,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            let Turn {
                buffer,
                panel: Panel { pitch, width, .. },
                rows,
                top,
                twiddles,
                column,
                target_pitch,
                target_start,
            } = *turn;
            let groups = width / W;
            moa! {
                #![inline]
                use {from_parts, loaded, panel, stored};
                rows: <squares W>, buffer: <r {pitch}>, twiddles: <_ r 2 W>, target: <_ {target_pitch}>;
                let x = loaded(proof, <0 2 1 3> transpose panel(buffer, 0, groups)[rows]);
                let factors = <groups (squares * W)> take <{column.div_ceil(W)} top> drop twiddles;
                let w = <1 0 2> transpose <groups squares W> reshape from_parts(proof, factors);
                <1 2 0 3> transpose <groups W squares W> reshape <(groups * W) (squares * W)> take <column target_start> drop target =
                    stored(call@<1>(Lanes::transposed, <W>, x * w))
            }
        },
    );
}

/// One of the `count` squares `<p p>` of a signal `<p count p>`.
pub struct Square<'a, T> {
    pub signal: &'a Shared<'a, Complex<T>>,
    pub count: usize,
    pub number: usize,
    /// The order in which its groups of rows are taken.
    pub order: &'a [usize],
    pub twiddles: &'a [T],
    /// The square that is taken after it, if memory should be fetched ahead.
    pub next: Option<usize>,
}

#[inline(never)]
pub fn turn_square<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    square: &Square<'_, V::Real>,
    turned: &mut [Complex<V::Real>],
) {
    let Square { signal, count: q, number, order, twiddles, next } = *square;
    let (p, is_far, next) = (order.len() * W, next.is_some(), next.unwrap_or(number));
    V::compile(
        proof,
        #[inline(always)]
        move || {
            // The rows are too short for the CPU to fetch ahead by itself.
            let following = move |group: usize| p * order.get(group + 1).map_or(next, |row| row * q + number);
            let (memory, pitch, size) = (signal.bytes(), order.len() * q * p, size_of::<Complex<V::Real>>());
            moa! {
                #![inline]
                use {from_parts, loaded, stored};
                order: <g>, signal: <W g {q} g W>, twiddles: <g g W 2 W>, turned: <g W g W>;
                let rows = (<2 0 1 3> transpose <number> psi <1 2 0 3 4> transpose signal)[order];
                let ahead = map(following, iota(g)) outer(+) (W * iota(g));
                let y = call@<1 0>(|x, ahead| {
                    if is_far { fetch_rows(memory.from((ahead * size) as i64), W, W * size, pitch * size) }
                    Lanes::transposed(in_reversed_order(x))
                }, <W>, loaded(proof, rows), ahead);
                <1 2 0 3> transpose turned = stored(y * from_parts(proof, twiddles))
            }
        },
    );
}
