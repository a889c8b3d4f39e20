//! Complex numbers as the caller has them, in one vector, and what they share with [`Lanes`].

use core::ops::{Add, Mul, Neg, Sub};

use num_traits::One;

use super::{Arithmetic, Lanes, Picks, Real, Rule, Vector, operators, shuffled, zipped_place};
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
    /// The registers that one takes.
    const VECTORS: usize;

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
    const VECTORS: usize = 2;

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
        V::pair(self.0.proof(), [re, im])
    }

    /// Multiplies each part by its own factor.
    #[cfg_attr(inlined, inline(always))]
    pub fn stretched(self, re: V::Real, im: V::Real) -> Self {
        Pairs(self.0 * self.splat(re, im))
    }

    /// One number in every place.
    #[cfg_attr(inlined, inline(always))]
    pub fn repeated(proof: V::Proof, parts: [V::Real; 2]) -> Self {
        Pairs(V::pair(proof, parts))
    }

    /// The parts of the first number.
    #[cfg_attr(inlined, inline(always))]
    pub fn first<const W: usize>(self) -> [V::Real; 2]
    where
        V: Vector<W>,
    {
        let floats = self.0.to_array();
        [floats[0], floats[1]]
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn to_array<const W: usize>(self) -> [V::Real; W]
    where
        V: Vector<W>,
    {
        self.0.to_array()
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn conj(self) -> Self {
        self.stretched(V::Real::one(), -V::Real::one())
    }

    /// With zeros for the imaginary parts, even those that are not finite.
    #[cfg_attr(inlined, inline(always))]
    pub fn real_parts(self) -> Self {
        Pairs(self.0.unzip(self.0).0.zip(V::splat(self.0.proof(), num_traits::zero())).0)
    }

    /// The numbers from the last to the first.
    #[cfg_attr(inlined, inline(always))]
    pub fn reversed(self) -> Self {
        Pairs(self.0.picked(self.0, const { &Picks::of::<V>(Rule::Reverse(2)) }))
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
    const VECTORS: usize = 1;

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
        Pairs(self.0.swapped()).stretched(V::Real::one(), -V::Real::one())
    }

    #[cfg_attr(inlined, inline(always))]
    fn crossed(self, other: Self) -> [Self; 2] {
        let (swapped, signs) = (other.0.swapped(), self.splat(V::Real::one(), -V::Real::one()));
        [Pairs(swapped.mul_add(signs, self.0)), Pairs((-swapped).mul_add(signs, self.0))]
    }
}

operators! {
    Pairs;
    Add<Self> add |x, y| Pairs(x.0 + y.0);
    Sub<Self> sub |x, y| Pairs(x.0 - y.0);
    Mul<Self> mul |x, y| Pairs(x.0.complex_product(y.0));
    Mul<Complex<T>> mul |x, y| Pairs(x.0.swapped().mul_add(x.splat(-y.im, y.im), x.scaled(y.re).0));
}

impl<V: Arithmetic> Neg for Pairs<V> {
    type Output = Self;

    #[cfg_attr(inlined, inline(always))]
    fn neg(self) -> Self {
        Pairs(-self.0)
    }
}
