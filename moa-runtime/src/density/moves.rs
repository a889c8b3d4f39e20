//! Actions that move each element and multiply it: diagonal gates, permutations, and dephasing.

use alloc::vec::Vec;

use super::ahead::Ahead;
use super::bits::frame_and_cell;
use super::kraus::Rows;
use crate::density::formulas::moa;
use crate::simd::lanes::{Lanes, Vector, rounded};
use crate::{Complex, Complex64, Real};

/// `ρ ← factors * ρ[sources]`, on the ravelled matrix of some qubits.
#[derive(Clone)]
pub struct Moves<T = f64> {
    pub sources: Vec<usize>,
    pub factors: Vec<Complex<T>>,
}

impl Moves {
    /// It is less than a sweep takes, since neighbouring moves share one.
    pub const COST: usize = 4;

    #[inline]
    pub fn identity(qubits: usize) -> Self {
        let count = 1_usize << (2 * qubits);
        Moves {
            sources: moa!(#![inline] iota(count)).into_vec(),
            factors: alloc::vec![Complex64::ONE; count],
        }
    }

    /// `UρU†`, for a matrix with one entry in each row.
    #[inline]
    pub fn on_both_sides(Rows { sources, factors, .. }: &Rows<f64>) -> Self {
        Moves {
            sources: moa!(#![inline] sources: <n>; (n * sources) outer(+) sources).into_vec(),
            factors: moa!(#![inline] factors: <n>; factors outer(*) factors.conj()).into_vec(),
        }
    }

    #[inline]
    pub fn qubits(&self) -> usize {
        self.sources.len().ilog2() as usize / 2
    }

    /// These moves, and after them `next` on some bits of the index.
    #[inline]
    pub fn then(&self, next: &Moves, bits: &[usize]) -> Moves {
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

    pub fn rounded<T: Real>(self) -> Moves<T> {
        let factors = moa!(#![inline] factors: <_> = self.factors; map(rounded, factors)).into_vec();
        Moves { sources: self.sources, factors }
    }
}

impl<T: Real> Moves<T> {
    /// Does the moves within each block of a tile.
    #[inline(never)]
    pub fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        from: &[Complex<T>],
        to: &mut [Complex<T>],
        ahead: &mut Ahead,
    ) {
        V::compile(
            proof,
            #[inline(always)]
            || {
                let ahead = ahead.lend();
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
