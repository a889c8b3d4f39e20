//! Moves a tile between the matrix and its buffer.

use alloc::vec::Vec;

use crate::density::formulas::moa;
use crate::density::plan::bits::corners;
use crate::simd::lanes::{Vector, shuffled, unshuffled};
use crate::threads::team::Shared;

/// Where each vector of a tile lies, at both ends of its move.
pub struct Route {
    pub matrix: Walk,
    pub buffer: Walk,
}

/// The vectors are viewed as `<_ steps stride>`. A run goes along the middle axis, and the outer union of the tables
/// gives its first vector. Runs that differ only in the last table are shuffled together.
pub struct Walk {
    tables: [Vec<usize>; 3],
    step_bits: usize,
    stride_bits: usize,
}

impl Walk {
    /// From the bits of a vector's number that each table has, and those of the run.
    #[inline]
    pub fn new([far, near, group, run]: [Vec<usize>; 4]) -> Self {
        Walk {
            tables: [far, near, group].map(corners),
            step_bits: run.len(),
            stride_bits: run.first().map_or(0, |&bit| bit),
        }
    }
}

/// One end of a move: the floats, the walk, and the first vector.
type End<'a, T> = (Shared<'a, T>, &'a Walk, usize);

impl Route {
    /// Monomial the tile that starts at float `origin`, into the buffer if `INWARDS` and else back.
    pub fn carry<V: Vector<W>, const W: usize, const INWARDS: bool>(
        &self,
        proof: V::Proof,
        (matrix, origin): (&mut Shared<'_, V::Real>, usize),
        buffer: &mut [V::Real],
    ) {
        let mut ends =
            ((matrix.reborrow(), &self.matrix, origin / W), (Shared::new(buffer), &self.buffer, 0));
        if const { !INWARDS } {
            ends = (ends.1, ends.0);
        }
        macro_rules! by_group {
            ($($count:literal)*) => {match self.matrix.tables[2].len() {
                // A square's shuffle is its own inverse, so one loop goes both ways.
                $($count if const { $count <= W && ($count > 1 || W == 1) } => if const { INWARDS && $count < W } {
                    carry::<V, W, $count, true>(proof, ends.0, ends.1)
                } else {
                    carry::<V, W, $count, false>(proof, ends.0, ends.1)
                },)*
                _ => unreachable!("no more axes leave a vector than it has"),
            }};
        }
        by_group!(1 2 4 8 16)
    }
}

#[inline(never)]
fn carry<V: Vector<W>, const W: usize, const R: usize, const UNSHUFFLES: bool>(
    proof: V::Proof,
    (source, from_walk, from): End<'_, V::Real>,
    (mut target, to_walk, to): End<'_, V::Real>,
) {
    let ([from_far, from_near, from_group], [to_far, to_near, to_group]) =
        (&from_walk.tables, &to_walk.tables);
    V::compile(
        proof,
        #[inline(always)]
        || {
            // Copies stay in registers, so each run's start is worked out once.
            let [from_group, to_group]: [[usize; R]; 2] =
                [from_group, to_group].map(|group| group[..].try_into().expect("R is its length"));
            let mut pass = {
                #[inline(always)]
                |step_bits: usize, from_bits: usize, to_bits: usize| {
                    moa! {
                        #![inline] #![allow(scatter)]
                        source: <_ {1_usize << step_bits} {1_usize << from_bits} W>,
                            target: <_ {1_usize << step_bits} {1_usize << to_bits} W>,
                            from_far, to_far: <f>, from_near, to_near: <n>, from_group, to_group: <R>;
                        fn firsts(first, far, near, group) = ((first | far) outer(|) near) outer(|) group;
                        fn run(a, first, bits) =
                            <(first >> (bits + step_bits)) (first & ((1 << bits) - 1))> psi <0 2 1 3> transpose a;
                        fn runs(a, firsts, bits) = <0 1 3 2 4> transpose run@<4 0 0>(a, firsts, bits);
                        let floats = runs(source, firsts(from, from_far, from_near, from_group), from_bits);
                        let x = call@<1>(|lanes| V::from_array(proof, lanes), <>, floats);
                        let y = call@<1>(|x| if const { UNSHUFFLES } { unshuffled::<V, R>(x) } else { shuffled::<V, R>(x) }, <R>, x);
                        runs(target, firsts(to, to_far, to_near, to_group), to_bits) = call@<0>(V::to_array, <W>, y)
                    }
                }
            };
            // As constants, the zeros leave a plain gather and scatter.
            match from_walk.step_bits {
                0 => pass(0, 0, 0),
                bits => pass(bits, from_walk.stride_bits, to_walk.stride_bits),
            }
        },
    );
}
