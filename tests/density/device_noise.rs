//! Pauli strings, as observables and as noise, and thermal relaxation.

use moa_density_reference::{Matrix, mixed_state, unstructured};
use moa_model::Random;
use moa_runtime::Real;
use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};

use crate::standard::paulis;
use crate::support::{assert_close, assert_refused, number, some_qubits, state, tolerance};

fn some_label(random: &mut Random, qubits: usize) -> String {
    (0..qubits).map(|_| random.pick(&['I', 'X', 'Y', 'Z'])).collect()
}

fn product(label: &str) -> Matrix {
    let factor = |letter| paulis()["IXYZ".find(letter).unwrap()].clone();
    label.chars().fold(Matrix::identity(0), |high, letter| high.kronecker(&factor(letter)))
}

fn sums<T: Real>() {
    let random = &mut Random::new(50, 0);
    for qubits in (0..=4).flat_map(|qubits| [qubits; 8]) {
        let rho = mixed_state(random, qubits);
        let (labels, weights) = ([(); 3].map(|()| some_label(random, qubits)), [0.5, -1.0, 0.25]);
        let expected: f64 = (0..3).map(|at| weights[at] * (&product(&labels[at]) * &rho).trace().re).sum();
        let terms = [0, 1, 2].map(|at| (&labels[at][..], number::<T>(weights[at])));
        let found = state::<T>(&rho).expectation_paulis(&terms).unwrap().to_f64().unwrap();
        assert!((found - expected).abs() <= tolerance::<T>(), "{labels:?}: {found} for {expected}");
    }
}

#[test]
fn a_pauli_sum_is_the_trace_with_its_matrix() {
    sums::<f64>();
    sums::<f32>();
}

fn mixtures<T: Real>() {
    let random = &mut Random::new(51, 0);
    for width in [1, 1, 2, 2, 2, 3, 3, 4] {
        let (before, qubits) = (unstructured(random, 4), some_qubits(random, width, 4));
        let (labels, shares) = ([(); 4].map(|()| some_label(random, width)), [0.5, 0.125, 0.0, 0.375]);
        let terms = [0, 1, 2, 3].map(|at| (&labels[at][..], number::<T>(shares[at])));
        let operators = [0, 1, 2, 3].map(|at| product(&labels[at]).scaled(shares[at].sqrt()));
        let mut rho = state::<T>(&before);
        rho.apply_channel(&Channel::pauli(&terms).unwrap(), &qubits).unwrap();
        assert_close(rho.as_slice(), &before.after(&operators, &qubits), format_args!("{labels:?}"));
    }
}

#[test]
fn a_pauli_channel_is_the_mixture_of_its_strings() {
    mixtures::<f64>();
    mixtures::<f32>();
}

#[test]
fn depolarizing_replaces_its_qubits_by_the_mixed_state() {
    for (width, p) in
        [(1, 4.0 / 3.0), (2, 0.0), (2, 0.25), (2, 16.0 / 15.0), (3, 1.0), (3, 64.0 / 63.0), (4, 0.5)]
    {
        let before = unstructured(&mut Random::new(52, 0), width + 1);
        let mixed = before.reduced(&[width]).kronecker(&Matrix::identity(width));
        let expected = &before.scaled(1.0 - p) + &mixed.scaled(p / f64::from(1 << width));
        let (channel, qubits) =
            (Channel::depolarizing_on(width, p).unwrap(), Vec::from_iter((0..width).rev()));
        let (mut alone, mut merged, mut circuit) =
            (state::<f64>(&before), state(&before), Circuit::new(width + 1));
        alone.apply_channel(&channel, &qubits).unwrap();
        assert_refused(circuit.channel(channel.clone(), &qubits[1..]), "but was given");
        circuit.channel(channel, &qubits).unwrap();
        assert_eq!(circuit.len(), 1);
        merged.run(&circuit).unwrap();
        for rho in [alone, merged] {
            assert_close(rho.as_slice(), &expected, format_args!("{p} on {width}"));
        }
    }
}

#[test]
fn relaxation_solves_the_bloch_equations() {
    let (before, never) = (unstructured(&mut Random::new(53, 0), 1), f64::INFINITY);
    let [a, b, c, d] = before.0[..] else { unreachable!() };
    for (t1, t2) in [(50.0, 30.0), (50.0, 70.0), (50.0, 100.0), (never, 20.0), (never, never)] {
        for (time, excited) in [(0.0, 0.0), (7.0, 0.0), (7.0, 0.25), (1900.0, 1.0), (1e6, 1.0)] {
            let [along, across] = [t1, t2].map(|t| f64::exp(-time / t));
            let one = d * along + (a + d) * excited * (1.0 - along);
            let mut rho = state::<f64>(&before);
            rho.apply_channel(&Channel::thermal_relaxation(t1, t2, time, excited).unwrap(), &[0]).unwrap();
            let expected = Matrix(vec![a + d - one, b * across, c * across, one]);
            assert_close(rho.as_slice(), &expected, format_args!("{t1}, {t2}, {time}, {excited}"));
        }
    }
}

#[test]
fn an_appended_layer_is_done_again() {
    let (mut layer, mut twice) = (Circuit::<f64>::new(2), Circuit::new(2));
    layer.gate(Gate::ecr(), &[0, 1]).unwrap();
    layer.channel(Channel::depolarizing_on(2, 0.05).unwrap(), &[0, 1]).unwrap();
    (0..2).for_each(|_| twice.append(&layer).unwrap());
    assert_refused(twice.append(&Circuit::new(3)), "acts on 3 qubits, but was given 2");
    assert_eq!(twice.len(), 4);
    let mut rho = DensityMatrix::new(2).unwrap();
    rho.run(&twice).unwrap();
    // The gate is its own inverse, and each channel keeps 0.95 of the state.
    assert!((rho.expectation_paulis(&[("IZ", 1.0)]).unwrap() - 0.9025).abs() < 1e-14);
}

#[test]
fn bad_labels_and_figures_are_refused() {
    let rho = DensityMatrix::<f64>::new(2).unwrap();
    assert_refused(rho.expectation_paulis(&[("ZZ", 1.0), ("Zé", 1.0)]), "label 1 has 'é'");
    assert_refused(
        rho.expectation_paulis(&[(&"Z".repeat(99), 1.0)]),
        "length 99, but the number of qubits is 2",
    );
    assert_refused(rho.expectation_paulis(&[("ZZ", f64::NAN)]), "not finite");
    for (channel, words) in [
        (Channel::pauli(&[]), "at least one"),
        (Channel::pauli(&[("X", 0.5), ("II", 0.5)]), "label 1 has length 2"),
        (Channel::pauli(&[("X", 0.25)]), "add up to 0.25"),
        (Channel::pauli(&[("X", -0.5), ("I", 1.5)]), "probability is -0.5"),
        (Channel::pauli(&[(&"X".repeat(70), 1.0)]), "qubits is 70"),
        (Channel::depolarizing_on(0, 0.1), "qubits is 0"),
        (Channel::depolarizing_on(40, 0.1), "qubits is 40"),
        (Channel::depolarizing_on(2, 1.1), "[0, 16/15]"),
        (Channel::thermal_relaxation(0.0, 1.0, 1.0, 0.0), "T1 is 0"),
        (Channel::thermal_relaxation(1.0, 2.5, 1.0, 0.0), "T2 is 2.5"),
        (Channel::thermal_relaxation(1.0, 1.0, f64::NAN, 0.0), "duration is NaN"),
        (Channel::thermal_relaxation(1.0, 1.0, 1.0, 2.0), "population is 2"),
    ] {
        assert_refused(channel, words);
    }
}
