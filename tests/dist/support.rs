//! Data that every process can make alike, and comparisons.

use std::ops::Range;

use moa_runtime::Complex64;
use moa_runtime::dist::mpi::topology::SimpleCommunicator;
use moa_runtime::dist::mpi::traits::Communicator;

pub type World = SimpleCommunicator;

/// This process, and how many there are.
pub fn place(world: &World) -> (usize, usize) {
    (world.rank() as usize, world.size() as usize)
}

/// A number from −1 to 1 that looks random.
pub fn noise(seed: usize) -> f64 {
    ((seed as f64 + 1.0).sqrt() * 12_345.678_9).sin()
}

pub fn signal(length: usize) -> Vec<Complex64> {
    (0..length).map(|k| Complex64::new(noise(2 * k), noise(2 * k + 1))).collect()
}

pub fn rows_of<T>(whole: &[T], rows: Range<usize>, pitch: usize) -> &[T] {
    &whole[rows.start * pitch..rows.end * pitch]
}

#[track_caller]
pub fn assert_close(found: &[Complex64], expected: &[Complex64], case: impl std::fmt::Debug) {
    assert_eq!(found.len(), expected.len(), "{case:?}");
    let scale = expected.iter().map(|z| z.norm()).fold(1.0, f64::max);
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).norm() < 1e-12 * scale, "{case:?}: item {at} is {found}, not {expected}");
    }
}
