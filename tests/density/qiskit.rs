//! Circuits of QASMBench, against what Qiskit computed for them. The file is not part of this repository.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::{env, fs};

use moa_density_reference::Matrix;
use moa_runtime::Complex64;
use moa_runtime::density::DensityMatrix;
use serde_json::{Value, from_value};

use crate::support::{Operation, circuit};

const TOLERANCE: f64 = 1e-11;
/// The amplitude damping on the first qubit of each step, in a noisy run.
const DAMPING: f64 = 0.01;

fn complex(pairs: &Value) -> Vec<Complex64> {
    from_value::<Vec<[f64; 2]>>(pairs.clone())
        .unwrap()
        .iter()
        .map(|&[re, im]| Complex64::new(re, im))
        .collect()
}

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

pub fn assert_agrees(rho: &DensityMatrix, expected: &Value, case: &str) {
    let probabilities: Vec<f64> = from_value(expected["probabilities"].clone()).unwrap();
    let (ours, reduced) = (rho.probabilities(), rho.reduced(&[rho.qubits() - 1, 0]).unwrap());
    assert_eq!(ours.len(), probabilities.len(), "{case}");
    assert!(
        ours.iter().zip(probabilities).all(|(x, y)| (x - y).abs() <= TOLERANCE),
        "probabilities of {case}"
    );
    assert!((rho.purity() - expected["purity"].as_f64().unwrap()).abs() <= TOLERANCE, "purity of {case}");
    let distance = Matrix(complex(&expected["reduced"])).distance(&Matrix(reduced.into_vec()));
    assert!(distance <= TOLERANCE, "reduced state of {case}");
}

/// The file, and its cases. If it is missing, this says so.
pub fn recorded() -> Option<(PathBuf, Vec<Value>)> {
    let path =
        PathBuf::from(env::var_os("MOA_CIRCUITS").unwrap_or("../../shared/cases/circuits.jsonl".into()));
    if !path.exists() {
        // Unlike `eprintln!`, this is not captured by the test harness.
        #[expect(clippy::explicit_write, reason = "the harness would hide what `eprintln!` says")]
        writeln!(io::stderr(), "skipping Qiskit's circuits: {} is missing", path.display()).unwrap();
        return None;
    }
    let cases =
        fs::read_to_string(&path).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    Some((path, cases))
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
