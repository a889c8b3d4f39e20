//! `Σ KρK†` on any number of qubits, which skips the zeros of each `K`.
//!
//! `KρK†` is `(K(Kρ)†)†`, so one kernel, applied twice, does both sides.

use alloc::vec::Vec;

use super::transfer::Sums;
use crate::density::formulas::{moa, try_moa};
use crate::density::plan::operators::widened;
use crate::simd::lanes::{Arithmetic, Lanes, Vector, rounded};
use crate::simd::prefetch::Ahead;
use crate::{Complex, Complex64, Real, ShapeError};

/// A square matrix, as `width` entries of each row, which include all that are not zero.
#[derive(Clone)]
pub struct SparseRows<T> {
    pub width: usize,
    /// The column of each entry.
    pub sources: Vec<usize>,
    pub factors: Vec<Complex<T>>,
}

#[cfg_attr(inlined_density, inline(always))]
fn add_row<V: Arithmetic>(
    Sums(mut sums): Sums<V>,
    (factor, x): (Complex<V::Real>, [Lanes<V>; 4]),
) -> Sums<V> {
    moa!(#![inline] sums, x: <4>; sums = x.mul_add(factor, sums));
    Sums(sums)
}

impl<T: Real> SparseRows<T> {
    pub fn new(matrix: &[Complex64]) -> Result<Self, ShapeError> {
        let (side, zero) = (matrix.len().isqrt(), Complex64::ZERO);
        let width = moa!(#![inline] matrix: <{side} _>; max(sum@<1>((matrix != zero) as usize))).max(1);
        let sources = try_moa!(#![inline] matrix: <{side} _>; width take@<0 1> grade@<1>(matrix == zero))?;
        let factors = try_moa! {
            #![inline]
            matrix: <{side} _>, sources: <{side} _>;
            fn at(row, columns) = row[columns];
            map(rounded, at@<1 1>(matrix, sources))
        };
        Ok(SparseRows { width, sources: sources.into_vec(), factors: factors?.into_vec() })
    }

    pub fn side(&self) -> usize {
        self.sources.len() / self.width
    }

    /// `K ⊗ conj(K)`, for a small matrix.
    pub fn superoperator(&self) -> Vec<Complex64> {
        let entry = |source: usize, z: Complex<T>, at: usize| {
            if at == source { Complex::new(widened(z.re), widened(z.im)) } else { Complex64::ZERO }
        };
        let kronecker = moa! {
            #![inline]
            sources: <n {self.width}> = self.sources, factors: <n {self.width}> = self.factors;
            let dense = store(sum@<2>(map@<0 0 1>(entry, sources, factors, iota(n))));
            <0 2 1 3> transpose (dense outer(*) dense.conj())
        };
        kronecker.into_vec()
    }

    /// Replaces each block `B` of a tile by `(KB)†`. The matrix has at least four rows.
    #[inline(never)]
    fn times_and_adjoint<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        from: &[Complex<T>],
        to: &mut [Complex<T>],
        ahead: &Ahead,
    ) {
        V::compile(
            proof,
            #[inline(always)]
            || {
                let zero = Sums([Lanes::<V>::zero(proof); 4]);
                moa! {
                    #![inline]
                    sources: <n {self.width}> = self.sources, factors: <n {self.width}> = self.factors,
                        from: <blocks n {self.side() / 4} 4 W>, to: <blocks {self.side() / 4} 4 n W>;
                    fn times(strip) = reduce@<1>(add_row, zero, call@<0 1>(|factor, x| (factor, x), <>, factors, strip[sources]));
                    let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, from);
                    let y = call@<0>(|sums: Sums<V>| { ahead.fetch(4 * size_of::<V>()); sums.0 }, <4>, times@<2>(<0 2 1 3> transpose x));
                    <0 1 3 2 4> transpose to = call@<0>(Lanes::to_memory, <W>, y.conj())
                }
            },
        );
    }
}

/// Writes `Σ KBK†` for each block `B` of a tile. `spare` has room for one tile, and for two if it is a sum.
pub fn run<V: Vector<W>, const W: usize>(
    operators: &[SparseRows<V::Real>],
    proof: V::Proof,
    from: &[Complex<V::Real>],
    [to, spare]: [&mut [Complex<V::Real>]; 2],
    ahead: &Ahead,
) {
    let (half, term) = spare.split_at_mut(from.len());
    for (number, operator) in operators.iter().enumerate() {
        operator.times_and_adjoint::<V, W>(proof, from, half, ahead);
        if number == 0 {
            operator.times_and_adjoint::<V, W>(proof, half, to, ahead);
        } else {
            operator.times_and_adjoint::<V, W>(proof, half, term, ahead);
            moa!(to, term: <n>; to += term);
        }
    }
}
