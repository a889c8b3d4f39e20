//! Transposes between the number of a vector and the number of a lane, a bit at a time.

use super::vector::Arithmetic;

/// The floats that any CPU shuffles quickly among themselves.
const BLOCK_BYTES: usize = 16;

/// Repeats a step once for each bit of `R`, with the pairs written out so that they stay in registers.
macro_rules! for_each_bit_and_pair {
    ($vectors:ident, |$before:ident, $at:ident, $is_first:ident| $step:expr) => {
        for_each_bit_and_pair!(@bits $vectors, $before, $at, $is_first, $step, 1 2 4 8)
    };
    (@bits $vectors:ident, $before:ident, $at:ident, $is_first:ident, $step:expr, $($width:literal)*) => {$(
        if const { R > $width } {
            let ($before, $is_first) = ($vectors, $width == 1);
            for_each_bit_and_pair!(@pairs $at, $step, 0 1 2 3 4 5 6 7);
        }
    )*};
    (@pairs $at:ident, $step:expr, $($pair:literal)*) => {$(
        if const { $pair < R / 2 } {
            let $at: usize = $pair % R;
            $step;
        }
    )*};
}

const fn is_square<V: Arithmetic>(vectors: usize) -> bool {
    vectors * size_of::<V::Real>() == size_of::<V>()
}

/// Rotates the bits of each float's position left, until the vector's number is the low bits of the lane.
/// With as many vectors as lanes, that is a transpose. With fewer, the order of the lanes depends on the CPU.
#[cfg_attr(inlined, inline(always))]
pub fn shuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    for_each_bit_and_pair!(vectors, |before, at, is_first| {
        let (a, b) = (before[at], before[(at + R / 2) % R]);
        (vectors[2 * at % R], vectors[(2 * at + 1) % R]) = if const { is_square::<V>(R) } {
            if is_first { a.cross(b) } else { a.zip(b) }
        } else if const { R * size_of::<V::Real>() <= BLOCK_BYTES } {
            a.zip(b)
        } else {
            a.interleave(b)
        }
    });
    vectors
}

/// The inverse of [`shuffled`].
#[cfg_attr(inlined, inline(always))]
pub fn unshuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    if const { is_square::<V>(R) } {
        return shuffled::<V, R>(vectors);
    }
    for_each_bit_and_pair!(vectors, |before, at, _is_first| {
        let (a, b) = (before[2 * at % R], before[(2 * at + 1) % R]);
        (vectors[at], vectors[(at + R / 2) % R]) =
            if const { R * size_of::<V::Real>() <= BLOCK_BYTES } { a.unzip(b) } else { a.deinterleave(b) }
    });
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
