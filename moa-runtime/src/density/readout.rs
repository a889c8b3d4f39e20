//! What can be read from a state, and measurement.

use alloc::vec::Vec;

use num_traits::Float;

use super::plan::bits::frame_and_cell;
use super::plan::operators::widened;
use super::{Channel, DensityError, DensityMatrix};
use crate::density::formulas::{moa, try_moa};
use crate::{Complex, Complex64, Real};

/// What counts as rounding, in parts of the trace. The noise on a probability grows by about `ε·√gates / 2`, or by
/// `ε·gates / 6` where the same gates recur.
struct Rounding {
    /// How far a value may have strayed out of its range. It is generous, since no true value lies there.
    stray: f64,
    /// The weight that noise may have while no negative probability shows it. It is tight, since it hides true ones.
    unseen: f64,
}

impl Rounding {
    fn of<T: Real>() -> Rounding {
        match size_of::<T>() < size_of::<f64>() {
            true => Rounding { stray: 5e-4, unseen: 4e-6 },
            false => Rounding { stray: 1e-11, unseen: 5e-13 },
        }
    }

    /// The most weight that may be noise, if the negative probabilities add up to `-deficit`. Noise is as likely
    /// positive as negative, so they show its size, even after a collapse has magnified it.
    fn weight(self, trace: f64, deficit: f64) -> f64 {
        /// A matrix that is further than this from a state was not made so by rounding.
        const MOST: f64 = 1e-3;
        (4.0 * deficit).min(MOST * trace).max(self.unseen * trace)
    }
}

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
    /// Brings a probability or a purity back to 0, or to 1 if the state is normalised, where rounding took it beyond.
    pub(crate) fn in_range(value: T, trace: T) -> T {
        let (stray, one) = (T::rounded(Rounding::of::<T>().stray), T::one());
        if value <= T::zero() && -value <= stray * trace {
            T::zero()
        } else if value > one && value - one <= stray && (trace - one).abs() <= stray {
            one
        } else {
            value
        }
    }

    /// A whole diagonal, with each item [in range](Self::in_range).
    pub(crate) fn probabilities_of(mut diagonal: Vec<T>) -> Vec<T> {
        let trace = moa!(#![inline] diagonal: <_>; sum(diagonal));
        moa!(#![inline] diagonal: <_>; diagonal = map(|p| Self::in_range(p, trace), diagonal));
        diagonal
    }

    /// The state with its diagonal [in range](Self::in_range).
    pub(crate) fn with_diagonal_in_range(self) -> Self {
        let (trace, mut rho) = (self.trace(), self);
        let in_range = |z: Complex<T>| Complex::new(Self::in_range(z.re, trace), z.im);
        let side = rho.side();
        moa!(#![inline] rho: <{side} {side}>; <0 0> transpose rho = map(in_range, <0 0> transpose rho));
        rho
    }

    /// How far below zero the probabilities are in all, in some rows from row `first`.
    pub(crate) fn deficit(rows: &[Complex<T>], first: usize, side: usize) -> T {
        let below = |z: Complex<T>| (-z.re).max(T::zero());
        moa!(#![inline] rows: <r {side}>; sum(map(below, <0 0> transpose <r r> take <0 first> drop rows)))
    }

    /// The probability of each outcome of measuring every qubit: the diagonal.
    ///
    /// One that rounding has left just below 0 is given as 0, and one just above 1 as 1 if the state is normalised.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(2)?.probabilities(), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn probabilities(&self) -> Vec<T> {
        T::density_probabilities(self)
    }

    /// The sum of the diagonal, with whatever rounding has added to it.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// assert_eq!(DensityMatrix::from_state(&[Complex64::ONE; 2])?.trace(), 2.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn trace(&self) -> T {
        T::density_trace(self)
    }

    /// `Tr ρ†ρ`, which is 1 for a pure state and `2⁻ⁿ` for the most mixed.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(2)?.purity(), 1.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn purity(&self) -> T {
        Self::in_range(T::density_sum_of_squares(self.as_slice()), self.trace())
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
        Ok(T::density_trace_with(&self.traced(qubits)?, operator))
    }

    /// The state of some qubits, which become its qubits 0, 1 and so on. The others are traced out. Its diagonal is
    /// kept in range as [`Self::probabilities`] is.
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
        self.traced(qubits).map(Self::with_diagonal_in_range)
    }

    fn traced(&self, kept: &[usize]) -> Result<Self, DensityError> {
        T::density_partial_trace(self.as_slice(), 0, self.qubits(), kept).map(Self::of)
    }

    /// Measures a qubit, and leaves the state collapsed, with trace 1. The caller supplies the randomness: the
    /// outcome is whether `uniform` is at least the probability of 0.
    ///
    /// An outcome whose probability cannot be told from rounding never happens. That is up to 5·10⁻¹³ in `f64` and
    /// 4·10⁻⁶ in `f32`, or more where negative entries on the diagonal show that the noise is larger.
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
        let deficit = Self::deficit(self.as_slice(), 0, self.side());
        let (outcome, collapse) = self.traced(&[qubit])?.collapse(uniform, deficit)?;
        self.apply_channel(&collapse, &[qubit])?;
        Ok(outcome)
    }

    /// Leaves the state as a measurement with this outcome would, with trace 1, and gives the outcome's probability.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let mut rho = DensityMatrix::from_state(&[0.6, 0.8].map(Complex64::from))?;
    /// assert!((rho.project(0, true)? - 0.64).abs() < 1e-15);
    /// assert!(rho.project(0, false).is_err());
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubit is not in the state, the trace is not positive, or the outcome is one that [`Self::measure`]
    /// never gives, since its probability cannot be told from rounding.
    pub fn project(&mut self, qubit: usize, outcome: bool) -> Result<T, DensityError> {
        let alone = self.traced(&[qubit])?;
        let (weights, at) = (alone.weights(self.least_weight())?, usize::from(outcome));
        if weights[at] == 0.0 {
            let probability = widened(alone[[at, at]].re / alone.trace());
            return Err(DensityError::ImpossibleOutcome { qubit, outcome, probability });
        }
        self.apply_channel(&projection(outcome, weights[at])?, &[qubit])?;
        Ok(T::rounded(weights[at] / (weights[0] + weights[1])))
    }

    /// For the state of one qubit: the outcome, and the channel that leaves just that. `deficit` is that of the whole state.
    pub(crate) fn collapse(&self, uniform: T, deficit: T) -> Result<(bool, Channel<T>), DensityError> {
        let uniform = checked_uniform(uniform)?;
        let [zero, one] = self.weights(self.least_weight_given(deficit))?;
        let outcome = uniform >= zero / (zero + one);
        Ok((outcome, projection(outcome, if outcome { one } else { zero })?))
    }

    /// The least weight of an outcome that can happen.
    pub(super) fn least_weight(&self) -> f64 {
        self.least_weight_given(Self::deficit(self.as_slice(), 0, self.side()))
    }

    /// Dividing by a weight that is noise would make a matrix of noise, and by a subnormal one overflows.
    fn least_weight_given(&self, deficit: T) -> f64 {
        let noise = Rounding::of::<T>().weight(widened(self.trace()), widened(deficit));
        noise.max(widened(T::min_positive_value()))
    }

    /// For the state of one qubit: the weight of each outcome, or 0 if it is below the least.
    fn weights(&self, least: f64) -> Result<[f64; 2], DensityError> {
        let weight = |at: usize| Some(widened(self[[at, at]].re)).filter(|&p| p >= least).unwrap_or(0.0);
        let (zero, one) = (weight(0), weight(1));
        self.check_measurable(zero + one).map(|()| [zero, one])
    }

    /// `weight` is that of all the outcomes that can happen.
    pub(super) fn check_measurable(&self, weight: f64) -> Result<(), DensityError> {
        let trace = widened(self.trace());
        if trace.is_finite() && trace > 0.0 && weight > 0.0 {
            Ok(())
        } else {
            Err(DensityError::Trace(trace))
        }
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

pub(super) fn checked_uniform<T: Real>(uniform: T) -> Result<f64, DensityError> {
    match widened(uniform) {
        value @ 0.0..1.0 => Ok(value),
        value => Err(DensityError::Parameter { what: "random number", value, range: "[0, 1)" }),
    }
}

/// Keeps one outcome of a qubit, and divides by its weight.
fn projection<T: Real>(outcome: bool, weight: f64) -> Result<Channel<T>, DensityError> {
    let mut projector = [Complex64::ZERO; 4];
    projector[3 * usize::from(outcome)].re = Float::sqrt(weight).recip();
    Channel::known(&[projector])
}

pub(crate) fn check_operator<'a, T: Real>(
    operator: &'a [Complex<T>],
    qubits: &[usize],
) -> Result<&'a [Complex<T>], DensityError> {
    DensityError::check_count(DensityError::qubits_of_matrix("operator", operator.len())?, qubits.len())?;
    T::density_check_finite("operator", operator).map(|()| operator)
}

