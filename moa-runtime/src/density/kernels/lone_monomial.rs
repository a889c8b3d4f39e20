//! A lone diagonal or permutation gate of a few qubits. It works on short runs of the matrix as they lie, with no
//! transpose, and leaves alone those in which nothing changes.

use alloc::vec::Vec;

use super::monomial::Monomial;
use crate::density::formulas::moa;
use crate::density::plan::bits::{columns_then_rows, corners, deposited, set_of};
use crate::simd::lanes::{Job, Lanes, Vector, on_lanes, rounded};
use crate::threads::team::{Shared, Team};
use crate::{Complex, Complex64, Real};

const RUN_BITS: usize = 6;
/// The elements of a run. The runs of a cell and their tables then fit the first cache.
const RUN: usize = 1 << RUN_BITS;
const MOST_QUBITS: usize = 3;
/// A smaller state would not repay the tables.
const LEAST_TOTAL: usize = 6;

/// What is done to each cell: the runs that differ only in the bits of the gate's qubits.
pub struct LoneMonomial<T> {
    /// The bits of a run's number that tell the cells apart.
    frame: usize,
    /// The numbers of the first cell's runs that change.
    changed: Vec<usize>,
    /// For each of their elements, where it comes from, unless none moves;
    sources: Option<Vec<usize>>,
    /// and its factor, unless all are 1.
    factors: Option<Vec<Complex<T>>>,
}

impl<T: Real> LoneMonomial<T> {
    /// For a monomial on some of `total` qubits.
    pub fn new(Monomial { sources, factors }: &Monomial, qubits: &[usize], total: usize) -> Option<Self> {
        let is_moving = moa!(#![inline] sources: <n>; any(sources != iota(n)));
        // Elements are moved one by one, which in single precision is slower than in the lanes of a tile.
        if qubits.len() > MOST_QUBITS
            || total < LEAST_TOTAL
            || (is_moving && size_of::<T>() < size_of::<f64>())
        {
            return None;
        }
        let bits = columns_then_rows(qubits, total);
        let between_runs = Vec::from_iter(bits.iter().filter_map(|bit| bit.checked_sub(RUN_BITS)));
        let (cell, active, one) = (corners(bits.iter().copied()), set_of(&bits), Complex64::ONE);
        let entry = |offset: usize| bits.iter().rev().fold(0, |entry, bit| 2 * entry + (offset >> bit & 1));
        let mut changed = corners(between_runs.iter().copied());
        changed.retain(|&run| {
            moa! {
                #![inline]
                sources, factors: <n>;
                let entries = map(entry, run * RUN + iota(RUN));
                any(sources[entries] != entries || factors[entries] != one)
            }
        });
        let offsets = moa!(#![inline] changed: <_>; (RUN * changed) outer(+) iota(RUN)).into_vec();
        let entries = moa!(#![inline] offsets: <_>; map(entry, offsets));
        Some(LoneMonomial {
            frame: ((1 << (2 * total - RUN_BITS)) - 1) & !set_of(&between_runs),
            changed,
            sources: is_moving.then(|| {
                moa!(#![inline] offsets, entries: <e>, cell, sources: <n>; offsets & !active | cell[sources[entries]]).into_vec()
            }),
            factors: moa!(#![inline] factors: <_>; any(factors != one))
                .then(|| moa!(#![inline] entries: <_>, factors: <_>; map(rounded, factors[entries])).into_vec()),
        })
    }

    /// The elements that each thread needs.
    pub fn buffer_len(&self) -> usize {
        self.sources.as_ref().map_or(0, Vec::len)
    }

    pub fn run(&self, elements: &mut [Complex<T>], team: &mut Team<'_, Complex<T>>) {
        let (whole, changed) = (&Shared::new(elements), &self.changed);
        team.each(1 << self.frame.count_ones(), |number, buffer| {
            // SAFETY: each task reads and writes only the runs of its own cell.
            let (matrix, first) = (&mut unsafe { whole.alias() }, deposited(number, self.frame));
            if let Some(sources) = &self.sources {
                let buffer = &mut buffer[..sources.len()];
                moa!(#![inline] matrix: <_>, sources, buffer: <e>; buffer = matrix[{ first * RUN } | sources]);
                moa!(#![allow(scatter)] matrix: <_ RUN>, changed: <r>, buffer: <r RUN>; matrix[first | changed] = buffer);
            }
            if let Some(factors) = &self.factors {
                on_lanes(RUN, Scale { matrix, first, changed, factors });
            }
        });
    }
}

/// Multiplies the changed runs of one cell by their factors.
struct Scale<'a, 'b, T> {
    matrix: &'a mut Shared<'b, Complex<T>>,
    first: usize,
    changed: &'a [usize],
    factors: &'a [Complex<T>],
}

impl<T: Real> Job<T> for Scale<'_, '_, T> {
    type Output = ();

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        let Scale { matrix, first, changed, factors } = self;
        V::compile(
            proof,
            #[inline(always)]
            || {
                for (number, factors) in changed.iter().zip(factors.as_chunks::<RUN>().0) {
                    moa! {
                        #![inline]
                        matrix: <_ {RUN / W} W>, factors: <{RUN / W} W>;
                        fn lanes(a) = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory).split(), <>, a);
                        let run = <{ first | number }> psi matrix;
                        run = call@<0>(|x: Lanes<V>| x.joined().to_memory(), <W>, lanes(run) * lanes(factors))
                    }
                }
            },
        );
    }
}
