//! The matrices that a caller gives, checked and in double precision.

use alloc::vec::Vec;

use crate::density::DensityError;
use crate::density::formulas::{moa, try_moa};
use crate::{Array, Complex, Complex64, Real, ShapeError};

#[inline]
pub fn widened<T: Real>(x: T) -> f64 {
    x.to_f64().unwrap_or(f64::NAN)
}

/// How far a gate or a channel may be from keeping the trace.
pub fn tolerance<T>() -> f64 {
    if size_of::<T>() < size_of::<f64>() { 1e-5 } else { 1e-6 }
}

pub fn check_finite<T: Real>(what: &'static str, entries: &[Complex<T>]) -> Result<(), DensityError> {
    let entry = moa! {
        #![inline]
        entries: <n>;
        reduce(usize::min, n, if entries.re.is_finite() & entries.im.is_finite() { n } else { iota(n) })
    };
    if entry == entries.len() { Ok(()) } else { Err(DensityError::NotFinite { what, entry }) }
}

/// Makes the error for operators that are not complete, from the deviation and the tolerance.
pub type Incomplete = fn(f64, f64) -> DensityError;

/// The Kraus operators of a channel, or the one of a gate, in shape `<count side side>`.
pub struct Operators(pub Array<Complex64, 3>);

impl Operators {
    pub fn new<T: Real>(what: &'static str, matrices: &[&[Complex<T>]]) -> Result<Self, DensityError> {
        let expected = matrices.first().ok_or(DensityError::NoOperators)?.len();
        let side = 1_usize << DensityError::qubits_of_matrix(what, expected)?;
        if let Some(operator) = matrices.iter().position(|matrix| matrix.len() != expected) {
            return Err(DensityError::OperatorLength { operator, expected, found: matrices[operator].len() });
        }
        let entry = |operator: usize, at: usize| matrices[operator][at];
        let wide = |z: Complex<T>| Complex::new(widened(z.re), widened(z.im));
        let count = matrices.len();
        let all =
            try_moa!(#![inline] <count side side> reshape map(wide, iota(count) outer(entry) iota(expected)));
        let all = all.map_err(DensityError::Allocation)?;
        check_finite(what, all.as_slice())?;
        Ok(Operators(all))
    }

    #[inline]
    pub fn qubits(&self) -> usize {
        self.0.shape()[1].ilog2() as usize
    }

    #[inline]
    pub fn each(&self) -> impl ExactSizeIterator<Item = &[Complex64]> {
        self.0.as_slice().chunks_exact(1 << (2 * self.qubits()))
    }

    /// Checks that `ΣK†K` is the identity.
    pub fn check_complete<T: Real>(&self, error: Incomplete) -> Result<(), DensityError> {
        let tolerance = tolerance::<T>();
        let (stacked, side) = (self.0.as_slice(), 1_usize << self.qubits());
        // As a `dot`, it would add the product's kernels to the build of every program that makes a gate.
        let gram = try_moa!(#![inline] stacked: <_ {side}>; reduce(+, { Complex64::ZERO }, stacked.conj() outer(*)@<1 1> stacked));
        let gram = gram.map_err(DensityError::Allocation)?;
        let identity = |i: usize, j: usize| f64::from(u8::from(i == j));
        let deviation =
            moa!(#![inline] gram: <n n>; max(ravel(gram - iota(n) outer(identity) iota(n)).norm_sqr()));
        let deviation = num_traits::Float::sqrt(deviation);
        if deviation <= tolerance { Ok(()) } else { Err(error(deviation, tolerance)) }
    }

    /// The matrix that does the same to the ravelled ρ: `Σ K ⊗ conj(K)`.
    #[inline]
    pub fn superoperator(&self) -> Result<Vec<Complex64>, ShapeError> {
        let all = &self.0;
        let kronecker = try_moa!(#![inline] all: <r n n>; <0 2 1 3> transpose reduce(+, { Complex64::ZERO }, all outer(*)@<2 2> all.conj()));
        Ok(kronecker?.into_vec())
    }
}
