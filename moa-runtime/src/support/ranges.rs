//! Where strips, tiles and pieces of a loop end.

use crate::limits::{SLIGHT_EFFORT, TILE_LENGTH};
use crate::simd::Level;

/// The side of a tile of two axes: 8 KiB of `f64` for each operand.
const TILE_SIDE: i64 = 32;

/// Runs a loop nest with the best instructions that the CPU has. Its tiles stay out of the caller's frame.
#[inline(always)]
pub fn dispatch<R>(kernel: impl FnOnce() -> R) -> R {
    Level::current().compile(kernel)
}

/// Likewise, where named constants settle the effort. It may have wrapped.
#[inline(always)]
pub fn dispatch_unless_slight<R>(effort: i64, kernel: impl FnOnce() -> R) -> R {
    if effort as u64 <= SLIGHT_EFFORT { kernel() } else { dispatch(kernel) }
}

/// Keeps the compiler from vectorising across the passes of a loop, so that it does within each.
#[inline(always)]
pub fn keep_passes_apart() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
}

/// Clippy would refuse an empty range that was written out.
#[inline(always)]
pub const fn range(start: i64, end: i64) -> core::ops::Range<i64> {
    start..end
}

#[inline(always)]
pub const fn tile_length() -> i64 {
    TILE_LENGTH as i64
}

#[inline(always)]
pub const fn tile_side() -> i64 {
    TILE_SIDE
}

/// The side of a tile for operands with these outer and inner strides: unbounded, if none is walked against its grain.
#[inline(always)]
pub fn tile_side_for<const N: usize>(strides: [[i64; 2]; N]) -> i64 {
    let is_against = |[outer, inner]: &[i64; 2]| inner.unsigned_abs() > outer.unsigned_abs().max(7);
    if strides.iter().any(is_against) { TILE_SIDE } else { i64::MAX }
}

#[inline(always)]
pub fn strip_end(from: i64, width: i64, end: i64) -> i64 {
    from + width.min(end - from)
}

/// Where the first of some atoms changes, given for how many steps each lasts.
#[inline(always)]
pub fn piece_end<const N: usize>(from: i64, lengths: [i64; N], end: i64) -> i64 {
    let mut length = end - from;
    for other in lengths {
        length = length.min(other);
    }
    from + length.max(1)
}

/// The start and end of the range of `i` where `base + slope·i >= 0` for each of the lines.
#[inline(always)]
pub fn interior<const N: usize>(lines: [[i64; 2]; N]) -> [i64; 2] {
    let [mut start, mut end] = [i64::MIN, i64::MAX];
    for [base, slope] in lines {
        let room = base.div_euclid(slope.abs());
        if slope > 0 {
            start = start.max(room.saturating_neg())
        } else {
            end = end.min(room.saturating_add(1))
        }
    }
    [start, end]
}

#[inline(always)]
pub fn is_interior([start, end]: [i64; 2], index: i64) -> bool {
    start <= index && index < end
}

/// Where the part of a loop that begins at `from` leaves the interior or enters it.
#[inline(always)]
pub fn border_end([start, end]: [i64; 2], from: i64, last: i64) -> i64 {
    last.min(if from < start {
        start
    } else if from < end {
        end
    } else {
        last
    })
}

/// For how many steps of `slope` the sign of `x` lasts.
#[inline(always)]
pub fn step_length(x: i64, step: i64, slope: i64) -> i64 {
    match (step == 1, slope > 0) {
        (true, false) => steps_within(x, slope),
        (false, true) => steps_within(!x, slope),
        _ => i64::MAX,
    }
}

/// For how many steps of `slope` the floor of `x / q` lasts.
#[inline(always)]
pub fn floor_length(x: i64, q: i64, floor: i64, slope: i64) -> i64 {
    if q <= 0 {
        return i64::MAX;
    }
    let residue = x.wrapping_sub(floor.wrapping_mul(q));
    steps_within(if slope > 0 { q - 1 - residue } else { residue }, slope)
}

/// How many of `0, |slope|, 2·|slope|, …` are at most `room`.
#[inline(always)]
fn steps_within(room: i64, slope: i64) -> i64 {
    (room / slope.abs()).saturating_add(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::index::{floor, step};

    #[test]
    fn a_piece_ends_just_where_its_atom_changes() {
        let lasts =
            |atom: &dyn Fn(i64) -> i64, x: i64, slope: i64| (1..100).find(|k| atom(x + k * slope) != atom(x));
        for (x, slope) in (-30..30).flat_map(|x| [-3, -1, 1, 2].map(|slope| (x, slope))) {
            assert_eq!(step_length(x, step(x), slope), lasts(&step, x, slope).unwrap_or(i64::MAX));
            for q in 1..12 {
                assert_eq!(
                    Some(floor_length(x, q, floor(x, q), slope)),
                    lasts(&|x| x.div_euclid(q), x, slope)
                );
            }
        }
    }
}
