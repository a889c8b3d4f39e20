//! SIMD vectors of floats, with a single float as the narrowest.

use core::ops::{Add, Mul, Neg, Sub};

use fearless_simd::{ExtractToken, Simd, SimdBase, SimdFloat, f32x4, f32x8, f32x16, f64x2, f64x4, f64x8};

use super::Real;

/// What does not depend on the number of lanes.
pub trait Arithmetic:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    type Real: Real;
    /// Shows that the CPU has the instructions.
    type Proof: Copy + Send + Sync;

    /// Runs `work` in a function that is compiled for those instructions.
    fn compile<R>(proof: Self::Proof, work: impl FnOnce() -> R) -> R;

    fn proof(self) -> Self::Proof;

    fn splat(proof: Self::Proof, value: Self::Real) -> Self;

    /// `self · factor + term`, in one rounding where the CPU can.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    /// The lanes of both, taken in turn.
    fn interleave(self, other: Self) -> (Self, Self);

    /// The even lanes of both, and the odd ones.
    fn deinterleave(self, other: Self) -> (Self, Self);
}

/// A vector of `W` floats.
pub trait Vector<const W: usize>: Arithmetic {
    fn from_array(proof: Self::Proof, lanes: [Self::Real; W]) -> Self;

    fn to_array(self) -> [Self::Real; W];
}

/// Repeats a step once for each bit of `R`, with the pairs written out so that they stay in registers.
macro_rules! for_each_bit_and_pair {
    ($vectors:ident, |$before:ident, $at:ident| $step:expr) => {
        for_each_bit_and_pair!(@bits $vectors, $before, $at, $step, 1 2 4 8)
    };
    (@bits $vectors:ident, $before:ident, $at:ident, $step:expr, $($width:literal)*) => {$(
        if const { R > $width } {
            let $before = $vectors;
            for_each_bit_and_pair!(@pairs $at, $step, 0 1 2 3 4 5 6 7);
        }
    )*};
    (@pairs $at:ident, $step:expr, $($pair:literal)*) => {$(
        if const { $pair < R / 2 } {
            let $at: usize = $pair % R;
            $step;
        }
    )*};
}

/// Rotates the bits of each float's position left, until the vector's number is the low bits of the lane.
/// With as many vectors as lanes, that is a transpose.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn shuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    for_each_bit_and_pair!(vectors, |before, at| {
        (vectors[2 * at % R], vectors[(2 * at + 1) % R]) = before[at].interleave(before[(at + R / 2) % R])
    });
    vectors
}

/// The inverse of [`shuffled`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unshuffled<V: Arithmetic, const R: usize>(mut vectors: [V; R]) -> [V; R] {
    for_each_bit_and_pair!(vectors, |before, at| {
        (vectors[at], vectors[(at + R / 2) % R]) = before[2 * at % R].deinterleave(before[(2 * at + 1) % R])
    });
    vectors
}

/// One lane.
#[derive(Clone, Copy)]
pub struct Single<T>(T);

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<T: Real> $trait for Single<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Single(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl<T: Real> Neg for Single<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Single(-self.0)
    }
}

impl<T: Real> Arithmetic for Single<T> {
    type Real = T;
    type Proof = ();

    #[inline(never)]
    fn compile<R>((): (), work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn proof(self) {}

    #[inline(always)]
    fn splat((): (), value: T) -> Self {
        Single(value)
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (self, other)
    }

    #[inline(always)]
    fn deinterleave(self, other: Self) -> (Self, Self) {
        (self, other)
    }
}

impl<T: Real> Vector<1> for Single<T> {
    #[inline(always)]
    fn from_array((): (), [value]: [T; 1]) -> Self {
        Single(value)
    }

    #[inline(always)]
    fn to_array(self) -> [T; 1] {
        [self.0]
    }
}

macro_rules! vectors {
    ($($vector:ident: [$real:ty; $width:literal],)*) => {$(
        impl<S: Simd> Arithmetic for $vector<S> {
            type Real = $real;
            type Proof = S;

            #[inline(always)]
            fn compile<R>(proof: S, work: impl FnOnce() -> R) -> R {
                proof.vectorize(work)
            }

            #[inline(always)]
            fn proof(self) -> S {
                self.token()
            }

            #[inline(always)]
            fn splat(proof: S, value: $real) -> Self {
                SimdBase::splat(proof, value)
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                SimdFloat::mul_add(self, factor, term)
            }

            #[inline(always)]
            fn interleave(self, other: Self) -> (Self, Self) {
                SimdBase::interleave(self, other)
            }

            #[inline(always)]
            fn deinterleave(self, other: Self) -> (Self, Self) {
                SimdBase::deinterleave(self, other)
            }
        }

        impl<S: Simd> Vector<$width> for $vector<S> {
            #[inline(always)]
            fn from_array(proof: S, lanes: [$real; $width]) -> Self {
                SimdBase::load_array(proof, lanes)
            }

            #[inline(always)]
            fn to_array(self) -> [$real; $width] {
                SimdBase::to_array(self)
            }
        }
    )*};
}
vectors! {
    f32x4: [f32; 4],
    f32x8: [f32; 8],
    f32x16: [f32; 16],
    f64x2: [f64; 2],
    f64x4: [f64; 4],
    f64x8: [f64; 8],
}
