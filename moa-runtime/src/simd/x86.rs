//! The proofs that an x86 CPU has a set of instructions.

use crate::Element;

/// Only [`Avx2`] and [`Avx512`] have this, so each shows AVX2 and fused multiply-add.
pub trait Proof: Element + Send + Sync {
    /// Runs `work` in a function that is compiled for the instructions.
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R;
}

macro_rules! proofs {
    ($($(#[$doc:meta])* $name:ident [$($feature:tt)*])*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(());

        #[diagnostic::do_not_recommend]
        impl Element for $name {}

        impl $name {
            /// Without `std`, the CPU is taken to have what the program was compiled for.
            #[cfg_attr(not(feature = "std"), inline)]
            pub fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                let has_all = $(std::is_x86_feature_detected!($feature))&&*;
                #[cfg(not(feature = "std"))]
                let has_all = cfg!(all($(target_feature = $feature),*));
                has_all.then_some($name(()))
            }
        }

        impl Proof for $name {
            #[inline(always)]
            fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn vectorized<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: only `detect` makes a proof, when it has found these same features.
                unsafe { vectorized(work) }
            }
        }
    )*};
}
proofs! {
    /// Haswell, Excavator and later.
    Avx2 ["avx2" "fma" "f16c" "bmi1" "bmi2" "lzcnt" "movbe" "popcnt"]
    /// Ice Lake, Zen 4 and later. Earlier CPUs with AVX-512 slow their clocks to run it.
    Avx512 ["avx2" "fma" "f16c" "bmi1" "bmi2" "lzcnt" "movbe" "popcnt" "gfni" "avx512f" "avx512vl" "avx512bw" "avx512dq"
        "avx512cd" "avx512vbmi" "avx512vbmi2" "avx512ifma" "avx512vnni" "avx512bitalg" "avx512vpopcntdq"]
}
