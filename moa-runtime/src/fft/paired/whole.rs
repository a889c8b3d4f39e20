//! Complex signals that are one butterfly. All of a signal is read before any is written, so these may work in place.

use super::shuffles::{by_columns, by_rows};
use super::views::{numbers, scaled, stored};
use super::{Call, bounded};
use crate::fft::formulas::moa;
use crate::fft::passes::{Butterfly, Radices, dft};
use crate::simd::lanes::{Pairs, Vector};

/// One signal, with a number to a vector.
#[cfg_attr(inlined_fft, inline(always))]
pub fn single<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>)
where
    Radices: Butterfly<R>,
{
    let Call { ref source, ref mut target, forms: [from, to], .. } = *call;
    moa! {
        #![inline]
        source, target: <R 2>;
        let x = call@<0 1>(Pairs::<V>::repeated, <>, proof, source);
        target = call@<0>(Pairs::first, <2>, call(|x| scaled(to, dft(scaled(from, x))), <R>, x))
    }
}

/// Each place in a vector takes a signal. The count is that of the groups which fill one.
#[cfg_attr(inlined_fft, inline(always))]
pub fn abreast<V: Vector<W>, const W: usize, const R: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>)
where
    Radices: Butterfly<R>,
{
    let Call { ref source, ref mut target, count, forms: [from, to], .. } = *call;
    moa! {
        #![inline]
        use {numbers, stored};
        source, target: <{bounded(count, 1)} R W>;
        target = stored(call@<1>(
            |x| by_columns::<V, W, R>(scaled(to, dft(by_rows::<V, W, R>(scaled(from, x))))), <R>, numbers(proof, source)))
    }
}
