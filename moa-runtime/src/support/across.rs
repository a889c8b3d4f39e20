//! Reductions of many columns at once, a row at a time, in the order that each column would have alone.

use super::leader::Lead;
use super::order::{BLOCK, LANE_SLOTS, LANES, Run, place_in_tree, run_numbers, run_of_block};
use super::reserve::SLOT_BYTES;
use super::room::{Room, with_kept_room, with_room};
use crate::simd::{CACHE_LINE, Level};
use crate::support::pointer::{Finished, Length, Promise, Target, read, write};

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

/// For `dot`. Neighbouring rows stream from memory faster than those of a lane. A block is one row, and then fives.
#[inline(always)]
pub fn free_order() -> Order<{ 1 + 5 * 16 }, false> {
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

/// `(k, from, to, row, first)` accumulates the columns `from..to` of row `k` in `row[column - from]`.
pub trait AddRow<T>: FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished {}

impl<T, F: FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished> AddRow<T> for F {}

/// The ways to accumulate rows, and what must be ahead of them.
pub struct Adders<One, Five, L, const STEP: usize> {
    one: One,
    /// The same for five rows from `k`, `STEP` apart, which stream side by side and share a store. They are never the
    /// first, so a lane of a `sum` is one row and three fives.
    five: Five,
    leader: L,
}

type NoRows<T> = fn(i64, i64, i64, Target<'_, T>, bool) -> Finished;

#[inline(always)]
pub fn single_rows<T, L: Lead, F: FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished>(
    leader: L,
    one: F,
) -> Adders<F, NoRows<T>, L, 0> {
    Adders { one, five: |_, _, _, _, _| unreachable!("no run has a step of 0"), leader }
}

#[inline(always)]
pub fn rows_in_fives<T, L: Lead, F, G, const STEP: usize>(
    leader: L,
    one: F,
    _: Length<STEP>,
    five: G,
) -> Adders<F, G, L, STEP>
where
    F: FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished,
    G: FnMut(i64, i64, i64, Target<'_, T>, bool) -> Finished,
{
    Adders { one, five, leader }
}

/// [`Adders`], of whatever closures.
pub trait AddRows<T> {
    const WANTS_WHOLE_ROWS: bool;

    fn add(&mut self, run: Run, from: i64, to: i64, row: Target<'_, T>);
}

impl<T, One: AddRow<T>, Five: AddRow<T>, L: Lead, const STEP: usize> AddRows<T>
    for Adders<One, Five, L, STEP>
{
    const WANTS_WHOLE_ROWS: bool = L::WANTS_WHOLE_ROWS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, run: Run, from: i64, to: i64, row: Target<'_, T>) {
        let (mut k, mut left) = (run.start, run.count);
        if run.is_fresh {
            self.leader.reach(k + 1);
            (self.one)(k, from, to, row, true);
            (k, left) = (k + run.step, left - 1);
        }
        while STEP > 0 && run.step == STEP as i64 && left >= 5 {
            self.leader.reach(k + 4 * run.step + 1);
            (self.five)(k, from, to, row, false);
            (k, left) = (k + 5 * run.step, left - 5);
        }
        for _ in 0..left {
            self.leader.reach(k + 1);
            (self.one)(k, from, to, row, false);
            k += run.step;
        }
    }
}

/// Reduces `length` rows over the columns `start..end`, into `totals[column - start]`.
///
/// The promise: `rows` accumulates as it says, `length` is positive, and `totals` has room.
#[inline(never)]
#[expect(clippy::too_many_arguments, reason = "generated code is the only caller")]
pub fn fold_across<T: Copy, R: AddRows<T>, const SPAN: i64, const HAS_LANES: bool>(
    _: Promise,
    _: Order<SPAN, HAS_LANES>,
    length: i64,
    start: i64,
    end: i64,
    totals: Target<'_, T>,
    mut rows: R,
    mut combine: impl FnMut(T, T) -> T,
) {
    let level = Level::current();
    if const { SPAN == i64::MAX } {
        return level.compile(
            #[inline(always)]
            || rows.add(Run::whole(length), start, end, totals),
        );
    }
    let is_one_run = length <= if HAS_LANES { LANES - 1 } else { SPAN };
    let slots = i64::from(((length - 1) / SPAN + 1).ilog2()) + if HAS_LANES { LANE_SLOTS as i64 } else { 1 };
    let slots = if is_one_run { 0 } else { slots };
    let in_room: &mut dyn FnMut(i64, Room<'_>) = &mut |pitch, mut room| {
        let stack = room.take(slots * pitch);
        // SAFETY: as promised, and the stack has a row for each slot.
        level.compile(
            #[inline(always)]
            || unsafe {
                in_blocks::<T, SPAN, HAS_LANES>(
                    [length, start, end],
                    totals,
                    (stack, pitch),
                    &mut rows,
                    &mut combine,
                )
            },
        );
    };
    in_strips(
        end - start,
        slots,
        [size_of::<T>(), align_of::<T>()],
        R::WANTS_WHOLE_ROWS && !HAS_LANES,
        in_room,
    );
}

/// Lends `work` room for so many `slots`, and tells it how many of the columns each has.
fn in_strips(
    columns: i64,
    slots: i64,
    [size, alignment]: [usize; 2],
    may_keep: bool,
    work: &mut dyn FnMut(i64, Room<'_>),
) {
    let bytes = |pitch: i64| (slots * pitch) as usize * size + alignment.max(CACHE_LINE);
    // Whole cache lines keep every row aligned.
    let whole = (columns + 15) & !15;
    let most = ((ROOM_BYTES / size.max(1)) as i64).checked_div(slots).unwrap_or(whole);
    if may_keep && whole > most && with_kept_room(bytes(whole), &mut |room| work(whole, room)) {
        return;
    }
    let pitch = if most >= 16 { (most & !15).min(whole) } else { most.max(1) };
    with_room(bytes(pitch), &mut |room| work(pitch, room));
}

/// # Safety
/// As for [`fold_across`], and `stack` has a row of `pitch` elements for each slot that the order needs.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn in_blocks<T: Copy, const SPAN: i64, const HAS_LANES: bool>(
    [length, start, end]: [i64; 3],
    totals: Target<'_, T>,
    (stack, pitch): (Target<'_, T>, i64),
    rows: &mut impl AddRows<T>,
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
                rows.add(Run { start: block * SPAN + run.start, ..run }, from, to, row(top));
                let merges = run.merges + if number + 1 == numbers.end { tree_merges } else { 0 };
                for slot in (top - merges..top).rev() {
                    let (lower, upper) = (row(slot), row(slot + 1));
                    for at in 0..to - from {
                        // SAFETY: both rows are on the stack of partial results, so `rows` has written them.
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
