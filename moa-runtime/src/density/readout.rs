//! What can be read from a state, and measurement.

use alloc::vec::Vec;

use num_traits::Float;

use super::bits::frame_and_cell;
use super::operators::{check_finite, widened};
use super::{Channel, DensityError, DensityMatrix};
use crate::{Complex, Complex64, Real, moa, try_moa};

/// Reading and measuring.
///
/// ```
/// use moa_runtime::density::{DensityMatrix, Gate};
///
/// let mut bell = DensityMatrix::<f64>::new(2)?;
/// bell.apply(&Gate::h(), &[0])?;
/// bell.apply(&Gate::cx(), &[0, 1])?;
/// assert!((bell.purity() - 1.0).abs() < 1e-15);
/// assert!((bell.reduced(&[1])?.purity() - 0.5).abs() < 1e-15);
///
/// assert!(bell.measure(0, 0.7)?);
/// assert!((bell.expectation(&Gate::z(), &[1])?.re + 1.0).abs() < 1e-15);
/// bell.reset(1)?;
/// assert!((bell.probabilities()[0b01] - bell.trace()).abs() < 1e-15);
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
impl<T: Real> DensityMatrix<T> {
    fn side(&self) -> usize {
        1 << self.qubits()
    }

    /// The probability of each outcome of measuring every qubit: the diagonal.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(2)?.probabilities(), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn probabilities(&self) -> Vec<T> {
        moa!(#![inline] rho: <{self.side()} {self.side()}> = self; (<0 0> transpose rho).re).into_vec()
    }

    /// The sum of the probabilities.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// assert_eq!(DensityMatrix::from_state(&[Complex64::ONE; 2])?.trace(), 2.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn trace(&self) -> T {
        moa!(#![inline] rho: <{self.side()} {self.side()}> = self; sum((<0 0> transpose rho).re))
    }

    /// `Tr ρ†ρ`, which is 1 for a pure state and `2⁻ⁿ` for the most mixed.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(2)?.purity(), 1.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn purity(&self) -> T {
        moa!(rho: <_> = self; sum(rho.norm_sqr()))
    }

    /// `Tr Oρ`, for any `2ᵏ × 2ᵏ` matrix on `k` qubits, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::density::{DensityMatrix, Gate};
    /// assert_eq!(DensityMatrix::<f64>::new(2)?.expectation(&Gate::z(), &[1])?.re, 1.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the length is not `4ᵏ`, an entry is not finite, or the qubits are not `k` different ones of the state.
    pub fn expectation<O>(&self, operator: &O, qubits: &[usize]) -> Result<Complex<T>, DensityError>
    where
        O: AsRef<[Complex<T>]> + ?Sized,
    {
        let operator = check_operator(operator.as_ref(), qubits)?;
        Ok(self.reduced(qubits)?.trace_with(operator))
    }

    pub(crate) fn trace_with(&self, operator: &[Complex<T>]) -> Complex<T> {
        moa!(#![inline] operator: <{self.side()} n>, rho: <n {self.side()}> = self; sum(ravel(operator * transpose(rho))))
    }

    /// The state of some qubits, which become its qubits 0, 1 and so on. The others are traced out.
    ///
    /// ```
    /// # use moa_runtime::density::{DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(2)?;
    /// rho.apply(&Gate::x(), &[1])?;
    /// assert_eq!(rho.reduced(&[1])?.probabilities(), [0.0, 1.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubits are not different ones of the state, or the result cannot be allocated.
    pub fn reduced(&self, qubits: &[usize]) -> Result<Self, DensityError> {
        partial_trace(self.as_slice(), 0, self.qubits(), qubits)
    }

    /// Measures a qubit, and leaves the state collapsed, with trace 1. The caller supplies the randomness: the
    /// outcome is whether `uniform` is at least the probability of 0.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let rho = DensityMatrix::from_state(&[0.6, 0.8].map(Complex64::from))?;
    /// assert_eq!((rho.clone().measure(0, 0.35)?, rho.clone().measure(0, 0.37)?), (false, true));
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubit is not in the state, `uniform` is not in `[0, 1)`, or the trace is not positive.
    pub fn measure(&mut self, qubit: usize, uniform: T) -> Result<bool, DensityError> {
        let (outcome, collapse) = self.reduced(&[qubit])?.collapse(uniform)?;
        self.apply_channel(&collapse, &[qubit])?;
        Ok(outcome)
    }

    /// For the state of one qubit: the outcome, and the channel that leaves just that.
    pub(crate) fn collapse(&self, uniform: T) -> Result<(bool, Channel<T>), DensityError> {
        let uniform = widened(uniform);
        if !(0.0..1.0).contains(&uniform) {
            return Err(DensityError::Parameter { what: "random number", value: uniform, range: "[0, 1)" });
        }
        // Rounding can leave a weight just below zero, or too small to divide by.
        let weight = |at: usize| {
            Some(self.as_slice()[at].re).filter(|&p| p >= T::min_positive_value()).map_or(0.0, widened)
        };
        let (zero, one) = (weight(0), weight(3));
        if !(self.trace().is_finite() && self.trace() > T::zero() && zero + one > 0.0) {
            return Err(DensityError::Trace(widened(self.trace())));
        }
        let outcome = uniform >= zero / (zero + one);
        let mut projector = [Complex64::ZERO; 4];
        projector[3 * usize::from(outcome)].re = Float::sqrt(if outcome { one } else { zero }).recip();
        Ok((outcome, Channel::known(&[projector])?))
    }

    /// Sets a qubit to 0, whatever it was, and leaves the state of the others.
    ///
    /// ```
    /// # use moa_runtime::density::{DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply(&Gate::x(), &[0])?;
    /// rho.reset(0)?;
    /// assert_eq!(rho.probabilities(), [1.0, 0.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubit is not in the state.
    pub fn reset(&mut self, qubit: usize) -> Result<(), DensityError> {
        self.apply_channel(&Channel::amplitude_damping(T::one())?, &[qubit])
    }
}

pub(crate) fn check_operator<'a, T: Real>(
    operator: &'a [Complex<T>],
    qubits: &[usize],
) -> Result<&'a [Complex<T>], DensityError> {
    DensityError::check_count(DensityError::qubits_of_matrix("operator", operator.len())?, qubits.len())?;
    check_finite("operator", operator).map(|()| operator)
}

/// What some rows of a matrix of `total` qubits, from row `first`, add to the state of the `kept` qubits.
pub(crate) fn partial_trace<T: Real>(
    rows: &[Complex<T>],
    first: usize,
    total: usize,
    kept: &[usize],
) -> Result<DensityMatrix<T>, DensityError> {
    DensityError::check_qubits(kept, total)?;
    let ([traced, kept], side) = (frame_and_cell(total, kept), 1_usize << total);
    let element = |at: usize| rows.get(at.wrapping_sub(first * side)).copied().unwrap_or_default();
    let reduced = try_moa! {
        #![inline]
        traced: <_>, kept: <_>;
        sum@<1>(map(element, ((side * kept) outer(+) kept) outer(+) ((side + 1) * traced)))
    };
    Ok(DensityMatrix::of(reduced.map_err(DensityError::Allocation)?.into_vec()))
}
