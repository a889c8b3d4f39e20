//! The sizes that generated code and the runtime must agree on. The macro crate's `limits` sets them.

use moa_macros::limit;

/// The greatest product of an array's nonzero extents. It leaves room to add offsets in `i64`.
pub const MAX_COUNT: i64 = if isize::BITS < 64 { isize::MAX as i64 } else { limit!(COUNT) };
/// The most axes of a value of run-time rank.
pub const MAX_RANK: usize = limit!(RUN_TIME_RANK);
/// The most elements of a *small* value, which is not allocated.
pub const SMALL: i64 = limit!(SMALL);
/// The lanes in which `sum` and `product` accumulate.
pub const LANES: i64 = limit!(LANES);
/// The items in a block of `sum` and `product`.
pub const BLOCK: i64 = limit!(BLOCK);
const _: () =
    assert!(LANES == 16 && BLOCK >= 256, "`support::order` reverses four bits, and has slots for these");
/// The elements in a tile of one axis.
pub const TILE_LENGTH: usize = limit!(TILE_LENGTH);
/// Up to this effort, a loop nest is not dispatched to wider instructions.
pub const SLIGHT_EFFORT: u64 = limit!(SLIGHT_EFFORT);
