//! Complex numbers as the caller has them, in one vector, and what they share with [`Lanes`].

use core::ops::{Add, Mul, Neg, Sub};

use num_traits::One;

use super::{Arithmetic, Lanes, Real, Vector, operators, shuffled, zipped_place};
use crate::support::pointer::Length;
use crate::support::scalars::unrolled_array;
use crate::{Complex, Element};

/// Complex numbers in vectors, with the arithmetic of a butterfly.
pub(crate) trait Packed:
    Element
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<Complex<Self::Real>, Output = Self>
{
    type Real: Real;

    /// Runs `work` in a function that is compiled for these vectors.
    fn compile<R>(self, work: impl FnOnce() -> R) -> R;

    fn scaled(self, factor: Self::Real) -> Self;

    /// `self · factor + term`
    fn scale_add(self, factor: Self::Real, term: Self) -> Self;

    fn times_minus_i(self) -> Self;

    /// `self ∓ i·other`
    #[cfg_attr(inlined, inline(always))]
    fn crossed(self, other: Self) -> [Self; 2] {
        [self + other.times_minus_i(), self - other.times_minus_i()]
    }
}

impl<V: Arithmetic> Packed for Lanes<V> {
    type Real = V::Real;

    #[inline(always)]
    fn compile<R>(self, work: impl FnOnce() -> R) -> R {
        V::compile(self.re.proof(), work)
    }

    #[cfg_attr(inlined, inline(always))]
    fn scaled(self, factor: V::Real) -> Self {
        self.stretched(factor, factor)
    }

    #[cfg_attr(inlined, inline(always))]
    fn scale_add(self, factor: V::Real, term: Self) -> Self {
        let factor = self.splat(factor);
        Lanes { re: self.re.mul_add(factor, term.re), im: self.im.mul_add(factor, term.im) }
    }

    #[cfg_attr(inlined, inline(always))]
    fn times_minus_i(self) -> Self {
        Lanes { re: self.im, im: -self.re }
    }
}

/// Each real part is beside its imaginary part. A product then needs a shuffle, but a butterfly only half the registers.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<V>(pub V);

#[diagnostic::do_not_recommend]
impl<V: Arithmetic> Element for Pairs<V> {}

impl<V: Arithmetic> Pairs<V> {
    #[cfg_attr(inlined, inline(always))]
    fn splat(self, re: V::Real, im: V::Real) -> V {
        V::splat(self.0.proof(), re).zip(V::splat(self.0.proof(), im)).0
    }

    /// Exchanges the parts of each number. The compiler makes this one shuffle.
    #[cfg_attr(inlined, inline(always))]
    fn swapped(self) -> V {
        let (re, im) = self.0.unzip(self.0);
        im.zip(re).0
    }

    /// Multiplies each part by its own factor.
    #[cfg_attr(inlined, inline(always))]
    pub fn stretched(self, re: V::Real, im: V::Real) -> Self {
        Pairs(self.0 * self.splat(re, im))
    }

    /// Gives the first real parts of all the items, then their imaginary parts, and so on. The lanes are in the order
    /// of [`zipped_place`], so each two of these are the parts of [`Lanes`].
    #[cfg_attr(inlined, inline(always))]
    pub fn transposed<const W: usize>(square: [Self; W]) -> [V; W]
    where
        V: Vector<W>,
    {
        shuffled::<V, W>(unrolled_array(
            Length,
            #[inline(always)]
            |at| square[zipped_place::<V::Real>(W, at as usize)].0,
        ))
    }
}

impl<V: Arithmetic> Packed for Pairs<V> {
    type Real = V::Real;

    #[inline(always)]
    fn compile<R>(self, work: impl FnOnce() -> R) -> R {
        V::compile(self.0.proof(), work)
    }

    #[cfg_attr(inlined, inline(always))]
    fn scaled(self, factor: V::Real) -> Self {
        Pairs(self.0 * V::splat(self.0.proof(), factor))
    }

    #[cfg_attr(inlined, inline(always))]
    fn scale_add(self, factor: V::Real, term: Self) -> Self {
        Pairs(self.0.mul_add(V::splat(self.0.proof(), factor), term.0))
    }

    #[cfg_attr(inlined, inline(always))]
    fn times_minus_i(self) -> Self {
        Pairs(self.swapped()).stretched(V::Real::one(), -V::Real::one())
    }

    #[cfg_attr(inlined, inline(always))]
    fn crossed(self, other: Self) -> [Self; 2] {
        let (swapped, signs) = (other.swapped(), self.splat(V::Real::one(), -V::Real::one()));
        [Pairs(swapped.mul_add(signs, self.0)), Pairs((-swapped).mul_add(signs, self.0))]
    }
}

operators! {
    Pairs;
    Add<Self> add |x, y| Pairs(x.0 + y.0);
    Sub<Self> sub |x, y| Pairs(x.0 - y.0);
    Mul<Complex<T>> mul |x, y| Pairs(x.swapped().mul_add(x.splat(-y.im, y.im), x.scaled(y.re).0));
}

impl<V: Arithmetic> Neg for Pairs<V> {
    type Output = Self;

    #[cfg_attr(inlined, inline(always))]
    fn neg(self) -> Self {
        Pairs(-self.0)
    }
}
