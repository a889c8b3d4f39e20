//! The choices that fit a plan to the CPU's caches.

use super::columns::Columns;
use crate::lanes::WIDEST;
use crate::simd::second_cache_bytes;
use crate::{Complex, Real, ShapeError};

/// A panel of this size leaves room in the first cache for the rows that it is read from.
const NEAR_PANEL_BYTES: usize = 16 << 10;
/// A row of a panel should be this long if it comes from memory, which is slow to start and quick to go on.
const FAR_ROW_BYTES: usize = 512;

#[derive(Clone, Copy, Default)]
pub struct Tuning {
    pub radix: Option<usize>,
    pub block: Option<usize>,
}

impl Tuning {
    /// The elements that are worked on at once: by default a quarter of the second cache, which also
    /// holds a copy of them and their twiddle factors.
    pub fn block<T>(&self) -> usize {
        self.block
            .unwrap_or_else(|| 1 << (second_cache_bytes() / (4 * size_of::<Complex<T>>())).max(1).ilog2())
    }

    /// The side of the squares in which a power of two is transposed, if it is larger than a block.
    pub fn square_side<T>(&self, n: usize) -> Option<usize> {
        let block = self.block::<T>().max(WIDEST * WIDEST);
        // Three passes of about one length need the fewest butterflies' passes.
        let even = if self.block.is_some() { block } else { 1 << n.ilog2().div_ceil(3).max(6) };
        (n.is_power_of_two() && n > block).then(|| even.min(1 << (block.ilog2() / 2)))
    }

    /// A plan for columns of `length`, in a matrix of `count` elements.
    pub fn columns<T: Real>(&self, length: usize, count: usize) -> Result<Columns<T>, ShapeError> {
        let (size, block) = (size_of::<Complex<T>>(), self.block::<T>());
        let near = NEAR_PANEL_BYTES / (length * size);
        let width = if count > block { near.max(FAR_ROW_BYTES / size) } else { near };
        Columns::new(
            length,
            self.radix,
            width.min(block / length).min((count / length).next_multiple_of(WIDEST)),
        )
    }
}
