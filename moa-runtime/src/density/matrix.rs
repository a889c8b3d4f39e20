//! The state, and what changes it.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;

use super::plan::action::Step;
use super::plan::operators::check_finite;
use super::{Channel, Circuit, DensityError, Gate};
use crate::array::display::write_array;
use crate::array::index::offset_or_panic;
use crate::density::formulas::try_moa;
use crate::operand::{Flat, Operand, OperandMut, View, ViewMut};
use crate::threads::scratch::Scratch;
use crate::{Complex, Real};

/// The state of `n` qubits, as a `2ⁿ × 2ⁿ` matrix. It takes `16·4ⁿ` bytes in `f64`.
///
/// It is an operand and a target of `moa!`, as a flat buffer.
///
/// ```
/// use moa_runtime::{density::{DensityMatrix, Gate}, moa};
///
/// let mut rho = DensityMatrix::<f64>::new(2)?;
/// rho.apply(&Gate::x(), &[0])?;
/// assert_eq!(rho.probabilities(), [0.0, 1.0, 0.0, 0.0]);
/// assert_eq!(moa!(rho: <4 4>; <1 1> psi rho).re, 1.0);
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
#[derive(Clone)]
pub struct DensityMatrix<T: Real = f64> {
    elements: Vec<Complex<T>>,
    scratch: Scratch<T>,
}

impl<T: Real> DensityMatrix<T> {
    /// The state `|0…0⟩⟨0…0|`.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(1)?.probabilities(), [1.0, 0.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix cannot be allocated.
    pub fn new(qubits: usize) -> Result<Self, DensityError> {
        T::density_ground_state(qubits).map(Self::of)
    }

    /// The pure state `|ψ⟩⟨ψ|` of `2ⁿ` amplitudes. They are taken as given, and not normalised.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let rho = DensityMatrix::from_state(&[Complex64::ZERO, Complex64::I])?;
    /// assert_eq!(rho.probabilities(), [0.0, 1.0]);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If their number is not a power of two, one is not finite, or the matrix cannot be allocated.
    pub fn from_state(psi: &[Complex<T>]) -> Result<Self, DensityError> {
        T::density_pure_state(psi).map(Self::of)
    }

    /// Takes `4ⁿ` elements in row-major order, without a copy. Their trace and Hermiticity are not checked.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let mixed = DensityMatrix::from_vec([0.5, 0.0, 0.0, 0.5].map(Complex64::from).to_vec())?;
    /// assert_eq!(mixed.purity(), 0.5);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If their number is not a power of four, or one is not finite.
    pub fn from_vec(elements: Vec<Complex<T>>) -> Result<Self, DensityError> {
        DensityError::qubits_of_matrix("density matrix", elements.len())?;
        T::density_check_finite("density matrix", &elements)?;
        Ok(Self::of(elements))
    }

    pub(crate) fn of(elements: Vec<Complex<T>>) -> Self {
        DensityMatrix { elements, scratch: Scratch::default() }
    }

    pub(super) fn side(&self) -> usize {
        1 << self.qubits()
    }

