//! Bad input is an error that names its cause, and changes nothing.

use std::f64::consts::FRAC_1_SQRT_2;

use moa_density_reference::{Family, Matrix, mixed_state};
use moa_model::Random;
use moa_runtime::density::{self, Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::{Complex64, Real};

use crate::support::{assert_refused, entries, state};

fn some_state() -> DensityMatrix {
    state(&mixed_state(&mut Random::new(40, 0), 3))
}

#[test]
fn bad_qubits_leave_the_state_and_the_circuit() {
    let (mut rho, mut buffer, mut circuit) = (some_state(), some_state().into_vec(), Circuit::new(3));
    let (gate, channel) = (Gate::cx(), Channel::new(&[Gate::cz()]).unwrap());
    for (qubits, words) in [
        (&[1, 1][..], "qubit 1 is listed twice"),
        (&[0, 3], "no qubit 3 among 3"),
        (&[usize::MAX, 0], &format!("no qubit {}", usize::MAX)),
        (&[], "2 qubits, but was given 0"),
        (&[0, 1, 2], "2 qubits, but was given 3"),
    ] {
        assert_refused(rho.apply(&gate, qubits), words);
        assert_refused(rho.apply_channel(&channel, qubits), words);
        assert_refused(rho.expectation(&gate, qubits), words);
        assert_refused(density::apply(&mut buffer, &gate, qubits), words);
        assert_refused(circuit.gate(gate.clone(), qubits), words);
        assert_refused(circuit.channel(channel.clone(), qubits), words);
    }
    assert_refused(rho.reduced(&[2, 0, 2]), "qubit 2 is listed twice");
    assert_refused(rho.reduced(&[3]), "no qubit 3");
    assert_refused(rho.measure(3, 0.5), "no qubit 3");
    assert_refused(rho.reset(3), "no qubit 3");
    assert_refused(rho.run(&Circuit::new(4)), "4 qubits, but was given 3");
    assert_refused(rho.run(&Circuit::new(2)), "2 qubits, but was given 3");
    assert!(circuit.is_empty());
    rho.run(&circuit).unwrap();
    assert_eq!((rho, buffer), (some_state(), some_state().into_vec()));
}

#[test]
fn lengths_are_powers_of_four_or_two() {
    for length in [0, 2, 3, 8, 15] {
        let (mut data, words) =
            (vec![Complex64::ONE; length], format!("{length} entries, which is not a power of 4"));
        assert_refused(Gate::new(&data), &words);
        assert_refused(Channel::general(&[&data]), &words);
        assert_refused(some_state().expectation(&data, &[0]), &words);
        assert_refused(density::apply(&mut data, &Gate::x(), &[0]), &words);
        assert_refused(DensityMatrix::from_vec(data), &words);
    }
    for length in [0, 3, 6] {
        assert_refused(DensityMatrix::from_state(&vec![Complex64::ONE; length]), "not a power of 2");
    }
    assert_refused(Channel::<f64>::new(&[] as &[Gate]), "at least one");
    assert_refused(
        Channel::<f64>::general(&[Gate::x(), Gate::cx()]),
        "operator 1 has 16 entries, but the first has 4",
    );
}

fn unitarity<T: Real>() {
    let typed = |x: f64| (x * 1e8).round() / 1e8;
    for qubits in 0..=5 {
        let unitary = Family::Dense.operators(&mut Random::new(41, 0), qubits).remove(0);
        let eight_digits =
            Matrix(unitary.0.iter().map(|z| Complex64::new(typed(z.re), typed(z.im))).collect());
        assert!(
            Gate::<T>::new(&entries(&eight_digits)).is_ok()
                && Channel::<T>::new(&[entries(&eight_digits)]).is_ok()
        );
        assert_refused(Gate::<T>::new(&entries(&unitary.scaled(1.0001))), "not unitary");
        assert_refused(Channel::<T>::new(&[entries(&unitary.scaled(0.9))]), "not complete");
    }
    // Its columns have length 1, but are not orthogonal.
    assert_refused(Gate::<T>::new(&entries(&Matrix::real(&[FRAC_1_SQRT_2; 4]))), "not unitary");
    assert_refused(Channel::<T>::new(&[entries(&Matrix::identity(1).scaled(0.9))]), "not complete");
    // ΣKK† is the identity, but ΣK†K is not.
    let raising = [[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]].map(|k| entries(&Matrix::real(&k)));
    assert_refused(Channel::<T>::new(&raising), "not complete");
}

#[test]
fn gates_are_unitary_and_channels_complete() {
    unitarity::<f64>();
    unitarity::<f32>();
    assert_refused(Gate::new(&Matrix::real(&[1e200, 1e200, 1e200, -1e200]).0), "not unitary");
}

#[test]
fn nothing_takes_a_number_that_is_not_finite() {
    let mut rho = some_state();
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for entry in [Complex64::new(bad, 0.0), Complex64::new(0.0, bad)] {
            let mut data = Matrix::identity(1).0;
            data[2] = entry;
            assert_refused(Gate::new(&data), "entry 2 of the gate is not finite");
            assert_refused(Channel::new(&[&data]), "not finite");
            assert_refused(Channel::general(&[Gate::x().matrix(), &data]), "entry 6");
            assert_refused(rho.expectation(&data, &[0]), "entry 2");
            assert_refused(DensityMatrix::from_state(&data), "entry 2");
            assert_refused(DensityMatrix::from_vec(data), "entry 2");
        }
        for gate in [Gate::rz(bad), Gate::p(bad), Gate::u(0.0, bad, 0.0), Gate::crx(bad), Gate::rzz(bad)] {
            let qubits = &[0, 1][..gate.qubits()];
            assert_refused(rho.apply(&gate, qubits), "not finite");
            assert_refused(Circuit::new(2).gate(gate, qubits), "not finite");
        }
    }
    assert_eq!(rho, some_state());
}

#[test]
fn probabilities_have_ranges() {
    let mut rho = some_state();
    for bad in [-0.01, 1.34, f64::NAN, f64::INFINITY] {
        assert_refused(Channel::depolarizing(bad), &format!("is {bad}, but must be in [0, 4/3]"));
    }
    for bad in [-0.01, 1.01, f64::NAN] {
        assert_refused(Channel::amplitude_damping(bad), "[0, 1]");
        assert_refused(Channel::phase_damping(bad), "[0, 1]");
    }
    for bad in [-0.01, 1.0, f64::NAN] {
        assert_refused(rho.measure(0, bad), "[0, 1)");
    }
    assert_eq!(rho, some_state());
    assert_refused(state(&Matrix::real(&[0.0; 4])).measure(0, 0.5), "trace 0");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_state_too_large_for_memory_states_its_bytes() {
    for qubits in [20, 28, 31, 32, 33] {
        assert_refused(DensityMatrix::<f64>::new(qubits), &format!(" {} bytes", 16_u128 << (2 * qubits)));
        assert_refused(DensityMatrix::<f32>::new(qubits), &format!(" {} bytes", 8_u128 << (2 * qubits)));
    }
    assert_refused(DensityMatrix::<f64>::new(usize::MAX), "bytes");
    assert_refused(
        DensityMatrix::from_state(&vec![Complex64::ONE; 1 << 20]),
        &format!(" {} bytes", 16_u64 << 40),
    );
}
