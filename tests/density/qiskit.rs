//! Circuits of QASMBench, against what Qiskit computed for them.

use std::ops::RangeInclusive;

use moa_density_reference::Matrix;
use moa_runtime::density::DensityMatrix;
use serde_json::{Value, from_value};

use crate::recorded::{assert_agrees, complex, recorded};
use crate::support::{Operation, circuit};

/// The amplitude damping on the first qubit of each step, in a noisy run.
const DAMPING: f64 = 0.01;

fn operations(case: &Value, is_noisy: bool) -> Vec<Operation> {
    let damping = [[1.0, 0.0, 0.0, (1.0 - DAMPING).sqrt()], [0.0, DAMPING.sqrt(), 0.0, 0.0]];
    let mut operations = Vec::new();
    for (matrix, qubits) in from_value::<Vec<(usize, Vec<usize>)>>(case["steps"].clone()).unwrap() {
        let noise =
            Operation { operators: damping.map(|k| Matrix::real(&k)).to_vec(), qubits: vec![qubits[0]] };
        operations.push(Operation { operators: vec![Matrix(complex(&case["matrices"][matrix]))], qubits });
        operations.extend(is_noisy.then_some(noise));
    }
    operations
}

fn check_circuits(sizes: RangeInclusive<usize>) {
    let Some((_, cases)) = recorded() else { return };
    let mut checked = 0;
    for case in cases {
        let qubits = case["qubits"].as_u64().unwrap() as usize;
        for run in ["clean", "noisy"].into_iter().filter(|_| sizes.contains(&qubits)) {
            let operations = operations(&case, run == "noisy");
            let [mut singly, mut merged] = [qubits; 2].map(|qubits| DensityMatrix::new(qubits).unwrap());
            operations.iter().for_each(|operation| operation.apply(&mut singly));
            merged.run(&circuit(qubits, &operations)).unwrap();
            assert_agrees(&singly, &case[run], &format!("{}, {run}, gate by gate", case["name"]));
            assert_agrees(&merged, &case[run], &format!("{}, {run}, as a circuit", case["name"]));
            checked += 1;
        }
    }
    assert!(checked > 0, "no circuit has {sizes:?} qubits");
}

#[test]
fn small_circuits_agree() {
    check_circuits(0..=7);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "it takes too long without `--release`")]
fn large_circuits_agree() {
    check_circuits(8..=usize::MAX);
}
