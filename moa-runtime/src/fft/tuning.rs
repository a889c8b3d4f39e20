//! The choices that fit a plan to the CPU's caches.

use super::columns::{Columns, Panels};
use crate::lanes::WIDEST;
use crate::simd::second_cache_bytes;
use crate::{Complex, Real, ShapeError};

/// A row of a panel is at least this long if there is room, and at most four times that. Memory is slow to
/// start and quick to go on, and so is a loop over butterflies.
const ROW_BYTES: usize = 1024;
/// The rows of a first pass, which are far apart. Few of them spare the cache's sets and the page tables.
const SQUARE_SIDE: usize = 64;
/// The longest middle axis, until the squares fill a block.
const MIDDLE_LENGTH: usize = 2048;
/// An array of up to this size stays in the third cache, from which fetching ahead costs more than it saves.
const NEAR_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Default)]
pub struct Tuning {
    pub radix: Option<usize>,
    pub block: Option<usize>,
}

impl Tuning {
    /// The elements that are worked on at once: by default a quarter of the second cache, which also
    /// holds a copy of them and their twiddle factors.
    fn block<T>(&self) -> usize {
        let fitting = || 1 << (second_cache_bytes() / (4 * size_of::<Complex<T>>())).max(1).ilog2();
        self.block.unwrap_or_else(fitting).max(WIDEST * WIDEST)
    }

    /// The side of the squares in which a power of two is transposed, if it is larger than a block.
    pub fn square_side<T>(&self, n: usize) -> Option<usize> {
        let block = self.block::<T>();
        let area = if self.block.is_some() {
            block
        } else {
            (2 * n / MIDDLE_LENGTH).max(SQUARE_SIDE.pow(2)).min(block)
        };
        (n.is_power_of_two() && n > block).then(|| 1 << (area.ilog2() / 2))
    }

    /// A plan for the columns of matrices `<length pitch>`, in an array of `count` elements.
    pub fn columns<T: Real>(
        &self,
        [length, pitch]: [usize; 2],
        count: usize,
    ) -> Result<Columns<T>, ShapeError> {
        let (block, row) = (self.block::<T>(), ROW_BYTES / size_of::<Complex<T>>());
        // By default a long column may overflow the block, since short rows would cost more.
        let room = if self.block.is_some() { block } else { 8 * block };
        let width = 1 << (block / 2 / length).clamp(row, 4 * row).min(room / length).max(1).ilog2();
        let panels = Panels {
            width: width.min(pitch.next_multiple_of(WIDEST)),
            part: 2 * block,
            is_far: count > NEAR_BYTES / size_of::<Complex<T>>(),
        };
        Columns::new(length, self.radix, panels)
    }
}
