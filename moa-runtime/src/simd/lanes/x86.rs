//! The vectors of AVX2 and AVX-512. Each holds the proof that the CPU has its instructions.
//!
//! A SIMD crate would add a fifth to every user's clean build for these few operations, and triple their time in a
//! debug build.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{Add, Mul, Neg, Sub};

use super::vector::{Arithmetic, Vector, align_stack};
use crate::Element;
use crate::simd::x86::{Avx512, Proof};

macro_rules! vector {
    (
        $name:ident: [$real:ty; $width:literal] in $register:ty, for[$($generic:tt)*] $proof:ty,
        $add:ident $sub:ident $mul:ident $xor:ident $fma:ident $splat:ident;
        $($shuffle:ident: $first:expr, $second:expr;)*
        $(+ $($more:item)*)?
    ) => {
        #[derive(Clone, Copy)]
        pub struct $name<P>($register, P);

        #[diagnostic::do_not_recommend]
        impl<$($generic)*> Element for $name<$proof> {}

        vector!(@operator $name [$($generic)*] $proof, Add add $add);
        vector!(@operator $name [$($generic)*] $proof, Sub sub $sub);
        vector!(@operator $name [$($generic)*] $proof, Mul mul $mul);

        impl<$($generic)*> Neg for $name<$proof> {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                // SAFETY: the proof shows that the CPU has the instructions.
                Self(unsafe { $xor(self.0, $splat(-0.0)) }, self.1)
            }
        }

        impl<$($generic)*> Arithmetic for $name<$proof> {
            type Real = $real;
            type Proof = $proof;

            #[inline(always)]
            fn compile<R>(proof: $proof, work: impl FnOnce() -> R) -> R {
                proof.vectorize(#[inline(always)] || { align_stack(); work() })
            }

            #[inline(always)]
            fn proof(self) -> $proof {
                self.1
            }

            #[inline(always)]
            fn splat(proof: $proof, value: $real) -> Self {
                // SAFETY: the proof shows that the CPU has the instruction.
                Self(unsafe { $splat(value) }, proof)
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                // SAFETY: likewise.
                Self(unsafe { $fma(self.0, factor.0, term.0) }, self.1)
            }

            $(#[inline(always)]
            fn $shuffle(self, other: Self) -> (Self, Self) {
                // SAFETY: likewise.
                unsafe { (Self($first(self.0, other.0), self.1), Self($second(self.0, other.0), self.1)) }
            })*

            $($($more)*)?
        }

        impl<$($generic)*> Vector<$width> for $name<$proof> {
            #[inline(always)]
            fn from_array(proof: $proof, lanes: [$real; $width]) -> Self {
                // SAFETY: a register is just its floats.
                Self(unsafe { transmute::<[$real; $width], $register>(lanes) }, proof)
            }

            #[inline(always)]
            fn to_array(self) -> [$real; $width] {
                // SAFETY: likewise.
                unsafe { transmute::<$register, [$real; $width]>(self.0) }
            }
        }
    };
    (@operator $name:ident [$($generic:tt)*] $proof:ty, $trait:ident $method:ident $instruction:ident) => {
        impl<$($generic)*> $trait for $name<$proof> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the proof shows that the CPU has the instruction.
                Self(unsafe { $instruction(self.0, other.0) }, self.1)
            }
        }
    };
}

/// AVX2 treats a vector as two halves, and is slow to move floats from one to the other.
macro_rules! interleaved_by_halves {
    () => {
        #[inline(always)]
        fn interleave(self, other: Self) -> (Self, Self) {
            let (low, high) = self.zip(other);
            low.cross(high)
        }

        #[inline(always)]
        fn deinterleave(self, other: Self) -> (Self, Self) {
            let (low, high) = self.cross(other);
            low.unzip(high)
        }
    };
}

/// Defines a function whose result has, in each `lane`, the lane of `a cat b` at that index.
macro_rules! picks {
    ($($name:ident: $register:ty, $pick:ident, [$index:ty; $width:literal], |$lane:ident| $source:expr;)*) => {$(
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn $name<const HALF: $index>(a: $register, b: $register) -> $register {
            let indices = const {
                let (mut indices, mut $lane) = ([0; $width], 0);
                while $lane < $width {
                    indices[$lane as usize] = $source;
                    $lane += 1;
                }
                // SAFETY: a register is just its integers.
                unsafe { transmute::<[$index; $width], __m512i>(indices) }
            };
            $pick(a, indices, b)
        }
    )*};
}
picks! {
    zipped_singles: __m512, _mm512_permutex2var_ps, [i32; 16], |lane| 8 * HALF + lane / 2 + lane % 2 * 16;
    unzipped_singles: __m512, _mm512_permutex2var_ps, [i32; 16], |lane| 2 * lane + HALF;
    zipped_doubles: __m512d, _mm512_permutex2var_pd, [i64; 8], |lane| 4 * HALF + lane / 2 + lane % 2 * 8;
    unzipped_doubles: __m512d, _mm512_permutex2var_pd, [i64; 8], |lane| 2 * lane + HALF;
}

vector! {
    F32x4: [f32; 4] in __m128, for[P: Proof] P,
    _mm_add_ps _mm_sub_ps _mm_mul_ps _mm_xor_ps _mm_fmadd_ps _mm_set1_ps;
    interleave: _mm_unpacklo_ps, _mm_unpackhi_ps;
    deinterleave: _mm_shuffle_ps::<0b10_00_10_00>, _mm_shuffle_ps::<0b11_01_11_01>;
}
vector! {
    F32x8: [f32; 8] in __m256, for[P: Proof] P,
    _mm256_add_ps _mm256_sub_ps _mm256_mul_ps _mm256_xor_ps _mm256_fmadd_ps _mm256_set1_ps;
    zip: _mm256_unpacklo_ps, _mm256_unpackhi_ps;
    unzip: _mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>;
    cross: _mm256_permute2f128_ps::<0x20>, _mm256_permute2f128_ps::<0x31>;
    + interleaved_by_halves!();
}
vector! {
    F64x4: [f64; 4] in __m256d, for[P: Proof] P,
    _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_xor_pd _mm256_fmadd_pd _mm256_set1_pd;
    zip: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
    unzip: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
    cross: _mm256_permute2f128_pd::<0x20>, _mm256_permute2f128_pd::<0x31>;
    + interleaved_by_halves!();
}
vector! {
    F32x16: [f32; 16] in __m512, for[] Avx512,
    _mm512_add_ps _mm512_sub_ps _mm512_mul_ps _mm512_xor_ps _mm512_fmadd_ps _mm512_set1_ps;
    interleave: zipped_singles::<0>, zipped_singles::<1>;
    deinterleave: unzipped_singles::<0>, unzipped_singles::<1>;
}
vector! {
    F64x8: [f64; 8] in __m512d, for[] Avx512,
    _mm512_add_pd _mm512_sub_pd _mm512_mul_pd _mm512_xor_pd _mm512_fmadd_pd _mm512_set1_pd;
    interleave: zipped_doubles::<0>, zipped_doubles::<1>;
    deinterleave: unzipped_doubles::<0>, unzipped_doubles::<1>;
}
