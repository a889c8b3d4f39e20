//! Entropy and fidelity, which need a state's spectrum.
//!
//! Both come from a factor `R` with `ρ = R†R`, which has as many rows as ρ has rank. The eigenvalues of ρ are the
//! squares of the singular values of `R`, and the root of the fidelity with `S†S` is the sum of those of `RS†`. No
//! root is taken of an eigenvalue, which would turn rounding of 10⁻¹⁶ into an error of 10⁻⁸.

mod cholesky;
mod singular;

use num_traits::Float;

use self::cholesky::factor;
use self::singular::singular_values;
use super::formulas::{moa, try_moa};
use super::{DensityError, DensityMatrix};
use crate::{Complex64, Real};

impl<T: Real> DensityMatrix<T> {
    /// The von Neumann entropy `−Tr ρ log₂ ρ`, in bits. It takes about `r·4ⁿ` steps for a state of rank `r`.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let bell = DensityMatrix::from_state(&[1.0, 0.0, 0.0, 1.0].map(|x| Complex64::from(x * 0.5_f64.sqrt())))?;
    /// assert!(bell.entropy()? < 1e-14);
    /// assert!((bell.reduced(&[0])?.entropy()? - 1.0).abs() < 1e-14);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is further than 10⁻³ from a state, which is Hermitian and positive and has trace 1; or if
    /// memory cannot be had.
    pub fn entropy(&self) -> Result<T, DensityError> {
        T::density_entropy(self).map(T::rounded)
    }

    /// `(Tr √(√ρ σ √ρ))²`, as in Qiskit: 1 for equal states, and `|⟨ψ|φ⟩|²` for pure ones. It costs about as much
    /// as the [entropy](Self::entropy) of each.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, density::DensityMatrix};
    /// let tilted = DensityMatrix::from_state(&[0.6, 0.8].map(Complex64::from))?;
    /// assert!((tilted.fidelity(&DensityMatrix::new(1)?)? - 0.36).abs() < 1e-14);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the numbers of qubits differ, or as [`Self::entropy`] for either.
    pub fn fidelity(&self, other: &Self) -> Result<T, DensityError> {
        DensityError::check_count(self.qubits(), other.qubits())?;
        T::density_fidelity(self, other).map(T::rounded)
    }
}

pub(super) fn entropy<T: Real>(rho: &DensityMatrix<T>) -> Result<f64, DensityError> {
    let roots = singular_values(factor(rho)?, rho.side()).map_err(DensityError::Allocation)?;
    let bits = |p: f64| if p > 0.0 && p < 1.0 { -p * Float::log2(p) } else { 0.0 };
    Ok(moa!(#![inline] roots: <_>; sum(map(bits, roots * roots))))
}

pub(super) fn fidelity<T: Real>(
    rho: &DensityMatrix<T>,
    sigma: &DensityMatrix<T>,
) -> Result<f64, DensityError> {
    let (r, s, side) = (factor(rho)?, factor(sigma)?, rho.side());
    let overlaps = try_moa! {
        r: <_ {side}>, s: <_ {side}>;
        reduce@<1>(+, { Complex64::ZERO }, r *@<1 1>@<1 2> s.conj())
    };
    let columns = s.len() / side;
    drop((r, s));
    let values = overlaps.and_then(|overlaps| singular_values(overlaps.into_vec(), columns));
    let values = values.map_err(DensityError::Allocation)?;
    let root = moa!(#![inline] values: <_>; sum(values));
    Ok((root * root).min(1.0))
}
