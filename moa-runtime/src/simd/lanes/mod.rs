//! Complex numbers in SIMD lanes, as elements of `moa!`. A kernel written once runs on any width of them.

mod couple;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod pairs;
mod picks;
mod real;
mod shuffle;
mod vector;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86;

use core::mem::transmute_copy;
use core::ops::{Add, Mul, Neg, Sub};

pub(crate) use self::couple::Couple;
pub(crate) use self::pairs::{Packed, Pairs};
pub(crate) use self::picks::{Picks, Rule};
pub use self::real::Real;
pub(crate) use self::real::{Job, Precision, Width, on_lanes, rounded};
pub(crate) use self::shuffle::{shuffled, unshuffled, zipped_place};
pub(crate) use self::vector::{Anywhere, Arithmetic, Vector};
use crate::support::pointer::Length;
use crate::support::scalars::unrolled_array;
use crate::{Complex, Element};

/// The size of the widest vector.
pub(crate) const VECTOR_BYTES: usize = 64;
/// The most lanes of any vector.
pub(crate) const WIDEST: usize = VECTOR_BYTES / size_of::<f32>();

/// Complex numbers with their real parts in one vector and their imaginary parts in another, so that
/// arithmetic needs no shuffle.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<V> {
    pub re: V,
    pub im: V,
}

#[diagnostic::do_not_recommend]
impl<V: Arithmetic> Element for Lanes<V> {}

impl<V: Arithmetic> Lanes<V> {
    /// Takes the memory of `W` complex numbers as it lies: first `W` floats, and then `W` more.
    #[cfg_attr(inlined, inline(always))]
    pub fn from_memory<const W: usize>(proof: V::Proof, memory: [Complex<V::Real>; W]) -> Self
    where
        V: Vector<W>,
    {
        // SAFETY: `Complex` has a C layout, so both types are `2·W` floats.
        Self::from_parts(proof, unsafe { transmute_copy(&memory) })
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn from_parts<const W: usize>(proof: V::Proof, [re, im]: [[V::Real; W]; 2]) -> Self
    where
        V: Vector<W>,
    {
        Lanes { re: V::from_array(proof, re), im: V::from_array(proof, im) }
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn to_parts<const W: usize>(self) -> [[V::Real; W]; 2]
    where
        V: Vector<W>,
    {
        [self.re.to_array(), self.im.to_array()]
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn to_memory<const W: usize>(self) -> [Complex<V::Real>; W]
    where
        V: Vector<W>,
    {
        // SAFETY: `Complex` has a C layout, so both types are `2·W` floats.
        unsafe { transmute_copy(&self.to_parts()) }
    }

    /// Sorts out the parts of ordinary complex numbers that were taken from memory. The lanes are then in the
    /// order of [`zipped_place`].
    #[cfg_attr(inlined, inline(always))]
    pub fn split(self) -> Self {
        let (re, im) = self.re.unzip(self.im);
        Lanes { re, im }
    }

    /// The inverse of [`Self::split`].
    #[cfg_attr(inlined, inline(always))]
    pub fn joined(self) -> Self {
        let (re, im) = self.re.zip(self.im);
        Lanes { re, im }
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn splat(self, value: V::Real) -> V {
        V::splat(self.re.proof(), value)
    }

    /// Multiplies each part by its own factor.
    #[cfg_attr(inlined, inline(always))]
    pub fn stretched(self, re: V::Real, im: V::Real) -> Self {
        Lanes { re: self.re * self.splat(re), im: self.im * self.splat(im) }
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn zero(proof: V::Proof) -> Self {
        let zero = V::splat(proof, num_traits::zero());
        Lanes { re: zero, im: zero }
    }

    #[cfg_attr(inlined, inline(always))]
    pub fn conj(self) -> Self {
        Lanes { re: self.re, im: -self.im }
    }

    /// `self · factor + term`
    #[cfg_attr(inlined, inline(always))]
    pub fn mul_add(self, factor: Complex<V::Real>, term: Self) -> Self {
        Lanes { re: -self.im, im: self.re }.scale_add(factor.im, self.scale_add(factor.re, term))
    }

    /// Number `j` of item `i` becomes number `i` of item `j`, with lanes in the order that [`Self::split`] gives.
    #[cfg_attr(inlined, inline(always))]
    pub fn transposed<const W: usize>(square: [Self; W]) -> [Self; W]
    where
        V: Vector<W>,
    {
        let place = |at: i64| zipped_place::<V::Real>(W, at as usize);
        let re = shuffled::<V, W>(unrolled_array(
            Length,
            #[inline(always)]
            |at| square[place(at)].re,
        ));
        let im = shuffled::<V, W>(unrolled_array(
            Length,
            #[inline(always)]
            |at| square[place(at)].im,
        ));
        unrolled_array(
            Length,
            #[inline(always)]
            |at| Lanes { re: re[place(at)], im: im[place(at)] },
        )
    }
}

macro_rules! operators {
    ($numbers:ident; $($trait:ident<$other:ty> $method:ident |$x:ident, $y:ident| $result:expr;)*) => {$(
        impl<T: Real, V: Arithmetic<Real = T>> $trait<$other> for $numbers<V> {
            type Output = Self;

            #[cfg_attr(inlined, inline(always))]
            fn $method(self, $y: $other) -> Self {
                let $x = self;
                $result
            }
        }
    )*};
}
use operators;

operators! {
    Lanes;
    Add<Self> add |x, y| Lanes { re: x.re + y.re, im: x.im + y.im };
    Sub<Self> sub |x, y| Lanes { re: x.re - y.re, im: x.im - y.im };
    // A negated product would have LLVM keep the negated root in a register too.
    Mul<Self> mul |x, y| Lanes { re: (-x.im).mul_add(y.im, x.re * y.re), im: x.re.mul_add(y.im, x.im * y.re) };
    Mul<Complex<T>> mul |x, y| x * Lanes { re: x.splat(y.re), im: x.splat(y.im) };
}

impl<V: Arithmetic> Neg for Lanes<V> {
    type Output = Self;

    #[cfg_attr(inlined, inline(always))]
    fn neg(self) -> Self {
        Lanes { re: -self.re, im: -self.im }
    }
}
