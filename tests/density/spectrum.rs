//! Entropy and fidelity, on states whose spectra are known.

use moa_density_reference::{Matrix, channel, mixed_state};
use moa_model::Random;
use moa_runtime::Real;
use moa_runtime::density::DensityMatrix;

use crate::support::{assert_refused, state, tolerance};

/// The state with these eigenvalues, whose eigenvectors are the columns of a unitary.
fn with_spectrum(unitary: &Matrix, spectrum: &[f64]) -> Matrix {
    let diagonal = Matrix::from_fn(spectrum.len(), |i, j| if i == j { spectrum[i] } else { 0.0 }.into());
    &(unitary * &diagonal) * &unitary.adjoint()
}

/// Each eigenvalue up to the rank is about `ratio` times the last.
fn some_spectrum(random: &mut Random, side: usize, rank: usize, ratio: f64) -> Vec<f64> {
    let weight = |at: usize| if at < rank { ratio.powi(at as i32) * (0.5 + random.fraction()) } else { 0.0 };
    let weights = Vec::from_iter((0..side).map(weight));
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

#[track_caller]
fn assert_near<T: Real>(found: T, expected: f64) {
    assert!((found.to_f64().unwrap() - expected).abs() <= 16.0 * tolerance::<T>(), "{found} for {expected}");
}

fn known_spectra<T: Real>() {
    let random = &mut Random::new(70, 0);
    for (qubits, rank, ratio) in
        [(0, 1, 1.0), (1, 2, 1.0), (3, 1, 1.0), (3, 3, 1.0), (4, 16, 1.0), (4, 16, 0.05)]
    {
        let unitary = &channel(random, qubits, 1)[0];
        let [p, q] = [rank, 1 << qubits].map(|rank| some_spectrum(random, 1 << qubits, rank, ratio));
        let [rho, sigma] = [&p, &q].map(|spectrum| state::<T>(&with_spectrum(unitary, spectrum)));
        assert_near(rho.entropy().unwrap(), p.iter().filter(|&&p| p > 0.0).map(|p| -p * p.log2()).sum());
        assert_near(rho.fidelity(&rho).unwrap(), 1.0);
        let expected = p.iter().zip(&q).map(|(p, q)| (p * q).sqrt()).sum::<f64>().powi(2);
        assert_near(rho.fidelity(&sigma).unwrap(), expected);
        assert_near(sigma.fidelity(&rho).unwrap(), expected);
    }
    assert_near(state::<T>(&Matrix::identity(3).scaled(0.125)).entropy().unwrap(), 3.0);
}

#[test]
fn states_that_commute_follow_their_eigenvalues() {
    known_spectra::<f64>();
    known_spectra::<f32>();
}

#[test]
fn states_that_do_not_commute_follow_the_closed_forms() {
    let random = &mut Random::new(71, 0);
    let fidelity = |a: &Matrix, b: &Matrix| state::<f64>(a).fidelity(&state(b)).unwrap();
    // For a qubit it is Tr ρσ + 2√(det ρ · det σ), and for a product it is the product.
    let determinant = |m: &Matrix| (m.at(0, 0) * m.at(1, 1) - m.at(0, 1) * m.at(1, 0)).re;
    let (mut rho, mut sigma, mut expected) = (Matrix::identity(0), Matrix::identity(0), 1.0);
    for _ in 0..4 {
        let [a, b] =
            [(); 2].map(|()| with_spectrum(&channel(random, 1, 1)[0], &some_spectrum(random, 2, 2, 0.3)));
        expected *= (&a * &b).trace().re + 2.0 * (determinant(&a) * determinant(&b)).sqrt();
        (rho, sigma) = (rho.kronecker(&a), sigma.kronecker(&b));
        assert_near(fidelity(&rho, &sigma), expected);
    }
    let pure = with_spectrum(&channel(random, 4, 1)[0], &some_spectrum(random, 16, 1, 1.0));
    let mixed = mixed_state(random, 4);
    assert_near(fidelity(&mixed, &pure), (&pure * &mixed).trace().re);
    assert_eq!(fidelity(&Matrix::real(&[1.0, 0.0, 0.0, 0.0]), &Matrix::real(&[0.0, 0.0, 0.0, 1.0])), 0.0);
}

#[test]
fn what_is_not_a_state_is_refused() {
    let ground = DensityMatrix::<f64>::new(1).unwrap();
    for (entries, words) in [
        ([0.0; 4], "trace is not 1"),
        ([1.5, 0.0, 0.0, -0.5], "positive"),
        ([0.5, 0.6, 0.6, 0.5], "positive"),
        ([0.5, 0.1, 0.3, 0.5], "Hermitian"),
        ([0.5, 1e300, 1e300, 0.5], "positive"),
    ] {
        assert_refused(state::<f64>(&Matrix::real(&entries)).entropy(), words);
        assert_refused(ground.fidelity(&state(&Matrix::real(&entries))), words);
    }
    assert_refused(ground.fidelity(&DensityMatrix::new(2).unwrap()), "1 qubit, but was given 2");
}
