//! SIMD vectors of floats, with a single float as the narrowest.

use core::ops::{Add, Mul, Neg, Sub};

use super::Real;
use crate::Element;

/// What does not depend on the number of lanes.
pub trait Arithmetic:
    'static
    + Element
    + Send
    + Sync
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

    /// Like [`Self::interleave`], but each half by itself where that is quicker.
    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        self.interleave(other)
    }

    /// The inverse of that. It leaves the lanes in the order of [`zipped_place`](super::zipped_place).
    #[inline(always)]
    fn unzip(self, other: Self) -> (Self, Self) {
        self.deinterleave(other)
    }

    /// The first step of a transpose, of which [`Self::zip`] does the others.
    #[inline(always)]
    fn cross(self, other: Self) -> (Self, Self) {
        self.interleave(other)
    }
}

/// A vector of `W` floats.
pub trait Vector<const W: usize>: Arithmetic {
    fn from_array(proof: Self::Proof, lanes: [Self::Real; W]) -> Self;

    fn to_array(self) -> [Self::Real; W];
}

/// LLVM aligns a frame only for a variable that asks for it. Otherwise the registers that a butterfly spills
/// straddle cache lines, and take several times as long.
#[inline(always)]
pub(super) fn align_stack() {
    #[repr(align(64))]
    struct Line(#[expect(dead_code)] u8);
    const _: () = assert!(align_of::<Line>() == crate::simd::CACHE_LINE);
    core::hint::black_box(&mut core::mem::MaybeUninit::<Line>::uninit());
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

#[diagnostic::do_not_recommend]
impl<T: Real> Element for Single<T> {}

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
