//! The roots with which the blocks of a power of two are split.
//!
//! Block `b` holds the frequencies of residue `reversed(b)`, so its roots do not depend on how long it is.

use alloc::vec::Vec;
use core::ops::Range;

use super::Roots;
use crate::fft::formulas::{moa, try_moa};
use crate::fft::passes::{LARGEST_RADIX, Passes, reversed};
use crate::{Complex, Real, ShapeError};

/// So many roots are kept for each radix. Those of later blocks are worked out as they are needed.
const KEPT: usize = 4096;

#[derive(Clone)]
pub struct BlockRoots<T> {
    order: usize,
    leaf: usize,
    all: Roots,
    /// By the logarithm of the radix.
    kept: [Vec<Complex<T>>; LARGEST_RADIX.ilog2() as usize + 1],
}

impl<T: Real> BlockRoots<T> {
    /// For passes of these radices that make up to `order` blocks.
    pub fn new(order: usize, leaf: usize, radices: impl Iterator<Item = usize>) -> Result<Self, ShapeError> {
        let mut roots = BlockRoots { order, leaf, all: Roots::new(order)?, kept: Default::default() };
        for radix in radices {
            if roots.kept[radix.ilog2() as usize].is_empty() {
                let mut kept =
                    try_moa!(#![inline] { order.min(KEPT) } reshape { Complex::default() })?.into_vec();
                roots.fill(radix, 0, &mut kept);
                roots.kept[radix.ilog2() as usize] = kept;
            }
        }
        Ok(roots)
    }

    /// `radix` roots for each of the blocks with these numbers. The first of each is taken to be 1, and is not set.
    #[inline]
    pub fn of<'a>(
        &'a self,
        radix: usize,
        numbers: Range<usize>,
        buffer: &'a mut [Complex<T>],
    ) -> &'a [Complex<T>] {
        self.kept[radix.ilog2() as usize].get(numbers.start * radix..numbers.end * radix).unwrap_or_else(
            || {
                let roots = &mut buffer[..numbers.len() * radix];
                self.fill(radix, numbers.start, roots);
                roots
            },
        )
    }

    /// Splits the block with this number by each radix in turn.
    pub fn split(
        &self,
        passes: &dyn Passes<T>,
        radices: &[usize],
        (block, number): (&mut [Complex<T>], usize),
        buffer: &mut [Complex<T>],
    ) {
        let length = block.len();
        depth_first(length, self.leaf, radices, |radix, span, within| {
            let part_bits = span.len().ilog2() - within.len().ilog2();
            let earlier = number * (length >> part_bits);
            let roots = self.of(radix, earlier + within.start..earlier + within.end, buffer);
            passes.split_rows(radix, Some(roots), &mut block[span], 1 << (part_bits - radix.ilog2()));
        });
    }

    fn fill(&self, radix: usize, first: usize, roots: &mut [Complex<T>]) {
        let blocks = self.order >> radix.ilog2();
        moa! {
            #![inline]
            roots: <count {radix}>;
            let residues = map(|block| reversed(block, blocks), first + iota(count));
            1 drop@<0 1> roots = map(|k| self.all.at(k), residues outer(*) 1 drop iota(radix))
        }
    }
}

/// Orders the passes over `length` items so that each block is finished while it is in the cache. `pass` gets a radix,
/// the items to do, and the numbers of the blocks that they are: one, or as many as fill a `leaf`. All are powers of two.
pub fn depth_first(
    length: usize,
    leaf: usize,
    radices: &[usize],
    mut pass: impl FnMut(usize, Range<usize>, Range<usize>),
) {
    let leaf = leaf.min(length);
    for start in (0..length).step_by(leaf) {
        let mut block_bits = length.ilog2();
        for &radix in radices {
            let end = start + leaf.max(1 << block_bits);
            if start.trailing_zeros() >= block_bits {
                pass(radix, start..end, start >> block_bits..end >> block_bits);
            }
            block_bits -= radix.ilog2();
        }
    }
}
