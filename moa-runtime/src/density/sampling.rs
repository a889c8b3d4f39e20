//! Many shots from one state.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::formulas::moa;
use super::plan::bits::frame_and_cell;
use super::plan::operators::widened;
use super::readout::checked_uniform;
use super::{DensityError, DensityMatrix};
use crate::Real;

impl<T: Real> DensityMatrix<T> {
    /// Measures some qubits of `shots` copies of the state, and counts each outcome that occurs. The first qubit
    /// listed is an outcome's lowest bit.
    ///
    /// Each shot takes one random number from `uniform`, and gives the first outcome at which the running sum of
    /// probabilities passes it. Outcomes that cannot be told from rounding never occur.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let rho = DensityMatrix::from_state(&[0.6, 0.0, 0.0, 0.8].map(Complex64::from))?;
    /// let mut evenly = (0..100).map(|shot| (f64::from(shot) + 0.5) / 100.0);
    /// let counts = rho.sample(&[0, 1], 100, || evenly.next().unwrap())?;
    /// assert_eq!(Vec::from_iter(counts), [(0b00, 36), (0b11, 64)]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubits are not different ones of the state, a random number is not in `[0, 1)`, or the trace is not
    /// positive.
    pub fn sample(
        &self,
        qubits: &[usize],
        shots: usize,
        mut uniform: impl FnMut() -> T,
    ) -> Result<BTreeMap<u64, usize>, DensityError> {
        T::density_sample(self, qubits, shots, &mut uniform)
    }
}

/// The weights of the outcomes, then the sums of their pairs, and so on up to the total.
struct SumTree(Vec<Vec<f64>>);

impl SumTree {
    #[inline]
    fn new(weights: Vec<f64>) -> Self {
        let halved = |level: &Vec<f64>| {
            (level.len() > 1).then(|| moa!(#![inline] level: <_ 2>; sum@<1>(level)).into_vec())
        };
        SumTree(core::iter::successors(Some(weights), halved).collect())
    }

    #[inline]
    fn total(&self) -> f64 {
        self.0[self.0.len() - 1][0]
    }

    /// It never enters a part without weight, however the subtractions round.
    #[inline]
    fn outcome(&self, uniform: f64) -> usize {
        let mut rest = uniform * self.total();
        self.0.iter().rev().skip(1).fold(0, |node, level| {
            let (low, high) = (level[2 * node], level[2 * node + 1]);
            let is_high = (rest >= low) & (high > 0.0);
            rest -= low * f64::from(u8::from(is_high));
            2 * node + usize::from(is_high)
        })
    }
}

pub(super) fn sample<T: Real>(
    rho: &DensityMatrix<T>,
    qubits: &[usize],
    shots: usize,
    uniform: &mut dyn FnMut() -> T,
) -> Result<BTreeMap<u64, usize>, DensityError> {
    DensityError::check_qubits(qubits, rho.qubits())?;
    let ([others, measured], step) = (frame_and_cell(rho.qubits(), qubits), rho.side() + 1);
    // The outcomes share what `measure` allows to each of its two.
    let least = 2.0 * rho.least_weight() / measured.len() as f64;
    let probability = |index: usize| widened(rho.as_slice()[index * step].re);
    let weights = moa! {
        #![inline]
        others: <_>, measured: <_>;
        map(|p: f64| if p >= least { p } else { 0.0 }, sum@<1>(map(probability, measured outer(+) others)))
    };
    let tree = SumTree::new(weights.into_vec());
    rho.check_measurable(tree.total())?;
    let mut counts = alloc::vec![0; measured.len()];
    for _ in 0..shots {
        counts[tree.outcome(checked_uniform(uniform())?)] += 1;
    }
    Ok((0..).zip(counts).filter(|&(_, count)| count > 0).collect())
}
