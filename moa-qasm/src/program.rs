//! A program, and what it gives.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use moa_runtime::Real;
use moa_runtime::density::DensityMatrix;

use crate::code::{Code, Operation};
use crate::library::Standard;
use crate::{NoiseModel, QasmError, parse, run};

/// An OpenQASM program, ready to run in `f64` or `f32`. Its qubits are numbered from 0 in the order declared, and the
/// physical qubit `$3` is qubit 3.
///
/// ```
/// let program = moa_qasm::Program::<f32>::parse("OPENQASM 3.0; qubit[2] q; U(pi, 0, pi) q;")?;
/// assert_eq!(program.qubits(), 2);
/// # Ok::<(), moa_qasm::QasmError>(())
/// ```
#[derive(Clone)]
pub struct Program<T: Real = f64> {
    code: Code,
    precision: PhantomData<T>,
}

impl<T: Real> Program<T> {
    /// Reads OpenQASM 2, or the OpenQASM 3 that Qiskit exports. It opens no file: `qelib1.inc` and `stdgates.inc` are
    /// built in.
    ///
    /// ```
    /// # use moa_qasm::Program;
    /// assert!(Program::<f64>::parse("OPENQASM 2.0; include \"qelib1.inc\"; qreg q[1]; h q;").is_ok());
    /// assert!(Program::<f64>::parse("OPENQASM 2.0; include \"mine.inc\";").is_err());
    /// ```
    ///
    /// # Errors
    /// At the first thing that is wrong, not supported, or past a limit.
    pub fn parse(text: &str) -> Result<Self, QasmError> {
        Ok(Program { code: parse::program(text)?, precision: PhantomData })
    }

    /// The number of qubits that it declares, or one more than its highest physical qubit.
    ///
    /// ```
    /// assert_eq!(moa_qasm::Program::<f64>::parse("OPENQASM 3.0; reset $3;")?.qubits(), 4);
    /// # Ok::<(), moa_qasm::QasmError>(())
    /// ```
    pub fn qubits(&self) -> usize {
        self.code.qubits
    }

    /// The standard gates that it uses, each with its number of qubits. Noise after all of them reaches every gate of
    /// the program.
    ///
    /// ```
    /// let program = moa_qasm::Program::<f64>::parse("gate tie a, b { CX a, b; } qreg q[2]; tie q[0], q[1];")?;
    /// assert_eq!(Vec::from_iter(program.gates()), [("CX", 2)]);
    /// # Ok::<(), moa_qasm::QasmError>(())
    /// ```
    pub fn gates(&self) -> BTreeMap<&str, usize> {
        let (mut gates, mut instructions) = (BTreeMap::new(), &self.code.instructions[..]);
        while let [earlier @ .., last] = instructions {
            instructions = earlier;
            match last.operation {
                Operation::Gate { gate: Standard::GlobalPhase, .. } => continue,
                Operation::Gate { .. } => {}
                Operation::Defined { is_standard: true, length, .. } => {
                    instructions = &earlier[..earlier.len() - length]
                }
                _ => continue,
            }
            gates.extend(last.operation.site().map(|(name, qubits)| (name, qubits.len())));
        }
        gates
    }

    /// The state of all its qubits at the end, averaged over the outcomes of its measurements. Those that end the
    /// program are left out: those after which nothing uses the qubit or reads the bit.
    ///
    /// ```
    /// # use moa_qasm::{NoiseModel, Program};
    /// let text = "qreg q[2]; creg c[1]; U(pi/2, 0, 0) q[0]; measure q[0] -> c[0]; if (c == 1) U(pi, 0, 0) q[1];";
    /// let rho = Program::<f64>::parse(text)?.state(&NoiseModel::default())?;
    /// assert!((rho.probabilities()[0b11] - 0.5).abs() < 1e-15 && (rho.purity() - 0.5).abs() < 1e-15);
    /// # Ok::<(), moa_qasm::QasmError>(())
    /// ```
    ///
    /// # Errors
    /// If a channel does not fit its gate, the state is too large for memory, or the branches or the turns of a loop
    /// pass their limit.
    pub fn state(&self, noise: &NoiseModel<T>) -> Result<DensityMatrix<T>, QasmError> {
        run::state(&self.code, noise)
    }

    /// How often each value of the classical registers ends a shot. `uniform` gives random numbers in `[0, 1)`.
    ///
    /// Keys are those of Qiskit's `get_counts`: the registers from the last declared, with spaces between them, each
    /// from its highest bit. Only the qubits that can affect a measurement are simulated.
    ///
    /// ```
    /// # use moa_qasm::{NoiseModel, Program};
    /// let program = Program::<f64>::parse("qreg q[2]; creg a[2]; creg b[1]; U(pi, 0, 0) q[0]; measure q -> a;")?;
    /// let counts = program.counts(&NoiseModel::default(), 100, || 0.5)?;
    /// assert_eq!(counts["0 01"], 100);
    /// # Ok::<(), moa_qasm::QasmError>(())
    /// ```
    ///
    /// # Errors
    /// If the program measures nothing, a random number is out of range, a channel does not fit its gate, the state is
    /// too large for memory, or the turns of a loop pass their limit.
    pub fn counts(
        &self,
        noise: &NoiseModel<T>,
        shots: usize,
        uniform: impl FnMut() -> T,
    ) -> Result<BTreeMap<String, usize>, QasmError> {
        self.counts_with_progress(noise, shots, uniform, |_| ())
    }

    /// The same as [`Self::counts`], and tells `progress` now and then about what part is done. That rises to 1.
    ///
    /// ```
    /// # use moa_qasm::{NoiseModel, Program};
    /// let (program, mut done) = (Program::<f64>::parse("qreg q[1]; creg c[1]; measure q -> c;")?, 0.0);
    /// program.counts_with_progress(&NoiseModel::default(), 100, || 0.5, |part| done = part)?;
    /// assert_eq!(done, 1.0);
    /// # Ok::<(), moa_qasm::QasmError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::counts`].
    pub fn counts_with_progress(
        &self,
        noise: &NoiseModel<T>,
        shots: usize,
        mut uniform: impl FnMut() -> T,
        mut progress: impl FnMut(f64),
    ) -> Result<BTreeMap<String, usize>, QasmError> {
        run::counts(&self.code, noise, shots, &mut uniform, &mut progress)
    }
}

impl<T: Real> fmt::Debug for Program<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Program").field("qubits", &self.qubits()).finish_non_exhaustive()
    }
}
