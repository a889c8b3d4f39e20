//! A module that `.ci/outside` adds to a user's program.

use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::Channel;

pub fn check() -> Result<(), Box<dyn std::error::Error>> {
    let text = "include \"qelib1.inc\"; qreg q[2]; creg c[2]; x q; cz q[0], q[1]; measure q -> c;";
    let mut noise = NoiseModel::default();
    noise.after("cz", None, Channel::pauli(&[("IX", 1.0)])?)?;
    assert_eq!(Program::<f64>::parse(text)?.counts(&noise, 9, || 0.5)?["10"], 9);
    Ok(())
}
