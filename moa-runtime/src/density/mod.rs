//! Density matrices, with gates, noise and measurement.
//!
//! The order is Qiskit's: qubit 0 is the lowest bit of an index, and the first qubit listed is the lowest
//! bit of a gate's index.
//!
//! ```
//! use moa_runtime::density::{Channel, DensityMatrix, Gate};
//!
//! let mut rho = DensityMatrix::<f64>::new(2)?;
//! rho.apply(&Gate::h(), &[0])?;
//! rho.apply(&Gate::cx(), &[0, 1])?;
//! rho.apply_channel(&Channel::amplitude_damping(0.2)?, &[1])?;
//! for (found, expected) in rho.probabilities().into_iter().zip([0.5, 0.1, 0.0, 0.4]) {
//!     assert!((found - expected).abs() < 1e-15);
//! }
//! # Ok::<(), moa_runtime::density::DensityError>(())
//! ```
//!
//! Every operation is one pass over the matrix, in place. Large matrices use the current rayon pool, and
//! give the same bits as on one thread.

mod channel;
mod circuit;
mod error;
mod gate;
mod kernels;
mod matrix;
mod pauli;
mod plan;
mod prebuilt;
mod readout;
mod sampling;
mod spectrum;
mod standard;
mod tiling;

mod formulas {
    crate::macros::dense_macros!($ density);
}

pub use self::channel::Channel;
pub use self::circuit::Circuit;
pub use self::error::DensityError;
pub use self::gate::Gate;
pub use self::matrix::DensityMatrix;
pub(crate) use self::plan::action::Step;
pub(crate) use self::prebuilt::Prebuilt;
#[cfg(feature = "mpi")]
pub(crate) use self::{
    plan::{action::Action, bits::set_of, passes::takes_turn},
    readout::check_operator,
    tiling::sweep::Program,
};
use crate::threads::scratch::Scratch;
use crate::{Complex, Real};

/// ρ ← UρU†, on the caller's own `4ⁿ` elements in row-major order. They need not be Hermitian.
///
/// ```
/// use moa_runtime::{Complex64, density::{self, Gate}};
///
/// let mut rho = [1.0, 0.0, 0.0, 0.0].map(Complex64::from);
/// density::apply(&mut rho, &Gate::x(), &[0])?;
/// assert_eq!(rho, [0.0, 0.0, 0.0, 1.0].map(Complex64::from));
/// # Ok::<(), density::DensityError>(())
/// ```
///
/// # Errors
/// If the length is not a power of four, or as [`DensityMatrix::apply`].
pub fn apply<T: Real>(
    elements: &mut [Complex<T>],
    gate: &Gate<T>,
    qubits: &[usize],
) -> Result<(), DensityError> {
    let total = DensityError::qubits_of_matrix("density matrix", elements.len())?;
    T::density_run(elements, &[Step::checked(gate.action()?, qubits, total)?], &Scratch::default())
}
