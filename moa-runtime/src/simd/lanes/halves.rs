//! The shuffles of 32-byte vectors. AVX2 treats them as two halves, and is slow to move floats from one to the other.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use fearless_simd::{ExtractToken, Simd, SimdInto, f32x8, f64x4, kernel};

pub trait Halves: Sized {
    /// Interleaves the low halves of both, and the high halves of both.
    fn zip_halves(self, other: Self) -> (Self, Self);

    /// The inverse of that.
    fn unzip_halves(self, other: Self) -> (Self, Self);

    /// The low halves of both, and the high halves of both.
    fn swap_halves(self, other: Self) -> (Self, Self);
}

macro_rules! halves {
    ($($vector:ident as $register:ty { $($method:ident: $first:expr, $second:expr;)* })*) => {$(
        impl<S: Simd> Halves for $vector<S> {$(
            #[inline(always)]
            fn $method(self, other: Self) -> (Self, Self) {
                kernel!(
                    #[inline(always)]
                    fn both(_proof: Avx2, a: $register, b: $register) -> [$register; 2] {
                        [$first(a, b), $second(a, b)]
                    }
                );
                let proof = self.token();
                let avx2 = proof.level().as_avx2().expect("only AVX2 and AVX-512 use such vectors");
                let [first, second] = both(avx2, self.into(), other.into());
                (first.simd_into(proof), second.simd_into(proof))
            }
        )*}
    )*};
}
halves! {
    f32x8 as __m256 {
        zip_halves: _mm256_unpacklo_ps, _mm256_unpackhi_ps;
        unzip_halves: _mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>;
        swap_halves: _mm256_permute2f128_ps::<0x20>, _mm256_permute2f128_ps::<0x31>;
    }
    f64x4 as __m256d {
        zip_halves: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
        unzip_halves: _mm256_unpacklo_pd, _mm256_unpackhi_pd;
        swap_halves: _mm256_permute2f128_pd::<0x20>, _mm256_permute2f128_pd::<0x31>;
    }
}
