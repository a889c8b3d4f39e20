//! Fetches the next tile from memory, a little at a time, while the kernels work on this one.

use core::cell::Cell;

use crate::simd::CACHE_LINE;
use crate::support::pointer::{Target, prefetch};

/// A tile's runs are a multiple of this, in any matrix that is large enough to be fetched ahead.
const SHORTEST_RUN: usize = 256;

pub struct Ahead {
    origin: Target<'static, u8>,
    /// The bits of a byte's offset that vary within a tile.
    bits: usize,
    /// The next offset, or `DONE`.
    next: usize,
}

const DONE: usize = usize::MAX;

impl Ahead {
    /// Without `bits`, it fetches nothing.
    #[inline]
    pub fn new(origin: Target<'static, u8>, bits: Option<usize>) -> Self {
        Ahead { origin, bits: bits.unwrap_or(0), next: bits.map_or(DONE, |_| 0) }
    }

    /// A copy for one kernel, which can keep it in registers.
    #[inline(always)]
    pub fn lend(&mut self) -> Lent<'_> {
        Lent { origin: self.origin, bits: self.bits, next: Cell::new(self.next), owner: &mut self.next }
    }
}

pub struct Lent<'a> {
    origin: Target<'static, u8>,
    bits: usize,
    next: Cell<usize>,
    owner: &'a mut usize,
}

impl Lent<'_> {
    /// Asks for so many more bytes, which is a power of two.
    #[inline(always)]
    pub fn fetch(&self, bytes: usize) {
        let step = bytes.min(SHORTEST_RUN);
        for _ in 0..bytes / step {
            let next = self.next.get();
            if next == DONE {
                return;
            }
            for line in 0..step.div_ceil(CACHE_LINE) {
                prefetch(self.origin, (next + line * CACHE_LINE) as i64);
            }
            // With the other bits set, a carry passes through them.
            self.next.set((next | !self.bits).checked_add(step).map_or(DONE, |sum| sum & self.bits));
        }
    }
}

impl Drop for Lent<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.owner = self.next.get();
    }
}
