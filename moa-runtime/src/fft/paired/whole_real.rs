//! Real signals that are one butterfly. An even length `R` takes one of half that, `H`, and has `M` bins.

use num_traits::Zero;

use super::shuffles::{by_columns, by_rows};
use super::views::{numbers, scaled, stored};
use super::{Call, bounded};
use crate::Complex;
use crate::fft::formulas::moa;
use crate::fft::passes::{Butterfly, Form, Radices, dft, root};
use crate::simd::lanes::{Arithmetic, Pairs, Precision, Vector};

/// `(1 − i·exp(−2πi·k/R)) / 2`, as in [`untangle`](super::pointwise::untangle).
#[cfg_attr(inlined_fft, inline(always))]
fn weight<V: Arithmetic, const R: usize>(k: usize) -> Complex<V::Real> {
    let (root, half) = (root::<V::Real, R>(k), V::Real::rounded(0.5));
    Complex::new(half + half * root.im, -half * root.re)
}

/// What untangling makes of a number and its mirror image: the one in the lower half, or the other.
#[cfg_attr(inlined_fft, inline(always))]
fn untangled<V: Arithmetic>([z, mirror]: [Pairs<V>; 2], weight: Complex<V::Real>, is_low: bool) -> Pairs<V> {
    let r = mirror.conj();
    let t = (z - r) * weight;
    if is_low { r + t } else { (z - t).conj() }
}

#[cfg_attr(inlined_fft, inline(always))]
fn to_bins<V: Arithmetic, const R: usize, const H: usize, const M: usize>(
    form: &Form<V::Real>,
    x: [Pairs<V>; H],
) -> [Pairs<V>; M]
where
    Radices: Butterfly<H>,
{
    let z = dft(scaled(form, x));
    let mut bins = [untangled([z[0]; 2], weight::<V, R>(0), false); M];
    moa! {
        #![inline]
        bins: <H> = bins[..H];
        bins = map(|k| {
            let low = k.min(H - k);
            untangled([z[low], z[(H - low) % H]], weight::<V, R>(low), k == low)
        }, iota(H))
    }
    bins
}

/// The inverse transform has at `j` what the forward one has at `−j`, so it is given the numbers in that order.
#[cfg_attr(inlined_fft, inline(always))]
fn to_samples<V: Arithmetic, const R: usize, const H: usize, const M: usize>(
    form: &Form<V::Real>,
    mut bins: [Pairs<V>; M],
) -> [Pairs<V>; H]
where
    Radices: Butterfly<H>,
{
    (bins[0], bins[H]) = (bins[0].real_parts(), bins[H].real_parts());
    let mut z = [bins[0]; H];
    moa! {
        #![inline]
        z: <H>;
        z = map(|j| {
            let k = (H - j) % H;
            let low = k.min(H - k);
            let half = untangled([bins[low], bins[H - low]], weight::<V, R>(low).conj(), k == low);
            half + half
        }, iota(H))
    }
    scaled(form, dft(z))
}

/// A kernel for rows, with a number to a vector; and one in which each place in a vector takes a row, whose count is
/// that of the groups which fill one.
macro_rules! even {
    ($($single:ident, $abreast:ident: $from:ident to $to:ident by $transform:ident;)*) => {$(
        #[cfg_attr(inlined_fft, inline(always))]
        pub fn $single<V: Vector<W>, const W: usize, const R: usize, const H: usize, const M: usize>(
            proof: V::Proof,
            call: &mut Call<'_, V::Real>,
        ) where
            Radices: Butterfly<H>,
        {
            let Call { ref source, ref mut target, count, forms: [_, to], .. } = *call;
            moa! {
                #![inline]
                source: <{bounded(count, 1)} $from 2>, target: <{count} $to 2>;
                let x = call@<0 1>(Pairs::<V>::repeated, <>, proof, source);
                target = call@<0>(Pairs::first, <2>, call@<1>(|x| $transform::<V, R, H, M>(to, x), <$to>, x))
            }
        }

        #[cfg_attr(inlined_fft, inline(always))]
        pub fn $abreast<V: Vector<W>, const W: usize, const R: usize, const H: usize, const M: usize>(
            proof: V::Proof,
            call: &mut Call<'_, V::Real>,
        ) where
            Radices: Butterfly<H>,
        {
            let Call { ref source, ref mut target, count, forms: [_, to], .. } = *call;
            moa! {
                #![inline]
                use {numbers, stored};
                source: <{bounded(count, 1)} $from W>, target: <{count} $to W>;
                target = stored(call@<1>(
                    |x| by_columns::<V, W, $to>($transform::<V, R, H, M>(to, by_rows::<V, W, $from>(x))), <$to>, numbers(proof, source)))
            }
        }
    )*};
}
even! {
    even, even_abreast: H to M by to_bins;
    inverse_even, inverse_even_abreast: M to H by to_samples;
}

/// Rows of an odd length, as complex numbers.
#[cfg_attr(inlined_fft, inline(always))]
pub fn odd<V: Vector<W>, const W: usize, const R: usize, const M: usize>(
    proof: V::Proof,
    call: &mut Call<'_, V::Real>,
) where
    Radices: Butterfly<R>,
{
    let (count, Call { source, target, forms: [_, to], .. }) = (bounded(call.count, 1), call);
    moa! {
        #![inline]
        source: <{count} R>, target: <{count} M 2>;
        let x = map(|re| Pairs::<V>::repeated(proof, [re, V::Real::zero()]), source);
        let bins = call@<1>(|y| scaled::<V, M>(to, y), <M>, M take@<0 1> call@<1>(dft, <R>, x));
        target = call@<0>(Pairs::first, <2>, bins)
    }
}

/// The inverse of that: the real parts of the forward transform of the conjugates of all `R` bins.
#[cfg_attr(inlined_fft, inline(always))]
pub fn inverse_odd<V: Vector<W>, const W: usize, const R: usize, const M: usize>(
    proof: V::Proof,
    call: &mut Call<'_, V::Real>,
) where
    Radices: Butterfly<R>,
{
    let (count, Call { source, target, forms: [_, to], .. }) = (bounded(call.count, 1), call);
    moa! {
        #![inline]
        source: <{count} M 2>, target: <{count} R>;
        let x = call@<2 0>@<2 1>(|bins, k| conjugate_bin::<V, R, M>(proof, &bins, k), <>, source, iota(R));
        target = map(|y: Pairs<V>| y.first()[0], call@<1>(|x| scaled(to, dft(x)), <R>, x))
    }
}

#[cfg_attr(inlined_fft, inline(always))]
fn conjugate_bin<V: Arithmetic, const R: usize, const M: usize>(
    proof: V::Proof,
    bins: &[[V::Real; 2]; M],
    k: usize,
) -> Pairs<V> {
    match k {
        0 => Pairs::repeated(proof, [bins[k][0], V::Real::zero()]),
        _ if k < M => Pairs::repeated(proof, bins[k]).conj(),
        _ => Pairs::repeated(proof, bins[R - k]),
    }
}
