//! Reductions of many columns at once, a row at a time, in the order that each column would have alone.

use super::order::{BLOCK, LANE_SLOTS, LANES, Run, place_in_tree, run_numbers, run_of_block};
use super::reserve::SLOT_BYTES;
use super::room::{bytes_for, with_room};
use crate::simd::Level;
use crate::support::pointer::{Finished, Promise, Target, read, write};

/// For the rows of partial results. Only the top one is in use for long, so they need not fit the first cache.
const ROOM_BYTES: usize = SLOT_BYTES - (4 << 10);

/// How the items of a column combine: in blocks of `SPAN`, each in lanes or from the left, and the blocks as a tree.
pub struct Order<const SPAN: i64, const HAS_LANES: bool>;

#[inline(always)]
pub fn strict_order() -> Order<{ i64::MAX }, false> {
    Order
}

#[inline(always)]
pub fn order_of_sum() -> Order<BLOCK, true> {
    Order
}

/// For `dot`. Neighbouring rows stream from memory faster than those of a lane.
#[inline(always)]
pub fn free_order() -> Order<64, false> {
    Order
}

/// Stores `value` in a row of accumulators if it is the `first`, and else combines it with what is there.
///
/// The promise: `offset` lies in the row, which unless `first` has been written there.
#[inline(always)]
pub fn accumulate<T: Copy>(
    _: Promise,
    row: Target<'_, T>,
    offset: i64,
    first: bool,
    value: T,
    combine: impl FnOnce(T, T) -> T,
) {
    // SAFETY: as promised.
    let total = if first { value } else { combine(unsafe { read(row, offset) }, value) };
    // SAFETY: as promised.
    unsafe { write(row, offset, total) }
}

/// Reduces `length` rows over the columns `start..end`, into `totals[column - start]`.
///
/// `add_row(k, from, to, row, first)` accumulates the columns `from..to` of row `k` in `row[column - from]`.
/// The promise: it does so, `length` is positive, and `totals` has room.
#[inline(never)]
#[expect(clippy::too_many_arguments, reason = "generated code is the only caller")]
pub fn fold_across<T: Copy, const SPAN: i64, const HAS_LANES: bool>(
    _: Promise,
    _: Order<SPAN, HAS_LANES>,
    length: i64,
    start: i64,
    end: i64,
    totals: Target<'_, T>,
    mut add_row: impl FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished,
    mut combine: impl FnMut(T, T) -> T,
) {
    let level = Level::current();
    if const { SPAN == i64::MAX } || length <= if HAS_LANES { LANES - 1 } else { SPAN } {
        return level.compile(
            #[inline(always)]
            || add_rows(Run::whole(length), start, end, totals, &mut add_row),
        );
    }
    let slots = i64::from(((length - 1) / SPAN + 1).ilog2()) + if HAS_LANES { LANE_SLOTS as i64 } else { 1 };
    let most = (ROOM_BYTES / size_of::<T>().max(1)) as i64 / slots;
    // Whole cache lines keep every row aligned.
    let pitch = if most >= 16 { (most & !15).min((end - start + 15) & !15) } else { most.max(1) };
    with_room(bytes_for::<T>(slots * pitch), &mut |mut room| {
        let stack = room.take(slots * pitch);
        // SAFETY: as promised, and the stack has a row for each slot.
        level.compile(
            #[inline(always)]
            || unsafe {
                in_blocks::<T, SPAN, HAS_LANES>(
                    [length, start, end],
                    totals,
                    (stack, pitch),
                    &mut add_row,
                    &mut combine,
                )
            },
        );
    });
}

/// # Safety
/// As for [`fold_across`], and `stack` has a row of `pitch` elements for each slot that the order needs.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn in_blocks<T: Copy, const SPAN: i64, const HAS_LANES: bool>(
    [length, start, end]: [i64; 3],
    totals: Target<'_, T>,
    (stack, pitch): (Target<'_, T>, i64),
    add_row: &mut impl FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished,
    combine: &mut impl FnMut(T, T) -> T,
) {
    let mut from = start;
    while from < end {
        let to = end.min(from + pitch);
        let row = |slot: i64| if slot == 0 { totals.from(from - start) } else { stack.from(slot * pitch) };
        for block in 0..=(length - 1) / SPAN {
            let items = SPAN.min(length - block * SPAN);
            let (base, tree_merges) = place_in_tree(block, block * SPAN + items == length);
            let numbers = if HAS_LANES { run_numbers(items) } else { 0..1 };
            for number in numbers.clone() {
                let run = if HAS_LANES { run_of_block(number, items) } else { Run::whole(items) };
                let top = base + run.slot;
                add_rows(Run { start: block * SPAN + run.start, ..run }, from, to, row(top), add_row);
                let merges = run.merges + if number + 1 == numbers.end { tree_merges } else { 0 };
                for slot in (top - merges..top).rev() {
                    let (lower, upper) = (row(slot), row(slot + 1));
                    for at in 0..to - from {
                        // SAFETY: both rows are on the stack of partial results, so `add_row` has written them.
                        let (lower_total, upper_total) = unsafe { (read(lower, at), read(upper, at)) };
                        let total = combine(lower_total, upper_total);
                        // SAFETY: the element has just been read.
                        unsafe { write(lower, at, total) };
                    }
                }
            }
        }
        from = to;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn add_rows<T>(
    run: Run,
    from: i64,
    to: i64,
    row: Target<'_, T>,
    add_row: &mut impl FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished,
) {
    if run.is_fresh {
        add_row(run.start, from, to, row, true);
    }
    for index in i64::from(run.is_fresh)..run.count {
        add_row(run.start + index * run.step, from, to, row, false);
    }
}
