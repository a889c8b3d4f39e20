//! The SIMD instructions that formulas use.
//!
//! Each loop is compiled for every level, and the best that the CPU has is chosen at run time. Without
//! the `std` feature, the level is the one that the program was compiled for.

pub(crate) mod aligned;
mod cache;
pub(crate) mod lanes;
pub(crate) mod prefetch;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub(crate) mod x86;

use core::fmt;

pub(crate) use self::cache::second_cache_bytes;

pub(crate) const CACHE_LINE: usize = 64;
// `repr(align)` takes only a literal, and tiles on the stack rely on this alignment.
const _: () = assert!(align_of::<crate::support::room::Stack<0>>() == CACHE_LINE);

/// A set of SIMD instructions that this CPU has.
///
/// ```
/// use moa_runtime::simd::Level;
///
/// println!("formulas run on {}", Level::current());
/// assert_eq!(Level::available().last(), Some(Level::current()));
/// ```
#[derive(Clone, Copy)]
pub struct Level(pub(crate) Features);

#[derive(Clone, Copy)]
pub(crate) enum Features {
    /// What the program was compiled for: NEON on AArch64, and by default SSE2 on x86-64.
    Baseline,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(x86::Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(x86::Avx512),
}

#[cfg(feature = "std")]
std::thread_local! {
    static CURRENT: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) };
}

impl Level {
    /// The level that formulas use on this thread.
    ///
    /// ```
    /// # use moa_runtime::simd::Level;
    /// assert!(Level::available().any(|level| level == Level::current()));
    /// ```
    #[inline]
    pub fn current() -> Level {
        #[cfg(feature = "std")]
        return CURRENT.get().unwrap_or_else(Level::first_use);
        #[cfg(not(feature = "std"))]
        Level::best()
    }

    #[cfg(feature = "std")]
    #[cold]
    fn first_use() -> Level {
        CURRENT.set(Some(Level::best()));
        Level::best()
    }

    #[inline]
    fn best() -> Level {
        Level::available().last().unwrap_or(Level(Features::Baseline))
    }

    /// The levels that this CPU has, from the least to the best.
    ///
    /// ```
    /// # use moa_runtime::simd::Level;
    /// let names = Vec::from_iter(Level::available().map(|level| level.to_string()));
    /// println!("this CPU has {}", names.join(", "));
    /// ```
    #[inline]
    pub fn available() -> impl Iterator<Item = Level> {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let wider = [x86::Avx2::detect().map(Features::Avx2), x86::Avx512::detect().map(Features::Avx512)];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let wider: [Option<Features>; 0] = [];
        [Features::Baseline].into_iter().chain(wider.into_iter().flatten()).map(Level)
    }

    /// Runs `work` with this level in force on this thread, and in the parallel parts of its formulas.
    ///
    /// ```
    /// use moa_runtime::{moa, simd::Level};
    ///
    /// let v: Vec<f64> = (1..1000).map(|k| 1.0 / f64::from(k)).collect();
    /// for level in Level::available() {
    ///     assert_eq!(level.run(|| moa!(v: <n>; sum(v))), moa!(v: <n>; sum(v)));
    /// }
    /// ```
    #[cfg(feature = "std")]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<Level>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self)));
        work()
    }

    /// Runs `work` in a function that is compiled for this level. Only what is inlined there gains from it.
    #[inline(always)]
    pub(crate) fn compile<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        fn apart<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        match self.0 {
            Features::Baseline => apart(work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(proof) => x86::Proof::vectorize(proof, work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(proof) => x86::Proof::vectorize(proof, work),
        }
    }

    /// Whether it has 32 vector registers, and not 16.
    pub(crate) fn has_many_registers(self) -> bool {
        match self.0 {
            Features::Baseline => cfg!(target_arch = "aarch64"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(_) => false,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(_) => true,
        }
    }

    fn name(self) -> &'static str {
        match self.0 {
            Features::Baseline if cfg!(target_feature = "neon") => "NEON",
            Features::Baseline if cfg!(target_feature = "sse2") && !cfg!(target_feature = "avx") => "SSE2",
            Features::Baseline => "baseline",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(_) => "AVX-512",
        }
    }
}

impl PartialEq for Level {
    fn eq(&self, other: &Level) -> bool {
        core::mem::discriminant(&self.0) == core::mem::discriminant(&other.0)
    }
}

impl Eq for Level {}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[inline(always)]
pub(crate) fn neon() -> fearless_simd::Neon {
    fearless_simd::Level::baseline().as_neon().expect("the program is compiled for NEON")
}
