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

use super::ahead::Ahead;
use super::bits::{corners, members, places, set_of};
use crate::lanes::{Vector, shuffled, unshuffled};
use crate::simd::second_cache_bytes;
use crate::team::Shared;
use crate::{Real, moa};

/// A smaller tile would not repay the calls of its kernels.
const LEAST_BYTES: usize = 16 << 10;
/// Memory is slow to start and quick to go on, so runs are this long if the tile still fits the cache.
const RUN_BYTES: usize = 2 << 10;
const VECTOR_BYTES: usize = 64;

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
    pub fn new<T: Real>(bits: &[usize], count: usize) -> Self {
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
        Tile { active, axes, outside: all & !axes }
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
        let (mut rest, mut origin) = (self.outside, 0);
        for digit in 0..self.outside.count_ones() {
            origin |= (number >> digit & 1) << rest.trailing_zeros();
            rest &= rest - 1;
        }
        origin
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
        let (near, far) = whole.split_at(whole.len().min(7).max(whole.len() / 2));
        Route {
            matrix: [far, near, &entering].map(|axes| corners(axes.iter().map(|axis| axis - lane_bits))),
            buffer: [far, near, &left].map(|axes| corners(places(axes, &order))),
        }
    }
}

/// Where each vector of a tile lies, as the outer union of three tables of bits. The vectors that differ only in the
/// last are shuffled together.
pub struct Route {
    matrix: [Vec<usize>; 3],
    buffer: [Vec<usize>; 3],
}

/// One end of a move: the floats, the tables, and the first vector.
type End<'a, M> = (M, &'a [Vec<usize>; 3], usize);

impl Route {
    /// Moves the tile that starts at float `origin`, into the buffer if `INWARDS` and else back.
    pub fn carry<V: Vector<W>, const W: usize, const INWARDS: bool>(
        &self,
        proof: V::Proof,
        (matrix, origin): (&mut Shared<'_, V::Real>, usize),
        buffer: &mut [V::Real],
        ahead: &mut Ahead,
    ) {
        let buffer = &mut Shared::new(buffer);
        macro_rules! by_group {
            ($($count:literal)*) => {match self.matrix[2].len() {
                $($count if const { $count <= W && ($count > 1 || W == 1) } => if const { INWARDS } {
                    carry::<V, W, $count, true>(proof, (matrix, &self.matrix, origin / W), (buffer, &self.buffer, 0), ahead)
                } else {
                    carry::<V, W, $count, false>(proof, (buffer, &self.buffer, 0), (matrix, &self.matrix, origin / W), ahead)
                },)*
                _ => unreachable!("no more axes leave a vector than it has"),
            }};
        }
        by_group!(1 2 4 8 16)
    }
}

#[inline(never)]
fn carry<V: Vector<W>, const W: usize, const R: usize, const INWARDS: bool>(
    proof: V::Proof,
    (source, [from_far, from_near, from_group], from): End<'_, &Shared<'_, V::Real>>,
    (target, [to_far, to_near, to_group], to): End<'_, &mut Shared<'_, V::Real>>,
    ahead: &mut Ahead,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            let ahead = ahead.lend();
            moa! {
                #![inline] #![allow(scatter)]
                source: <_ W>, target: <_ W>, from_far, to_far: <f>, from_near, to_near: <n>, from_group, to_group: <R>;
                fn vectors(first, far, near, group) = ((first | far) outer(|) near) outer(|) group;
                let x = call@<1>(|floats| V::from_array(proof, floats), <>, source[vectors(from, from_far, from_near, from_group)]);
                let y = call@<1>(|x| {
                    ahead.fetch(R * size_of::<V>() / 4);
                    if INWARDS { unshuffled::<V, R>(x) } else { shuffled::<V, R>(x) }
                }, <R>, x);
                target[vectors(to, to_far, to_near, to_group)] = call@<0>(V::to_array, <W>, y)
            }
        },
    );
}
