//! Shots, projection, and single elements.

use std::collections::BTreeMap;

use moa_density_reference::{Matrix, mixed_state};
use moa_model::Random;
use moa_runtime::Real;
use moa_runtime::density::{DensityMatrix, Gate};

use crate::standard::projectors;
use crate::support::{assert_close, assert_refused, number, some_qubits, state, tolerance};

fn evenly_spaced<T: Real>() {
    const SHOTS: usize = 1000;
    let random = &mut Random::new(60, 0);
    for width in 0..=4 {
        let (rho, qubits) = (mixed_state(random, 4), some_qubits(random, width, 4));
        let mut evenly = (0..SHOTS).map(|shot| number((shot as f64 + 0.5) / SHOTS as f64));
        // The trace does not matter.
        let counts = state::<T>(&rho.scaled(3.0)).sample(&qubits, SHOTS, || evenly.next().unwrap()).unwrap();
        assert_eq!(counts.values().sum::<usize>(), SHOTS);
        for outcome in 0..1 << width {
            let expected = rho.reduced(&qubits).at(outcome, outcome).re * SHOTS as f64;
            let found = counts.get(&(outcome as u64)).map_or(0.0, |&count| count as f64);
            assert!((found - expected).abs() <= 1.0, "{outcome} of {qubits:?}: {found} for {expected}");
        }
    }
}

#[test]
fn even_draws_give_the_marginal_to_one_shot() {
    evenly_spaced::<f64>();
    evenly_spaced::<f32>();
}

#[test]
fn noise_on_the_diagonal_is_never_drawn() {
    let diagonal = [1e-16, 1.0, -1e-16, 2e-16];
    let rho = state::<f64>(&Matrix::from_fn(4, |i, j| if i == j { diagonal[i] } else { 0.0 }.into()));
    for uniform in [0.0, 1.0_f64.next_down()] {
        assert_eq!(rho.sample(&[0, 1], 2, || uniform).unwrap(), BTreeMap::from([(1, 2)]));
    }
    assert!(rho.sample(&[0], 0, || unreachable!()).unwrap().is_empty());
    assert_refused(rho.sample(&[0], 1, || 1.0), "random number is 1");
    assert_refused(rho.sample(&[1, 1], 1, || 0.5), "listed twice");
    assert_refused(state::<f64>(&Matrix::real(&[0.0; 4])).sample(&[0], 1, || 0.5), "trace 0");
}

fn projections<T: Real>() {
    let before = mixed_state(&mut Random::new(61, 0), 3);
    for (qubit, outcome) in [(0, false), (1, true), (2, true)] {
        let kept = before.after(&[projectors()[usize::from(outcome)].clone()], &[qubit]);
        let mut rho = state::<T>(&before.scaled(0.5));
        let probability = rho.project(qubit, outcome).unwrap().to_f64().unwrap();
        assert!((probability - kept.trace().re).abs() <= tolerance::<T>());
        assert_close(rho.as_slice(), &kept.scaled(kept.trace().inv()), format_args!("qubit {qubit}"));
    }
    // A whole turn leaves only rounding on 1.
    let mut rho = DensityMatrix::<T>::new(1).unwrap();
    (0..6).for_each(|_| rho.apply(&Gate::rx(T::FRAC_PI_3()), &[0]).unwrap());
    let before = rho.clone();
    assert_refused(rho.project(0, true), "qubit 0 is never 1");
    assert_refused(rho.project(1, true), "no qubit 1");
    assert_eq!(rho, before);
}

#[test]
fn projection_collapses_and_gives_the_probability() {
    projections::<f64>();
    projections::<f32>();
}

#[test]
fn elements_are_indexed_and_written_by_rows() {
    let rho = state::<f64>(&Matrix::real(&[0.75, 0.5, -0.25, 0.25]));
    assert_eq!((rho[[0, 1]].re, rho[[1, 0]].re), (0.5, -0.25));
    assert_eq!(format!("{rho:.2}"), "[[ 0.75+0.00i 0.50+0.00i]\n [-0.25+0.00i 0.25+0.00i]]");
    assert_eq!(DensityMatrix::<f64>::new(6).unwrap().to_string().lines().count(), 7);
}

#[test]
#[should_panic(expected = "index <0 2> is outside shape <2 2>")]
fn a_column_past_the_last_panics() {
    let _ = DensityMatrix::<f64>::new(1).unwrap()[[0, 2]];
}
