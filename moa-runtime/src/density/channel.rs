//! Noise, as Kraus operators.

use alloc::vec::Vec;
use core::fmt;

use num_traits::Float;

use super::DensityError;
use super::plan::action::Action;
use super::plan::operators::{Incomplete, widened};
use super::standard::{ID, X, Y, Z};
use crate::{Complex, Complex64, Real};

/// What an error calls an operator.
const WHAT: &str = "channel's matrix";

/// The map ρ ← Σ KρK†, on any number of qubits.
///
/// ```
/// use moa_runtime::{Complex64, density::{Channel, DensityMatrix}};
///
/// let (keep, flip) = (0.75_f64.sqrt(), 0.25_f64.sqrt());
/// let bit_flip = Channel::new(&[[keep, 0.0, 0.0, keep], [0.0, flip, flip, 0.0]].map(|k| k.map(Complex64::from)))?;
/// let mut rho = DensityMatrix::new(1)?;
/// rho.apply_channel(&bit_flip, &[0])?;
/// assert_eq!(rho.probabilities()[1], 0.25);
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
#[derive(Clone)]
pub struct Channel<T: Real = f64> {
    pub(crate) action: Action<T>,
}

impl<T: Real> Channel<T> {
    /// Takes Kraus operators of `2ᵏ × 2ᵏ`, each in row-major order.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, Gate};
    /// assert!(Channel::<f64>::new(&[Gate::x()]).is_ok());
    /// assert!(Channel::<f64>::new(&[Gate::x(), Gate::z()]).is_err());
    /// ```
    ///
    /// # Errors
    /// As [`Self::general`], or if an entry of `ΣK†K` is further from the identity's than 10⁻⁶ in `f64`, or 10⁻⁵
    /// in `f32`.
    pub fn new<K: AsRef<[Complex<T>]>>(operators: &[K]) -> Result<Self, DensityError> {
        Self::checked(
            operators,
            Some(|deviation, tolerance| DensityError::Incomplete { deviation, tolerance }),
        )
    }

    /// Takes operators that need not keep the trace, such as one projector.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::{Channel, DensityMatrix}};
    /// let mut rho = DensityMatrix::from_state(&[0.6, 0.8].map(Complex64::from))?;
    /// rho.apply_channel(&Channel::general(&[[1.0, 0.0, 0.0, 0.0].map(Complex64::from)])?, &[0])?;
    /// assert!((rho.trace() - 0.36).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If there is none, their lengths are not all one `4ᵏ`, or an entry is not finite.
    pub fn general<K: AsRef<[Complex<T>]>>(operators: &[K]) -> Result<Self, DensityError> {
        Self::checked(operators, None)
    }

    /// `ρ ← (1 − p)ρ + p·I/2`, on one qubit, so X, Y and Z each happen with probability `p/4`.
    ///
    /// In Cirq and Qulacs each happens with `p/3`. For their `p`, give `4p/3`.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply_channel(&Channel::depolarizing(0.2)?, &[0])?;
    /// assert!((rho.probabilities()[1] - 0.1).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless `p` is from 0 to 4/3, where the map is physical.
    pub fn depolarizing(p: T) -> Result<Self, DensityError> {
        let p = within("depolarizing parameter", p, 4.0 / 3.0, "[0, 4/3]")?;
        let scaled = |pauli: [Complex64; 4], weight: f64| pauli.map(|entry| entry * Float::sqrt(weight));
        Self::known(&[scaled(ID, 1.0 - 0.75 * p), scaled(X, p / 4.0), scaled(Y, p / 4.0), scaled(Z, p / 4.0)])
    }

    /// One qubit decays from 1 to 0 with probability `gamma`.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply(&Gate::x(), &[0])?;
    /// rho.apply_channel(&Channel::amplitude_damping(0.2)?, &[0])?;
    /// assert!((rho.probabilities()[0] - 0.2).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless `gamma` is from 0 to 1.
    pub fn amplitude_damping(gamma: T) -> Result<Self, DensityError> {
        let [kept, lost] = amplitudes(gamma)?;
        Self::known(&[[1.0, 0.0, 0.0, kept], [0.0, lost, 0.0, 0.0]].map(|k| k.map(Complex64::from)))
    }

    /// One qubit's coherences shrink by `√(1 − gamma)`.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply(&Gate::h(), &[0])?;
    /// rho.apply_channel(&Channel::phase_damping(0.75)?, &[0])?;
    /// assert!((rho.as_slice()[1].re - 0.25).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless `gamma` is from 0 to 1.
    pub fn phase_damping(gamma: T) -> Result<Self, DensityError> {
        let [kept, lost] = amplitudes(gamma)?;
        Self::known(&[[1.0, 0.0, 0.0, kept], [0.0, 0.0, 0.0, lost]].map(|k| k.map(Complex64::from)))
    }

    /// The number of qubits that it acts on.
    ///
    /// ```
    /// # use moa_runtime::density::Channel;
    /// assert_eq!(Channel::depolarizing(0.1_f64)?.qubits(), 1);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn qubits(&self) -> usize {
        self.action.qubits()
    }

    pub(super) fn known(operators: &[[Complex64; 4]]) -> Result<Self, DensityError> {
        let matrices = Vec::from_iter(operators.iter().map(|matrix| &matrix[..]));
        Ok(Channel { action: T::density_known_action(WHAT, &matrices)? })
    }

    fn checked<K: AsRef<[Complex<T>]>>(
        operators: &[K],
        incomplete: Option<Incomplete>,
    ) -> Result<Self, DensityError> {
        let matrices = Vec::from_iter(operators.iter().map(K::as_ref));
        Ok(Channel { action: T::density_action(WHAT, &matrices, incomplete)? })
    }
}

fn within<T: Real>(
    what: &'static str,
    value: T,
    most: f64,
    range: &'static str,
) -> Result<f64, DensityError> {
    match value >= T::zero() && value <= T::rounded(most) {
        true => Ok(widened(value).min(most)),
        false => Err(DensityError::Parameter { what, value: widened(value), range }),
    }
}

/// The amplitudes of not decaying, and of decaying.
fn amplitudes<T: Real>(gamma: T) -> Result<[f64; 2], DensityError> {
    within("damping probability", gamma, 1.0, "[0, 1]").map(|gamma| [1.0 - gamma, gamma].map(Float::sqrt))
}

impl<T: Real> fmt::Debug for Channel<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Channel").field("qubits", &self.qubits()).finish_non_exhaustive()
    }
}
