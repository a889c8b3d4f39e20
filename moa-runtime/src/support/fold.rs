//! Reductions along one axis.

use core::mem::MaybeUninit;

use super::lanes::{Parts, no_fetching};
use super::order::{BLOCK, LANES, TREE_SLOTS};
use super::ranges::keep_passes_apart;
use super::scalars::tabulate;
use crate::support::pointer::{Length, Promise, Target, read};

/// One block, of `length >= 1` items.
#[inline(always)]
pub(super) fn fold_block<T: Copy>(
    start: i64,
    length: i64,
    item: &mut impl FnMut(i64) -> T,
    combine: &mut impl FnMut(T, T) -> T,
) -> T {
    fold_parts::<T, Length<1>>(start, length, item, combine, &no_fetching)
}

/// Likewise, where an item has the parts `P`, and `fetch` is told the first item of each group of lanes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fold_parts<T: Copy, P: Parts<T>>(
    start: i64,
    length: i64,
    item: &mut impl FnMut(i64) -> T,
    combine: &mut impl FnMut(T, T) -> T,
    fetch: &impl Fn(i64),
) -> T {
    let (mut next, end) = (start, start + length);
    let mut total = if length >= LANES {
        fetch(start);
        let mut lanes = P::started(
            #[inline(always)]
            |lane| item(start + lane),
        );
        next += LANES;
        while next + LANES <= end {
            keep_passes_apart();
            fetch(next);
            P::add(
                &mut lanes,
                #[inline(always)]
                |lane| item(next + lane),
                combine,
            );
            next += LANES;
        }
        fold_eight(P::halved(lanes, combine), combine)
    } else {
        next += 1;
        item(start)
    };
    while next < end {
        total = combine(total, item(next));
        next += 1;
    }
    total
}

#[inline(always)]
fn fold_eight<T: Copy>(eight: [T; 8], combine: &mut impl FnMut(T, T) -> T) -> T {
    #[inline(always)]
    fn halved<T: Copy, const HALF: usize>(lanes: &[T], combine: &mut impl FnMut(T, T) -> T) -> [T; HALF] {
        tabulate(
            #[inline(always)]
            |lane| combine(lanes[lane as usize], lanes[lane as usize + HALF]),
        )
    }
    let four = halved::<T, 4>(&eight, combine);
    let [left, right] = halved(&four, combine);
    combine(left, right)
}

/// The results of the blocks so far: one for each bit that is set in their number.
pub(super) struct Tree<T> {
    slots: [MaybeUninit<T>; TREE_SLOTS],
    blocks: u64,
}

impl<T: Copy> Tree<T> {
    #[inline(always)]
    pub fn new() -> Self {
        Tree { slots: [const { MaybeUninit::uninit() }; TREE_SLOTS], blocks: 0 }
    }

    /// `total`, combined with the results of the bits that are set in `levels`, from the lowest.
    #[inline(always)]
    fn merged(&self, mut total: T, levels: u64, combine: &mut impl FnMut(T, T) -> T) -> T {
        let mut levels = levels & self.blocks;
        while levels != 0 {
            // SAFETY: the slot of each bit that is set has been written.
            total = combine(unsafe { self.slots[levels.trailing_zeros() as usize].assume_init() }, total);
            levels &= levels - 1;
        }
        total
    }

    #[inline(always)]
    pub fn push(&mut self, block: T, combine: &mut impl FnMut(T, T) -> T) {
        let level = self.blocks.trailing_ones();
        self.slots[level as usize] = MaybeUninit::new(self.merged(block, (1 << level) - 1, combine));
        self.blocks += 1;
    }

    #[inline(always)]
    pub fn finish(&self, last: T, combine: &mut impl FnMut(T, T) -> T) -> T {
        self.merged(last, u64::MAX, combine)
    }
}

/// The items of `start..end`, which is not empty, in the fixed order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fold_blocked<T: Copy, P: Parts<T>>(
    _: P,
    mut start: i64,
    end: i64,
    mut item: impl FnMut(i64) -> T,
    mut combine: impl FnMut(T, T) -> T,
    fetch: impl Fn(i64),
) -> T {
    let mut tree = Tree::new();
    loop {
        let block = fold_parts::<T, P>(start, BLOCK.min(end - start), &mut item, &mut combine, &fetch);
        start += BLOCK;
        if start >= end {
            return tree.finish(block, &mut combine);
        }
        tree.push(block, &mut combine);
    }
}

/// The same for a sum that may take any order, and whose range comes from data. Most such are too short for lanes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fold_sparse<T: Copy>(
    start: i64,
    end: i64,
    mut item: impl FnMut(i64) -> T,
    mut combine: impl FnMut(T, T) -> T,
    fetch: impl Fn(i64),
) -> T {
    let mut tree = Tree::new();
    let mut from = start;
    loop {
        // The next range most likely follows this one, and a branch on the length would be a guess.
        fetch(from);
        fetch(from + LANES);
        let (mut total, to) = (item(from), end.min(from + 4 * LANES));
        for at in from + 1..to {
            total = combine(total, item(at));
        }
        if to == end {
            return tree.finish(total, &mut combine);
        }
        fetch(from + 2 * LANES);
        fetch(from + 3 * LANES);
        tree.push(total, &mut combine);
        from = to;
    }
}

/// # Safety
/// The first `length >= 1` items have been written.
#[inline(always)]
pub(super) unsafe fn fold_buffer<T: Copy>(
    items: Target<'_, T>,
    length: i64,
    combine: &mut impl FnMut(T, T) -> T,
) -> T {
    // Seen to be on the stack, the first lane would get an address of another form, and be loaded alone.
    let items = core::hint::black_box(items);
    // SAFETY: `fold_block` asks only for items below `length`.
    fold_block(0, length, &mut |at: i64| unsafe { read(items, at) }, combine)
}

/// The fixed order, for a reduction that is given whole blocks.
pub struct BlockTotals<T> {
    tree: Tree<T>,
    latest: Option<T>,
}

#[inline(always)]
pub fn block_totals<T: Copy>() -> BlockTotals<T> {
    BlockTotals { tree: Tree::new(), latest: None }
}

/// The promise: the first `length` of `items` have been written. They are a block, or some items after the last.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn add_block<T: Copy>(
    _: Promise,
    totals: &mut BlockTotals<T>,
    items: Target<'_, T>,
    length: i64,
    mut combine: impl FnMut(T, T) -> T,
) {
    // SAFETY: as promised.
    let block = unsafe { fold_buffer(items, length, &mut combine) };
    if let Some(earlier) = totals.latest.replace(block) {
        totals.tree.push(earlier, &mut combine);
    }
}

#[inline(always)]
pub fn total_of_blocks<T: Copy>(totals: &mut BlockTotals<T>, mut combine: impl FnMut(T, T) -> T) -> T {
    totals.tree.finish(totals.latest.expect("a reduction is fed before it is finished"), &mut combine)
}
