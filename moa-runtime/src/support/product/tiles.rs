//! The sizes of a product's tiles, and their memory.

use crate::simd::CACHE_LINE;
use crate::support::order::BLOCK;
use crate::support::reserve::SLOT_BYTES;
use crate::support::room::{Room, with_kept_room, with_room};

/// The bytes of the block of the right factor, and of the totals.
#[derive(Clone, Copy, PartialEq)]
struct Budget {
    block: usize,
    totals: usize,
}

/// If one block is the whole axis, the totals are written once and read at once, so both stay in a common second cache.
const SHALLOW: Budget = Budget { block: 256 << 10, totals: 256 << 10 };
/// Otherwise each block is evaluated again for each tile of totals, which therefore has many rows.
const DEEP: Budget = Budget { block: 256 << 10, totals: 2 << 20 };
/// With the panel, these fit a slot of the reserve.
const SCARCE: Budget = Budget { block: SLOT_BYTES / 2, totals: SLOT_BYTES / 5 };
/// The most columns of a block, so that a shallow one leaves the totals many rows.
const WIDEST: i64 = 256;

/// What the tiles of a product depend on.
pub struct Sizes {
    /// Its rows, columns and depth.
    pub product: [i64; 3],
    pub register_tile: [i64; 2],
    pub slots: i64,
    /// The bytes of an element of each factor, and of a total.
    pub elements: [usize; 3],
}

#[derive(Clone, Copy)]
pub struct Tiles {
    /// Of the tile of totals.
    pub width: i64,
    pub height: i64,
    pub panel_pitch: i64,
    pub block_pitch: i64,
    /// The elements of the panel, the block and the totals.
    pub counts: [i64; 3],
}

impl Sizes {
    // The sizes of the elements are then constants, and need no division.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tiles(&self, budget: Budget) -> Tiles {
        let Sizes {
            product: [rows, columns, depth],
            register_tile: [tile_rows, tile_columns],
            slots,
            elements,
        } = *self;
        let fitting = |bytes: usize, part: usize| (bytes / elements[part].max(1)) as i64;
        let (deepest, totals_room) = (depth.min(BLOCK), fitting(budget.totals, 2) / slots);
        let widest = (fitting(budget.block, 1) / deepest).min(totals_room / tile_rows).min(WIDEST);
        let width = even_part(columns, widest, tile_columns);
        let height = even_part(rows, totals_room / width, tile_rows);
        // A cache line more for each row keeps a column of them out of one set of the cache.
        let (panel_pitch, block_pitch) = (deepest + fitting(CACHE_LINE, 0), width + fitting(CACHE_LINE, 1));
        let counts = [tile_rows * panel_pitch, deepest * block_pitch, slots * height * width];
        Tiles { width, height, panel_pitch, block_pitch, counts }
    }
}

/// Lends `work` the largest tiles that there is memory for.
#[inline]
pub fn with_tiles(sizes: &Sizes, bytes: impl Fn([i64; 3]) -> usize, work: &mut dyn FnMut(Tiles, Room<'_>)) {
    for budget in [if sizes.product[2] > BLOCK { DEEP } else { SHALLOW }, SCARCE] {
        let tiles = sizes.tiles(budget);
        let (bytes, work) = (bytes(tiles.counts), &mut |room: Room<'_>| work(tiles, room));
        if bytes <= SLOT_BYTES || budget == SCARCE {
            return with_room(bytes, work);
        }
        if with_kept_room(bytes, work) {
            return;
        }
    }
}

#[inline]
pub fn round_up(length: i64, unit: i64) -> i64 {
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
