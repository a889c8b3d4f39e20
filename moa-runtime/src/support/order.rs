//! The fixed order of `sum` and `product`.
//!
//! Items go in blocks of 256. In a block, whole groups of 16 accumulate in 16 lanes, the lanes fold by
//! halves, and the items left over follow one by one. The blocks combine as a binary tree, whose left
//! part is always a power of two of them.

pub use crate::limits::{BLOCK, LANES};

/// Partial results that one block needs at once, when its lanes are done one after another.
pub const LANE_SLOTS: usize = 5;
/// Partial results that the tree of the longest axis needs at once.
pub const TREE_SLOTS: usize = 50;

/// Items to be folded into one slot of a stack of partial results.
#[derive(Clone, Copy)]
pub struct Run {
    pub slot: i64,
    pub start: i64,
    pub step: i64,
    pub count: i64,
    /// Whether the slot starts as the first item.
    pub is_fresh: bool,
    /// How many times the top of the stack is then folded into the slot below.
    pub merges: i64,
}

impl Run {
    /// All of so many items, from the left.
    #[inline(always)]
    pub fn whole(count: i64) -> Run {
        Run { slot: 0, start: 0, step: 1, count, is_fresh: true, merges: 0 }
    }
}

/// A block of `length` items takes these runs: one for each lane, and then one for what is left over.
#[inline(always)]
pub fn run_numbers(length: i64) -> core::ops::Range<i64> {
    (if length < LANES { LANES } else { 0 })..LANES + i64::from(length % LANES != 0)
}

/// The lanes come in bit-reversed order, in which folding by halves joins neighbours.
#[inline(always)]
pub fn run_of_block(number: i64, length: i64) -> Run {
    let groups = length / LANES;
    if number == LANES {
        return Run {
            slot: 0,
            start: groups * LANES,
            step: 1,
            count: length % LANES,
            is_fresh: groups == 0,
            merges: 0,
        };
    }
    let (slot, merges) = (number.count_ones().into(), number.trailing_ones().into());
    Run {
        slot,
        start: ((number as u8).reverse_bits() >> 4).into(),
        step: LANES,
        count: groups,
        is_fresh: true,
        merges,
    }
}

/// The slot of a block's result, and the merges that follow it.
#[inline(always)]
pub fn place_in_tree(block: i64, is_last: bool) -> (i64, i64) {
    (block.count_ones().into(), if is_last { block.count_ones() } else { block.trailing_ones() }.into())
}

/// The slots that the tree over `length` items needs.
#[inline(always)]
pub fn tree_slots(length: i64) -> i64 {
    i64::from(((length - 1) / BLOCK + 1).ilog2()) + 1
}
