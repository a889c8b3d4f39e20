//! One course of a program: the outcomes so far, and the state that they leave.

use std::collections::BTreeSet;

use moa_runtime::density::{DensityError, DensityMatrix};
use moa_runtime::{Real, moa, try_moa};

use crate::noise::Readout;

pub struct Branch<T: Real> {
    /// Its next instruction.
    pub next: usize,
    /// The bits that are 1 and still needed.
    pub ones: BTreeSet<usize>,
    /// Its probability, in proportion to those of the others in its queue.
    pub weight: f64,
    /// Of trace 1.
    pub rho: DensityMatrix<T>,
    pub turns: Turns,
}

/// The last of the jumps back that it has taken, and how many it has taken since it first took that one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turns {
    pub outermost: usize,
    pub count: usize,
}

/// A value that a measurement may record.
#[derive(Clone, Copy)]
pub struct Reading {
    pub value: bool,
    pub probability: f64,
    /// What the part of the matrix for each true value is multiplied by.
    factors: [f64; 2],
}

fn real<T: Real>(value: f64) -> T {
    T::from(value).unwrap_or(T::nan())
}

impl<T: Real> Branch<T> {
    pub fn set(&mut self, bit: usize, value: bool) {
        let _ = if value { self.ones.insert(bit) } else { self.ones.remove(&bit) };
    }

    /// What measuring the qubit at some place may record. A true value that is only rounding never occurs, or every
    /// certain outcome would open a branch of noise.
    pub fn readings(&self, place: usize, wrong: Readout) -> [Reading; 2] {
        let rounding = if size_of::<T>() < size_of::<f64>() { 4e-6 } else { 5e-13 };
        let (rho, below, side) = (&self.rho, 1_usize << place, 1_usize << self.rho.qubits());
        let wide = |index: usize| rho.as_slice()[index * (side + 1)].re.to_f64().unwrap_or(f64::NAN);
        let weights =
            moa!(#![inline] sum(sum@<1>(<(side / (2 * below)) 2 below> reshape map(wide, iota(side)))));
        let total = weights[[0]] + weights[[1]];
        let is_real = [0, 1].map(|truth| f64::from(weights[[truth]] >= rounding * total));
        [false, true].map(|value| {
            let given =
                |truth: usize| if truth == usize::from(value) { 1.0 - wrong[truth] } else { wrong[truth] };
            let factors = [0, 1].map(|truth| given(truth) * is_real[truth]);
            let weight = factors[0] * weights[[0]] + factors[1] * weights[[1]];
            Reading { value, probability: weight / total, factors: factors.map(|factor| factor / weight) }
        })
    }

    /// Leaves the state as that reading of the qubit at some place does.
    pub fn collapse(&mut self, place: usize, reading: Reading) {
        let (factors, side) = (reading.factors.map(real::<T>), 1_usize << self.rho.qubits());
        let factor = |row: usize, column: usize| match (row ^ column) >> place & 1 {
            0 => factors[row >> place & 1],
            _ => T::zero(),
        };
        moa!(#![inline] rho: <{side} {side}> = self.rho; rho = rho * (iota(side) outer(factor) iota(side)));
        self.weight *= reading.probability;
    }

    /// Becomes the mixture of both.
    pub fn absorb(&mut self, other: Self) {
        let total = self.weight + other.weight;
        let [own, others] = [self.weight, other.weight].map(|weight| real::<T>(weight / total));
        moa!(#![inline] rho: <n> = self.rho, sigma: <n> = other.rho; rho = rho * own + sigma * others);
        (self.weight, self.turns) = (total, self.turns.max(other.turns));
    }

    pub fn try_clone(&self) -> Result<Self, DensityError> {
        let elements = try_moa!(#![inline] rho: <_> = self.rho; rho).map_err(DensityError::Allocation)?;
        Ok(Branch { ones: self.ones.clone(), rho: DensityMatrix::from_vec(elements.into_vec())?, ..*self })
    }
}