    /// The number of qubits.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(3)?.qubits(), 3);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn qubits(&self) -> usize {
        self.elements.len().ilog2() as usize / 2
    }

    /// The elements, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// assert_eq!(DensityMatrix::new(1)?.as_slice(), [1.0, 0.0, 0.0, 0.0].map(Complex64::from));
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn as_slice(&self) -> &[Complex<T>] {
        &self.elements
    }

    /// The elements, in row-major order, without a copy.
    ///
    /// ```
    /// # use moa_runtime::density::DensityMatrix;
    /// assert_eq!(DensityMatrix::<f64>::new(3)?.into_vec().len(), 64);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn into_vec(self) -> Vec<Complex<T>> {
        self.elements
    }

    /// ρ ← UρU†
    ///
    /// ```
    /// # use moa_runtime::density::{DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(2)?;
    /// rho.apply(&Gate::x(), &[1])?;
    /// assert_eq!(rho.probabilities()[0b10], 1.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubits are not as many as the gate's, all different, and in the state; if an angle was not finite;
    /// or if a buffer cannot be allocated.
    pub fn apply(&mut self, gate: &Gate<T>, qubits: &[usize]) -> Result<(), DensityError> {
        self.run_steps(&[Step::checked(gate.action()?, qubits, self.qubits())?])
    }

    /// ρ ← Σ KρK†
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, DensityMatrix};
    /// let mut rho = DensityMatrix::<f64>::new(1)?;
    /// rho.apply_channel(&Channel::depolarizing(1.0)?, &[0])?;
    /// assert!((rho.purity() - 0.5).abs() < 1e-15);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::apply`].
    pub fn apply_channel(&mut self, channel: &Channel<T>, qubits: &[usize]) -> Result<(), DensityError> {
        let whole = Step::checked(&channel.action, qubits, self.qubits())?;
        if channel.steps.is_empty() {
            return self.run_steps(&[whole]);
        }
        let steps =
            channel.steps.iter().map(|(action, places)| Step { action, qubits: &qubits[places.clone()] });
        self.run_steps(&Vec::from_iter(steps))
    }

    /// Applies every operation of a circuit.
    ///
    /// ```
    /// # use moa_runtime::density::{Circuit, DensityMatrix, Gate};
    /// let (mut rho, mut circuit) = (DensityMatrix::<f64>::new(2)?, Circuit::new(2));
    /// circuit.gate(Gate::x(), &[0])?;
    /// circuit.gate(Gate::cx(), &[0, 1])?;
    /// rho.run(&circuit)?;
    /// assert_eq!(rho.probabilities()[0b11], 1.0);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the circuit has another number of qubits, or a buffer cannot be allocated.
    pub fn run(&mut self, circuit: &Circuit<T>) -> Result<(), DensityError> {
        let steps = circuit.steps(self.qubits())?;
        T::density_run_circuit(&mut self.elements, &steps, &self.scratch)
    }

    fn run_steps(&mut self, steps: &[Step<'_, T>]) -> Result<(), DensityError> {
        T::density_run(&mut self.elements, steps, &self.scratch)
    }
}

pub(super) fn ground_state<T: Real>(qubits: usize) -> Result<Vec<Complex<T>>, DensityError> {
    let count = u32::try_from(qubits).ok().and_then(|qubits| 4_usize.checked_pow(qubits));
    let zeros = count.and_then(|count| try_moa!(#![inline] count reshape { Complex::<T>::default() }).ok());
    let mut elements = zeros.ok_or_else(|| DensityError::too_large::<Complex<T>>(qubits))?.into_vec();
    elements[0] = T::one().into();
    Ok(elements)
}

pub(super) fn pure_state<T: Real>(psi: &[Complex<T>]) -> Result<Vec<Complex<T>>, DensityError> {
    let qubits = DensityError::exponent("state vector", 2, psi.len())?;
    check_finite("state vector", psi)?;
    let outer = try_moa!(amplitudes: <_> = psi; amplitudes outer(*) amplitudes.conj());
    Ok(outer.map_err(|_| DensityError::too_large::<Complex<T>>(qubits))?.into_vec())
}

#[diagnostic::do_not_recommend]
impl<T: Real> Operand for DensityMatrix<T> {
    type Element = Complex<T>;
    type Layout = Flat;

    #[inline]
    fn as_operand(&self) -> View<'_, Complex<T>, Flat> {
        self.as_slice().as_operand()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Real> OperandMut for DensityMatrix<T> {
    #[inline]
    fn as_operand_mut(&mut self) -> ViewMut<'_, Complex<T>, Flat> {
        ViewMut::flat(&mut self.elements)
    }
}

/// The element at a row and a column. It panics if either is `2ⁿ` or more.
impl<T: Real> Index<[usize; 2]> for DensityMatrix<T> {
    type Output = Complex<T>;

    #[track_caller]
    fn index(&self, index: [usize; 2]) -> &Complex<T> {
        &self.elements[offset_or_panic(&index, &[self.side(); 2])]
    }
}

/// Writes the rows as [`Array`](crate::Array) does. A large matrix is elided, unless the format is `{:#}`.
impl<T: Real> fmt::Display for DensityMatrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_array(formatter, &[self.side(); 2], &self.elements)
    }
}

impl<T: Real> PartialEq for DensityMatrix<T> {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl<T: Real> fmt::Debug for DensityMatrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("DensityMatrix").field("qubits", &self.qubits()).finish_non_exhaustive()
    }
}
