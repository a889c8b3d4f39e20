//! The first pass of a signal that fits the caches, viewed as `<R columns>`: one butterfly does a column, and the twiddle
//! factors and the reshape-transpose follow in the same registers.
//!
//! The butterfly works on the caller's pairs of parts, so a vector of `W` floats holds `W / 2` columns. The transpose
//! then sorts out the parts at no extra cost. It needs `2 <= W <= R`.

use bytemuck::{cast_slice, cast_slice_mut};

use super::butterfly::{Butterfly, Radices, dft};
use super::forms::Form;
use super::views::{panel, to_parts, twiddled_columns};
use crate::Complex;
use crate::fft::formulas::moa;
use crate::fft::paired::views::numbers;
use crate::simd::lanes::{Lanes, Pairs, Vector};

/// The rows, unless a vector has more lanes.
pub const ROWS: usize = 8;
/// The same for a length that has no plan with those.
pub const FEW_ROWS: usize = 4;

/// A signal that is viewed with so many rows, and its twiddle factors.
pub struct Opening<'a, T> {
    pub signal: &'a [Complex<T>],
    pub rows: usize,
    pub form: Form<T>,
    pub twiddles: &'a [T],
}

#[inline(always)]
pub fn open<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    opening: &Opening<'_, V::Real>,
    turned: &mut [Complex<V::Real>],
) where
    Radices: Butterfly<R>,
{
    let (columns, each) = (turned.len() / R, W.div_ceil(2));
    open_groups::<V, W, R>(proof, opening, turned, [0, columns / each]);
    if !columns.is_multiple_of(each) {
        // A last vector overlaps the one before.
        open_groups::<V, W, R>(proof, opening, turned, [columns - each, 1]);
    }
}

/// Does so many `groups` of columns from the `first`.
#[inline(never)]
fn open_groups<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    opening: &Opening<'_, V::Real>,
    turned: &mut [Complex<V::Real>],
    [first, groups]: [usize; 2],
) where
    Radices: Butterfly<R>,
{
    opening.form.compile_callers::<V, W, ROWS>(proof, #[cfg_attr(inlined_fft, inline(always))] |form| {
        let Opening { signal, twiddles, .. } = *opening;
        let done = 2 * first * R..2 * first * R + groups * R * W;
        moa! {
            #![inline]
            use {numbers, panel, to_parts, twiddled_columns};
            signal: <R pitch> = cast_slice::<_, V::Real>(signal),
            twiddles: <g {R / 2} 2 W> = &twiddles[done.clone()],
            turned: <g {R / 2} 2 W> = &mut cast_slice_mut::<_, V::Real>(turned)[done.clone()];
            let x = numbers(proof, <1 0 2> transpose panel(signal, 2 * first, g));
            turned = to_parts(twiddled_columns(proof, call@<1>(|x| opened::<V, W, R>(form, x), <R>, x), twiddles))
        }
    });
}

/// From a vector of each row, to the same columns as rows of the transposed array: `<(W / 2) (R / W) 2>` vectors, of
/// real and imaginary parts in turn. The caller twiddles, and so loads each factor only when a register is free.
#[cfg_attr(inlined_fft, inline(always))]
pub fn opened<V: Vector<W>, const W: usize, const R: usize>(
    form: Form<V::Real>,
    mut x: [Pairs<V>; R],
) -> [V; R]
where
    Radices: Butterfly<R>,
{
    let mut out = [x[0].0; R];
    if let Form::Callers(Some([re, im])) = form {
        moa!(#![inline] x: <R>; x = x.stretched(re, im));
    }
    // Each `take` is all of it, but shapes are checked even for a `W` that no plan uses.
    moa! {
        #![inline]
        y: <R> = dft(x), out: <R>;
        let squares = call@<1>(Pairs::transposed, <W>, <(R / W) W> reshape (R / W * W) take y);
        <(W / 2) (R / W) 2> reshape (W / 2 * (R / W) * 2) take out =
            <1 0 2> transpose <(W / 2) 2> reshape@<1 1> (W / 2 * 2) take@<0 1> squares
    }
    out
}
