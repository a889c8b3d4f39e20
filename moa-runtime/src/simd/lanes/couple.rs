//! Two plain floats as a vector, so that a kernel on [`Pairs`](super::Pairs) also runs without SIMD.

use core::ops::{Add, Mul, Neg, Sub};

use super::vector::{Anywhere, Arithmetic, Single, Vector};
use super::{Picks, Real};
use crate::Element;

#[derive(Clone, Copy)]
pub struct Couple<T>([T; 2]);

#[diagnostic::do_not_recommend]
impl<T: Real> Element for Couple<T> {}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<T: Real> $trait for Couple<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Couple([self.0[0].$method(other.0[0]), self.0[1].$method(other.0[1])])
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl<T: Real> Neg for Couple<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Couple([-self.0[0], -self.0[1]])
    }
}

impl<T: Real> Arithmetic for Couple<T> {
    type Real = T;
    type Proof = Anywhere;

    #[inline(always)]
    fn compile<R>(proof: Anywhere, work: impl FnOnce() -> R) -> R {
        Single::<T>::compile(proof, work)
    }

    #[inline(always)]
    fn proof(self) -> Anywhere {
        Anywhere
    }

    #[inline(always)]
    fn splat(_: Anywhere, value: T) -> Self {
        Couple([value; 2])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (Couple([self.0[0], other.0[0]]), Couple([self.0[1], other.0[1]]))
    }

    #[inline(always)]
    fn deinterleave(self, other: Self) -> (Self, Self) {
        self.interleave(other)
    }

    #[inline(always)]
    fn picked(self, other: Self, picks: &Picks) -> Self {
        Couple(picks.among([self.0, other.0]))
    }
}

impl<T: Real> Vector<2> for Couple<T> {
    #[inline(always)]
    fn from_array(_: Anywhere, lanes: [T; 2]) -> Self {
        Couple(lanes)
    }

    #[inline(always)]
    fn to_array(self) -> [T; 2] {
        self.0
    }
}
