//! The passes of butterflies, by decimation in frequency. Each splits a block of rows into `R`, one for each residue of
//! its frequencies.
//!
//! All the butterflies of a block have the same roots, so a pass is a few long streams through memory. The new blocks lie
//! in [`reversed`] order. Powers of two therefore leave the frequencies in bit-reversed order, whatever their radices.

use super::butterfly::{Butterfly, Radices, dft, twiddled_dft};
use super::forms::{read_as, written_as};
use super::views::{loaded, panel, stored};
use super::{Input, Output, Panel, Split};
use crate::Complex;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Arithmetic, Lanes, Vector};
use crate::simd::prefetch::Ahead;
use crate::threads::team::Shared;

/// The place of `index` among `count`: its bits in reverse if that is a power of two, and else itself.
#[inline(always)]
pub fn reversed(index: usize, count: usize) -> usize {
    if count.is_power_of_two() { index.reverse_bits().rotate_left(count.trailing_zeros()) } else { index }
}

#[cfg_attr(inlined_fft, inline(always))]
pub fn in_reversed_order<V: Arithmetic, const R: usize>(x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    if const { R <= 2 || !R.is_power_of_two() } {
        return x;
    }
    let mut out = x;
    moa!(#![inline] x, out: <R>; out = x[map(|index| reversed(index, R), iota(R))]);
    out
}

/// The target may be the input itself, since a butterfly reads just the elements that it writes.
#[inline(never)]
pub fn first<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    rows: usize,
    input: &Input<'_, V::Real>,
    target: &mut Shared<'_, Complex<V::Real>>,
    place: Panel,
    ahead: &Ahead,
) where
    Radices: Butterfly<R>,
{
    input.form.compile::<V, W, R>(proof, #[cfg_attr(inlined_fft, inline(always))] |form| {
        let (matrix, Panel { pitch, start, width }) = (input.matrix, input.panel);
        let (groups, target_start) = (width / W, place.start);
        moa! {
            #![inline]
            use {loaded, panel, stored};
            matrix: <R {rows} {pitch}>, target: <R {rows} {place.pitch}>;
            fn columns(a, start) = <2 0 1 3> transpose panel(a, start, groups);
            let x = loaded(proof, columns(matrix, start));
            columns(target, target_start) =
                stored(call@<1>(|x| { ahead.fetch(size_of_val(&x) / 2); in_reversed_order(dft(read_as(form, x))) }, <R>, x))
        }
    });
}

#[inline(never)]
pub fn middle<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    rows: usize,
    roots: &[Complex<V::Real>],
    blocks: &mut Shared<'_, Complex<V::Real>>,
    Panel { pitch, start, width }: Panel,
    ahead: &Ahead,
) where
    Radices: Butterfly<R>,
{
    let groups = width / W;
    V::compile(
        proof,
        #[inline(always)]
        move || {
            moa! {
                #![inline]
                use {loaded, panel, stored};
                roots: <b R>, blocks: <{roots.len() / R} R {rows} {pitch}>;
                let columns = <0 3 1 2 4> transpose panel(blocks, start, groups);
                columns = stored(call@<1 1>@<3 1>(
                    |x, roots| { ahead.fetch(size_of_val(&x) / 2); in_reversed_order(twiddled_dft(x, roots)) },
                    <R>, loaded(proof, columns), roots))
            }
        },
    );
}

/// [`middle`] for blocks that are `R` whole rows of `width`, or without roots [`first`]. It starts sooner, and fetches nothing.
#[inline(never)]
pub fn whole_rows<V: Vector<W>, const W: usize, const R: usize, const HAS_ROOTS: bool>(
    proof: V::Proof,
    roots: &[Complex<V::Real>],
    blocks: &mut [Complex<V::Real>],
    width: usize,
) where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        move || {
            let roots = if HAS_ROOTS { roots } else { &[Complex::default(); R] };
            moa! {
                #![inline]
                use {loaded, stored};
                roots: <b R>, blocks: <{roots.len() / R} R {width / W} W>;
                let columns = <0 2 1 3> transpose blocks;
                columns = stored(call@<1 1>@<2 1>(
                    |x, roots| in_reversed_order(if HAS_ROOTS { twiddled_dft(x, roots) } else { dft(x) }),
                    <R>, loaded(proof, columns), roots))
            }
        },
    );
}

/// With `GROUPS`, the blocks are rows of just so many vectors, and so is the output.
#[inline(never)]
pub fn last<V: Vector<W>, const W: usize, const R: usize, const GROUPS: usize>(
    proof: V::Proof,
    (roots, order): (&[Complex<V::Real>], &[usize]),
    (blocks, source): (&[Complex<V::Real>], &Panel),
    output: &mut Output<'_, '_, V::Real>,
    ahead: &Ahead,
) where
    Radices: Butterfly<R>,
{
    let Output { matrix: signal, panel: place, form } = output;
    form.compile_callers::<V, W, R>(
        proof,
        #[cfg_attr(inlined_fft, inline(always))]
        |form| {
            let [source, place] = if GROUPS > 0 { [Panel::whole(GROUPS * W); 2] } else { [*source, *place] };
            let (groups, source_start, start) = (place.width / W, source.start, place.start);
            moa! {
                #![inline]
                use {loaded, panel, stored};
                order: <b>, roots: <b R>, blocks: <b R {source.pitch}>, signal: <R b {place.pitch}>;
                let x = loaded(proof, (<0 2 1 3> transpose panel(blocks, source_start, groups))[order]);
                let y = call@<1 1>@<2 1>(
                    |x, roots| {
                        if const { GROUPS == 0 } { ahead.fetch(size_of_val(&x) / 2) }
                        written_as(form, twiddled_dft(x, roots))
                    }, <R>, x, roots[order]);
                <2 0 1 3> transpose panel(signal, start, groups) = stored(y)
            }
        },
    );
}

/// Only multiplies by the roots, for a radix that has no [`middle`] of its own.
#[inline(never)]
pub fn twiddle<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    Split { radix, rows }: Split,
    roots: &[Complex<V::Real>],
    blocks: &mut Shared<'_, Complex<V::Real>>,
    Panel { pitch, start, width }: Panel,
) {
    let groups = width / W;
    V::compile(
        proof,
        #[inline(always)]
        move || {
            moa! {
                #![inline]
                use {loaded, panel, stored};
                roots: <b {radix}>, blocks: <{roots.len() / radix} {radix} {rows} {pitch}>;
                let later = panel(blocks[.., 1..], start, groups);
                later = stored(loaded(proof, later) *@<2 0> roots[.., 1..])
            }
        },
    );
}
