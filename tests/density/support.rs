//! One description of an operation, for both the product and the reference.

use std::error::Error;
use std::fmt::Arguments;

use moa_density_reference::{Family, Matrix};
use moa_model::Random;
use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::{Complex, Complex64, Real};

/// The most qubits of a state in the random tests.
pub const MOST_QUBITS: usize = if cfg!(debug_assertions) { 8 } else { 10 };

pub fn number<T: Real>(x: f64) -> T {
    T::from(x).unwrap()
}

pub fn entries<T: Real>(matrix: &Matrix) -> Vec<Complex<T>> {
    matrix.0.iter().map(|z| Complex::new(number(z.re), number(z.im))).collect()
}

pub fn matrix<T: Real>(entries: &[Complex<T>]) -> Matrix {
    Matrix(entries.iter().map(|z| Complex64::new(z.re.to_f64().unwrap(), z.im.to_f64().unwrap())).collect())
}

pub fn state<T: Real>(matrix: &Matrix) -> DensityMatrix<T> {
    DensityMatrix::from_vec(entries(matrix)).unwrap()
}

pub fn tolerance<T: Real>() -> f64 {
    64.0 * T::epsilon().to_f64().unwrap()
}

#[track_caller]
pub fn assert_close<T: Real>(found: &[Complex<T>], expected: &Matrix, case: Arguments) {
    let distance = expected.distance(&matrix(found));
    assert!(distance <= tolerance::<T>(), "{case}, in {}: off by {distance:e}", size_of::<T>() * 8);
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, impl Error>, words: &str) {
    let message = outcome.err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

/// `count` different qubits of `total`, in any order.
pub fn some_qubits(random: &mut Random, count: usize, total: usize) -> Vec<usize> {
    let mut qubits = Vec::from_iter(0..total);
    random.shuffle(&mut qubits);
    qubits[..count].to_vec()
}

/// A gate if it has one operator, and else a channel.
pub struct Operation {
    pub operators: Vec<Matrix>,
    pub qubits: Vec<usize>,
}

impl Operation {
    pub fn of(family: Family, qubits: Vec<usize>, random: &mut Random) -> Operation {
        Operation { operators: family.operators(random, qubits.len()), qubits }
    }

    pub fn expected(&self, rho: &Matrix) -> Matrix {
        rho.after(&self.operators, &self.qubits)
    }

    fn built<T: Real>(&self) -> Result<Gate<T>, Channel<T>> {
        match &self.operators[..] {
            [unitary] => Ok(Gate::new(&entries(unitary)).unwrap()),
            several => Err(Channel::new(&Vec::from_iter(several.iter().map(entries))).unwrap()),
        }
    }

    pub fn apply<T: Real>(&self, rho: &mut DensityMatrix<T>) {
        match self.built() {
            Ok(gate) => rho.apply(&gate, &self.qubits).unwrap(),
            Err(channel) => rho.apply_channel(&channel, &self.qubits).unwrap(),
        }
    }
}

pub fn circuit<T: Real>(qubits: usize, operations: &[Operation]) -> Circuit<T> {
    let mut circuit = Circuit::new(qubits);
    for operation in operations {
        match operation.built() {
            Ok(gate) => circuit.gate(gate, &operation.qubits).unwrap(),
            Err(channel) => circuit.channel(channel, &operation.qubits).unwrap(),
        }
    }
    circuit
}
