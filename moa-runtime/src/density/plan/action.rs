//! What a gate or a channel does, in the form that is quickest to apply.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use bytemuck::cast_slice;

use super::operators::{Incomplete, Operators};
use crate::density::DensityError;
use crate::density::kernels::kraus::SparseRows;
use crate::density::kernels::monomial::Monomial;
use crate::density::kernels::transfer::Transfer;
use crate::{Complex, Complex64, Real, ShapeError};

/// The most qubits of a tile on which several actions are done.
pub const TILE_QUBITS: usize = 5;

#[derive(Clone)]
pub enum Action<T> {
    Monomial(Monomial),
    Transfer(Transfer),
    /// It has a pass to itself.
    Kraus(Vec<SparseRows<T>>),
}

impl<T: Real> Action<T> {
    /// From the caller's matrices, which must be complete if there is an error for that.
    pub fn checked(
        what: &'static str,
        matrices: &[&[Complex<T>]],
        incomplete: Option<Incomplete>,
    ) -> Result<Self, DensityError> {
        let operators = Operators::new(what, matrices)?;
        incomplete.map_or(Ok(()), |error| operators.check_complete::<T>(error))?;
        Self::new(&operators).map_err(DensityError::Allocation)
    }

    /// From matrices that are right by their formulas, and not yet rounded.
    pub fn known(what: &'static str, matrices: &[&[Complex64]]) -> Result<Self, DensityError> {
        Self::new(&Operators::new(what, matrices)?).map_err(DensityError::Allocation)
    }

    fn new(operators: &Operators) -> Result<Self, ShapeError> {
        let (qubits, is_gate) = (operators.qubits(), operators.each().len() == 1);
        let first = SparseRows::<f64>::new(operators.each().next().unwrap_or_default())?;
        if is_gate && first.width == 1 && qubits <= TILE_QUBITS {
            return Ok(Self::Monomial(Monomial::on_both_sides(&first)));
        }
        // A controlled gate of two qubits has half the work of a dense one.
        if qubits > Transfer::MOST_QUBITS || (is_gate && qubits == 2 && first.width == 2) {
            return operators.each().map(SparseRows::new).collect::<Result<_, _>>().map(Self::Kraus);
        }
        let superoperator = operators.superoperator()?;
        Ok(match SparseRows::<f64>::new(&superoperator)? {
            SparseRows { width: 1, sources, factors } => Self::Monomial(Monomial { sources, factors }),
            _ => Self::Transfer(Transfer::new(&superoperator)),
        })
    }

    pub fn qubits(&self) -> usize {
        match self {
            Self::Monomial(monomial) => monomial.qubits(),
            Self::Transfer(transfer) => transfer.qubits(),
            Self::Kraus(operators) => operators[0].side().ilog2() as usize,
        }
    }

    /// Roughly the cycles for each vector of elements.
    pub fn cost(&self) -> usize {
        match self {
            Self::Monomial(_) => Monomial::COST,
            Self::Transfer(transfer) => Transfer::cost(transfer.qubits()),
            Self::Kraus(operators) => operators.iter().map(|rows| 8 * rows.width).sum(),
        }
    }

    /// The same action, of at most two qubits, in the form that any other can be merged into.
    pub fn to_transfer(&self) -> Transfer {
        match self {
            Self::Monomial(monomial) => Transfer::new(&monomial.superoperator()),
            Self::Transfer(transfer) => transfer.clone(),
            Self::Kraus(operators) => Transfer::new(&operators[0].superoperator()),
        }
    }
}

#[cfg(feature = "mpi")]
impl<T> Action<T> {
    /// Exchanges a qubit's row bit and column bit.
    pub fn transpose() -> Self {
        Self::Monomial(Monomial { sources: alloc::vec![0, 2, 1, 3], ..Monomial::identity(1) })
    }
}

/// Processes compare their operations by this.
impl<T: Real> Hash for Action<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Monomial(monomial) => {
                (&monomial.sources, cast_slice::<_, u8>(&monomial.factors)).hash(hasher)
            }
            Self::Transfer(transfer) => cast_slice::<_, u8>(&transfer.0).hash(hasher),
            Self::Kraus(operators) => operators
                .iter()
                .for_each(|rows| (&rows.sources, cast_slice::<_, u8>(&rows.factors)).hash(hasher)),
        }
    }
}

impl<T: Real> Hash for Step<'_, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.action, self.qubits).hash(hasher);
    }
}

/// An action on some different qubits of a state.
#[derive(Clone, Copy)]
pub struct Step<'a, T> {
    pub action: &'a Action<T>,
    pub qubits: &'a [usize],
}

impl<'a, T: Real> Step<'a, T> {
    pub fn checked(action: &'a Action<T>, qubits: &'a [usize], total: usize) -> Result<Self, DensityError> {
        DensityError::check_count(action.qubits(), qubits.len())?;
        DensityError::check_qubits(qubits, total)?;
        Ok(Step { action, qubits })
    }
}
