//! Which noise goes where.

use moa_qasm::NoiseModel;
use moa_runtime::density::{Channel, DensityMatrix};

use super::{THREE, TWO, assert_drawn_from, counts, program};
use crate::support::assert_refused;

/// Noise that is certain, so that each case has one outcome.
fn flips(rules: &[(&str, Option<&[usize]>, &str)]) -> NoiseModel {
    let mut noise = NoiseModel::default();
    for &(gate, qubits, label) in rules {
        noise.after(gate, qubits, Channel::pauli(&[(label, 1.0)]).unwrap()).unwrap();
    }
    noise
}

#[test]
fn noise_follows_the_name_that_the_program_uses() {
    let definitions =
        "gate pair a, b { cz a, b; } gate outer a, b { pair a, b; } gate rzz(t) a, b { cz a, b; }";
    for (rules, text, key) in [
        (&[("cz", None, "IX")][..], "cz q[2], q[0]; CX q[1], q[0];", "100"),
        (&[("cz", None, "X")], "cz q[2], q[0];", "101"),
        (&[("cz", Some(&[2, 0][..]), "IX")], "cz q[2], q[0]; cz q[0], q[2]; cz q[2], q[1];", "100"),
        (&[("z", Some(&[1]), "I"), ("z", None, "X")], "z q;", "101"),
        (&[("z", None, "X"), ("z", None, "Y")], "z q;", "000"),
        (&[("cz", None, "XI")], "outer q[0], q[1];", "010"),
        (&[("cz", None, "XI"), ("pair", None, "IX")], "outer q[0], q[1];", "001"),
        (&[("pair", None, "XI"), ("outer", None, "IX")], "outer q[0], q[1]; pair q[0], q[2];", "101"),
        (&[("cz", None, "X")], "rzz(1) q[0], q[1];", "000"),
        (
            &[("reset", None, "X"), ("delay", None, "X"), ("id", None, "X")],
            "reset q[0]; delay[1ns] q[1]; id q[2];",
            "111",
        ),
        (&[("z", None, "X")], "if (c == 1) z q[0]; else z q[1];", "010"),
        (&[("measure", Some(&[0]), "X")], "c[2] = measure q[0]; if (c[2]) x q[1];", "010"),
    ] {
        let program = program(THREE, &format!("{definitions} qubit[3] q; bit[3] c; {text} c = measure q;"));
        assert_drawn_from(&counts(&program, &flips(rules), 9), &[(key, 1.0)], text);
    }
    let program = program(THREE, &format!("{definitions} h $0; rzz(1) $0, $1; gphase(1); reset $0;"));
    assert_eq!(Vec::from_iter(program.gates()), [("h", 1), ("rzz", 2)]);
}

#[test]
fn each_reading_is_wrong_by_itself() {
    let mut noise = NoiseModel::default();
    noise.readout(Some(1), 0.0, 0.25).unwrap();
    noise.readout(None, 0.1, 0.9).unwrap();
    let text =
        "qreg q[2]; creg c[3]; x q[1]; measure q[0] -> c[0]; measure q[1] -> c[1]; measure q[1] -> c[2];";
    let p = |bits: usize| [0.9, 0.1][bits & 1] * [0.25, 0.75][bits >> 1 & 1] * [0.25, 0.75][bits >> 2];
    let expected = Vec::from_iter((0..8).map(|bits| (format!("{bits:03b}"), p(bits))));
    assert_drawn_from(&counts(&program(TWO, text), &noise, 20_000), &expected, text);
}

#[test]
fn noise_that_does_not_fit_is_refused() {
    let (mut noise, wide) = (NoiseModel::default(), || Channel::depolarizing_on(2, 0.1).unwrap());
    assert_refused(noise.after("h", Some(&[0]), wide()), "acts on 2 qubits, but was given 1");
    assert_refused(noise.after("cx", Some(&[4, 4]), wide()), "qubit 4 is listed twice");
    assert_refused(noise.readout(None, f64::NAN, 0.0), "is NaN");
    let program = program(TWO, "qreg q[1];\n  h q;");
    assert!((program.state(&noise).unwrap().purity() - 1.0).abs() < 1e-15);
    noise.after("h", None, wide()).unwrap();
    assert_refused(program.state(&noise), "line 3, column 3: the noise after `h` acts on 2 qubits");
}

/// The values are those of Qiskit Aer 0.18.4 and Qiskit 2.6.3.
#[test]
fn a_noisy_device_agrees_with_aer() {
    let text = "qreg q[3]; sx q; rz(0.7) q[0]; ecr q[0], q[1]; sx q[1]; cx q[2], q[1]; rzx(0.4) q[2], q[0]; iswap q[0], q[1];";
    let mut noise = NoiseModel::default();
    noise.after("sx", None, Channel::thermal_relaxation(50.0, 70.0, 4.0, 0.1).unwrap()).unwrap();
    noise.after("ecr", None, Channel::depolarizing_on(2, 0.08).unwrap()).unwrap();
    noise.after("cx", Some(&[2, 1]), Channel::pauli(&[("XZ", 0.1), ("II", 0.9)]).unwrap()).unwrap();
    let [rho, ideal]: [DensityMatrix; 2] =
        [noise, NoiseModel::default()].map(|noise| program(TWO, text).state(&noise).unwrap());
    let energy = rho.expectation_paulis(&[("ZZI", 0.5), ("IXY", -1.0), ("YZX", 0.25), ("XIY", 2.0)]).unwrap();
    let found = [rho.probabilities()[0b011], energy, rho.entropy().unwrap(), rho.fidelity(&ideal).unwrap()];
    for (found, expected) in
        found.into_iter().zip([0.11423204200519, -0.04487560342083, 1.41610251845871, 0.74366897424061])
    {
        assert!((found - expected).abs() < 1e-12, "{found} for {expected}");
    }
}
