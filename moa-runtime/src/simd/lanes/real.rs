//! The two precisions, and the vectors that each has on each CPU.

use core::fmt::{Debug, Display};

use num_traits::{Float, FloatConst, NumAssign};

use super::vector::{Anywhere, Single, Vector};
use crate::simd::{Features, Level};
use crate::{Complex, Complex64, Element, density, fft};

/// `f32` or `f64`: the precision of a kernel. It is sealed, so no other crate can implement it.
///
/// ```
/// use moa_runtime::{Complex, Real, fft};
///
/// fn spectrum<T: Real>(mut signal: Vec<Complex<T>>) -> Result<Vec<Complex<T>>, fft::FftError> {
///     fft::forward(&mut signal)?;
///     Ok(signal)
/// }
/// # assert_eq!(spectrum(vec![Complex::new(1.0_f64, 0.0); 2]).unwrap()[0].re, 2.0);
/// ```
pub trait Real:
    Element
    + Float
    + FloatConst
    + NumAssign
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + Precision
    + fft::Prebuilt
    + density::Prebuilt
{
}

impl Real for f32 {}
impl Real for f64 {}

#[inline(always)]
pub fn rounded<T: Real>(z: Complex64) -> Complex<T> {
    Complex::new(T::rounded(z.re), T::rounded(z.im))
}

/// Work that can be done on vectors of any width.
pub trait Job<T> {
    type Output;

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> Self::Output;
}

/// Other crates cannot name this trait, which seals [`Real`].
pub trait Precision: bytemuck::Pod {
    #[doc(hidden)]
    fn rounded(value: f64) -> Self;

    /// Runs the job on the level's widest vectors of at most eight lanes.
    #[doc(hidden)]
    fn on_8_lanes<J: Job<Self>>(level: Level, job: J) -> J::Output;

    #[doc(hidden)]
    fn on_16_lanes<J: Job<Self>>(level: Level, job: J) -> J::Output;
}

/// Runs the job on the widest vectors that the CPU has, or on single numbers if those are over `most` lanes.
#[inline(always)]
pub fn on_lanes<T: Real, J: Job<T>>(most: usize, job: J) -> J::Output {
    Width { level: Level::current(), lanes: most }.run(job)
}

/// The vectors that a plan was made for.
#[derive(Clone, Copy)]
pub struct Width {
    pub level: Level,
    pub lanes: usize,
}

impl Width {
    /// The widest of the current level.
    pub fn widest<T: Real>() -> Self {
        Self::of::<T>(Level::current())
    }

    fn of<T: Real>(level: Level) -> Self {
        struct Count;
        impl<T> Job<T> for Count {
            type Output = usize;

            fn run<V: Vector<W, Real = T>, const W: usize>(self, _: V::Proof) -> usize {
                W
            }
        }
        Width { level, lanes: T::on_16_lanes(level, Count) }
    }

    /// The widest of the current level and those below it that have at most so many lanes, and else the narrowest.
    pub fn fitting<T: Real>(most: usize) -> Self {
        let mut best = Width::of::<T>(Level(Features::Baseline));
        for level in
            Level::available().take_while(|&level| level != Level::current()).chain([Level::current()])
        {
            best = Some(Width::of::<T>(level)).filter(|width| width.lanes <= most).unwrap_or(best);
        }
        best
    }

    /// These, or single numbers if they have over `most` lanes.
    pub fn within(self, most: usize) -> Self {
        Width { lanes: if self.lanes <= most { self.lanes } else { 1 }, ..self }
    }

    #[inline(always)]
    pub fn run<T: Real, J: Job<T>>(self, job: J) -> J::Output {
        struct IfNarrow<J>(usize, J);
        impl<T: Real, J: Job<T>> Job<T> for IfNarrow<J> {
            type Output = J::Output;

            #[inline(always)]
            fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> J::Output {
                if W <= self.0 { self.1.run::<V, W>(proof) } else { self.1.run::<Single<T>, 1>(Anywhere) }
            }
        }
        T::on_16_lanes(self.level, IfNarrow(self.lanes, job))
    }
}

macro_rules! precisions {
    ($($real:ty { $($method:ident: $neon:ident $a:literal, $avx2:ident $b:literal, $avx512:ident $c:literal;)* })*) => {$(
        impl Precision for $real {
            #[inline(always)]
            fn rounded(value: f64) -> Self {
                value as _
            }

            $(#[inline(always)]
            fn $method<J: Job<Self>>(level: Level, job: J) -> J::Output {
                match level.0 {
                    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
                    Features::Baseline => job.run::<fearless_simd::$neon<_>, $a>(crate::simd::neon()),
                    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
                    Features::Baseline => job.run::<Single<$real>, 1>(Anywhere),
                    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                    Features::Avx2(proof) => job.run::<super::x86::$avx2<_>, $b>(proof),
                    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                    Features::Avx512(proof) => job.run::<super::x86::$avx512<_>, $c>(proof),
                }
            })*
        }
    )*};
}
// The vectors for NEON, AVX2 and AVX-512.
precisions! {
    f32 {
        on_8_lanes: f32x4 4, F32x8 8, F32x8 8;
        on_16_lanes: f32x4 4, F32x8 8, F32x16 16;
    }
    f64 {
        on_8_lanes: f64x2 2, F64x4 4, F64x8 8;
        on_16_lanes: f64x2 2, F64x4 4, F64x8 8;
    }
}
