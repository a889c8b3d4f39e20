//! Operands that are irregular, and the same on every run.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter;

use moa_runtime::{Array, Complex64, Element};

/// An element type that workloads use.
pub trait Sample: Element {
    /// The relative error of one operation.
    const EPSILON: f64;

    /// A value from 64 random bits, small enough that no sum of products overflows.
    fn from_noise(noise: u64) -> Self;

    /// The real numbers that it is made of.
    fn parts(self) -> impl Iterator<Item = f64> + Clone;
}

/// Each `seed` gives a different array.
pub fn random<T: Sample, const R: usize>(shape: [usize; R], seed: u64) -> Array<T, R> {
    Array::from_fn(shape, |index| {
        let mut hasher = DefaultHasher::new();
        (seed, index).hash(&mut hasher);
        T::from_noise(hasher.finish())
    })
}

/// In `-1.0..=1.0`, with every bit of the mantissa in use.
fn signed_unit(noise: u64) -> f64 {
    noise as i64 as f64 / i64::MAX as f64
}

macro_rules! real_samples {
    ($($real:ty: $epsilon:expr, $range:expr;)*) => {$(
        impl Sample for $real {
            const EPSILON: f64 = $epsilon;

            fn from_noise(noise: u64) -> Self {
                (signed_unit(noise) * $range) as Self
            }

            fn parts(self) -> impl Iterator<Item = f64> + Clone {
                iter::once(self as f64)
            }
        }
    )*};
}
real_samples! {
    f64: f64::EPSILON, 1.0;
    f32: f32::EPSILON as f64, 1.0;
    i64: 0.0, 1000.0;
    i32: 0.0, 1000.0;
}

impl Sample for u8 {
    const EPSILON: f64 = 0.0;

    fn from_noise(noise: u64) -> Self {
        noise as u8
    }

    fn parts(self) -> impl Iterator<Item = f64> + Clone {
        iter::once(self.into())
    }
}

impl Sample for Complex64 {
    const EPSILON: f64 = f64::EPSILON;

    fn from_noise(noise: u64) -> Self {
        Self::new(signed_unit(noise), signed_unit(noise.rotate_left(32)))
    }

    fn parts(self) -> impl Iterator<Item = f64> + Clone {
        [self.re, self.im].into_iter()
    }
}
