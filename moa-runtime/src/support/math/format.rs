//! What the functions need of `f32` and `f64`. Each step has a vector instruction on every level.

use core::num::Wrapping;
use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Shl, Shr, Sub};

use super::constants::{Constants, DOUBLE, SINGLE};

pub trait Format:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    /// It is unsigned, since only AVX-512 has a signed shift of 64 bits.
    type Bits: Copy
        + Add<Output = Self::Bits>
        + Sub<Output = Self::Bits>
        + BitAnd<Output = Self::Bits>
        + BitOr<Output = Self::Bits>
        + BitXor<Output = Self::Bits>
        + Shl<usize, Output = Self::Bits>
        + Shr<usize, Output = Self::Bits>;

    const WIDTH: usize = 8 * size_of::<Self>();
    const FRACTION_BITS: usize;
    const BIAS: f64;
    /// A sum with this is rounded to an integer, which its low bits then hold. A cast would saturate, lane by lane.
    const SHIFTER: f64 = (3_u64 << (Self::FRACTION_BITS - 1)) as f64;
    const LEAST_NORMAL: Self;
    const CONSTANTS: &Constants<Self>;

    fn of(value: f64) -> Self;
    fn widened(self) -> f64;
    fn low_bits(value: u64) -> Self::Bits;
    fn bits(self) -> Self::Bits;
    fn of_bits(bits: Self::Bits) -> Self;
    fn abs(self) -> Self;
    fn copysign(self, sign: Self) -> Self;

    /// The lesser, or `self` if that is a NaN.
    #[cfg_attr(inlined, inline(always))]
    fn at_most(self, most: Self) -> Self {
        if most < self { most } else { self }
    }

    /// The greater, or `self` if that is a NaN.
    #[cfg_attr(inlined, inline(always))]
    fn at_least(self, least: Self) -> Self {
        if least > self { least } else { self }
    }

    /// The power of two whose biased exponent is in the low bits.
    #[cfg_attr(inlined, inline(always))]
    fn power_of_two(exponent: Self::Bits) -> Self {
        Self::of_bits(exponent << Self::FRACTION_BITS)
    }
}

macro_rules! formats {
    ($($real:ident: $bits:ty, $constants:ident;)*) => {$(
        impl Format for $real {
            type Bits = Wrapping<$bits>;

            const FRACTION_BITS: usize = $real::MANTISSA_DIGITS as usize - 1;
            const BIAS: f64 = ($real::MAX_EXP - 1) as f64;
            const LEAST_NORMAL: Self = $real::MIN_POSITIVE;
            const CONSTANTS: &Constants<Self> = &$constants;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as _
            }

            #[inline(always)]
            fn widened(self) -> f64 {
                self as _
            }

            #[inline(always)]
            fn low_bits(value: u64) -> Self::Bits {
                Wrapping(value as _)
            }

            #[inline(always)]
            fn bits(self) -> Self::Bits {
                Wrapping(self.to_bits())
            }

            #[inline(always)]
            fn of_bits(bits: Self::Bits) -> Self {
                $real::from_bits(bits.0)
            }

            #[inline(always)]
            fn abs(self) -> Self {
                $real::abs(self)
            }

            #[inline(always)]
            fn copysign(self, sign: Self) -> Self {
                $real::copysign(self, sign)
            }
        }
    )*};
}
formats! {
    f32: u32, SINGLE;
    f64: u64, DOUBLE;
}
