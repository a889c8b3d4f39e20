//! Any gate or channel of one or two qubits, as one real matrix.
//!
//! Take a qubit's cell `ρ₀₀ ρ₀₁ ρ₁₀ ρ₁₁` as `ρ₀₀, ρ₀₁ + ρ₁₀, −i(ρ₀₁ − ρ₁₀), ρ₁₁`. Those are real for a Hermitian
//! cell, and gates and channels keep a cell Hermitian, so in that basis their matrices are real. That halves the
//! products, for any cell.

use alloc::vec::Vec;

use crate::density::formulas::moa;
use crate::density::plan::bits::frame_and_cell;
use crate::simd::lanes::{Arithmetic, Lanes, Packed, Vector};
use crate::simd::prefetch::Ahead;
use crate::{Complex, Complex64, Element, Real};

/// The matrix in that basis. An index has a digit of base four for each qubit.
#[derive(Clone)]
pub struct Transfer(pub Vec<f64>);

/// The coefficient of element `at` of a ravelled cell in its coordinate `digits`.
#[inline]
fn basis(qubits: usize, digits: usize, at: usize) -> Complex64 {
    let coefficient =
        |qubit: usize| match (digits >> (2 * qubit) & 3, at >> (qubits + qubit) & 1, at >> qubit & 1) {
            (0, 0, 0) | (1, 0, 1) | (1, 1, 0) | (3, 1, 1) => Complex64::ONE,
            (2, 0, 1) => -Complex64::I,
            (2, 1, 0) => Complex64::I,
            _ => Complex64::ZERO,
        };
    (0..qubits).map(coefficient).product()
}

/// One over the squared length of that row of the basis.
#[inline]
fn weight(digits: usize) -> f64 {
    1.0 / f64::from(1 << ((digits ^ digits >> 1) & 0b0101).count_ones())
}

impl Transfer {
    pub const MOST_QUBITS: usize = 2;

    #[inline]
    pub fn cost(qubits: usize) -> usize {
        2 + (2 << (2 * qubits))
    }

    #[inline]
    pub fn new(superoperator: &[Complex64]) -> Self {
        let qubits = superoperator.len().ilog2() as usize / 4;
        let matrix = moa! {
            #![inline]
            superoperator: <{1_usize << (2 * qubits)} n>;
            fn times_transposed(a, b) = reduce@<1>(+, { Complex64::ZERO }, a *@<1 1>@<1 2> b);
            let forward = store(iota(n) outer(|digits, at| basis(qubits, digits, at)) iota(n));
            let half = store(times_transposed(forward.conj(), superoperator));
            times_transposed(forward, half).re *@<1 1> map(weight, iota(n))
        };
        Transfer(matrix.into_vec())
    }

