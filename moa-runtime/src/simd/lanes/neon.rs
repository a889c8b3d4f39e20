//! The vectors of NEON.

use fearless_simd::{ExtractToken, Simd, SimdBase, SimdFloat};

use super::Picks;
use super::vector::{Arithmetic, Vector, align_stack};
use crate::Element;

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl Element for fearless_simd::Neon {}

macro_rules! vectors {
    ($($vector:ident: [$real:ty; $width:literal];)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<S: Simd> Element for fearless_simd::$vector<S> {}

        impl<S: Simd + Element> Arithmetic for fearless_simd::$vector<S> {
            type Real = $real;
            type Proof = S;

            #[inline(always)]
            fn compile<R>(proof: S, work: impl FnOnce() -> R) -> R {
                proof.vectorize(#[inline(always)] || { align_stack(); work() })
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

            #[inline(always)]
            fn picked(self, other: Self, picks: &Picks) -> Self {
                SimdBase::load_array(self.token(), picks.among([SimdBase::to_array(self), SimdBase::to_array(other)]))
            }
        }

        impl<S: Simd + Element> Vector<$width> for fearless_simd::$vector<S> {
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
    f32x4: [f32; 4];
    f64x2: [f64; 2];
}
