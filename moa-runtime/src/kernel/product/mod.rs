//! Inner products, in cache tiles and register tiles, with no allocation.
//!
//! 1. A block of the right factor, 256 rows of 1 KiB, is evaluated into the second cache.
//! 2. A panel of the left factor, a few rows of 256, is evaluated into the first.
//! 3. A kernel runs along the panel for each register tile, and leaves partial results in a tile of totals.
//! 4. When the whole axis is done, the rest of the statement reads the totals.

mod floats;
mod general;

use core::mem::MaybeUninit;

use self::general::General;
use super::buffer::Slab;
use super::order::{BLOCK, TREE_SLOTS, tree_slots};
use crate::pointer::{Promise, Target, read, write};
use crate::simd::Level;

const ROW_BYTES: usize = 1024;
/// A cache line more for each row keeps a column of them out of one set of the cache.
const PADDED_ROW_BYTES: usize = ROW_BYTES + 64;
const DEPTH: usize = BLOCK as usize;
const PANEL_PITCH: i64 = BLOCK + 16;

/// Elements over 16 bytes have register tiles of 2 × 2, so these least capacities hold one.
type Panel<A> = Slab<A, { 8 * 16 * PANEL_PITCH as usize }, { 2 * PANEL_PITCH as usize }>;
type Block<B> = Slab<B, { DEPTH * PADDED_ROW_BYTES }, { DEPTH * 2 }>;
type Totals<T> = Slab<T, { 192 * PADDED_ROW_BYTES }, { 4 * TREE_SLOTS }>;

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
    ($($(#[$doc:meta])* $name:ident $([$lifetime:lifetime])?: $kernel:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// The promise: the ranges of rows and columns are not empty, `depth` is positive, and `left` and
        /// `right` write all of the block that they are given.
        #[inline(always)]
        pub fn $name<A: Copy $(+ $lifetime)?, B: Copy $(+ $lifetime)?, T: Copy $(+ $lifetime)?>(
            _: Promise,
            bounds: [i64; 5],
            left: impl FnMut(i64, i64, i64, i64, Target<'_, A>, i64),
            right: impl FnMut(i64, i64, i64, i64, Target<'_, B>, i64),
            pair: impl FnMut(A, B) -> T,
            combine: impl FnMut(T, T) -> T,
            finish: impl FnMut(i64, i64, i64, i64, Target<'_, T>, i64),
        ) {
            // SAFETY: as promised.
            unsafe { product(bounds, left, right, $kernel(pair, combine), finish) }
        }
    )*};
}
products! {
    /// Folds each result from the left.
    product_leftwards: General::<_, _, false>;
    /// Folds each result in the fixed order of `sum`.
    product_blockwise: General::<_, _, true>;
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
    let mut panel = const { MaybeUninit::<Panel<A>>::uninit() };
    let mut block = const { MaybeUninit::<Block<B>>::uninit() };
    let mut totals = const { MaybeUninit::<Totals<T>>::uninit() };
    let (panel, block, totals) =
        (Slab::memory(&mut panel), Slab::memory(&mut block), Slab::memory(&mut totals));

    let level = Level::current();
    let [tile_rows, tile_columns] = kernel.shape(level);
    let slots = if K::IS_BLOCKED { tree_slots(depth) } else { 1 };
    let block_pitch = Block::<B>::CAPACITY / BLOCK;
    let widest = (Totals::<T>::CAPACITY / (slots * tile_rows))
        .min(block_pitch)
        .min((ROW_BYTES / size_of::<T>().clamp(1, ROW_BYTES / 2)) as i64);
    let width = even_part(last - first, widest, tile_columns);
    let height = even_part(bottom - top, Totals::<T>::CAPACITY / (slots * width), tile_rows);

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
                    unsafe { pad(block, [k_end - k, block_pitch], [column_end - column, columns, 1]) };
                }
                for (line, line_end) in parts(row, row_end, tile_rows) {
                    level.compile(
                        #[inline(always)]
                        || left(line, line_end, k, k_end, panel, PANEL_PITCH),
                    );
                    let pass = Pass {
                        panel,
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
                        pad(panel, [k_end - k, 1], [line_end - line, tile_rows, PANEL_PITCH]);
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
}

fn round_up(length: i64, unit: i64) -> i64 {
    (length + unit - 1) / unit * unit
}

/// A multiple of `unit`, at most `most`, that cuts `length` into parts that are about equal.
fn even_part(length: i64, most: i64, unit: i64) -> i64 {
    assert!(unit <= most, "a tile has room for one register tile");
    let count = (length - 1) / (most / unit * unit) + 1;
    round_up((length - 1) / count + 1, unit)
}

fn parts(start: i64, end: i64, length: i64) -> impl Iterator<Item = (i64, i64)> {
    (start..end).step_by(length as usize).map(move |from| (from, end.min(from + length)))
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