pub(super) fn probabilities<T: Real>(rho: &DensityMatrix<T>) -> Vec<T> {
    let side = rho.side();
    DensityMatrix::probabilities_of(
        moa!(#![inline] rho: <{side} {side}>; (<0 0> transpose rho).re).into_vec(),
    )
}

pub(super) fn trace<T: Real>(rho: &DensityMatrix<T>) -> T {
    let side = rho.side();
    moa!(#![inline] rho: <{side} {side}>; sum((<0 0> transpose rho).re))
}

/// `Tr Oρ`, for an operator on all of the qubits.
pub(super) fn trace_with<T: Real>(rho: &DensityMatrix<T>, operator: &[Complex<T>]) -> Complex<T> {
    let side = rho.side();
    moa!(#![inline] operator: <{side} n>, rho: <n {side}>; sum(ravel(operator * transpose(rho))))
}

pub(super) fn sum_of_squares<T: Real>(elements: &[Complex<T>]) -> T {
    moa!(elements: <_>; sum(elements.norm_sqr()))
}

/// What some rows of a matrix of `total` qubits, from row `first`, add to the state of the `kept` qubits.
pub(super) fn partial_trace<T: Real>(
    rows: &[Complex<T>],
    first: usize,
    total: usize,
    kept: &[usize],
) -> Result<Vec<Complex<T>>, DensityError> {
    DensityError::check_qubits(kept, total)?;
    let ([traced, kept], side) = (frame_and_cell(total, kept), 1_usize << total);
    let element = |at: usize| rows.get(at.wrapping_sub(first * side)).copied().unwrap_or_default();
    let reduced = try_moa! {
        #![inline]
        traced: <_>, kept: <_>;
        sum@<1>(map(element, ((side * kept) outer(+) kept) outer(+) ((side + 1) * traced)))
    };
    Ok(reduced.map_err(DensityError::Allocation)?.into_vec())
}
