//! A unitary matrix, checked once and ready to apply.

use alloc::vec::Vec;
use core::fmt;

use super::DensityError;
use super::plan::action::Action;
use crate::density::formulas::{moa, try_moa};
use crate::simd::lanes::rounded;
use crate::{Complex, Complex64, Real};

/// A unitary operation on any number of qubits.
///
/// Diagonal matrices, permutations and controlled gates are found from their exact zeros, and cost less.
/// A standard gate with an angle that is not finite is an error wherever it is used.
///
/// ```
/// use moa_runtime::{Complex64, density::Gate};
///
/// let half = 0.70710678;
/// let h = Gate::new(&[half, half, half, -half].map(Complex64::from))?;
/// assert_eq!(h.qubits(), 1);
/// assert!(Gate::new(&[1.0, 1.0, 1.0, -1.0].map(Complex64::from)).is_err());
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
#[derive(Clone)]
pub struct Gate<T: Real = f64> {
    matrix: Vec<Complex<T>>,
    action: Result<Action<T>, DensityError>,
}

impl<T: Real> Gate<T> {
    /// Takes the `2ᵏ × 2ᵏ` matrix of `k` qubits, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::Gate};
    /// assert_eq!(Gate::new(&[0.0, 1.0, 1.0, 0.0].map(Complex64::from))?, Gate::x());
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the length is not `4ᵏ`, an entry is not finite, or an entry of `U†U` is further from the identity's
    /// than 10⁻⁶ in `f64`, or 10⁻⁵ in `f32`.
    pub fn new(matrix: &[Complex<T>]) -> Result<Self, DensityError> {
        let not_unitary = |deviation, tolerance| DensityError::NotUnitary { deviation, tolerance };
        let action = T::density_action("gate", &[matrix], Some(not_unitary))?;
        let matrix = try_moa!(#![inline] matrix: <_>; matrix).map_err(DensityError::Allocation)?;
        Ok(Gate { matrix: matrix.into_vec(), action: Ok(action) })
    }

    /// A gate that is unitary by its formula. It is rounded only once it has been merged with others.
    pub(super) fn known(matrix: &[Complex64]) -> Self {
        let action = T::density_known_action("gate", &[matrix]);
        Gate { matrix: moa!(#![inline] matrix: <_>; map(rounded, matrix)).into_vec(), action }
    }

    pub(crate) fn action(&self) -> Result<&Action<T>, DensityError> {
        self.action.as_ref().map_err(Clone::clone)
    }

    pub(super) fn into_action(self) -> Result<Action<T>, DensityError> {
        self.action
    }

    /// The number of qubits that it acts on.
    ///
    /// ```
    /// # use moa_runtime::density::Gate;
    /// assert_eq!(Gate::<f64>::ccx().qubits(), 3);
    /// ```
    pub fn qubits(&self) -> usize {
        self.matrix.len().ilog2() as usize / 2
    }

    /// The matrix, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::Gate};
    /// assert_eq!(Gate::<f64>::s().matrix()[3], Complex64::I);
    /// ```
    pub fn matrix(&self) -> &[Complex<T>] {
        &self.matrix
    }
}

/// The matrix, so that a gate can be an observable or a Kraus operator.
impl<T: Real> AsRef<[Complex<T>]> for Gate<T> {
    fn as_ref(&self) -> &[Complex<T>] {
        &self.matrix
    }
}

impl<T: Real> PartialEq for Gate<T> {
    fn eq(&self, other: &Self) -> bool {
        self.matrix == other.matrix
    }
}

impl<T: Real> fmt::Debug for Gate<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Gate").field("matrix", &self.matrix).finish()
    }
}
