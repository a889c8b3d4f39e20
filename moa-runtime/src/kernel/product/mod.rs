//! Inner products, in cache tiles and register tiles, with no allocation.
//!
//! 1. A block of the right factor, 256 rows of 1 KiB, is evaluated into the second cache.
//! 2. A panel of the left factor, a few rows of 256, is evaluated into the first.
//! 3. A kernel runs along the panel for each register tile, and leaves partial results in a tile of totals.
//! 4. When the whole axis is done, the rest of the statement reads the totals.

mod extremes;
mod floats;
mod general;
mod library;

use self::extremes::Extremes;
use self::general::General;
pub use self::library::product_by_library;
use super::order::{BLOCK, tree_slots};
use super::stack::{bytes_for, with_room};
use crate::pointer::{Promise, Target, read, write};
use crate::simd::Level;

/// The block of the right factor, and the totals: with the panel they take half of a common second cache.
const BLOCK_BYTES: usize = 256 << 10;
const TOTALS_BYTES: usize = 256 << 10;
/// The most columns of a block, so that a shallow one leaves the totals many rows.
const WIDEST: i64 = 256;

/// Whether the tiles repay their setting up.
#[inline(always)]
pub fn is_large_product(rows: i64, columns: i64, depth: i64) -> bool {
    rows >= 4 && depth > 0 && (rows * columns).saturating_mul(depth) >= 4096
}

/// `(top, bottom, first, last, memory, pitch)` stands for the element at each row and column of those
/// ranges, at the offset `(row - top)·pitch + column - first`.
pub trait Blocks<T>: FnMut(i64, i64, i64, i64, Target<'_, T>, i64) {}

impl<T, F: FnMut(i64, i64, i64, i64, Target<'_, T>, i64)> Blocks<T> for F {}

/// One panel against one block, both padded to whole register tiles.
#[derive(Clone, Copy)]
struct Pass<'a, A, B, T> {
    panel: Target<'a, A>,
    panel_pitch: i64,
    block: Target<'a, B>,
    block_pitch: i64,
    totals: Target<'a, T>,
    totals_pitch: i64,
    /// From one slot of the tree of blocks to the next, in `totals`.
    slot_pitch: i64,
    columns: i64,
    depth: i64,
    /// Which block of the contracted axis this is.
    number: i64,
    is_last: bool,
}

trait Kernel<A, B, T> {
    /// Whether it keeps the results of blocks apart, for the tree of the fixed order.
    const IS_BLOCKED: bool;

    /// The rows and columns of its register tile.
    fn shape(&self, level: Level) -> [i64; 2];

    /// # Safety
    /// The pass is laid out for that shape, and follows those of the earlier blocks.
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>);
}

