//! Fourier transforms that share no code with `moa_runtime::fft`, for its tests and benchmarks.

mod precise;
mod roots;
mod wide;

use std::hash::{DefaultHasher, Hash, Hasher};

use num_complex::Complex64;
pub use precise::Spectrum;

/// The relative L2 error allowed for a power of two in `f64`.
pub const BOUND_F64: f64 = 6e-16;
/// The same in `f32`.
pub const BOUND_F32: f64 = 3e-7;

/// The bound at length `n`, given that for a power of two.
pub fn bound_at(n: usize, bound: f64) -> f64 {
    if n.is_power_of_two() { bound } else { 2.5 * bound }
}

/// A signal with both parts uniform in `-1.0..=1.0`, the same on every run.
pub fn noise(n: usize) -> Vec<Complex64> {
    let part = |index: usize| {
        let mut hasher = DefaultHasher::new();
        (n, index).hash(&mut hasher);
        hasher.finish() as i64 as f64 / i64::MAX as f64
    };
    (0..n).map(|j| Complex64::new(part(2 * j), part(2 * j + 1))).collect()
}

/// The forward transform by its definition, in O(n²).
pub fn dft(x: &[Complex64]) -> Vec<Complex64> {
    dft_along(x, &[x.len()], &[0])
}

/// The same along some axes of a row-major array.
pub fn dft_along(x: &[Complex64], shape: &[usize], axes: &[usize]) -> Vec<Complex64> {
    axes.iter().fold(x.to_vec(), |x, &axis| {
        let (n, pitch) = (shape[axis], shape[axis + 1..].iter().product::<usize>());
        let roots = roots::Roots::new(n.max(1));
        let roots: Vec<_> = (0..n).map(|k| roots.at(k).rounded()).collect();
        let bin = |position: usize| {
            let k = position / pitch % n;
            let (mut sum, mut power) = (Complex64::ZERO, 0);
            for value in x[position - k * pitch..].iter().step_by(pitch).take(n) {
                sum += value * roots[power];
                power = if power + k < n { power + k } else { power + k - n };
            }
            sum
        };
        (0..x.len()).map(bin).collect()
    })
}

/// The cosine transform of type II by its definition, along some axes of a row-major array.
pub fn dct_along(x: &[Complex64], shape: &[usize], axes: &[usize]) -> Vec<Complex64> {
    axes.iter().fold(x.to_vec(), |x, &axis| {
        let (n, pitch) = (shape[axis], shape[axis + 1..].iter().product::<usize>());
        let roots = roots::Roots::new(4 * n.max(1));
        let cosines: Vec<_> = (0..4 * n).map(|k| roots.at(k).rounded().re).collect();
        let coefficient = |position: usize| {
            let k = position / pitch % n;
            let line = x[position - k * pitch..].iter().step_by(pitch).take(n).enumerate();
            line.map(|(j, value)| value * 2.0 * cosines[k * (2 * j + 1) % (4 * n)]).sum()
        };
        (0..x.len()).map(coefficient).collect()
    })
}

/// The relative L2 distance of `found` from `expected`.
pub fn distance(found: &[Complex64], expected: &[Complex64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    relative_norm(found.iter().zip(expected).map(|(a, b)| a - b), expected.iter().copied())
}

fn relative_norm(errors: impl Iterator<Item = Complex64>, values: impl Iterator<Item = Complex64>) -> f64 {
    let error: f64 = errors.map(|error| error.norm_sqr()).sum();
    if error == 0.0 { 0.0 } else { (error / values.map(|value| value.norm_sqr()).sum::<f64>()).sqrt() }
}
