//! One operation on one qubit. Its cell fits the registers, so it works on the matrix where it lies, with no tile.

use bytemuck::cast_slice_mut;

use super::transfer::{Placed, one_qubit};
use crate::density::formulas::moa;
use crate::density::plan::action::Action;
use crate::simd::lanes::{Arithmetic, Job, Lanes, Vector, Width, rounded, shuffled, unshuffled};
use crate::simd::prefetch::{Ahead, Rows};
use crate::simd::{Level, second_cache_bytes};
use crate::threads::team::{Shared, Team, threads_for};
use crate::{Complex, Real};

/// A task has two runs of memory that are this long: apart if the row's bit is above them, and else together.
const RUN_BYTES: usize = 16 << 10;

// As numbers, these axes would be unrolled inside the loop over lanes, and vectors would be stored a float at a time.
const ROWS: usize = 2;
const COLUMNS: usize = 2;
/// The vectors that `W` elements fill.
const PAIR: usize = 2;

/// What becomes of each cell `ρ₀₀ ρ₀₁ ρ₁₀ ρ₁₁`.
#[derive(Clone, Copy)]
pub enum CellMap<T> {
    /// The columns of a transfer.
    Dense([[T; 4]; 4]),
    Scaled([Complex<T>; 4]),
    ReversedAndScaled([Complex<T>; 4]),
}

