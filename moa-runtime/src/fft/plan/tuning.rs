//! The choices that fit a plan to the CPU's caches.

use crate::Complex;
use crate::simd::lanes::WIDEST;
use crate::simd::second_cache_bytes;

/// A row of a panel is at least this long if there is room, and at most four times that. Memory is slow to
/// start and quick to go on, and so is a loop over butterflies.
const ROW_BYTES: usize = 1024;
/// Smaller squares have rows too short to stream from memory, and larger ones leave the second cache.
const SQUARE_SIDE: usize = 64;
/// A strip has a row in each slab. With more rows, it would not stay in the cache.
const MOST_SLABS: usize = 64;
/// The CPU fetches ahead by itself only in rows this long.
const STREAM_BYTES: usize = 8 << 10;
/// Half of the smallest first cache.
const LEAF_BYTES: usize = 16 << 10;
/// An array of up to this size stays in the third cache, from which fetching ahead costs more than it saves.
const NEAR_BYTES: usize = 4 << 20;

fn is_far<T>(count: usize) -> bool {
    count > NEAR_BYTES / size_of::<Complex<T>>()
}

/// How a large power of two is taken through the caches. All are powers of two.
#[derive(Clone, Copy)]
pub struct Blocking {
    /// The first passes split the signal into so many slabs,
    pub slabs: usize,
    /// for so many of their columns at a time.
    pub strip: usize,
    /// So many elements of a slab have their last passes together.
    pub leaf: usize,
    /// The side of the squares that are transposed. It is at least the widest vector.
    pub side: usize,
    /// Whether the squares should be fetched ahead.
    pub is_far: bool,
}

/// How the columns of a matrix are taken through the cache.
#[derive(Clone, Copy)]
pub struct Panels {
    /// The most columns in a panel, unless a vector is wider.
    pub width: usize,
    /// A panel of more elements than this has its later passes a part at a time.
    pub part: usize,
    /// Whether the next panel should be fetched from memory while one is worked on.
    pub is_far: bool,
}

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

    /// Whether `n` elements may go whole through passes of any radix.
    pub fn leaves_free<T>(&self, n: usize) -> bool {
        self.radix.is_none() && (self.block.is_none() || n <= self.block::<T>())
    }

    /// For a power of two that is larger than a block.
    pub fn blocking<T>(&self, n: usize) -> Option<Blocking> {
        let block = self.block::<T>();
        (n.is_power_of_two() && n > block).then(|| {
            let side = 1 << (block.ilog2() / 2);
            let side = if self.block.is_some() { side } else { SQUARE_SIDE.min(side) };
            // By default an odd bit goes to the first pass, which has no roots to hold in registers.
            let slabs = match self.radix {
                Some(radix) => radix.pow(MOST_SLABS.ilog2() / radix.ilog2()),
                None if (n / side).ilog2() % 2 == 1 => MOST_SLABS / 2,
                None if is_far::<T>(n) => MOST_SLABS,
                None => MOST_SLABS / 4,
            };
            let slabs = slabs.min(n / side);
            let least = if self.block.is_some() { WIDEST } else { STREAM_BYTES / size_of::<Complex<T>>() };
            let strip = (block / slabs).max(least).min(n / slabs);
            Blocking {
                slabs,
                strip,
                leaf: block.min(LEAF_BYTES / size_of::<Complex<T>>()),
                side,
                is_far: is_far::<T>(n),
            }
        })
    }

    /// For the columns of matrices `<length pitch>`, in an array of `count` elements.
    pub fn panels<T>(&self, [length, pitch]: [usize; 2], count: usize) -> Panels {
        let (block, row) = (self.block::<T>(), ROW_BYTES / size_of::<Complex<T>>());
        // By default a long column may overflow the block, since short rows would cost more.
        let room = if self.block.is_some() { block } else { 8 * block };
        let width = 1 << (block / 2 / length).clamp(row, 4 * row).min(room / length).max(1).ilog2();
        Panels {
            width: width.min(pitch.next_multiple_of(WIDEST)),
            part: block.saturating_mul(2),
            is_far: is_far::<T>(count),
        }
    }
}
