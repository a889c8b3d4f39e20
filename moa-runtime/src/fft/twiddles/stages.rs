//! The roots with which a length of any radices is split, and the order in which that leaves its frequencies.

use alloc::vec::Vec;

use super::Roots;
use crate::fft::formulas::try_moa;
use crate::fft::passes::{Split, reversed};
use crate::{Complex, Real, ShapeError};

/// A pass after the first.
#[derive(Clone)]
pub struct Stage<T> {
    pub split: Split,
    /// A set for each block.
    pub roots: Vec<Complex<T>>,
}

/// The passes for all radices but the first.
pub fn later_stages<T: Real>(radices: &[usize]) -> Result<Vec<Stage<T>>, ShapeError> {
    let length = radices.iter().product();
    // After some passes, each block holds one residue of the frequencies.
    let (all, mut residues, mut stages) = (Roots::new(length)?, alloc::vec![0], Vec::new());
    for &[before, radix] in radices.array_windows() {
        let (known, place) = (residues.len(), |residue| reversed(residue, before));
        residues = try_moa!(#![inline] residues: <_>; residues outer(+) (known * map(place, iota(before))))?
            .into_vec();
        let rows = length / (residues.len() * radix);
        let roots =
            try_moa!(#![inline] residues: <_>; map(|k| all.at(k * rows), residues outer(*) iota(radix)))?;
        stages.push(Stage { split: Split { radix, rows }, roots: roots.into_vec() });
    }
    Ok(stages)
}

/// For each residue of the frequencies, the block that has it after passes of these radices.
pub fn block_order(radices: &[usize]) -> Result<Vec<usize>, ShapeError> {
    radices.iter().try_fold(alloc::vec![0], |order, &radix| {
        let place = |residue| reversed(residue, radix);
        Ok(try_moa!(#![inline] order: <_>; map(place, iota(radix)) outer(+) (radix * order))?.into_vec())
    })
}
