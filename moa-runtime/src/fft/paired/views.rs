//! The views and conversions that the kernels share. `V`, `W` and `R` are those of the kernel that uses them.

use crate::fft::formulas::moa;
use crate::fft::passes::Form;
use crate::simd::lanes::{Arithmetic, Pairs};

crate::moa_define! {
    /// Each row of `W` floats as a vector.
    pub(super) fn loaded(proof, floats) = call@<0 1>(V::from_array, <>, proof, floats);
    pub(in crate::fft) fn numbers(proof, floats) = map(Pairs, loaded(proof, floats));
    pub(super) fn stored(numbers) = call@<0>(Pairs::to_array, <W>, numbers);

    /// At each offset, the `<R W>` floats of rows that are a `pitch` apart.
    pub(super) fn columns_at(floats, offsets, pitch) = (W windows floats)[offsets outer(+) (pitch * iota(R))];

    /// Where the vectors start that cover so many floats.
    pub(super) fn starts(length) = (W * iota((length + W - 1) / W)).min(length - W);
}

/// Multiplies each part by its factor, if the form has any.
#[cfg_attr(inlined_fft, inline(always))]
pub fn scaled<V: Arithmetic, const R: usize>(form: &Form<V::Real>, mut x: [Pairs<V>; R]) -> [Pairs<V>; R] {
    if let Form::Callers(Some([re, im])) = *form {
        moa!(#![inline] x: <R>; x = x.stretched(re, im));
    }
    x
}
