//! Files of QASMBench, against what Qiskit computed for them. They are not part of this repository.

use std::fs;

use moa_qasm::NoiseModel;

use super::{certain, program};
use crate::recorded::{assert_agrees, recorded};
use crate::support::MOST_QUBITS;

#[test]
fn files_give_qiskits_results() {
    let Some((path, cases)) = recorded() else { return };
    let text = |name: &str| fs::read_to_string(path.with_file_name(format!("qasm/{name}.qasm"))).unwrap();
    for case in cases {
        let name = case["name"].as_str().unwrap();
        let program = program("", &text(name));
        assert_eq!(program.qubits(), case["qubits"]);
        if program.qubits() <= MOST_QUBITS {
            assert_agrees(&program.state(&NoiseModel::default()).unwrap(), &case["clean"], name);
        }
    }
    assert_eq!(certain("", &text("qec_sm_n5")), "01 000");
}
