//! Noise, as Kraus operators.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use num_traits::Float;

use super::DensityError;
use super::kernels::transfer::Transfer;
use super::pauli::{PauliString, depolarizing_steps};
use super::plan::action::{Action, TILE_QUBITS};
use super::plan::operators::{Incomplete, tolerance, widened};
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
    /// The same map in steps that cost less, if it has any. Each is on a range of its qubits.
    pub(super) steps: Vec<(Action<T>, Range<usize>)>,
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

    /// With probability `p`, some qubits together become fully mixed. So each of their `4ᵏ − 1` Pauli errors happens
    /// with probability `p/4ᵏ`, as in Aer's `depolarizing_error`.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix};
    /// let mut rho = DensityMatrix::<f64>::new(2)?;
    /// rho.apply_channel(&Channel::depolarizing_on(2, 0.2)?, &[0, 1])?;
    /// assert!((rho.probabilities()[0b11] - 0.05).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are 1 to 6 qubits, and `p` is from 0 to `4ᵏ/(4ᵏ − 1)`, where the map is physical.
    pub fn depolarizing_on(qubits: usize, p: T) -> Result<Self, DensityError> {
        let ranges =
            ["[0, 4/3]", "[0, 16/15]", "[0, 64/63]", "[0, 256/255]", "[0, 1024/1023]", "[0, 4096/4095]"];
        check_width(qubits, ranges.len(), "[1, 6]")?;
        let (side, count) = (1 << qubits, f64::from(1 << (2 * qubits)));
        let p = within("depolarizing parameter", p, count / (count - 1.0), ranges[qubits - 1])?;
        let term = |number: usize| (PauliString { x: number / side, z: number % side }, p / count);
        let mut terms = Vec::from_iter((0..side * side).map(term));
        terms[0].1 += 1.0 - p;
        let is_wide = (Transfer::MOST_QUBITS + 1..=TILE_QUBITS).contains(&qubits);
        let steps = if is_wide { depolarizing_steps(qubits, p) } else { Vec::new() };
        Ok(Channel { action: T::density_pauli_mixture(qubits, &terms)?, steps })
    }

    /// Does each Pauli string with its probability. A label has the first qubit on the right, as in Qiskit.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix};
    /// let mut rho = DensityMatrix::<f64>::new(2)?;
    /// rho.apply_channel(&Channel::pauli(&[("XI", 0.25), ("II", 0.75)])?, &[0, 1])?;
    /// assert!((rho.probabilities()[0b10] - 0.25).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless the labels have one length, of 1 to 16, and only the letters `I`, `X`, `Y` and `Z`; and the
    /// probabilities add up to 1, within the tolerance of [`Self::new`].
    pub fn pauli(terms: &[(&str, T)]) -> Result<Self, DensityError> {
        let qubits = terms.first().ok_or(DensityError::NoOperators)?.0.len();
        check_width(qubits, 16, "[1, 16]")?;
        let checked = |(term, &(label, p)): (usize, &(&str, T))| {
            Ok((PauliString::parse(label, term, qubits)?, within("probability", p, 1.0, "[0, 1]")?))
        };
        let terms = terms.iter().enumerate().map(checked).collect::<Result<Vec<_>, DensityError>>()?;
        let total = terms.iter().map(|(_, p)| p).sum::<f64>();
        if (total - 1.0).abs() > tolerance::<T>() {
            return Err(DensityError::TotalProbability(total));
        }
        T::density_pauli_mixture(qubits, &terms).map(Self::of)
    }

    /// One qubit relaxes for some `time`: its probability of 1 nears `excited_population` as `exp(−time/t1)`, and its
    /// coherences shrink by `exp(−time/t2)`. The three times are in any one unit, and `t1` and `t2` may be infinite.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply(&Gate::x(), &[0])?;
    /// rho.apply_channel(&Channel::thermal_relaxation(50.0, 70.0, 5.0, 0.0)?, &[0])?;
    /// assert!((rho.probabilities()[1] - (-0.1_f64).exp()).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// Unless `0 < t2 ≤ 2·t1`, `time` is finite and not negative, and `excited_population` is from 0 to 1.
    pub fn thermal_relaxation(t1: T, t2: T, time: T, excited_population: T) -> Result<Self, DensityError> {
        let [t1, t2, time] = [t1, t2, time].map(widened);
        require(t1 > 0.0, "relaxation time T1", t1, "(0, ∞]")?;
        require(t2 > 0.0 && t2 <= 2.0 * t1, "dephasing time T2", t2, "(0, 2·T1]")?;
        require(time >= 0.0 && time.is_finite(), "duration", time, "[0, ∞)")?;
        let excited = within("excited population", excited_population, 1.0, "[0, 1]")?;
        let (relaxed, coherence) = (-Float::exp_m1(-time / t1), Float::exp(-time / t2));
        let [up, down] = [excited, 1.0 - excited].map(|share| share * relaxed);
        let [stays_0, stays_1] = [down, up].map(|back| Float::exp(-time / t1) + back);
        // The two diagonal operators are Cholesky's factor of the rows `stays_0 coherence` and `coherence stays_1`.
        let shared = if stays_0 > 0.0 { coherence / Float::sqrt(stays_0) } else { 0.0 };
        let [kept, rest, up, down] =
            [stays_0, (stays_1 - shared * shared).max(0.0), up, down].map(Float::sqrt);
        let operators =
            [[kept, 0.0, 0.0, shared], [0.0, 0.0, 0.0, rest], [0.0, 0.0, up, 0.0], [0.0, down, 0.0, 0.0]];
        Self::known(&operators.map(|k| k.map(Complex64::from)))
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

    fn of(action: Action<T>) -> Self {
        Channel { action, steps: Vec::new() }
    }

    pub(super) fn known(operators: &[[Complex64; 4]]) -> Result<Self, DensityError> {
        let matrices = Vec::from_iter(operators.iter().map(|matrix| &matrix[..]));
        T::density_known_action(WHAT, &matrices).map(Self::of)
    }

    fn checked<K: AsRef<[Complex<T>]>>(
        operators: &[K],
        incomplete: Option<Incomplete>,
    ) -> Result<Self, DensityError> {
        let matrices = Vec::from_iter(operators.iter().map(K::as_ref));
        T::density_action(WHAT, &matrices, incomplete).map(Self::of)
    }
}

fn within<T: Real>(
    what: &'static str,
    value: T,
    most: f64,
    range: &'static str,
) -> Result<f64, DensityError> {
    require(value >= T::zero() && value <= T::rounded(most), what, widened(value), range)?;
    Ok(widened(value).min(most))
}

fn check_width(qubits: usize, most: usize, range: &'static str) -> Result<(), DensityError> {
    require((1..=most).contains(&qubits), "channel's number of qubits", qubits as f64, range)
}

fn require(holds: bool, what: &'static str, value: f64, range: &'static str) -> Result<(), DensityError> {
    if holds { Ok(()) } else { Err(DensityError::Parameter { what, value, range }) }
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
