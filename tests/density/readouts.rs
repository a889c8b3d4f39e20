//! Making states, reading them, and measuring.

use moa_density_reference::{Matrix, mixed_state, unstructured};
use moa_model::Random;
use moa_runtime::density::{DensityMatrix, Gate};
use moa_runtime::{Complex, Real};

use crate::standard::projectors;
use crate::support::{assert_close, entries, matrix, number, some_qubits, state, tolerance};

#[test]
fn qubit_zero_is_the_lowest_bit() {
    let mut rho = DensityMatrix::<f64>::new(2).unwrap();
    assert_eq!(rho.probabilities(), [1.0, 0.0, 0.0, 0.0]);
    rho.apply(&Gate::x(), &[0]).unwrap();
    assert_eq!(rho.probabilities(), [0.0, 1.0, 0.0, 0.0]);
}

#[test]
fn a_pure_state_is_the_outer_product_of_its_amplitudes() {
    let amplitudes = unstructured(&mut Random::new(30, 0), 3).0;
    for qubits in 0..=6 {
        let psi = &amplitudes[..1 << qubits];
        let rho = DensityMatrix::from_state(psi).unwrap();
        let expected = Matrix::from_fn(psi.len(), |i, j| psi[i] * psi[j].conj());
        assert_eq!((rho.qubits(), rho.into_vec()), (qubits, expected.0));
        let zero = Matrix::from_fn(psi.len(), |i, j| f64::from(i + j == 0).into());
        assert_eq!(DensityMatrix::new(qubits).unwrap().as_slice(), zero.0);
    }
}

fn readouts<T: Real>() {
    let random = &mut Random::new(31, 0);
    for total in 0..=7 {
        let exact = mixed_state(random, total);
        let rho = state::<T>(&exact);
        let is_near = |found: Complex<T>, expected: Complex<f64>| {
            (matrix(&[found]).0[0] - expected).norm() <= tolerance::<T>()
        };
        assert_eq!(
            rho.probabilities(),
            Vec::from_iter((0..1 << total).map(|i| number::<T>(exact.at(i, i).re)))
        );
        assert!(is_near(rho.trace().into(), exact.trace()), "trace of {total}");
        assert!(is_near(rho.purity().into(), (&exact * &exact).trace()), "purity of {total}");
        for width in 0..=total {
            let (qubits, operator) = (some_qubits(random, width, total), unstructured(random, width));
            assert_close(
                rho.reduced(&qubits).unwrap().as_slice(),
                &exact.reduced(&qubits),
                format_args!("{qubits:?}"),
            );
            let expected = (&operator.on(&qubits, total) * &exact).trace();
            assert!(is_near(rho.expectation(&entries(&operator), &qubits).unwrap(), expected), "{qubits:?}");
        }
    }
}

#[test]
fn readouts_are_their_definitions() {
    readouts::<f64>();
    readouts::<f32>();
}

fn collapses<T: Real>() {
    let random = &mut Random::new(32, 0);
    for (total, qubit) in (1..=5).flat_map(|total| (0..total).map(move |qubit| (total, qubit))) {
        let before = mixed_state(random, total);
        let parts = projectors().map(|projector| before.after(&[projector], &[qubit]));
        let zero = parts[0].trace().re;
        for (uniform, outcome) in [(0.0, false), (zero - 1e-4, false), (zero + 1e-4, true), (0.999_999, true)]
        {
            let (mut rho, part) = (state::<T>(&before), &parts[usize::from(outcome)]);
            assert_eq!(rho.measure(qubit, number(uniform)), Ok(outcome));
            assert_close(
                rho.as_slice(),
                &part.scaled(part.trace().inv()),
                format_args!("{qubit} of {total}"),
            );
        }
        let (mut rho, flip) = (state::<T>(&before), Matrix::real(&[0.0, 1.0, 1.0, 0.0]));
        rho.reset(qubit).unwrap();
        assert_close(
            rho.as_slice(),
            &(&parts[0] + &parts[1].after(&[flip], &[qubit])),
            format_args!("reset"),
        );
    }
}

#[test]
fn measuring_and_resetting_project() {
    collapses::<f64>();
    collapses::<f32>();
}

#[test]
fn an_outcome_that_cannot_happen_never_does() {
    for (projector, outcome) in projectors().iter().zip([false, true]) {
        for uniform in [0.0, 1.0_f64.next_down()] {
            let mut rho = state(projector);
            assert_eq!((rho.measure(0, uniform), rho), (Ok(outcome), state(projector)));
        }
    }
    assert_eq!(state(&Matrix::identity(1).scaled(0.5)).measure(0, 0.5), Ok(true));
}

#[test]
fn a_thousand_measurements_keep_the_trace_in_f32() {
    let (random, mut rho) = (&mut Random::new(33, 0), DensityMatrix::<f32>::new(3).unwrap());
    let mut ones = 0;
    for round in 0..1000 {
        let (control, target) = (round % 3, (round + 1) % 3);
        rho.apply(&Gate::h(), &[control]).unwrap();
        rho.apply(&Gate::cx(), &[control, target]).unwrap();
        ones += usize::from(rho.measure(control, random.below(1 << 20) as f32 / (1 << 20) as f32).unwrap());
        assert!((rho.trace() - 1.0).abs() < 1e-5, "round {round}: {}", rho.trace());
    }
    assert!((430..570).contains(&ones), "{ones} of 1000 fair tosses");
}
