//! Passes that work in place, by decimation in frequency. Each splits a block of the signal into `R`, one for each
//! residue of its frequencies.
//!
//! All the butterflies of a block have the same roots, so a pass is a few long streams through memory, which the CPU
//! fetches ahead unasked. The new blocks lie in [`reversed`] order. Powers of two therefore leave the frequencies in
//! bit-reversed order, whatever their radices.

use core::ops::Range;

use super::butterfly::{Butterfly, Radices, dft, twiddled_dft};
use super::forms::{Form, read_as, written_as};
use super::stages::Panel;
use crate::Complex;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Arithmetic, Lanes, Vector};
use crate::threads::team::Shared;

/// The place of `index` among `count`: its bits in reverse if that is a power of two, and else itself.
#[inline(always)]
pub fn reversed(index: usize, count: usize) -> usize {
    if count.is_power_of_two() { index.reverse_bits().rotate_left(count.trailing_zeros()) } else { index }
}

/// Orders the passes over `length` items so that each block is finished while it is in the cache. `pass` gets a radix,
/// the items to do, and the numbers of the blocks that they are: one, or as many as fill a `leaf`. All are powers of two.
#[inline(always)]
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

#[cfg_attr(inlined_fft, inline(always))]
pub fn in_reversed_order<V: Arithmetic, const R: usize>(x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    let mut out = x;
    moa!(#![inline] x, out: <R>; out = x[map(|index| reversed(index, R), iota(R))]);
    out
}

/// Splits the whole signal, which needs no roots. It is viewed as `<R pitch>`, and the panel's columns are done.
#[inline(never)]
pub fn first<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    signal: &mut Shared<'_, Complex<V::Real>>,
    Panel { pitch, start, groups }: Panel,
    form: Form<V::Real>,
) where
    Radices: Butterfly<R>,
{
    form.compile::<V, W, R>(proof, #[inline(always)] |form| {
        moa! {
            #![inline]
            signal: <R {pitch}>;
            let cells = <1 0 2> transpose <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> signal;
            let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells);
            cells = call@<0>(Lanes::to_memory, <W>, call@<1>(|x| in_reversed_order(dft(read_as(form, x))), <R>, x))
        }
    });
}

/// The same for a run of blocks, each with its own `R` roots.
#[inline(never)]
pub fn middle<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    roots: &[Complex<V::Real>],
    blocks: &mut Shared<'_, Complex<V::Real>>,
    Panel { pitch, start, groups }: Panel,
) where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        || {
            moa! {
                #![inline]
                roots: <b R>, blocks: <{roots.len() / R} R {pitch}>;
                let cells = <0 2 1 3> transpose <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> blocks;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells);
                let y = call@<1 1>@<2 1>(|x, roots| in_reversed_order(twiddled_dft(x, roots)), <R>, x, roots);
                cells = call@<0>(Lanes::to_memory, <W>, y)
            }
        },
    );
}

/// Splits blocks of `R` rows, taken in `order`, and writes the rows to a panel of the signal, in natural order.
/// Its caller compiles it, and so can make the panel's width a constant.
#[inline(always)]
pub fn last<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    (roots, order): (&[Complex<V::Real>], &[usize]),
    blocks: &[Complex<V::Real>],
    signal: &mut Shared<'_, Complex<V::Real>>,
    Panel { pitch, start, groups }: Panel,
    form: Form<V::Real>,
) where
    Radices: Butterfly<R>,
{
    moa! {
        #![inline]
        order: <b>, roots: <b R>, blocks: <b R {groups} W>, signal: <R b {pitch}>;
        let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, (<0 2 1 3> transpose blocks)[order]);
        let y = call@<1 1>@<2 1>(|x, roots| written_as(form, twiddled_dft(x, roots)), <R>, x, roots[order]);
        <2 0 1 3> transpose <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> signal =
            call@<0>(Lanes::to_memory, <W>, y)
    }
}
