//! Which channels follow which gates, and how often a read-out is wrong.

use std::collections::BTreeMap;

use moa_runtime::Real;
use moa_runtime::density::Channel;

use crate::NoiseError;
use crate::code::repeated;

/// The noise of a device. The default has none.
///
/// As in Qiskit Aer, noise for given qubits takes the place of noise for any.
///
/// ```
/// use moa_qasm::NoiseModel;
/// use moa_runtime::density::Channel;
///
/// let mut noise = NoiseModel::<f64>::default();
/// noise.after("cx", None, Channel::depolarizing_on(2, 0.01)?)?;
/// noise.after("cx", Some(&[0, 1]), Channel::depolarizing_on(2, 0.03)?)?;
/// noise.readout(None, 0.02, 0.05)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct NoiseModel<T: Real = f64> {
    gates: BTreeMap<String, Channels<T>>,
    readouts: BTreeMap<Option<usize>, Readout>,
}

#[derive(Clone, Debug, Default)]
struct Channels<T: Real> {
    anywhere: Vec<Channel<T>>,
    on: BTreeMap<Vec<usize>, Vec<Channel<T>>>,
}

/// The probability of reading the other value, for each true one.
pub type Readout = [f64; 2];

impl<T: Real> NoiseModel<T> {
    /// Adds a channel after each use of a gate: on any qubits, or on just these, in this order. A channel of one
    /// qubit acts on each of the gate's. Several channels act in the order added, and each should keep the trace.
    ///
    /// The name is the one that the program uses. If the program defines that gate, its body has no other noise.
    /// `reset` and `delay` are names too, and so is `measure`, whose channel acts just before it.
    ///
    /// ```
    /// # use moa_runtime::density::Channel;
    /// let mut noise = moa_qasm::NoiseModel::<f64>::default();
    /// noise.after("ecr", Some(&[2, 1]), Channel::amplitude_damping(0.01)?)?;
    /// assert!(noise.after("ecr", Some(&[2, 2]), Channel::amplitude_damping(0.01)?).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a qubit is listed twice, or the channel acts neither on one qubit nor on as many as are listed.
    pub fn after(
        &mut self,
        gate: &str,
        qubits: Option<&[usize]>,
        channel: Channel<T>,
    ) -> Result<(), NoiseError> {
        if let Some(qubits) = qubits {
            if let Some(place) = repeated(qubits) {
                return Err(NoiseError::RepeatedQubit(qubits[place]));
            }
            if qubits.is_empty() || !fits(&channel, qubits) {
                return Err(NoiseError::QubitCount { channel: channel.qubits(), listed: qubits.len() });
            }
        }
        let channels = self.gates.entry(gate.to_owned()).or_default();
        qubits.map_or(&mut channels.anywhere, |on| channels.on.entry(on.to_vec()).or_default()).push(channel);
        Ok(())
    }

    /// Sets how often a 0 is read as 1, and a 1 as 0: for every qubit, or for one. The qubit collapses to its true
    /// value, and conditions see the one that was read.
    ///
    /// ```
    /// let mut noise = moa_qasm::NoiseModel::<f64>::default();
    /// noise.readout(None, 0.02, 0.05)?;
    /// noise.readout(Some(3), 0.0, 0.0)?;
    /// # Ok::<(), moa_qasm::NoiseError>(())
    /// ```
    ///
    /// # Errors
    /// Unless both are from 0 to 1.
    pub fn readout(
        &mut self,
        qubit: Option<usize>,
        one_given_zero: T,
        zero_given_one: T,
    ) -> Result<(), NoiseError> {
        let readout = [one_given_zero, zero_given_one].map(|p| p.to_f64().unwrap_or(f64::NAN));
        if let Some(&p) = readout.iter().find(|p| !(0.0..=1.0).contains(*p)) {
            return Err(NoiseError::Probability(p));
        }
        self.readouts.insert(qubit, readout);
        Ok(())
    }

    pub(crate) fn names(&self, gate: &str) -> bool {
        self.gates.contains_key(gate)
    }

    pub(crate) fn channels(&self, gate: &str, qubits: &[usize]) -> &[Channel<T>] {
        self.gates.get(gate).map_or(&[], |channels| channels.on.get(qubits).unwrap_or(&channels.anywhere))
    }

    pub(crate) fn readout_of(&self, qubit: usize) -> Readout {
        self.readouts.get(&Some(qubit)).or(self.readouts.get(&None)).copied().unwrap_or_default()
    }
}

pub fn fits<T: Real>(channel: &Channel<T>, qubits: &[usize]) -> bool {
    channel.qubits() == 1 || (channel.qubits() > 1 && channel.qubits() == qubits.len())
}
