//! The passes of Stockham's FFT, by decimation in time, each from one buffer to another.
//!
//! After passes whose radices multiply to `s`, a signal is `<(n / s) s>`, and row `t` is the transform of every
//! `n / s`-th element from `t`. A pass of radix `R` takes `<R q s>` to `<q R s>`, so no frequency is ever out of order.
//! For real samples of odd length, a row keeps only its first `(s + 1) / 2` bins.

use super::shuffles::by_columns;
use super::views::{columns_at, numbers, scaled, stored};
use super::{Call, PLACE, bounded};
use crate::fft::formulas::moa;
use crate::fft::passes::{Butterfly, Radices, dft};
use crate::simd::lanes::{Arithmetic, Packed, Pairs, Precision, Vector};

/// The first pass, where `s` is 1: the vectors lie along `q`, and are transposed.
#[cfg_attr(inlined_fft, inline(always))]
pub fn open<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>)
where
    Radices: Butterfly<R>,
{
    let Call { pass, ref source, ref mut target, count, forms: [from, _] } = *call;
    moa! {
        #![inline]
        #![allow(scatter)]
        use {columns_at, numbers, stored};
        places: <t PLACE> = pass.places(count),
        source: <{bounded(source.len(), R * W)}>, target: <{bounded(target.len(), R * W)}>;
        let x = numbers(proof, columns_at(source, places[.., 0], { pass.pitches[0] as u32 }));
        <t R W> reshape ((R * W) windows target)[places[.., 1]] =
            stored(call@<1>(|x| by_columns::<V, W, R>(dft(scaled(from, x))), <R>, x))
    }
}

/// The same for real samples. Two neighbouring columns are the parts of one complex column, and have `M` bins in all.
#[cfg_attr(inlined_fft, inline(always))]
pub fn open_real<V: Vector<W>, const W: usize, const R: usize, const M: usize>(
    proof: V::Proof,
    call: &mut Call<'_, V::Real>,
) where
    Radices: Butterfly<R>,
{
    let Call { pass, ref source, ref mut target, count, .. } = *call;
    moa! {
        #![inline]
        #![allow(scatter)]
        use {columns_at, numbers, stored};
        places: <t PLACE> = pass.places(count),
        source: <{bounded(source.len(), R * W)}>, target: <{bounded(target.len(), R * W)}>;
        let x = numbers(proof, columns_at(source, places[.., 0], { pass.pitches[0] as u32 }));
        <t M W> reshape ((M * W) windows target)[places[.., 1]] =
            stored(call@<1>(|x| by_columns::<V, W, M>(separated(dft::<_, R>(x))), <M>, x))
    }
}

/// The first bins of the real parts of a signal, and then those of its imaginary parts.
#[cfg_attr(inlined_fft, inline(always))]
fn separated<V: Arithmetic, const R: usize, const M: usize>(z: [Pairs<V>; R]) -> [Pairs<V>; M] {
    let (mut bins, half) = ([z[0]; M], V::Real::rounded(0.5));
    moa! {
        #![inline]
        bins: <M>;
        bins = map(|at| {
            let k = at % (M / 2);
            let (bin, mirror) = (z[k].scaled(half), z[(R - k) % R].stretched(half, -half));
            if at == k { bin + mirror } else { (bin - mirror).times_minus_i() }
        }, iota(M))
    }
    bins
}

/// A later pass, or the first over the columns of a matrix, which lie along `s`. It is given the radices so far as its radix.
#[cfg_attr(inlined_fft, inline(always))]
pub fn merge<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>)
where
    Radices: Butterfly<R>,
{
    let Call { pass, ref source, ref mut target, count, forms: [from, to] } = *call;
    moa! {
        #![inline]
        #![allow(scatter)]
        use {columns_at, numbers, stored};
        places: <t PLACE> = pass.places(count), twiddles: <{bounded(pass.table.as_slice().len(), R * W)}> = pass.table.as_slice(),
        source: <{bounded(source.len(), R * W)}>, target: <{bounded(target.len(), R * W)}>;
        let x = numbers(proof, columns_at(source, places[.., 0], { pass.pitches[0] as u32 }));
        let w = numbers(proof, <t R W> reshape ((R * W) windows twiddles)[places[.., 2]]);
        columns_at(target, places[.., 1], { pass.pitches[1] as u32 }) =
            stored(call@<1 1>(|x, w| scaled(to, dft(if pass.radix == 1 { scaled(from, x) } else { twiddled(x, w) })), <R>, x, w))
    }
}

/// The same for real samples. The bins past the middle of a row go, as conjugates, to the places of their mirror images.
/// So a place has a second offset in the target, from which those are counted.
#[cfg_attr(inlined_fft, inline(always))]
pub fn merge_real<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>)
where
    Radices: Butterfly<R>,
{
    let Call { pass, ref source, ref mut target, count, forms: [_, to] } = *call;
    let pitch = pass.pitches[1] as u32 as usize;
    moa! {
        #![inline]
        #![allow(scatter)]
        use {columns_at, numbers, stored};
        places: <t PLACE> = pass.places(count), twiddles: <{bounded(pass.table.as_slice().len(), R * W)}> = pass.table.as_slice(),
        source: <{bounded(source.len(), R * W)}>, target: <{bounded(target.len(), W)}>;
        let x = numbers(proof, columns_at(source, places[.., 0], { pass.pitches[0] as u32 }));
        let w = numbers(proof, <t R W> reshape ((R * W) windows twiddles)[places[.., 2]]);
        let offsets = map@<0 0 1>(
            |front, back, k| if 2 * k < R { front as usize + k * pitch } else { back as usize + (R - 1 - k) * pitch },
            places[.., 1], places[.., 3], iota(R));
        (W windows target)[offsets] = stored(call@<1 1>(|x, w| mirrored(scaled(to, dft(twiddled(x, w)))), <R>, x, w))
    }
}

/// `x * twiddles`, of which the first are 1.
#[cfg_attr(inlined_fft, inline(always))]
fn twiddled<V: Arithmetic, const R: usize>(mut x: [Pairs<V>; R], twiddles: [Pairs<V>; R]) -> [Pairs<V>; R] {
    moa!(#![inline] x, twiddles: <R>; x = map(|x, w, j| if j == 0 { x } else { x * w }, x, twiddles, iota(R)));
    x
}

#[cfg_attr(inlined_fft, inline(always))]
fn mirrored<V: Arithmetic, const R: usize>(mut y: [Pairs<V>; R]) -> [Pairs<V>; R] {
    moa!(#![inline] y: <R>; y = map(|y: Pairs<V>, k| if 2 * k < R { y } else { y.conj().reversed() }, y, iota(R)));
    y
}
