//! SIMD vectors of floats, with a single float as the narrowest.

use core::ops::{Add, Mul, Neg, Sub};

use super::{Picks, Real};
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
    type Proof: Element + Send + Sync;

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

    /// The floats of both that a rule picks. It is quick only if the rule is a constant.
    fn picked(self, other: Self, picks: &Picks) -> Self;

    /// Two floats in turn, as the parts of one number in every place.
    #[inline(always)]
    fn pair(proof: Self::Proof, [re, im]: [Self::Real; 2]) -> Self {
        Self::splat(proof, re).zip(Self::splat(proof, im)).0
    }

    /// Exchanges the parts of each number.
    #[inline(always)]
    fn swapped(self) -> Self {
        let (re, im) = self.unzip(self);
        im.zip(re).0
    }

    /// The complex product of each number.
    #[inline(always)]
    fn complex_product(self, other: Self) -> Self {
        let ((re, im), one) = (other.unzip(other), <Self::Real as num_traits::One>::one());
        self.mul_add(re.zip(re).0, self.swapped() * Self::pair(self.proof(), [-one, one]) * im.zip(im).0)
    }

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

/// The proof for what needs no instructions of its own.
#[derive(Clone, Copy)]
pub struct Anywhere;

#[diagnostic::do_not_recommend]
impl Element for Anywhere {}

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
    type Proof = Anywhere;

    #[inline(never)]
    fn compile<R>(_: Anywhere, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn proof(self) -> Anywhere {
        Anywhere
    }

    #[inline(always)]
    fn splat(_: Anywhere, value: T) -> Self {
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

    #[inline(always)]
    fn picked(self, other: Self, picks: &Picks) -> Self {
        Single(picks.among([[self.0], [other.0]])[0])
    }
}

impl<T: Real> Vector<1> for Single<T> {
    #[inline(always)]
    fn from_array(_: Anywhere, [value]: [T; 1]) -> Self {
        Single(value)
    }

    #[inline(always)]
    fn to_array(self) -> [T; 1] {
        [self.0]
    }
}
