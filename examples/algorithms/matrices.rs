//! Matrices to try the algorithms on, and a measure of their errors.

use moa_runtime::{Array, moa};

pub fn identity(n: usize) -> Array<f64, 2> {
    moa!(each(i in 0..n, j in 0..n; if i == j { 1.0 } else { 0.0 }))
}

/// A matrix with no pattern to speak of.
pub fn sample(shape: [usize; 2]) -> Array<f64, 2> {
    Array::from_fn(shape, |[i, j]| ((i * shape[1] + j + 1).pow(2) as f64).sin())
}

/// The Euclidean distance.
pub fn distance<const R: usize>(a: &Array<f64, R>, b: &Array<f64, R>) -> f64 {
    assert_eq!(a.shape(), b.shape());
    moa!(a: <n> = a.as_slice(), b: <n> = b.as_slice(); ((a - b) dot (a - b)).sqrt())
}
