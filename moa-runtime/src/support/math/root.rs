//! The exact square root.
//!
//! `core` has no stable one, and that of `libm` does not vectorise. These intrinsics become LLVM's own, which does.

cfg_select! {
    all(not(feature = "std"), any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::*;
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::*;

        #[inline(always)]
        pub fn single(x: f32) -> f32 {
            // SAFETY: the program is compiled for SSE2.
            unsafe { _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(x))) }
        }

        #[inline(always)]
        pub fn double(x: f64) -> f64 {
            // SAFETY: the program is compiled for SSE2.
            unsafe { _mm_cvtsd_f64(_mm_sqrt_sd(_mm_set_sd(x), _mm_set_sd(x))) }
        }
    }
    all(not(feature = "std"), target_arch = "aarch64", target_feature = "neon") => {
        use core::arch::aarch64::*;

        #[inline(always)]
        pub fn single(x: f32) -> f32 {
            // SAFETY: the program is compiled for NEON.
            unsafe { vget_lane_f32::<0>(vsqrt_f32(vdup_n_f32(x))) }
        }

        #[inline(always)]
        pub fn double(x: f64) -> f64 {
            // SAFETY: the program is compiled for NEON.
            unsafe { vget_lane_f64::<0>(vsqrt_f64(vdup_n_f64(x))) }
        }
    }
    _ => {
        #[inline(always)]
        pub fn single(x: f32) -> f32 {
            num_traits::Float::sqrt(x)
        }

        #[inline(always)]
        pub fn double(x: f64) -> f64 {
            num_traits::Float::sqrt(x)
        }
    }
}
