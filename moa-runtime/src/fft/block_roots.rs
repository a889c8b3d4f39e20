//! The roots with which the blocks of a power of two are split.
//!
//! Block `b` holds the frequencies of residue `reversed(b)`, so its roots do not depend on how long it is.

use alloc::vec::Vec;
use core::ops::Range;

use super::butterfly::{LARGEST_RADIX, with_radix};
use super::roots::Roots;
use super::splits::{depth_first, middle, reversed};
use super::stages::Panel;
use crate::fft::formulas::{moa, try_moa};
use crate::simd::lanes::Vector;
use crate::threads::team::Shared;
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
                with_radix!(radix, binary R => roots.fill::<R>(0, &mut kept));
                roots.kept[radix.ilog2() as usize] = kept;
            }
        }
        Ok(roots)
    }

    /// `R` roots for each of the blocks with these numbers. The first of each is taken to be 1, and is not set.
    #[inline(always)]
    pub fn of<'a, const R: usize>(
        &'a self,
        numbers: Range<usize>,
        buffer: &'a mut [Complex<T>],
    ) -> &'a [Complex<T>] {
        self.kept[R.ilog2() as usize].get(numbers.start * R..numbers.end * R).unwrap_or_else(|| {
            let roots = &mut buffer[..numbers.len() * R];
            self.fill::<R>(numbers.start, roots);
            roots
        })
    }

    /// Splits the block with this number by each radix in turn.
    pub fn split<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        radices: &[usize],
        (block, number): (&mut [Complex<T>], usize),
        buffer: &mut [Complex<T>],
    ) {
        let length = block.len();
        depth_first(length, self.leaf, radices, |radix, span, within| {
            let part_bits = span.len().ilog2() - within.len().ilog2();
            let earlier = number * (length >> part_bits);
            with_radix!(radix, binary R => {
                let roots = self.of::<R>(earlier + within.start..earlier + within.end, buffer);
                middle::<V, W, R>(proof, roots, &mut Shared::new(&mut block[span]), Panel::whole::<W>((1 << part_bits) / R))
            })
        });
    }

    fn fill<const R: usize>(&self, first: usize, roots: &mut [Complex<T>]) {
        moa! {
            #![inline]
            roots: <count R>;
            let residues = map(|block| reversed(block, self.order / R), first + iota(count));
            1 drop@<0 1> roots = map(|k| self.all.at(k), residues outer(*) 1 drop iota(R))
        }
    }
}