impl<T: Real> CellMap<T> {
    pub fn new(action: &Action<T>) -> Option<Self> {
        match action {
            _ if action.qubits() != 1 => None,
            Action::Transfer(transfer) => match transfer.placed(&[0]) {
                Placed::One { columns, .. } => Some(Self::Dense(columns)),
                Placed::Two { .. } => None,
            },
            Action::Monomial(monomial) => {
                let mut factors = [Complex::default(); 4];
                moa!(#![inline] wide: <4> = monomial.factors, factors: <4>; factors = map(rounded, wide));
                match monomial.sources[..] {
                    [0, 1, 2, 3] => Some(Self::Scaled(factors)),
                    [3, 2, 1, 0] => Some(Self::ReversedAndScaled(factors)),
                    _ => None,
                }
            }
            Action::Kraus(_) => None,
        }
    }

    /// The qubit is one of the matrix's.
    pub fn apply(self, elements: &mut [Complex<T>], qubit: usize) {
        let (count, side, below) = (elements.len(), 1 << (elements.len().ilog2() / 2), 1 << qubit);
        let (width, row_step) = (Width { level: Level::current(), lanes: side / 2 }, below * side);
        let length = (RUN_BYTES / size_of::<Complex<T>>()).max(2 * below).min(count / 2);
        let (span, is_far) = (length.max(row_step), size_of_val(elements) > second_cache_bytes());
        let parts = span >> length.ilog2();
        let place = |number: usize| ((number >> parts.ilog2()) * 2 * span, number & (parts - 1));
        let floats = &Shared::<T>::new(cast_slice_mut(elements));
        Team::<()>::new(&mut [], threads_for(count)).each(count >> (length.ilog2() + 1), |number, _| {
            let ((start, part), (next_start, next_part)) = (place(number), place(number + 1));
            let next = next_start + next_part * length;
            let next = is_far.then(|| Rows::new(floats, 2 * next, [2, 2 * length], 2 * span));
            // SAFETY: each task reads and writes only its own part.
            let mut matrix = unsafe { floats.alias() };
            let blocks = matrix.part(2 * start..2 * (start + 2 * span));
            width.run(Task { map: &self, blocks, parts, length: length.min(row_step), part, below, next });
        });
    }

    #[cfg_attr(inlined_density, inline(always))]
    fn of<V: Arithmetic<Real = T>>(self, x: [Lanes<V>; 4]) -> [Lanes<V>; 4] {
        let mut y = x;
        match self {
            Self::Dense(columns) => y = one_qubit(columns, x),
            Self::Scaled(factors) => moa!(#![inline] x, y, factors: <4>; y = x * factors),
            Self::ReversedAndScaled(factors) => moa!(#![inline] x, y, factors: <4>; y = rev(x) * factors),
        }
        y
    }

    /// The same for vectors as they lie in the two runs, each of which has both values of the column's bit.
    #[cfg_attr(inlined_density, inline(always))]
    fn of_group<V: Arithmetic<Real = T>, const R: usize, const SETS: usize>(
        self,
        mut vectors: [[[V; R]; SETS]; 2],
        ahead: &Ahead,
    ) -> [[[V; R]; SETS]; 2] {
        ahead.fetch(size_of_val(&vectors));
        moa! {
            #![inline]
            vectors: <2 SETS R>;
            vectors = call@<1>(unshuffled::<V, R>, <R>, vectors);
            let cells = <1 0 2> transpose <4 {R * SETS / 4} 2> reshape vectors;
            let y = call@<1>(|x| self.of(x), <4>, call@<1>(|[re, im]: [V; 2]| Lanes { re, im }, <>, cells));
            cells = call@<0>(|y: Lanes<V>| [y.re, y.im], <2>, y);
            vectors = call@<1>(shuffled::<V, R>, <R>, vectors)
        }
        vectors
    }
}

/// One `part` of some blocks of the matrix, whose elements are viewed as `<_ ROWS parts length>`.
struct Task<'a, T> {
    map: &'a CellMap<T>,
    blocks: Shared<'a, T>,
    parts: usize,
    length: usize,
    part: usize,
    /// The elements below the column's bit.
    below: usize,
    /// What to fetch meanwhile.
    next: Option<Rows>,
}

impl<T: Real> Job<T> for Task<'_, T> {
    type Output = ();

    #[inline]
    fn run<V: Vector<W, Real = T>, const W: usize>(mut self, proof: V::Proof) {
        // The floats of one row of a cell, with all that lie between them.
        match 4 * self.below {
            4 if const { W >= 4 } => self.within_vectors::<V, W, 4, 1>(proof),
            8 if const { W >= 8 } => self.within_vectors::<V, W, 8, 1>(proof),
            16 if const { W >= 16 } => self.within_vectors::<V, W, 16, 1>(proof),
            floats if const { W > 1 } && floats == 2 * W => self.within_vectors::<V, W, PAIR, COLUMNS>(proof),
            _ => self.between_vectors::<V, W>(proof),
        }
    }
}

impl<T: Real> Task<'_, T> {
    /// For a qubit with at least `W` elements below its column's bit.
    #[inline(never)]
    fn between_vectors<V: Vector<W, Real = T>, const W: usize>(&mut self, proof: V::Proof) {
        let Task { map, ref mut blocks, parts, length, part, below, next } = *self;
        V::compile(
            proof,
            #[inline(always)]
            move || {
                // The function's own variables can stay in registers.
                let (map, ahead) = (*map, &Ahead::new(next, None));
                moa! {
                    #![inline]
                    blocks: <_ ROWS {parts} {length >> (below.ilog2() + 1)} COLUMNS {below / W} PAIR W>;
                    let groups = <0 3 1 4 2 5 6> transpose <part> psi <1 2 0 3 4 5 6 7> transpose blocks;
                    let x = call@<1>(|floats| V::from_array(proof, floats), <>, groups);
                    let y = call@<3>(|x| map.of_group::<V, PAIR, COLUMNS>(x, ahead), <ROWS COLUMNS PAIR>, x);
                    groups = call@<0>(V::to_array, <W>, y)
                }
            },
        );
    }

    /// For a lower qubit. The lowest axes of each `R` vectors are shuffled out of the lanes. The column's bit is the
    /// highest of them, or else the axis of two `SETS` of such vectors, which alternate in memory.
    #[inline(never)]
    fn within_vectors<V: Vector<W, Real = T>, const W: usize, const R: usize, const SETS: usize>(
        &mut self,
        proof: V::Proof,
    ) {
        let Task { map, ref mut blocks, parts, length, part, next, .. } = *self;
        V::compile(
            proof,
            #[inline(always)]
            move || {
                let (map, ahead) = (*map, &Ahead::new(next, None));
                moa! {
                    #![inline]
                    blocks: <_ ROWS {parts} {2 * length / (R * SETS * W)} R SETS W>;
                    let groups = <0 2 1 4 3 5> transpose <part> psi <1 2 0 3 4 5 6> transpose blocks;
                    let x = call@<1>(|floats| V::from_array(proof, floats), <>, groups);
                    let y = call@<3>(|x| map.of_group::<V, R, SETS>(x, ahead), <ROWS SETS R>, x);
                    groups = call@<0>(V::to_array, <W>, y)
                }
            },
        );
    }
}
