//! Read-outs tell rounding noise from a small probability, and from a state that is not normalised.

use moa_density_reference::{Family, Matrix};
use moa_model::Random;
use moa_runtime::Real;
use moa_runtime::density::{DensityMatrix, Gate};

use crate::support::{Operation, number, some_qubits, state};

fn diagonal<T: Real>(entries: &[f64]) -> DensityMatrix<T> {
    state(&Matrix::from_fn(entries.len(), |i, j| if i == j { entries[i] } else { 0.0 }.into()))
}

/// `|0…0⟩` after random gates and their inverses.
fn there_and_back<T: Real>(random: &mut Random, total: usize, gates: usize) -> DensityMatrix<T> {
    let mut gate = |_| Operation::of(Family::Dense, some_qubits(random, total.min(2), total), random);
    let there = Vec::from_iter((0..gates).map(&mut gate));
    let mut rho = DensityMatrix::new(total).unwrap();
    there.iter().for_each(|gate| gate.apply(&mut rho));
    for Operation { operators, qubits } in there.into_iter().rev() {
        Operation { operators: vec![operators[0].adjoint()], qubits }.apply(&mut rho);
    }
    rho
}

#[test]
fn a_rotation_that_is_undone_leaves_one_and_zero() {
    let mut rho = DensityMatrix::<f64>::new(1).unwrap();
    rho.apply(&Gate::ry(0.2), &[0]).and_then(|()| rho.apply(&Gate::ry(-0.2), &[0])).unwrap();
    let found = rho.probabilities();
    // Whether the noise falls outside the range or inside it depends on fused multiply-add.
    assert!((1.0 - 1e-15..=1.0).contains(&found[0]) && (0.0..1e-16).contains(&found[1]), "{found:?}");
    assert_eq!(diagonal::<f64>(&[1.0_f64.next_up(), -3.5e-18]).probabilities(), [1.0, 0.0]);
}

fn undone_circuits<T: Real>() {
    let random = &mut Random::new(34, 0);
    let (range, almost_one) = (T::zero()..=T::one(), T::one() - T::epsilon() / number(2.0));
    for (total, gates) in [(1, 100), (2, 60), (3, 20), (4, 20)].repeat(3) {
        let rho = there_and_back::<T>(random, total, gates);
        assert!(rho.probabilities().iter().all(|p| range.contains(p)), "{:?}", rho.probabilities());
        assert!(range.contains(&rho.purity()));
        for qubit in 0..total {
            let reduced = rho.reduced(&[qubit]).unwrap().into_vec();
            assert!(range.contains(&reduced[0].re) && range.contains(&reduced[3].re), "{reduced:?}");

            let (mut zero, mut one) = (rho.clone(), rho.clone());
            one.apply(&Gate::x(), &[qubit]).unwrap();
            assert_eq!(
                (zero.measure(qubit, almost_one), one.measure(qubit, T::zero())),
                (Ok(false), Ok(true))
            );
            assert!((one.purity() - T::one()).abs() < number::<T>(64.0) * T::epsilon());
        }
    }
}

#[test]
fn an_undone_circuit_gives_certain_outcomes() {
    undone_circuits::<f64>();
    undone_circuits::<f32>();
}

fn rare<T: Real>(probability: f64) {
    for scale in [1.0, 1e-20, 1e20] {
        let mut rho = diagonal::<T>(&[probability * scale, (1.0 - probability) * scale]);
        assert_eq!(rho.probabilities()[0], number(probability * scale));
        assert_eq!(rho.measure(0, number(probability / 2.0)), Ok(false));
        assert!((rho.probabilities()[0] - T::one()).abs() < number::<T>(4.0) * T::epsilon());
    }
    let mut rho = there_and_back::<T>(&mut Random::new(35, 0), 3, 10);
    rho.apply(&Gate::ry(number(2.0 * probability.sqrt().acos())), &[1]).unwrap();
    assert_eq!(rho.measure(1, T::zero()), Ok(false));
    assert!((rho.purity() - T::one()).abs() < number(0.1));
}

#[test]
fn a_rare_outcome_can_be_measured() {
    rare::<f64>(1e-10);
    rare::<f64>(1e-12);
    rare::<f32>(2e-5);
    assert_eq!(diagonal::<f64>(&[1e-300, 1.0]).probabilities(), [1e-300, 1.0]);
}

#[test]
fn negative_probabilities_show_how_large_the_noise_is() {
    assert_eq!(diagonal::<f64>(&[3e-7, 1.0, -2e-7, 0.0]).measure(0, 0.0), Ok(true));
    assert_eq!(diagonal::<f64>(&[3e-7, 1.0, -2e-17, 0.0]).measure(0, 0.0), Ok(false));
    // This is no noise, but a matrix that is not a state.
    assert_eq!(diagonal::<f64>(&[0.5, 0.75, -0.25, 0.0]).measure(0, 0.2), Ok(false));
}

fn kept<T: Real>() {
    for entries in
        [[4.0, 0.0], [1.001, 0.0], [1.000_000_2, 1.0], [1.25, -0.25], [1e-20, -1e-21], [0.0, -1e-20]]
    {
        let (rho, expected) = (diagonal::<T>(&entries), entries.map(number::<T>));
        assert_eq!(rho.probabilities(), expected);
        assert_eq!(rho.reduced(&[0]).unwrap(), rho);
        assert_eq!(rho.purity(), expected[0] * expected[0] + expected[1] * expected[1]);
    }
}

#[test]
fn a_matrix_that_is_not_a_normalised_state_keeps_its_diagonal() {
    kept::<f64>();
    kept::<f32>();
}
