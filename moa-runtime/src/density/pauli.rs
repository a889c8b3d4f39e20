//! Products of Pauli matrices, as observables and as noise.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use super::formulas::{moa, try_moa};
use super::kernels::kraus::SparseRows;
use super::kernels::monomial::Monomial;
use super::kernels::transfer::Transfer;
use super::plan::action::Action;
use super::plan::operators::widened;
use super::{DensityError, DensityMatrix};
use crate::simd::lanes::rounded;
use crate::{Complex, Complex64, Real, ShapeError};

/// The qubits that it flips, and those whose sign it turns, as sets. A Y is in both.
///
/// Row `i` of its matrix has one entry, in column `i ^ x`. So nothing here takes more than `2ⁿ` steps.
#[derive(Clone, Copy)]
pub struct PauliString {
    pub x: usize,
    pub z: usize,
}

impl PauliString {
    /// Reads the label of term number `term`, which has qubit 0 on the right.
    pub fn parse(label: &str, term: usize, qubits: usize) -> Result<Self, DensityError> {
        if let Some(letter) = label.chars().find(|letter| !"IXYZ".contains(*letter)) {
            return Err(DensityError::PauliLetter { term, letter });
        }
        if label.len() != qubits {
            return Err(DensityError::PauliLength { term, expected: qubits, found: label.len() });
        }
        let set = |one: u8| label.bytes().fold(0, |set, at| 2 * set + usize::from(at == one || at == b'Y'));
        Ok(PauliString { x: set(b'X'), z: set(b'Z') })
    }

    /// The one entry of a row. It follows from `Y = −iZX`.
    #[inline]
    fn entry(self, row: usize) -> Complex64 {
        let turns = (self.x & self.z).count_ones() + 2 * (row & self.z).count_ones();
        [Complex64::ONE, -Complex64::I, -Complex64::ONE, Complex64::I][turns as usize % 4]
    }

    #[inline]
    fn dense(self, side: usize, scale: f64) -> Vec<Complex64> {
        let at =
            |row: usize, column: usize| self.entry(row) * if column == row ^ self.x { scale } else { 0.0 };
        moa!(#![inline] iota(side) outer(at) iota(side)).into_vec()
    }

    fn sparse<T: Real>(self, side: usize, scale: f64) -> Result<SparseRows<T>, ShapeError> {
        let sources = try_moa!(#![inline] map(|row: usize| row ^ self.x, iota(side)))?;
        let factors = try_moa!(#![inline] map(|row| rounded(self.entry(row) * scale), iota(side)))?;
        Ok(SparseRows { width: 1, sources: sources.into_vec(), factors: factors.into_vec() })
    }
}

/// The channel that does each string with its probability.
pub(super) fn mixture<T: Real>(
    qubits: usize,
    terms: &[(PauliString, f64)],
) -> Result<Action<T>, DensityError> {
    let side = 1 << qubits;
    let terms = terms.iter().filter(|(_, p)| *p > 0.0).map(|&(string, p)| (string, Float::sqrt(p)));
    if qubits > Transfer::MOST_QUBITS {
        let operators = terms.map(|(string, scale)| string.sparse(side, scale));
        return operators.collect::<Result<_, _>>().map(Action::Kraus).map_err(DensityError::Allocation);
    }
    let operators = Vec::from_iter(terms.map(|(string, scale)| string.dense(side, scale)));
    Action::known("channel's matrix", &Vec::from_iter(operators.iter().map(Vec::as_slice)))
}

/// Depolarizing as cheap steps, each with the places of its qubits. As a mixture it would have `4ᵏ` terms.
///
/// With each qubit's `ρ₀₀` and `ρ₁₁` replaced by their sum and difference, the first element is the trace. The channel
/// keeps that, and shrinks all the others by `1 − p`.
pub(super) fn depolarizing_steps<T: Real>(qubits: usize, p: f64) -> Vec<(Action<T>, Range<usize>)> {
    let on_each = |k: f64| {
        let matrix = [[k, 0.0, 0.0, k], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [k, 0.0, 0.0, -k]];
        (0..qubits)
            .map(move |place| (Action::Transfer(Transfer(matrix.as_flattened().to_vec())), place..place + 1))
    };
    let mut shrinking = Monomial::identity(qubits);
    moa!(#![inline] factors: <_> = shrinking.factors; 1 drop factors *= { 1.0 - p });
    on_each(1.0).chain([(Action::Monomial(shrinking), 0..qubits)]).chain(on_each(0.5)).collect()
}

/// The real part of `Tr Pρ`.
pub(super) fn expectation<T: Real>(rho: &DensityMatrix<T>, string: PauliString) -> f64 {
    let (side, elements) = (rho.side(), rho.as_slice());
    let term = |row: usize| {
        let Complex { re, im } = elements[(row ^ string.x) * side + row];
        (string.entry(row) * Complex::new(widened(re), widened(im))).re
    };
    moa!(#![inline] sum(map(term, iota(side))))
}

impl<T: Real> DensityMatrix<T> {
    /// `Tr Hρ`, for a weighted sum of Pauli strings. A label has one of `I`, `X`, `Y` and `Z` for each qubit, with
    /// qubit 0 on the right, as in Qiskit. Each term reads `2ⁿ` elements.
    ///
    /// ```
    /// # use moa_runtime::density::{DensityMatrix, Gate};
    /// let mut rho = DensityMatrix::<f64>::new(2)?;
    /// rho.apply(&Gate::x(), &[0])?;
    /// assert_eq!(rho.expectation_paulis(&[("IZ", 0.5), ("ZI", 2.0), ("XY", 7.0)])?, 1.5);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If a label has another letter or another length, or a weight is not finite.
    pub fn expectation_paulis(&self, terms: &[(&str, T)]) -> Result<T, DensityError> {
        let mut total = 0.0;
        for (term, &(label, weight)) in terms.iter().enumerate() {
            let string = PauliString::parse(label, term, self.qubits())?;
            if !weight.is_finite() {
                return Err(DensityError::NotFinite { what: "list of weights", entry: term });
            }
            total += widened(weight) * T::density_pauli_expectation(self, string);
        }
        Ok(T::rounded(total))
    }
}
