//! Quantum operations as a textbook writes them: each is a matrix as large as the state's.

mod random;

use std::ops::{Add, Mul};

use num_complex::Complex64;

pub use self::random::{Family, channel, mixed_state, unstructured};

/// A square matrix whose side is a power of two, in row-major order.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix(pub Vec<Complex64>);

impl Matrix {
    /// From the entry at each row and column.
    pub fn from_fn(side: usize, mut entry: impl FnMut(usize, usize) -> Complex64) -> Matrix {
        Matrix((0..side * side).map(|at| entry(at / side, at % side)).collect())
    }

    /// From real entries.
    pub fn real(entries: &[f64]) -> Matrix {
        Matrix(entries.iter().map(Complex64::from).collect())
    }

    /// The identity on so many qubits.
    pub fn identity(qubits: usize) -> Matrix {
        Matrix::from_fn(1 << qubits, |i, j| f64::from(i == j).into())
    }

    /// The number of rows.
    pub fn side(&self) -> usize {
        self.0.len().isqrt()
    }

    /// The number of qubits that it is for.
    pub fn qubits(&self) -> usize {
        self.side().ilog2() as usize
    }

    /// The entry at a row and a column.
    pub fn at(&self, row: usize, column: usize) -> Complex64 {
        self.0[(row << (self.0.len().ilog2() / 2)) + column]
    }

    /// The conjugate transpose.
    pub fn adjoint(&self) -> Matrix {
        Matrix::from_fn(self.side(), |i, j| self.at(j, i).conj())
    }

    /// Each entry times a factor.
    pub fn scaled(&self, factor: impl Into<Complex64>) -> Matrix {
        let factor = factor.into();
        Matrix(self.0.iter().map(|entry| entry * factor).collect())
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> Complex64 {
        (0..self.side()).map(|i| self.at(i, i)).sum()
    }

    /// `self ⊗ low`, where `low` has the lowest qubits.
    pub fn kronecker(&self, low: &Matrix) -> Matrix {
        let n = low.side();
        Matrix::from_fn(self.side() * n, |i, j| self.at(i / n, j / n) * low.at(i % n, j % n))
    }

    /// `I ⊗ self`, with its lowest qubits renamed to `qubits`, of `total`.
    pub fn on(&self, qubits: &[usize], total: usize) -> Matrix {
        let names = Vec::from_iter(qubits.iter().copied().chain((0..total).filter(|q| !qubits.contains(q))));
        let index = Vec::from_iter((0..1 << total).map(|i| bits_at(i, &names)));
        let whole = Matrix::identity(total - qubits.len()).kronecker(self);
        Matrix::from_fn(1 << total, |i, j| whole.at(index[i], index[j]))
    }

    /// `Σ KρK†`, for this ρ and operators on some of its qubits.
    pub fn after(&self, operators: &[Matrix], qubits: &[usize]) -> Matrix {
        operators.iter().fold(self.scaled(0.0), |sum, operator| {
            let whole = operator.on(qubits, self.qubits());
            &sum + &(&whole * &(&whole * self).adjoint()).adjoint()
        })
    }

    /// The partial trace that keeps these qubits, as the lowest and so on.
    pub fn reduced(&self, kept: &[usize]) -> Matrix {
        let (mask, side) = (kept.iter().map(|qubit| 1 << qubit).sum::<usize>(), self.side());
        let mut part = Matrix::identity(kept.len()).scaled(0.0);
        for (i, j) in (0..side * side).map(|at| (at / side, at % side)).filter(|(i, j)| (i ^ j) & !mask == 0)
        {
            part.0[(bits_at(i, kept) << kept.len()) + bits_at(j, kept)] += self.at(i, j);
        }
        part
    }

    /// The Frobenius distance from `other`, relative to our norm. A NaN is infinitely far.
    pub fn distance(&self, other: &Matrix) -> f64 {
        assert_eq!(self.0.len(), other.0.len());
        let error: f64 = self.0.iter().zip(&other.0).map(|(x, y)| (x - y).norm_sqr()).sum();
        let size: f64 = self.0.iter().map(Complex64::norm_sqr).sum();
        (error / size.max(f64::MIN_POSITIVE)).sqrt().min(f64::INFINITY)
    }
}

/// The number whose bits, from the lowest, are those of `index` at `places`.
fn bits_at(index: usize, places: &[usize]) -> usize {
    places.iter().rev().fold(0, |bits, place| 2 * bits + (index >> place & 1))
}

impl Add for &Matrix {
    type Output = Matrix;

    fn add(self, other: &Matrix) -> Matrix {
        Matrix(self.0.iter().zip(&other.0).map(|(x, y)| x + y).collect())
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, other: &Matrix) -> Matrix {
        let (side, mut product) = (self.side(), self.scaled(0.0));
        for (sums, row) in product.0.chunks_mut(side).zip(self.0.chunks(side)) {
            for (x, terms) in row.iter().zip(other.0.chunks(side)).filter(|(x, _)| **x != Complex64::ZERO) {
                sums.iter_mut().zip(terms).for_each(|(sum, y)| *sum += x * y);
            }
        }
        product
    }
}
