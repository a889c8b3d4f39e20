//! The light passes round a transform, which make of it a convolution or a transform of real samples.

use num_traits::Zero;

use super::views::{loaded, numbers, scaled, starts, stored};
use super::{Call, bounded};
use crate::fft::MAX_LEN;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Arithmetic, Pairs, Picks, Precision, Rule, Vector};

/// The ends of a row. Since this extent is named, its loop is not written out early, and each vector moves whole.
const BOTH: usize = 2;

/// Multiplies by the table. It may work in place only on a whole number of vectors.
#[cfg_attr(inlined_fft, inline(always))]
pub fn multiply<V: Vector<W>, const W: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>) {
    let Call { pass, ref source, ref mut target, forms: [from, to], .. } = *call;
    moa! {
        #![inline]
        #![allow(scatter)]
        use {numbers, starts, stored};
        source, target: <n>, factors: <n> = pass.table.as_slice();
        fn vectors(floats) = (W windows floats)[starts(n)];
        let x = numbers(proof, vectors(source));
        let w = numbers(proof, vectors(factors));
        vectors(target) = stored(map(|x, w| scaled(to, [scaled(from, [x])[0] * w])[0], x, w))
    }
}

/// Between the transform `z` of `h` pairs of real samples and their `h + 1` bins, whichever the source has. The radix is `h`.
///
/// With `r[k] = conj(z[h − k])` and `t = weights·(z − r)`, bin `k` is `r + t` and bin `h − k` is `conj(z − t)`. The way back is
/// the same, with the conjugate weights. One row may be done in place.
#[cfg_attr(inlined_fft, inline(always))]
pub fn untangle<V: Vector<W>, const W: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>) {
    let Call { pass, ref source, ref mut target, count, .. } = *call;
    let (h, [pitch, target_pitch], zero, half) =
        (pass.radix, pass.pitches, V::Real::zero(), V::Real::rounded(0.5));
    let ([read, written], weights) = ([source.len(), target.len()], pass.table.as_slice());
    let (n, m, floats) = (2 * h, weights.len(), W..=4 * MAX_LEN);
    assert!(floats.contains(&m) && floats.contains(&read) && floats.contains(&written));
    let end = |row: usize, at: usize, side: usize| if side == 0 { row + 2 + at } else { row + n - W - at };
    for row in 0..count {
        let (from, to, mut innermost) =
            (row * pitch, row * target_pitch, [Pairs(V::splat(proof, zero)); BOTH]);
        let (re, im, last) = moa!(#![inline] source: <{read}>; (source[from], source[{ from + 1 }], source[{ from + pitch - 2 }]));
        // The innermost vectors overlap those before, and so are read first and written last.
        moa! {
            #![inline]
            #![allow(scatter)]
            use {numbers, stored};
            source: <{read}>, target: <{written}>, weights: <{m}>, innermost: <BOTH>;
            fn ends(floats, row, at) = (W windows floats)[map@<0 0 1>(end, row, at, iota(BOTH))];
            fn untangling(at) =
                call@<1 0>(untangled, <BOTH>, numbers(proof, ends(source, from, at)), numbers(proof, (W windows weights)[at]));
            let others = W * iota({ (m - 1) / W });
            innermost = untangling({ m - W });
            ends(target, to, others) = stored(untangling(others));
            ends(target, to, { m - W }) = stored(innermost)
        }
        if pitch < target_pitch {
            moa! {
                #![inline]
                target: <{written}>;
                target[to..to + 2] = <(re + im) zero>;
                target[to + n..to + n + 2] = <(re - im) zero>
            }
        } else {
            moa!(#![inline] target: <{written}>; target[to..to + 2] = half * <(re + last) (re - last)>);
        }
    }
}

#[cfg_attr(inlined_fft, inline(always))]
fn untangled<V: Arithmetic>([z, mirror]: [Pairs<V>; 2], weights: Pairs<V>) -> [Pairs<V>; 2] {
    let r = mirror.reversed().conj();
    let t = (z - r) * weights;
    [r + t, (z - t).conj().reversed()]
}

/// From the first bins of `n` real samples, to `re − im` of all of them, which is their Hartley transform. `n` is odd, and is the radix.
#[cfg_attr(inlined_fft, inline(always))]
pub fn unfold<V: Vector<W>, const W: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>) {
    let Call { pass, ref source, ref mut target, count, .. } = *call;
    let (n, h) = (bounded(pass.radix, 2 * W), pass.radix / 2);
    for row in 0..count {
        let (from, to, start) = (row * (n + 1), row * n, |vector: usize| (vector * W).min(h - W));
        let neighbour = |vector: usize, side: usize| from + 2 + 2 * start(vector) + side * W;
        let end = |vector: usize, side: usize| {
            if side == 0 { to + 1 + start(vector) } else { to + n - W - start(vector) }
        };
        moa! {
            #![inline]
            #![allow(scatter)]
            use loaded;
            source: <{bounded(source.len(), 2 * W)}>, target: <{bounded(target.len(), 2 * W)}>;
            let vectors = iota({ h.div_ceil(W) });
            let bins = loaded(proof, (W windows source)[vectors outer(neighbour) iota(BOTH)]);
            (W windows target)[vectors outer(end) iota(BOTH)] = call@<0>(V::to_array, <W>, call@<1>(unfolded, <BOTH>, bins));
            target[to] = source[from]
        }
    }
}

#[cfg_attr(inlined_fft, inline(always))]
fn unfolded<V: Arithmetic>([first, second]: [V; 2]) -> [V; 2] {
    let (re, im) = first.deinterleave(second);
    [re - im, (re + im).picked(re, const { &Picks::of::<V>(Rule::Reverse(1)) })]
}
