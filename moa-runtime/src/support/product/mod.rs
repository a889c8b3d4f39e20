//! Inner products, in cache tiles and register tiles.
//!
//! 1. A block of the right factor, 256 rows of 1 KiB, is evaluated into the second cache.
//! 2. A panel of the left factor, a few rows of 256, is evaluated into the first.
//! 3. A kernel runs along the panel for each register tile, and leaves partial results in a tile of totals.
//! 4. When the whole axis is done, the rest of the statement reads the totals.
//!
//! The tiles of a large product are in a buffer that the thread keeps. If that cannot be allocated they are made
//! smaller, which changes no bit of the result.

mod extremes;
mod floats;
mod general;
mod tiles;

use core::any::TypeId;

use self::extremes::Extremes;
use self::floats::AnyOrder;
use self::general::General;
use self::tiles::{Sizes, Tiles, round_up, with_tiles};
use super::order::BLOCK;
use super::room::bytes_for;
use crate::simd::Level;
use crate::support::pointer::{Finished, Handle, Promise, Target, read, write};
use crate::{Complex32, Complex64};

/// Whether the tiles repay their setting up.
#[inline(always)]
pub fn is_large_product(rows: i64, columns: i64, depth: i64) -> bool {
    rows >= 4 && depth > 0 && (rows * columns).saturating_mul(depth) >= 4096
}

/// Whether arithmetic on its elements cannot panic, and so may be done for results that no one reads.
#[inline(always)]
pub fn holds_floats<H: Handle<Element: 'static>>(_memory: H) -> bool {
    is_float::<H::Element>()
}

#[inline(always)]
fn is_float<T: 'static>() -> bool {
    [TypeId::of::<f32>(), TypeId::of::<f64>(), TypeId::of::<Complex32>(), TypeId::of::<Complex64>()]
        .contains(&TypeId::of::<T>())
}

/// `(top, bottom, first, last, memory, pitch)` stands for the element at each row and column of those
/// ranges, at the offset `(row - top)·pitch + column - first`.
pub trait Blocks<T>: FnMut(i64, i64, i64, i64, Target<'_, T>, i64) -> Finished {}

impl<T, F: FnMut(i64, i64, i64, i64, Target<'_, T>, i64) -> Finished> Blocks<T> for F {}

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
    /// How many partial results it keeps apart, to combine them as a tree.
    fn slots(&self, level: Level, depth: i64) -> i64;

    /// The rows and columns of its register tile.
    fn shape(&self, level: Level) -> [i64; 2];

    /// The columns of its narrowest tile, for the edge of a product.
    fn edge(&self, level: Level) -> i64 {
        self.shape(level)[1]
    }

    /// # Safety
    /// The pass is laid out for that shape, and follows those of the earlier blocks.
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>);
}