macro_rules! products {
    ($($(#[$doc:meta])* $name:ident $([$lifetime:lifetime $(, $ordered:ident, $named:lifetime)?])?: $kernel:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// The promise: the ranges of rows and columns are not empty, `depth` is positive, and `left` and
        /// `right` write all of the block that they are given.
        #[inline(always)]
        pub fn $name<A: Copy $(+ $lifetime)?, B: Copy $(+ $lifetime)?, T: Copy $(+ $lifetime $(+ $ordered)?)?>(
            _: Promise,
            bounds: [i64; 5],
            left: impl FnMut(i64, i64, i64, i64, Target<'_, A>, i64),
            right: impl FnMut(i64, i64, i64, i64, Target<'_, B>, i64),
            pair: impl FnMut(A, B) -> T,
            combine: impl FnMut(T, T) -> T $($(+ $named)?)?,
            finish: impl FnMut(i64, i64, i64, i64, Target<'_, T>, i64),
        ) {
            // SAFETY: as promised.
            unsafe { product(bounds, left, right, ($kernel)(pair, combine), finish) }
        }
    )*};
}
products! {
    /// Folds each result from the left.
    product_leftwards: General::<_, _, false>;
    /// Folds each result in the fixed order of `sum`.
    product_blockwise: General::<_, _, true>;
    /// The same as `product_leftwards`, for a function that is named as the `min` or `max` of a float.
    product_of_extremes ['static, PartialOrd, 'static]: |pair, combine| Extremes(General(pair, combine));
    /// `dot`, which for floats and complex numbers has kernels with fused multiply-add.
    product_of_numbers ['static]: floats::numbers;
}

/// # Safety
/// See the promise of the functions above.
#[inline(never)]
unsafe fn product<A: Copy, B: Copy, T: Copy, K: Kernel<A, B, T>>(
    [top, bottom, first, last, depth]: [i64; 5],
    mut left: impl Blocks<A>,
    mut right: impl Blocks<B>,
    mut kernel: K,
    mut finish: impl Blocks<T>,
) {
    let level = Level::current();
    let [tile_rows, tile_columns] = kernel.shape(level);
    let (slots, deepest) = (if K::IS_BLOCKED { tree_slots(depth) } else { 1 }, depth.min(BLOCK));
    let fitting = |bytes: usize, size: usize| (bytes / size.max(1)) as i64;
    let totals_room = fitting(TOTALS_BYTES, size_of::<T>()) / slots;
    let width = even_part(
        last - first,
        (fitting(BLOCK_BYTES, size_of::<B>()) / deepest).min(totals_room / tile_rows).min(WIDEST),
        tile_columns,
    );
    let height = even_part(bottom - top, totals_room / width, tile_rows);
    // A cache line more for each row keeps a column of them out of one set of the cache.
    let (panel_pitch, block_pitch) =
        (deepest + fitting(64, size_of::<A>()), width + fitting(64, size_of::<B>()));
    let counts = [tile_rows * panel_pitch, deepest * block_pitch, slots * height * width];

    with_room(
        bytes_for::<A>(counts[0]) + bytes_for::<B>(counts[1]) + bytes_for::<T>(counts[2]),
        &mut |mut room| {
            let (panel, block, totals) = (room.take(counts[0]), room.take(counts[1]), room.take(counts[2]));
            for (column, column_end) in parts(first, last, width) {
                let columns = round_up(column_end - column, tile_columns);
                for (row, row_end) in parts(top, bottom, height) {
                    for (k, k_end) in parts(0, depth, BLOCK) {
                        if depth > BLOCK || row == top {
                            level.compile(
                                #[inline(always)]
                                || right(k, k_end, column, column_end, block, block_pitch),
                            );
                            // SAFETY: `right` has written the columns that are copied, and the block has room for the rest.
                            unsafe {
                                pad(block, [k_end - k, block_pitch], [column_end - column, columns, 1])
                            };
                        }
                        for (line, line_end) in parts(row, row_end, tile_rows) {
                            level.compile(
                                #[inline(always)]
                                || left(line, line_end, k, k_end, panel, panel_pitch),
                            );
                            let pass = Pass {
                                panel,
                                panel_pitch,
                                block,
                                block_pitch,
                                totals: totals.from((line - row) * width),
                                totals_pitch: width,
                                slot_pitch: height * width,
                                columns,
                                depth: k_end - k,
                                number: k / BLOCK,
                                is_last: k_end == depth,
                            };
                            // SAFETY: `left` has written the rows that are copied, and then the pass is as `run` asks.
                            unsafe {
                                pad(panel, [k_end - k, 1], [line_end - line, tile_rows, panel_pitch]);
                                kernel.run(level, pass);
                            }
                        }
                    }
                    level.compile(
                        #[inline(always)]
                        || finish(row, row_end, column, column_end, totals, width),
                    );
                }
            }
        },
    );
}

#[inline]
fn round_up(length: i64, unit: i64) -> i64 {
    (length + unit - 1) / unit * unit
}

/// A multiple of `unit`, if possible at most `most`, that cuts `length` into parts that are about equal.
#[inline]
fn even_part(length: i64, most: i64, unit: i64) -> i64 {
    let whole = round_up(length, unit);
    if whole <= most {
        return whole;
    }
    let count = (length - 1) / (most / unit * unit).max(unit) + 1;
    round_up((length - 1) / count + 1, unit)
}

#[inline]
fn parts(start: i64, end: i64, length: i64) -> impl Iterator<Item = (i64, i64)> {
    let starts = core::iter::successors(Some(start), move |from| Some(from + length));
    starts.take_while(move |&from| from < end).map(move |from| (from, end.min(from + length)))
}

/// Extends each of `lines` from `written` items to `wanted`, with copies of its last. So a kernel only
/// ever sees pairs that the formula has, and fails on none that the formula would not.
///
/// # Safety
/// The first items have been written, and there is room for the rest.
unsafe fn pad<T: Copy>(
    memory: Target<'_, T>,
    [lines, line_pitch]: [i64; 2],
    [written, wanted, pitch]: [i64; 3],
) {
    for at in written..wanted {
        for line in 0..lines {
            // SAFETY: as the caller promises.
            unsafe {
                write(
                    memory,
                    line * line_pitch + at * pitch,
                    read(memory, line * line_pitch + (written - 1) * pitch),
                )
            };
        }
    }
}
