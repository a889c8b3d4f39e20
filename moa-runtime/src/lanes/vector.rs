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

/// Lane `j` of vector `i` becomes lane `i` of vector `j`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn transposed<V: Vector<W>, const W: usize>(mut square: [V; W]) -> [V; W] {
    macro_rules! for_each_pair {
        ($before:ident, $($at:literal)*) => {$(
            if const { $at < W / 2 } {
                (square[2 * $at % W], square[(2 * $at + 1) % W]) = $before[$at % W].interleave($before[($at + W / 2) % W]);
            }
        )*};
    }
    // Each perfect shuffle rotates the bits of a float's position by one.
    macro_rules! shuffle_if_wider_than {
        ($($width:literal)*) => {$(
            if const { W > $width } {
                let before = square;
                for_each_pair!(before, 0 1 2 3 4 5 6 7);
            }
        )*};
    }
    shuffle_if_wider_than!(1 2 4 8);
    square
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