macro_rules! products {
    ($($(#[$doc:meta])* $name:ident $([$lifetime:lifetime $(, $ordered:ident, $named:lifetime)?])?: $kernel:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// The promise: the ranges of rows and columns are not empty, `depth` is positive, and `left` and
        /// `right` write all of the block that they are given. With `wanted = [base, p, q]`, `finish` reads a total only
        /// where `base + p·row + q·column >= 0`.
        #[expect(clippy::too_many_arguments, reason = "generated code is the only caller")]
        #[inline(always)]
        pub fn $name<A: Copy $(+ $lifetime)?, B: Copy $(+ $lifetime)?, T: Copy $(+ $lifetime $(+ $ordered)?)?>(
            _: Promise,
            bounds: [i64; 5],
            wanted: [i64; 3],
            left: impl FnMut(i64, i64, i64, i64, Target<'_, A>, i64) -> Finished,
            right: impl FnMut(i64, i64, i64, i64, Target<'_, B>, i64) -> Finished,
            pair: impl FnMut(A, B) -> T,
            combine: impl FnMut(T, T) -> T $($(+ $named)?)?,
            finish: impl FnMut(i64, i64, i64, i64, Target<'_, T>, i64) -> Finished,
        ) {
            // SAFETY: as promised.
            unsafe { product(bounds, wanted, left, right, ($kernel)(pair, combine), finish) }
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
    product_of_numbers ['static]: |pair, combine| AnyOrder::<_, _, true>(General(pair, combine));
    /// A `sum` with binders of any other function of the factors.
    product_in_any_order ['static]: |pair, combine| AnyOrder::<_, _, false>(General(pair, combine));
}

/// `dot` of a matrix and its transpose. For numbers it does only the tiles on and below the diagonal, and calls
/// `mirror` in place of `finish`.
///
/// The promise: as for [`product_of_numbers`], where `mirror` reads a total only if `row >= column`.
#[expect(clippy::too_many_arguments, reason = "generated code is the only caller")]
#[inline(always)]
pub fn symmetric_product<A: Copy + 'static, T: Copy + 'static>(
    promise: Promise,
    bounds: [i64; 5],
    left: impl FnMut(i64, i64, i64, i64, Target<'_, A>, i64) -> Finished,
    right: impl FnMut(i64, i64, i64, i64, Target<'_, A>, i64) -> Finished,
    pair: impl FnMut(A, A) -> T,
    combine: impl FnMut(T, T) -> T,
    mut finish: impl FnMut(i64, i64, i64, i64, Target<'_, T>, i64) -> Finished,
    mut mirror: impl FnMut(i64, i64, i64, i64, Target<'_, T>, i64) -> Finished,
) {
    let wanted = if is_float::<A>() { [0, 1, -1] } else { [0; 3] };
    product_of_numbers(
        promise,
        bounds,
        wanted,
        left,
        right,
        pair,
        combine,
        #[inline(always)]
        |top, bottom, first, last, totals, pitch| {
            if is_float::<A>() {
                mirror(top, bottom, first, last, totals, pitch)
            } else {
                finish(top, bottom, first, last, totals, pitch)
            }
        },
    );
}

/// # Safety
/// See the promise of the functions above.
#[inline(never)]
unsafe fn product<A: Copy, B: Copy, T: Copy, K: Kernel<A, B, T>>(
    [top, bottom, first, last, depth]: [i64; 5],
    [base, by_row, by_column]: [i64; 3],
    mut left: impl Blocks<A>,
    mut right: impl Blocks<B>,
    mut kernel: K,
    mut finish: impl Blocks<T>,
) {
    let level = Level::current();
    let sizes = Sizes {
        product: [bottom - top, last - first, depth],
        register_tile: kernel.shape(level),
        slots: kernel.slots(level, depth),
        elements: [size_of::<A>(), size_of::<B>(), size_of::<T>()],
    };
    let bytes = |[a, b, t]: [i64; 3]| bytes_for::<A>(a) + bytes_for::<B>(b) + bytes_for::<T>(t);
    with_tiles(&sizes, bytes, &mut |tiles, mut room| {
        let Tiles { width, height, panel_pitch, block_pitch, counts } = tiles;
        let (tile_rows, tile_columns) = (sizes.register_tile[0], kernel.edge(level));
        let (panel, block, totals) = (room.take(counts[0]), room.take(counts[1]), room.take(counts[2]));
        for (column, column_end) in Parts(first, last, width) {
            let columns = round_up(column_end - column, tile_columns);
            let reach = (by_column * column).max(by_column * (column_end - 1));
            let margin = |line: i64, line_end: i64| base + (by_row * line).max(by_row * (line_end - 1));
            let mut has_block = false;
            for (row, row_end) in Parts(top, bottom, height) {
                for (k, k_end) in Parts(0, if margin(row, row_end) + reach < 0 { 0 } else { depth }, BLOCK) {
                    if depth > BLOCK || !has_block {
                        has_block = true;
                        level.compile(
                            #[inline(always)]
                            || right(k, k_end, column, column_end, block, block_pitch),
                        );
                        // SAFETY: `right` has written the columns that are copied, and the block has room for the rest.
                        unsafe { pad(block, [k_end - k, block_pitch], [column_end - column, columns, 1]) };
                    }
                    for (line, line_end) in Parts(row, row_end, tile_rows) {
                        let margin = margin(line, line_end);
                        if margin + reach < 0 {
                            continue;
                        }
                        let wanted = if by_column < 0 { margin / -by_column + 1 - column } else { columns };
                        let columns = round_up(wanted.min(columns), tile_columns);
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
    });
}

/// A start, an end, and the length of the parts between them.
struct Parts(i64, i64, i64);

impl Iterator for Parts {
    type Item = (i64, i64);

    #[inline]
    fn next(&mut self) -> Option<(i64, i64)> {
        let Parts(from, end, length) = *self;
        self.0 = from + length;
        if from < end { Some((from, end.min(self.0))) } else { None }
    }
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
