//! One operation on one qubit. Its cell fits the registers, so it works on the matrix where it lies, with no tile.

use bytemuck::cast_slice_mut;

use super::monomial::Monomial;
use super::transfer::{Placed, one_qubit};
use crate::density::formulas::moa;
use crate::density::plan::action::Action;
use crate::simd::lanes::{Arithmetic, Job, Lanes, Vector, on_lanes, shuffled, unshuffled};
use crate::simd::prefetch::{Ahead, Rows};
use crate::simd::second_cache_bytes;
use crate::threads::team::{Shared, Team, threads_for};
use crate::{Complex, Real};

/// A task has two runs of memory, for the two values of the row's bit. They are this long if they can be.
const RUN_BYTES: usize = 16 << 10;

/// As a number, it would be unrolled inside the loop over lanes.
const ROWS: usize = 2;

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
                let Monomial { sources, factors } = monomial.clone().rounded();
                match sources[..] {
                    [0, 1, 2, 3] => factors.try_into().ok().map(Self::Scaled),
                    [3, 2, 1, 0] => factors.try_into().ok().map(Self::ReversedAndScaled),
                    _ => None,
                }
            }
            Action::Kraus(_) => None,
        }
    }

    /// The qubit is one of the matrix's.
    pub fn apply(self, elements: &mut [Complex<T>], qubit: usize) {
        on_lanes(elements.len().isqrt() / 2, CellJob { map: self, elements, qubit });
    }

    #[cfg_attr(inlined_density, inline(always))]
    fn of<V: Arithmetic<Real = T>>(self, x: [Lanes<V>; 4], ahead: &Ahead) -> [Lanes<V>; 4] {
        ahead.fetch(size_of_val(&x));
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
        moa! {
            #![inline]
            vectors: <2 SETS R>;
            vectors = call@<1>(unshuffled::<V, R>, <R>, vectors);
            let cells = <1 0 2> transpose <4 {R * SETS / 4} 2> reshape vectors;
            let y = call@<1>(|x| self.of(x, ahead), <4>, call@<1>(|[re, im]: [V; 2]| Lanes { re, im }, <>, cells));
            cells = call@<0>(|y: Lanes<V>| [y.re, y.im], <2>, y);
            vectors = call@<1>(shuffled::<V, R>, <R>, vectors)
        }
        vectors
    }
}

struct CellJob<'a, T> {
    map: CellMap<T>,
    elements: &'a mut [Complex<T>],
    qubit: usize,
}

/// Where a task's two runs are, in a matrix that is viewed as `<blocks 2 parts length>`.
#[derive(Clone, Copy)]
struct Place {
    parts: usize,
    length: usize,
    block: usize,
    part: usize,
}

impl<T: Real> Job<T> for CellJob<'_, T> {
    type Output = ();

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        let CellJob { map, elements, qubit } = self;
        let (count, size, below) = (elements.len(), size_of::<Complex<T>>(), 1 << qubit);
        let row_step = below * count.isqrt();
        let length = (RUN_BYTES / size).max(2 * below).min(row_step);
        let parts = row_step / length;
        let is_far = count * size > second_cache_bytes();
        let floats = &Shared::<T>::new(cast_slice_mut(elements));
        Team::<()>::new(&mut [], threads_for(count)).each(count / length / 2, |number, _| {
            let next = (number + 1 + (number + 1) / parts * parts) * length;
            let ahead = &Ahead::new(is_far.then(|| Rows::new(floats, 2 * next, [2, 2 * length], 2 * row_step)), None);
            let place = Place { parts, length, block: number / parts, part: number % parts };
            // SAFETY: each task reads and writes only its own two runs.
            let matrix = &mut unsafe { floats.alias() };
            macro_rules! by_floats_of_a_pair {
                ($($shuffled:literal * $sets:literal),*) => {match () {
                    $(() if const { $shuffled <= W && ($sets == 1 || $shuffled == W) } && 4 * below == $shuffled * $sets =>
                        within_vectors::<V, W, $shuffled, $sets>(proof, map, matrix, place, ahead),)*
                    () => between_vectors::<V, W>(proof, map, matrix, place, below, ahead),
                }};
            }
            by_floats_of_a_pair!(4 * 1, 8 * 1, 16 * 1, 2 * 2, 4 * 2, 8 * 2, 16 * 2)
        });
    }
}

/// For a qubit with at least `W` elements `below` its column's bit.
#[inline(never)]
fn between_vectors<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    map: CellMap<V::Real>,
    matrix: &mut Shared<'_, V::Real>,
    Place { parts, length, block, part }: Place,
    below: usize,
    ahead: &Ahead,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            // A copy of the map can stay in registers.
            let map = { map };
            moa! {
                #![inline]
                matrix: <_ 2 {parts} {length / below / 2} 2 {below / W} 2 W>;
                let cells = <2 0 3 1 4 5> transpose <block part> psi <0 2 1 3 4 5 6 7> transpose matrix;
                let x = call@<2>(|parts| Lanes::<V>::from_parts(proof, parts).split(), <>, cells);
                let y = <2 2> reshape@<1 1> call@<1>(|x| map.of(x, ahead), <4>, ravel@<2>(x));
                cells = call@<0>(|y: Lanes<V>| y.joined().to_parts(), <2 W>, y)
            }
        },
    );
}

/// For a lower qubit, whose column's bit is the highest among `R·SETS` floats. Those axes are shuffled out of the lanes.
#[inline(never)]
fn within_vectors<V: Vector<W>, const W: usize, const R: usize, const SETS: usize>(
    proof: V::Proof,
    map: CellMap<V::Real>,
    matrix: &mut Shared<'_, V::Real>,
    Place { parts, length, block, part }: Place,
    ahead: &Ahead,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            // A copy of the map can stay in registers.
            let map = { map };
            moa! {
                #![inline]
                matrix: <_ ROWS {parts} {2 * length / (R * SETS * W)} R SETS W>;
                let groups = <1 0 3 2 4> transpose <block part> psi <0 2 1 3 4 5 6> transpose matrix;
                let x = call@<1>(|floats| V::from_array(proof, floats), <>, groups);
                groups = call@<0>(V::to_array, <W>, call@<3>(|x| map.of_group::<V, R, SETS>(x, ahead), <ROWS SETS R>, x))
            }
        },
    );
}
