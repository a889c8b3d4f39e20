//! All the tests are one program, so that the kernels are compiled once.

mod branches;
mod errors;
mod language;
mod limits;
mod noise;
mod qasmbench;

#[path = "../../../tests/density/recorded.rs"]
mod recorded;
#[path = "../../../tests/density/support.rs"]
#[expect(dead_code, reason = "the tests of density matrices use the rest")]
mod support;

use std::collections::BTreeMap;

use moa_density_reference::Matrix;
use moa_model::Random;
use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::DensityMatrix;

use crate::support::assert_close;

const TWO: &str = "OPENQASM 2.0; include \"qelib1.inc\";";
const THREE: &str = "OPENQASM 3.0; include \"stdgates.inc\";";

#[track_caller]
fn program(header: &str, text: &str) -> Program {
    Program::parse(&format!("{header}\n{text}")).unwrap()
}

#[track_caller]
fn clean(header: &str, text: &str) -> DensityMatrix {
    program(header, text).state(&NoiseModel::default()).unwrap()
}

#[track_caller]
fn assert_same(found: &DensityMatrix, expected: &DensityMatrix, case: &str) {
    assert_close(found.as_slice(), &Matrix(expected.as_slice().to_vec()), format_args!("{case}"));
}

#[track_caller]
fn counts(program: &Program, noise: &NoiseModel, shots: usize) -> BTreeMap<String, usize> {
    let mut random = Random::new(80, 0);
    program.counts(noise, shots, || random.fraction()).unwrap()
}

/// The one key that every shot gives.
#[track_caller]
fn certain(header: &str, text: &str) -> String {
    let mut counts = counts(&program(header, text), &NoiseModel::default(), 20);
    assert_eq!(Vec::from_iter(counts.values()), [&20], "{text}: {counts:?}");
    counts.pop_first().unwrap().0
}

/// Each count is within five standard deviations, and what cannot happen never does.
#[track_caller]
fn assert_drawn_from(counts: &BTreeMap<String, usize>, expected: &[(impl AsRef<str>, f64)], case: &str) {
    let (shots, mut seen) = (counts.values().sum::<usize>() as f64, 0.0);
    for (key, p) in expected.iter().filter(|(_, p)| *p > 1e-12) {
        let found = counts.get(key.as_ref()).map_or(0.0, |&count| count as f64);
        let allowed = 5.0 * (shots * p * (1.0 - p)).abs().sqrt() + 2.0;
        assert!((found - shots * p).abs() <= allowed, "{case}\n{}: {found} for {}", key.as_ref(), shots * p);
        seen += found;
    }
    assert_eq!(seen, shots, "{case}\n{counts:?}");
}
