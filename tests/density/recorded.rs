//! What Qiskit computed for circuits of QASMBench. The file is not part of this repository.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use moa_density_reference::Matrix;
use moa_runtime::Complex64;
use moa_runtime::density::DensityMatrix;
use serde_json::{Value, from_value};

const TOLERANCE: f64 = 1e-11;

pub fn complex(pairs: &Value) -> Vec<Complex64> {
    from_value::<Vec<[f64; 2]>>(pairs.clone())
        .unwrap()
        .iter()
        .map(|&[re, im]| Complex64::new(re, im))
        .collect()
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
