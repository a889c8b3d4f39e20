//! Transposes between the number of a vector and the number of a lane, a bit at a time.

use super::vector::Arithmetic;

/// The floats that any CPU shuffles quickly among themselves.
const BLOCK_BYTES: usize = 16;

/// Repeats a step once for each bit of `R`, with the pairs written out so that they stay in registers.
/// The step is a function of references, since an unoptimised frame has room for every copy of a vector.
macro_rules! for_each_bit_and_pair {
    ($vectors:ident, $first:expr, $later:expr) => {
        for_each_bit_and_pair!(@bits $vectors, 1 $first, 2 $later, 4 $later, 8 $later)
    };
    (@bits $vectors:ident, $($width:literal $step:expr),*) => {$(
        if const { R > $width } {
            let before = $vectors;
            for_each_bit_and_pair!(@pairs $vectors, before, $step, 0 1 2 3 4 5 6 7);
        }
    )*};
    (@pairs $after:ident, $before:ident, $step:expr, $($pair:literal)*) => {$(
        if const { $pair < R / 2 } {
            $step(&$before, &mut $after, $pair);
        }
    )*};
}

const fn is_square<V: Arithmetic>(vectors: usize) -> bool {
    vectors * size_of::<V::Real>() == size_of::<V>()
}

/// A debug build leaves it to the optimiser, since one family of kernels may be prebuilt and the other not.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn zip_pair<V: Arithmetic, const R: usize, const IS_FIRST: bool>(
    before: &[V; R],
    after: &mut [V; R],
    at: usize,
) {
    let (a, b) = (before[at], before[at + R / 2]);
    (after[2 * at], after[2 * at + 1]) = if const { is_square::<V>(R) && IS_FIRST } {
        a.cross(b)
    } else if const { is_square::<V>(R) || R * size_of::<V::Real>() <= BLOCK_BYTES } {
        a.zip(b)
    } else {
        a.interleave(b)
    };
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn unzip_pair<V: Arithmetic, const R: usize>(before: &[V; R], after: &mut [V; R], at: usize) {
    let (a, b) = (before[2 * at], before[2 * at + 1]);
    (after[at], after[at + R / 2]) =
        if const { R * size_of::<V::Real>() <= BLOCK_BYTES } { a.unzip(b) } else { a.deinterleave(b) };
}

/// Rotates the bits of each float's position left, until the vector's number is the low bits of the lane.
/// With as many vectors as lanes, that is a transpose. With fewer, the order of the lanes depends on the CPU.
#[cfg_attr(inlined, inline(always))]
pub fn shuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    for_each_bit_and_pair!(vectors, zip_pair::<V, R, true>, zip_pair::<V, R, false>);
    vectors
}

/// The inverse of [`shuffled`].
#[cfg_attr(inlined, inline(always))]
pub fn unshuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    if const { is_square::<V>(R) } {
        vectors = shuffled::<V, R>(vectors);
    } else {
        for_each_bit_and_pair!(vectors, unzip_pair, unzip_pair);
    }
    vectors
}

/// Which of `lanes` complex numbers is in this lane, once they have been unzipped; and the other way round.
/// Only a vector of two blocks has another order: its two middle quarters have changed places.
#[inline(always)]
pub const fn zipped_place<T>(lanes: usize, lane: usize) -> usize {
    let quarter = lanes / 4;
    if lanes * size_of::<T>() != 2 * BLOCK_BYTES {
        return lane;
    }
    match lane / quarter {
        1 => lane + quarter,
        2 => lane - quarter,
        _ => lane,
    }
}
