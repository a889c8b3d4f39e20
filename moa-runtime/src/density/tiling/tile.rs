//! The transpose of the hypercube that brings the axes of some qubits together, a tile at a time.
//!
//! A tile has every *active* axis, which an action works along, and the lowest *idle* ones, so that it is
//! made of long runs of memory. In the buffer its axes are, from the fastest:
//!
//! 1. some idle axes, as the SIMD lanes, so that no kernel shuffles;
//! 2. the real and imaginary part;
//! 3. the active axes;
//! 4. the other idle axes.
//!
//! Axes are named by their bit in the offset of a float, so the part is bit 0.

use alloc::vec::Vec;

use super::route::{Route, Walk};
use crate::Real;
use crate::density::plan::bits::{deposited, members, places, set_of};
use crate::simd::lanes::VECTOR_BYTES;
use crate::simd::second_cache_bytes;

/// A smaller tile would not repay the calls of its kernels.
const LEAST_BYTES: usize = 16 << 10;
/// Memory is slow to start and quick to go on, so runs are this long if the tile still fits the cache.
const RUN_BYTES: usize = 2 << 10;
/// A loop along fewer axes would not repay finding its start.
const LEAST_RUN_AXES: usize = 2;

pub struct Tile {
    active: Vec<usize>,
    /// All of its axes, as a set.
    pub axes: usize,
    /// The axes that number the tiles.
    outside: usize,
}

/// How many of a vector's lowest axes must leave it, for no active one to stay. The part always does.
#[inline]
fn leaving(active: usize, lanes: usize) -> usize {
    ((active | 1) & (lanes - 1)).checked_ilog2().map_or(0, |highest| highest as usize + 1)
}

impl Tile {
    /// `bits` are those of an element's offset, in their order in the buffer, in a matrix of `count` elements.
    /// Tiles whose offsets have a `skipped` bit are left out.
    pub fn new<T: Real>(bits: &[usize], count: usize, skipped: usize) -> Self {
        let active = Vec::from_iter(bits.iter().map(|bit| bit + 1));
        let (all, busy, lanes) = (2 * count - 1, set_of(&active) | 1, VECTOR_BYTES / size_of::<T>());
        let is_enough = |axes: usize| {
            let (bytes, run) = (size_of::<T>() << axes.count_ones(), size_of::<T>() << axes.trailing_ones());
            (axes & !busy & !(lanes - 1)).count_ones() as usize >= leaving(busy, lanes)
                && bytes >= LEAST_BYTES
                && (run >= RUN_BYTES || bytes >= second_cache_bytes() / 4)
        };
        let mut axes = busy;
        while axes != all && !is_enough(axes) {
            axes |= axes + 1;
        }
        Tile { active, axes, outside: all & !axes & !(skipped << 1) }
    }

    /// Its elements.
    #[inline]
    pub fn len(&self) -> usize {
        1 << (self.axes.count_ones() - 1)
    }

    /// How many tiles the matrix has.
    #[inline]
    pub fn count(&self) -> usize {
        1 << self.outside.count_ones()
    }

    /// The offset of a tile's first float.
    #[inline]
    pub fn origin(&self, number: usize) -> usize {
        deposited(number, self.outside)
    }

    /// The idle axes that take the place of those that leave a vector. There may be too few.
    #[inline]
    fn entering(&self, lanes: usize) -> impl Iterator<Item = usize> {
        let busy = set_of(&self.active) | 1;
        members(self.axes & !busy & !(lanes - 1)).take(leaving(busy, lanes))
    }

    /// The widest vectors that it has the idle axes for.
    pub fn most_lanes<T>(&self) -> usize {
        let fits = |lanes: &usize| {
            *lanes <= self.len() && self.entering(*lanes).count() == leaving(set_of(&self.active), *lanes)
        };
        (0..)
            .map(|bits| 1 << bits)
            .take_while(|&lanes| lanes * size_of::<T>() <= VECTOR_BYTES)
            .take_while(fits)
            .last()
            .unwrap_or(1)
    }

    #[inline]
    pub fn route(&self, lanes: usize) -> Route {
        let (entering, lane_bits) = (Vec::from_iter(self.entering(lanes)), lanes.ilog2() as usize);
        let left = Vec::from_iter(0..entering.len());
        let whole = Vec::from_iter(members(self.axes & !(lanes - 1) & !set_of(&entering)));
        let idle = left.iter().chain(&whole).filter(|&axis| *axis > 0 && !self.active.contains(axis));
        let order = Vec::from_iter([0].iter().chain(&self.active).chain(idle).copied());
        // The innermost loop takes the longest run of axes that are neighbours at both ends, and needs no table.
        let place = |axis: &usize| places(&[*axis], &order)[0];
        let runs = whole.chunk_by(|low, high| low + 1 == *high && place(low) + 1 == place(high));
        let run = runs
            .rev()
            .filter(|run| run.len() >= LEAST_RUN_AXES)
            .max_by_key(|run| run.len())
            .unwrap_or_default();
        let rest = Vec::from_iter(whole.iter().copied().filter(|axis| !run.contains(axis)));
        let (near, far) = rest.split_at(rest.len().min(7).max(rest.len() / 2));
        Route {
            matrix: Walk::new(
                [far, near, &entering, run]
                    .map(|axes| Vec::from_iter(axes.iter().map(|axis| axis - lane_bits))),
            ),
            buffer: Walk::new([far, near, &left, run].map(|axes| places(axes, &order))),
        }
    }
}
