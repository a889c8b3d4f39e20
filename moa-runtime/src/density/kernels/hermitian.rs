//! A Hermitian matrix in half of its rows.
//!
//! By the row bit and the column bit of one qubit, the pivot, ρ has the blocks `A B` and `B† D`, where `A` and `D` are
//! Hermitian. An operation on other qubits does the same to each block, is linear, and commutes with the adjoint. So it
//! need only be done to the upper rows `A + iD` and `B`, from which all four can be had again.

use crate::density::formulas::moa;
use crate::{Complex, Real};

/// `moa!`, on threads if there are any.
macro_rules! on_threads {
    ($($tokens:tt)*) => {{
        #[cfg(feature = "rayon")]
        moa_macros::expand!(crate [density rayon] #![parallel] $($tokens)*);
        #[cfg(not(feature = "rayon"))]
        moa!($($tokens)*);
    }};
}

/// The qubits that may be the pivot. The blocks of a lower one would share cache lines.
pub const PIVOTS: usize = !0b11;
/// How far apart mirrored elements may be, in roundings of the largest probability.
const ROUNDINGS: f64 = 8.0;
/// The side of a square that is held against its mirror image. Both fit the first cache.
const BLOCK: usize = 32;

/// Whether a matrix is Hermitian but for rounding. It is zero wherever an offset has a bit outside `support`.
pub fn holds<T: Real>(elements: &[Complex<T>], support: usize) -> bool {
    let side = elements.len().isqrt();
    let used = ((support / side) | (support % side)) + 1;
    let largest = moa!(#![inline] rho: <{side} {side}> = elements; max((<0 0> transpose rho).re.abs()));
    let tolerance = T::rounded(ROUNDINGS) * T::epsilon() * largest;
    let is_near = |z: Complex<T>, mirrored: Complex<T>| {
        (z.re - mirrored.re).abs() + (z.im + mirrored.im).abs() <= tolerance
    };
    let blocks = used.div_ceil(BLOCK);
    (0..blocks).all(|i| {
        (0..=i).all(|j| {
            moa! {
                #![inline]
                rho: <{side / BLOCK} BLOCK {side / BLOCK} BLOCK> = elements;
                let blocks = <0 2 1 3> transpose rho;
                reduce(&, ravel(map(is_near, <i j> psi blocks, transpose(<j i> psi blocks))))
            }
        })
    })
}

/// Puts `A + iD` in the place of `A`.
pub fn fold<T: Real>(elements: &mut [Complex<T>], pivot: usize) {
    add_to_first(elements, pivot, T::one())
}

/// `A ← A ± iD`
fn add_to_first<T: Real>(elements: &mut [Complex<T>], pivot: usize, sign: T) {
    let (below, above) = (1_usize << pivot, elements.len().isqrt() >> (pivot + 1));
    let turned = |z: Complex<T>| Complex::new(-sign * z.im, sign * z.re);
    on_threads! {
        rho: <{above} 2 {below} {above} 2 {below}> = elements;
        let blocks = <2 0 3 4 1 5> transpose rho;
        <0 0> psi blocks += map(turned, <1 1> psi blocks)
    }
}

/// Makes the whole matrix from its upper rows.
pub fn unfold<T: Real>(elements: &mut [Complex<T>], pivot: usize) {
    let (below, above) = (1_usize << pivot, elements.len().isqrt() >> (pivot + 1));
    let half = T::rounded(0.5);
    let second =
        |z: Complex<T>, mirrored: Complex<T>| Complex::new(z.im + mirrored.im, mirrored.re - z.re) * half;
    on_threads! {
        rho: <{above} 2 {below} {above} 2 {below}> = elements;
        fn block(a, i, j) = <i j> psi <2 0 3 4 1 5> transpose a;
        fn mirror(a) = <2 3 0 1> transpose a;
        block(rho, 1, 0) = mirror(block(rho, 0, 1)).conj();
        block(rho, 1, 1) = map(second, block(rho, 0, 0), mirror(block(rho, 0, 0)))
    }
    add_to_first(elements, pivot, -T::one())
}
