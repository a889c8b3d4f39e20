//! Transforms by their defining sums, with the frequencies in the lanes, so that one kernel serves every length.
//!
//! For real samples, `x[j] ± x[n − j]` meet the two parts of one root, which halves the products. The real and the
//! imaginary parts of a complex signal are two such, with bins `a` and `b`. Then `a + i·b` is bin `k`, and
//! `conj(a − i·b)` is bin `n − k`.

use num_traits::{One, Zero};

use super::table::LONGEST_DIRECT;
use super::views::{loaded, scaled, stored};
use super::{Call, bounded};
use crate::Element;
use crate::fft::formulas::moa;
use crate::fft::passes::Form;
use crate::simd::lanes::{Arithmetic, Packed, Pairs, Vector};

/// For each of `P` parts, `G` vectors of bins, and bin 0.
#[derive(Clone, Copy)]
struct Sums<V, const G: usize, const P: usize> {
    bins: [[V; G]; P],
    totals: [V; P],
}

impl<V: Arithmetic, const G: usize, const P: usize> Element for Sums<V, G, P> {}

impl<V: Arithmetic, const G: usize, const P: usize> Sums<V, G, P> {
    #[cfg_attr(inlined_fft, inline(always))]
    fn new(proof: V::Proof, first: [V::Real; P]) -> Self {
        let (re, im) =
            (V::pair(proof, [first[0], V::Real::zero()]), V::pair(proof, [first[P - 1], V::Real::zero()]));
        let mut sums = Sums { bins: [[re; G]; P], totals: [re; P] };
        (sums.bins[P - 1], sums.totals[P - 1]) = ([im; G], im);
        sums
    }

    #[cfg_attr(inlined_fft, inline(always))]
    fn plus(mut self, (front, back, roots): ([V::Real; P], [V::Real; P], [V; G])) -> Self {
        let (proof, one) = (roots[0].proof(), V::Real::one());
        let signs = Pairs::<V>::repeated(proof, [one, -one]).0;
        moa! {
            #![inline]
            front, back: <P>, roots: <G>, bins: <P G> = self.bins, totals: <P> = self.totals;
            let folded = map(|front, back| V::splat(proof, back).mul_add(signs, V::splat(proof, front)), front, back);
            totals = totals + folded;
            bins = map@<0 1 1>(V::mul_add, folded, roots, bins)
        }
        self
    }

    /// Takes an element out of bin 0.
    #[cfg_attr(inlined_fft, inline(always))]
    fn without(mut self, element: [V::Real; P]) -> Self {
        let proof = self.totals[0].proof();
        moa!(#![inline] element: <P>, totals: <P> = self.totals; totals = totals - map(V::splat, proof, element));
        self
    }

    /// Bin 0, the `G` vectors of bins, and their mirror images. The `sign` is that of the signal's imaginary parts.
    #[cfg_attr(inlined_fft, inline(always))]
    fn finished<const W: usize>(self, sign: V::Real, form: &Form<V::Real>) -> (Pairs<V>, [[Pairs<V>; G]; 2])
    where
        V: Vector<W>,
    {
        let (proof, total) = (self.totals[0].proof(), Pairs(self.totals[0]).first()[0]);
        let im = if P == 1 { V::Real::zero() } else { sign * Pairs(self.totals[P - 1]).first()[0] };
        let first = Pairs::repeated(proof, [total, im]);
        let (mut front, mut back) = ([first; G], [first; G]);
        moa! {
            #![inline]
            a: <G> = self.bins[0], b: <G> = self.bins[P - 1];
            let both = call@<0 0>(Pairs::crossed, <2>, map(Pairs, a), map(Pairs, b).scaled(sign));
            front = if P == 1 { map(Pairs, a) } else { both[.., 1] };
            back = both[.., 0].conj().reversed()
        }
        (scaled(form, [first])[0], [scaled(form, front), scaled(form, back)])
    }
}

/// The first pass of any radix, whose elements have `P` parts: real samples, or complex numbers.
/// The last number of a place is where its `G` vectors begin among the floats of the bins from 1.
///
/// If those are all the bins, a signal of one column may be transformed in place.
#[cfg_attr(inlined_fft, inline(always))]
pub fn open<V: Vector<W>, const W: usize, const G: usize, const P: usize>(
    proof: V::Proof,
    call: &mut Call<'_, V::Real>,
) {
    let Call { pass, ref source, ref mut target, count, forms: [from, to] } = *call;
    let (n, pitch, table) = (pass.radix, bounded(pass.pitches[0], P), pass.table.as_slice());
    assert!((W..=LONGEST_DIRECT).contains(&n));
    let (h, [read, written]) = (n / 2, [bounded(source.len(), W), bounded(target.len(), W)]);
    let sign = if let Form::Callers(Some([_, sign])) = *from { sign } else { V::Real::one() };
    for &[column, row, roots, skipped] in pass.places(count) {
        let sums = moa! {
            #![inline]
            use loaded;
            source: <{read}>, roots: <{h} G W> = &table[roots as usize..][..h * (G * W)];
            let x = (P windows source)[column + pitch * iota(n)];
            let terms = call@<1 1 1>(|front, back, roots| (front, back, roots), <>, h take 1 drop x, h take rev(x), loaded(proof, roots));
            let sums = reduce(Sums::plus, call(|first| Sums::<V, G, P>::new(proof, first), <>, x[0]), terms);
            // The middle element of an even length was its own mirror image. Its roots are halved for that.
            call(|sums, middle| if n % 2 == 0 { Sums::without(sums, middle) } else { sums }, <>, sums, x[h])
        };
        let ((first, bins), row) = (sums.finished(sign, to), row as usize);
        let offset = |side: usize, vector: usize| {
            let start = (skipped as usize + vector * W).min(2 * h - W);
            if side == 0 { row + 2 + start } else { row + 2 * n - W - start }
        };
        moa! {
            #![inline]
            #![allow(scatter)]
            use stored;
            target: <{written}>, front: <G> = bins[0];
            target[row..row + 2] = call(Pairs::first, <2>, first);
            (W windows target)[map(offset, 0, iota(G))] = stored(front)
        }
        if const { P == 2 } {
            moa! {
                #![inline]
                #![allow(scatter)]
                use stored;
                target: <{written}>, back: <G> = bins[1];
                (W windows target)[map(offset, 1, iota(G))] = stored(back)
            }
        }
    }
}
