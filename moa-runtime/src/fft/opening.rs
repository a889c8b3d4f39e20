//! The first pass of a signal that fits the caches, viewed as `<R columns>`: one butterfly does a column, and the twiddle
//! factors and the reshape-transpose follow in the same registers.
//!
//! The butterfly works on the caller's pairs of parts, so a vector of `W` floats holds `W / 2` columns. The transpose
//! then sorts out the parts at no extra cost. It needs `2 <= W <= R`.

use super::butterfly::{Butterfly, Radices, dft};
use super::forms::Form;
use super::roots::{Roots, twiddles};
use crate::fft::formulas::moa;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Pairs, Vector};
use crate::{Real, ShapeError};

/// The twiddle factors, in the order of the transposed array: `<columns (rows / lanes) 2 lanes>`.
pub fn opening_twiddles<T: Real>(
    roots: &Roots,
    [rows, columns]: [usize; 2],
    lanes: usize,
) -> Result<Aligned<T>, ShapeError> {
    let by_groups = twiddles::<T>(roots, [columns, rows], lanes)?;
    Aligned::new(2 * rows * columns, |table| {
        moa! {
            #![inline]
            by_groups: <g {columns} {2 * lanes}> = by_groups.as_slice();
            table = <1 0 2> transpose by_groups
        }
    })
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
