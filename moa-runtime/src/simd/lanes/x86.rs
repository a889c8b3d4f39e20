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

use super::Picks;
use super::vector::{Arithmetic, Vector, align_stack};
use crate::Element;
use crate::simd::x86::{Avx512, Proof};

macro_rules! vector {
    (
        $name:ident: [$real:ty; $width:literal] in $register:ty, for[$($generic:tt)*] $proof:ty,
        $add:ident $sub:ident $mul:ident $xor:ident $fma:ident $splat:ident $pick:ident;
        numbers by $features:literal: $pair:ident, $swap:expr, $reals:expr, $imaginaries:expr, $fmaddsub:ident;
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

            #[inline(always)]
            fn picked(self, other: Self, picks: &Picks) -> Self {
                // SAFETY: likewise. A register is just its bits.
                #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute, reason = "the types vary")]
                Self(unsafe { transmute($pick(transmute(self.0), transmute(other.0), picks)) }, self.1)
            }

            #[inline(always)]
            fn pair(proof: $proof, parts: [$real; 2]) -> Self {
                // SAFETY: likewise.
                Self(unsafe { $pair(parts) }, proof)
            }

            #[inline(always)]
            fn swapped(self) -> Self {
                // SAFETY: likewise.
                Self(unsafe { $swap(self.0) }, self.1)
            }

            #[inline(always)]
            fn complex_product(self, other: Self) -> Self {
                #[inline]
                #[target_feature(enable = $features)]
                fn product(x: $register, y: $register) -> $register {
                    $fmaddsub(x, $reals(y), $mul($swap(x), $imaginaries(y)))
                }
                // SAFETY: likewise.
                Self(unsafe { product(self.0, other.0) }, self.1)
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

#[inline]
#[target_feature(enable = "avx2")]
fn pick_8(a: __m256, b: __m256, picks: &Picks) -> __m256 {
    let [picks, _]: [__m256i; 2] = bytemuck::cast(picks.0);
    let is_second = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(picks));
    _mm256_blendv_ps(_mm256_permutevar8x32_ps(a, picks), _mm256_permutevar8x32_ps(b, picks), is_second)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn pick_16(a: __m512, b: __m512, picks: &Picks) -> __m512 {
    // SAFETY: a register is just its integers.
    _mm512_permutex2var_ps(a, unsafe { transmute::<[i32; 16], __m512i>(picks.0) }, b)
}

/// Defines a function that repeats two floats through a register.
macro_rules! pairs {
    ($($name:ident: $real:ty, $register:ty, $features:literal, $set:ident($($part:literal)*);)*) => {$(
        #[inline]
        #[target_feature(enable = $features)]
        fn $name(parts: [$real; 2]) -> $register {
            $set($(parts[$part]),*)
        }
    )*};
}
pairs! {
    singles_8: f32, __m256, "avx2", _mm256_setr_ps(0 1 0 1 0 1 0 1);
    doubles_4: f64, __m256d, "avx2", _mm256_setr_pd(0 1 0 1);
    singles_16: f32, __m512, "avx512f", _mm512_setr4_ps(0 1 0 1);
    doubles_8: f64, __m512d, "avx512f", _mm512_setr4_pd(0 1 0 1);
}

vector! {
    F32x8: [f32; 8] in __m256, for[P: Proof] P,
    _mm256_add_ps _mm256_sub_ps _mm256_mul_ps _mm256_xor_ps _mm256_fmadd_ps _mm256_set1_ps pick_8;
    numbers by "avx2,fma": singles_8, _mm256_permute_ps::<0b10_11_00_01>, _mm256_moveldup_ps, _mm256_movehdup_ps,
        _mm256_fmaddsub_ps;
    zip: _mm256_unpacklo_ps, _mm256_unpackhi_ps;
    unzip: _mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>;
    cross: _mm256_permute2f128_ps::<0x20>, _mm256_permute2f128_ps::<0x31>;
    + interleaved_by_halves!();
}
vector! {
    F64x4: [f64; 4] in __m256d, for[P: Proof] P,
    _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_xor_pd _mm256_fmadd_pd _mm256_set1_pd pick_8;
    numbers by "avx2,fma": doubles_4, _mm256_permute_pd::<0b0101>, _mm256_movedup_pd, _mm256_permute_pd::<0b1111>,
        _mm256_fmaddsub_pd;
    zip: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
    unzip: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
    cross: _mm256_permute2f128_pd::<0x20>, _mm256_permute2f128_pd::<0x31>;
    + interleaved_by_halves!();
}
vector! {
    F32x16: [f32; 16] in __m512, for[] Avx512,
    _mm512_add_ps _mm512_sub_ps _mm512_mul_ps _mm512_xor_ps _mm512_fmadd_ps _mm512_set1_ps pick_16;
    numbers by "avx512f": singles_16, _mm512_permute_ps::<0b10_11_00_01>, _mm512_moveldup_ps, _mm512_movehdup_ps,
        _mm512_fmaddsub_ps;
    interleave: zipped_singles::<0>, zipped_singles::<1>;
    deinterleave: unzipped_singles::<0>, unzipped_singles::<1>;
}
vector! {
    F64x8: [f64; 8] in __m512d, for[] Avx512,
    _mm512_add_pd _mm512_sub_pd _mm512_mul_pd _mm512_xor_pd _mm512_fmadd_pd _mm512_set1_pd pick_16;
    numbers by "avx512f": doubles_8, _mm512_permute_pd::<0x55>, _mm512_movedup_pd, _mm512_permute_pd::<0xff>,
        _mm512_fmaddsub_pd;
    interleave: zipped_doubles::<0>, zipped_doubles::<1>;
    deinterleave: unzipped_doubles::<0>, unzipped_doubles::<1>;
}