    #[inline]
    pub fn identity(qubits: usize) -> Self {
        let n = 1_usize << (2 * qubits);
        Transfer(moa!(#![inline] (iota(n) outer(==) iota(n)) as u8 as f64).into_vec())
    }

    #[inline]
    pub fn qubits(&self) -> usize {
        self.0.len().ilog2() as usize / 4
    }

    /// This, and after it `next` on the qubits at some places.
    #[inline]
    pub fn then(&self, next: &Transfer, places: &[usize]) -> Transfer {
        let bits = Vec::from_iter(places.iter().flat_map(|place| [2 * place, 2 * place + 1]));
        let ([frame, cell], mut both) = (frame_and_cell(2 * self.qubits(), &bits), self.0.clone());
        moa! {
            #![inline] #![allow(scatter)]
            frame: <_>, cell: <c>, next: <c c> = next.0, first: <{frame.len() * cell.len()} n> = self.0, both: <n n>;
            let rows = frame outer(+) cell;
            both[rows] = next dot@<2 2> first[rows]
        }
        Transfer(both)
    }

    /// The kernel for the qubits at some places of a tile.
    pub fn placed<T: Real>(&self, places: &[usize]) -> Placed<T> {
        let stride = |place: usize| 1 << (2 * place);
        // The way back from the basis is its adjoint, so the weights are applied here.
        let entry = |row: usize, column: usize| {
            T::rounded(weight(row) * self.0[(row << (2 * self.qubits())) + column])
        };
        match *places {
            [low, high] => {
                let digits = |at: usize| if low < high { at } else { at >> 2 | (at & 3) << 2 };
                let mut blocks = [[[T::zero(); 4]; 16]; 4];
                moa! {
                    #![inline]
                    blocks: <4 16 4>;
                    let at = map(digits, iota({ 1_usize << (2 * places.len()) }));
                    <0 2 1> transpose blocks = <4 4 16> reshape (at outer(entry) at)
                }
                Placed::Two {
                    blocks: blocks.into(),
                    between: stride(low.abs_diff(high) - 1),
                    below: stride(low.min(high)),
                }
            }
            _ => {
                let mut columns = [[T::zero(); 4]; 4];
                moa!(#![inline] columns: <4 4>; transpose(columns) = iota(4) outer(entry) iota(4));
                Placed::One { columns, below: stride(places[0]) }
            }
        }
    }
}

/// The matrix by columns, and the extents that part a tile round the qubits' axes.
pub enum Placed<T> {
    One {
        columns: [[T; 4]; 4],
        below: usize,
    },
    Two {
        /// Four rows in each.
        blocks: alloc::boxed::Box<[[[T; 4]; 16]; 4]>,
        between: usize,
        below: usize,
    },
}

#[cfg_attr(inlined_density, inline(always))]
fn to_basis<V: Arithmetic>([first, upper, lower, last]: [Lanes<V>; 4]) -> [Lanes<V>; 4] {
    [first, upper + lower, Lanes { re: upper.im - lower.im, im: lower.re - upper.re }, last]
}

#[cfg_attr(inlined_density, inline(always))]
fn from_basis<V: Arithmetic>([first, even, odd, last]: [Lanes<V>; 4]) -> [Lanes<V>; 4] {
    [first, even - odd.times_minus_i(), even + odd.times_minus_i(), last]
}

/// Four sums that grow side by side, so that none waits for its last product.
#[derive(Clone, Copy)]
pub struct Sums<V>(pub [Lanes<V>; 4]);

#[diagnostic::do_not_recommend]
impl<V: Arithmetic> Element for Sums<V> {}

/// Asks for as many bytes as four [`Lanes`] have, in halves, since a tile's runs may be no longer than one.
#[cfg_attr(inlined_density, inline(always))]
fn fetch_cell<V>(ahead: &Ahead) {
    ahead.fetch(4 * size_of::<V>());
    ahead.fetch(4 * size_of::<V>());
}

#[cfg_attr(inlined_density, inline(always))]
fn add_column<V: Arithmetic>(Sums(mut sums): Sums<V>, (column, x): ([V::Real; 4], Lanes<V>)) -> Sums<V> {
    moa!(#![inline] sums, column: <4>; sums = x.scale_add(column, sums));
    Sums(sums)
}

#[cfg_attr(inlined_density, inline(always))]
pub fn one_qubit<V: Arithmetic>(columns: [[V::Real; 4]; 4], cell: [Lanes<V>; 4]) -> [Lanes<V>; 4] {
    let (x, zero) = (to_basis(cell), Sums([Lanes::zero(cell[0].re.proof()); 4]));
    let terms = moa!(#![inline] columns: <4 4>, x: <4>; reduce(add_column, zero, call@<1 0>(|c, x| (c, x), <>, columns, x)));
    from_basis(terms.0)
}

/// The elements of two qubits. An unoptimised frame has room for every copy of one, so each step is a function.
type Cell<V> = [[Lanes<V>; 4]; 4];

#[cfg_attr(inlined_density, inline(always))]
fn both_axes_to_basis<V: Arithmetic>(x: &mut Cell<V>) {
    moa!(#![inline] x: <4 4>; x = call@<1>(to_basis, <4>, transpose(call@<1>(to_basis, <4>, transpose(x)))));
}

#[cfg_attr(inlined_density, inline(always))]
fn first_axis_from_basis<V: Arithmetic>(y: &Cell<V>, x: &mut Cell<V>) {
    moa!(#![inline] x, y: <4 4>; transpose(x) = call@<1>(from_basis, <4>, transpose(y)));
}

/// Four rows of the product with a cell, brought back from the basis along that axis.
#[cfg_attr(inlined_density, inline(always))]
fn four_rows<V: Arithmetic>(block: &[[V::Real; 4]; 16], x: &Cell<V>, ahead: &Ahead) -> [Lanes<V>; 4] {
    fetch_cell::<V>(ahead);
    let zero = Sums([Lanes::zero(x[0][0].re.proof()); 4]);
    let sums = moa! {
        #![inline]
        block: <16 4>, x: <4 4>;
        reduce(add_column, zero, call@<1 0>(|c, x| (c, x), <>, block, ravel(x)))
    };
    from_basis(sums.0)
}

#[cfg_attr(inlined_density, inline(always))]
fn two_qubits<V: Arithmetic>(blocks: &[[[V::Real; 4]; 16]; 4], mut x: Cell<V>, ahead: &Ahead) -> Cell<V> {
    both_axes_to_basis(&mut x);
    let mut y = x;
    moa!(#![inline] y: <4 4>; y = call@<0>(|at: usize| four_rows(&blocks[at], &x, ahead), <4>, iota(4)));
    first_axis_from_basis(&y, &mut x);
    x
}

impl<T: Real> Placed<T> {
    /// Replaces each cell of a tile, which has an axis of four for each qubit.
    #[inline(never)]
    pub fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        tile: &mut [Complex<T>],
        ahead: &Ahead,
    ) {
        match *self {
            Placed::One { ref columns, below } => V::compile(
                proof,
                #[inline(always)]
                || {
                    // A copy of the matrix can stay in registers.
                    let columns = *columns;
                    moa! {
                        #![inline]
                        tile: <_ 4 {below} W>;
                        fn cells(a) = <0 2 1 3> transpose a;
                        let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells(tile));
                        let y = call@<1>(|x| { fetch_cell::<V>(ahead); one_qubit(columns, x) }, <4>, x);
                        cells(tile) = call@<0>(Lanes::to_memory, <W>, y)
                    }
                },
            ),
            Placed::Two { ref blocks, between, below } => V::compile(
                proof,
                #[inline(always)]
                || {
                    moa! {
                        #![inline]
                        tile: <_ 4 {between} 4 {below} W>;
                        fn cells(a) = <0 3 1 4 2 5> transpose a;
                        let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells(tile));
                        cells(tile) = call@<0>(Lanes::to_memory, <W>, call@<2>(|x| two_qubits(blocks, x, ahead), <4 4>, x))
                    }
                },
            ),
        }
    }
}
