//! Cholesky's factorisation with pivoting, which stops at the rank.

use alloc::vec::Vec;

use num_traits::Float;

use crate::density::formulas::moa;
use crate::density::plan::operators::widened;
use crate::density::{DensityError, DensityMatrix};
use crate::{Complex, Complex64, Real};

/// How far a matrix may be from a state. A long circuit in single precision stays well inside it.
const TOLERANCE: f64 = 1e-3;
/// A pivot within so many roundings of the largest probability is noise.
const ROUNDINGS: f64 = 8.0;

/// The rows of `R`, where `R†R` is the state divided by its trace.
pub fn factor<T: Real>(rho: &DensityMatrix<T>) -> Result<Vec<Complex64>, DensityError> {
    let (side, trace) = (rho.side(), widened(rho.trace()));
    check("trace is not 1", (trace - 1.0).abs())?;
    let mut left = moa!(#![inline] rho: <{side} {side}>; map(widened, (<0 0> transpose rho).re)).into_vec();
    let noise = ROUNDINGS * widened(T::epsilon()) * largest(&left).1;
    let mut rows = Vec::new();
    while let (pivot, weight) = largest(&left)
        && weight > noise
    {
        // No entry of a positive matrix is above the pivot. Noise may be, and must not grow.
        let scaled = |z: Complex64| z * Float::sqrt(weight / z.norm_sqr().max(weight * weight));
        let mut row = residual(rho, &rows, pivot);
        moa!(#![inline] row, left: <n>; row = map(scaled, row); left -= row.norm_sqr());
        left[pivot] = 0.0;
        rows.try_reserve(side).map_err(|_| DensityError::too_large::<Complex64>(rho.qubits()))?;
        rows.append(&mut row);
    }
    // Whatever is not Hermitian or not positive is left over.
    for number in 0..side {
        let row = residual(rho, &rows, number);
        let length = Float::sqrt(moa!(#![inline] row: <_>; sum(row.norm_sqr())));
        check("matrix is not Hermitian and positive", length)?;
    }
    let scale = Float::sqrt(moa!(#![inline] rows: <_>; sum(rows.norm_sqr()))).recip();
    moa!(#![inline] rows: <_>; rows *= scale);
    Ok(rows)
}

#[inline]
fn check(fault: &'static str, deviation: f64) -> Result<(), DensityError> {
    match deviation <= TOLERANCE {
        true => Ok(()),
        false => Err(DensityError::NotAState { fault, deviation, tolerance: TOLERANCE }),
    }
}

/// The place and the value of the largest.
#[inline]
fn largest(values: &[f64]) -> (usize, f64) {
    let larger = |best: usize, at: usize| if values[at] > values[best] { at } else { best };
    let at = moa!(#![inline] reduce(larger, 0, iota({ values.len() })));
    (at, values[at])
}

/// One row of `ρ − R†R`.
fn residual<T: Real>(rho: &DensityMatrix<T>, rows: &[Complex64], number: usize) -> Vec<Complex64> {
    let (side, wide) = (rho.side(), |z: Complex<T>| Complex::new(widened(z.re), widened(z.im)));
    let mut row = moa!(#![inline] rho: <{side} {side}>; map(wide, <number> psi rho)).into_vec();
    for earlier in rows.chunks_exact(side) {
        let weight = earlier[number].conj();
        moa!(row, earlier: <n>; row -= weight * earlier);
    }
    row
}
