//! Seeded states, gates and channels.

use std::f64::consts::TAU;

use moa_model::Random;
use num_complex::Complex64;

use crate::Matrix;

fn entry(random: &mut Random) -> Complex64 {
    Complex64::new(random.fraction() - 0.5, random.fraction() - 0.5)
}

/// A matrix with no symmetry.
pub fn unstructured(random: &mut Random, qubits: usize) -> Matrix {
    Matrix::from_fn(1 << qubits, |_, _| entry(random))
}

/// A state of full rank, with trace 1.
pub fn mixed_state(random: &mut Random, qubits: usize) -> Matrix {
    let root = unstructured(random, qubits);
    let square = &root * &root.adjoint();
    square.scaled(1.0 / square.trace().re)
}

/// Columns that are orthonormal, by Gram–Schmidt done twice.
fn orthonormal(count: usize, length: usize, mut entry: impl FnMut() -> Complex64) -> Vec<Vec<Complex64>> {
    let mut columns: Vec<Vec<Complex64>> = Vec::new();
    for _ in 0..count {
        let mut column = Vec::from_iter((0..length).map(|_| entry()));
        for earlier in columns.iter().chain(&columns) {
            let overlap: Complex64 = earlier.iter().zip(&column).map(|(x, y)| x.conj() * y).sum();
            column.iter_mut().zip(earlier).for_each(|(y, x)| *y -= overlap * x);
        }
        let norm = column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        columns.push(column.into_iter().map(|x| x / norm).collect());
    }
    columns
}

/// Dense Kraus operators with `ΣK†K = I`: the blocks of an isometry.
pub fn channel(random: &mut Random, qubits: usize, operators: usize) -> Vec<Matrix> {
    let side = 1 << qubits;
    let columns = orthonormal(side, operators * side, || entry(random));
    (0..operators).map(|block| Matrix::from_fn(side, |i, j| columns[j][block * side + i])).collect()
}

/// The kinds of operation, which differ in their zeros and so in how they are applied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// A unitary with no zeros.
    Dense,
    /// An orthogonal matrix.
    Real,
    /// Phases on the diagonal.
    Diagonal,
    /// Zeros and ones.
    Permutation,
    /// A permutation with phases.
    Monomial,
    /// A dense unitary under some controls, in any places.
    Controlled,
    /// Two to five dense Kraus operators.
    DenseChannel,
    /// One of three diagonal gates, by chance.
    Dephasing,
    /// One of three gates of different families, by chance.
    Mixture,
    /// Each basis state decays into the first.
    Decay,
}

impl Family {
    /// Every one.
    pub const ALL: [Family; 10] = {
        use Family::*;
        [Dense, Real, Diagonal, Permutation, Monomial, Controlled, DenseChannel, Dephasing, Mixture, Decay]
    };

    /// The one matrix of a gate, or the several of a channel.
    pub fn operators(self, random: &mut Random, qubits: usize) -> Vec<Matrix> {
        use Family::*;
        let side = 1 << qubits;
        let mut gate = |family: Family| family.operators(random, qubits).remove(0);
        let mut mixture = |families: [Family; 3]| {
            let weighted = |(family, weight): (Family, f64)| gate(family).scaled(weight.sqrt());
            families.into_iter().zip([0.5, 0.3, 0.2]).map(weighted).collect()
        };
        match self {
            Dephasing => mixture([Diagonal; 3]),
            Mixture => mixture([Diagonal, Permutation, Controlled]),
            Monomial => vec![&gate(Diagonal) * &gate(Permutation)],
            Dense => channel(random, qubits, 1),
            DenseChannel => {
                let operators = random.between(2, 5);
                channel(random, qubits, operators)
            }
            Real => {
                let columns = orthonormal(side, side, || entry(random).re.into());
                vec![Matrix::from_fn(side, |i, j| columns[j][i])]
            }
            Diagonal => {
                vec![Matrix::from_fn(side, |i, j| {
                    Complex64::cis(TAU * random.fraction()) * f64::from(i == j)
                })]
            }
            Permutation => {
                let mut order = Vec::from_iter(0..side);
                random.shuffle(&mut order);
                vec![Matrix::from_fn(side, |i, j| f64::from(order[i] == j).into())]
            }
            Controlled => {
                let targets = random.between(1, qubits.max(2) - 1).min(qubits);
                let (acting, start) = (channel(random, targets, 1).remove(0), side - (1 << targets));
                let whole =
                    Matrix::from_fn(side, |i, j| match (i.checked_sub(start), j.checked_sub(start)) {
                        (Some(i), Some(j)) => acting.at(i, j),
                        _ => f64::from(i == j).into(),
                    });
                let mut places = Vec::from_iter(0..qubits);
                random.shuffle(&mut places);
                vec![whole.on(&places, qubits)]
            }
            Decay => {
                // More would only make the tests slower.
                let decaying = (side - 1).min(3);
                let chance = 0.1 + 0.8 * random.fraction();
                let stay = |i: usize| if (1..=decaying).contains(&i) { (1.0 - chance).sqrt() } else { 1.0 };
                let kept = Matrix::from_fn(side, |i, j| (stay(i) * f64::from(i == j)).into());
                let fall = |from| {
                    Matrix::from_fn(side, |i, j| (chance.sqrt() * f64::from((i, j) == (0, from))).into())
                };
                [kept].into_iter().chain((1..=decaying).map(fall)).collect()
            }
        }
    }
}
