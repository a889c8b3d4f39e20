//! Actions whose matrix has one entry in each row, so that each element is moved and multiplied: diagonal gates,
//! permutations, and dephasing.

use alloc::vec::Vec;

use super::kraus::SparseRows;
use crate::density::formulas::moa;
use crate::density::plan::bits::frame_and_cell;
use crate::simd::lanes::{Lanes, Vector, rounded};
use crate::simd::prefetch::Ahead;
use crate::{Complex, Complex64, Real};

/// `ρ ← factors * ρ[sources]`, on the ravelled matrix of some qubits.
#[derive(Clone)]
pub struct Monomial<T = f64> {
    pub sources: Vec<usize>,
    pub factors: Vec<Complex<T>>,
}

impl Monomial {
    /// It is less than a sweep takes, since neighbouring monomials share one.
    pub const COST: usize = 4;

    #[inline]
    pub fn identity(qubits: usize) -> Self {
        let count = 1_usize << (2 * qubits);
        Monomial {
            sources: moa!(#![inline] iota(count)).into_vec(),
            factors: alloc::vec![Complex64::ONE; count],
        }
    }

    /// `UρU†`, for a matrix with one entry in each row.
    #[inline]
    pub fn on_both_sides(SparseRows { sources, factors, .. }: &SparseRows<f64>) -> Self {
        Monomial {
            sources: moa!(#![inline] sources: <n>; (n * sources) outer(+) sources).into_vec(),
            factors: moa!(#![inline] factors: <n>; factors outer(*) factors.conj()).into_vec(),
        }
    }

    #[inline]
    pub fn qubits(&self) -> usize {
        self.sources.len().ilog2() as usize / 2
    }

    /// This, and after it `next` on some bits of the index.
    #[inline]
    pub fn then(&self, next: &Monomial, bits: &[usize]) -> Monomial {
        let ([frame, cell], mut both) = (frame_and_cell(2 * self.qubits(), bits), self.clone());
        moa! {
            #![inline] #![allow(scatter)]
            frame: <_>, cell: <c>, moves: <c> = next.sources, turns: <c> = next.factors,
                sources: <n> = self.sources, factors: <n> = self.factors,
                all_sources: <n> = both.sources, all_factors: <n> = both.factors;
            let from = frame outer(+) cell[moves];
            all_sources[frame outer(+) cell] = sources[from];
            all_factors[frame outer(+) cell] = factors[from] *@<1 1> turns
        }
        both
    }

    #[inline]
    pub fn superoperator(&self) -> Vec<Complex64> {
        let (sources, factors) = (&self.sources, &self.factors);
        let entry =
            |source: usize, factor: Complex64, at: usize| if at == source { factor } else { Complex64::ZERO };
        moa!(#![inline] sources, factors: <n>; map@<0 0 1>(entry, sources, factors, iota(n))).into_vec()
    }

    pub fn rounded<T: Real>(self) -> Monomial<T> {
        let factors = moa!(#![inline] factors: <_> = self.factors; map(rounded, factors)).into_vec();
        Monomial { sources: self.sources, factors }
    }
}

impl<T: Real> Monomial<T> {
    /// Applies it to each block of a tile.
    #[inline(never)]
    pub fn run<V: Vector<W, Real = T>, const W: usize>(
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
                moa! {
                    #![inline]
                    sources: <e> = self.sources, factors: <e> = self.factors, from, to: <blocks e W>;
                    fn moved(block) = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, block)[sources] * factors;
                    to = call@<0>(|x: Lanes<V>| { ahead.fetch(size_of_val(&x)); x.to_memory() }, <W>, moved@<2>(from))
                }
            },
        );
    }
}
