//! A list of operations, merged as they are added.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use super::kernels::transfer::Transfer;
use super::plan::action::{Action, Step};
use super::plan::bits::{columns_then_rows, places};
use super::{Channel, DensityError, Gate};
use crate::Real;

/// Gates and channels in order. [`DensityMatrix::run`](super::DensityMatrix::run) does many of them in each pass
/// over memory, and neighbours on the same one or two qubits as one.
///
/// ```
/// use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
///
/// let mut ghz = Circuit::<f64>::new(3);
/// ghz.gate(Gate::h(), &[0])?;
/// for qubit in 0..2 {
///     ghz.gate(Gate::cx(), &[qubit, qubit + 1])?;
///     ghz.channel(Channel::phase_damping(0.1)?, &[qubit])?;
/// }
/// let mut rho = DensityMatrix::new(3)?;
/// rho.run(&ghz)?;
/// assert!((rho.probabilities()[0b111] - 0.5).abs() < 1e-15);
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
#[derive(Clone)]
pub struct Circuit<T: Real = f64> {
    qubits: usize,
    length: usize,
    /// Groups of operations on one or two qubits, or single ones on more. One that has joined a later group is empty.
    groups: Vec<Group<T>>,
    /// The last group that has each qubit.
    latest: BTreeMap<usize, usize>,
}

#[derive(Clone)]
struct Group<T> {
    qubits: Vec<usize>,
    operations: Vec<Operation<T>>,
}

#[derive(Clone)]
struct Operation<T> {
    action: Action<T>,
    qubits: Vec<usize>,
}

impl<T: Real> Circuit<T> {
    /// An empty circuit on so many qubits.
    ///
    /// ```
    /// # use moa_runtime::density::Circuit;
    /// assert_eq!(Circuit::<f64>::new(3).len(), 0);
    /// ```
    pub fn new(qubits: usize) -> Self {
        Circuit { qubits, length: 0, groups: Vec::new(), latest: BTreeMap::new() }
    }

    /// Adds a gate.
    ///
    /// ```
    /// # use moa_runtime::density::{Circuit, Gate};
    /// let mut circuit = Circuit::<f64>::new(2);
    /// circuit.gate(Gate::cx(), &[1, 0])?;
    /// assert!(circuit.gate(Gate::cx(), &[1, 1]).is_err());
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubits are not as many as the gate's, all different, and in the circuit; or if an angle was not finite.
    pub fn gate(&mut self, gate: Gate<T>, qubits: &[usize]) -> Result<(), DensityError> {
        T::density_add(self, gate.into_action()?, qubits)
    }

    /// Adds a channel.
    ///
    /// ```
    /// # use moa_runtime::density::{Channel, Circuit};
    /// let mut circuit = Circuit::<f64>::new(2);
    /// circuit.channel(Channel::depolarizing(0.01)?, &[1])?;
    /// assert_eq!(circuit.len(), 1);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If the qubits are not as many as the channel's, all different, and in the circuit.
    pub fn channel(&mut self, channel: Channel<T>, qubits: &[usize]) -> Result<(), DensityError> {
        if channel.steps.is_empty() {
            return T::density_add(self, channel.action, qubits);
        }
        Step::checked(&channel.action, qubits, self.qubits)?;
        self.add_as(1, channel.steps.into_iter().map(|(action, places)| (action, &qubits[places])))
    }

    /// Adds every operation of another circuit.
    ///
    /// ```
    /// # use moa_runtime::density::{Circuit, Gate};
    /// let (mut layer, mut deep) = (Circuit::<f64>::new(2), Circuit::new(2));
    /// layer.gate(Gate::ecr(), &[0, 1])?;
    /// deep.append(&layer)?;
    /// deep.append(&layer)?;
    /// assert_eq!(deep.len(), 2);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    ///
    /// # Errors
    /// If it has another number of qubits.
    pub fn append(&mut self, other: &Self) -> Result<(), DensityError> {
        let steps = other.steps(self.qubits)?;
        self.add_as(other.length, steps.iter().map(|step| (step.action.clone(), step.qubits)))
    }

    /// Adds actions on qubits that have been checked, which count as so many operations.
    fn add_as<'a>(
        &mut self,
        count: usize,
        mut actions: impl Iterator<Item = (Action<T>, &'a [usize])>,
    ) -> Result<(), DensityError> {
        let length = self.length + count;
        actions.try_for_each(|(action, qubits)| T::density_add(self, action, qubits))?;
        self.length = length;
        Ok(())
    }

    /// The number of qubits.
    ///
    /// ```
    /// # use moa_runtime::density::Circuit;
    /// assert_eq!(Circuit::<f64>::new(3).qubits(), 3);
    /// ```
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The number of gates and channels that were added.
    ///
    /// ```
    /// # use moa_runtime::density::{Circuit, Gate};
    /// let mut circuit = Circuit::<f64>::new(2);
    /// circuit.gate(Gate::h(), &[0])?;
    /// circuit.gate(Gate::t(), &[0])?;
    /// assert_eq!(circuit.len(), 2);
    /// # Ok::<(), moa_runtime::density::DensityError>(())
    /// ```
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether none was.
    ///
    /// ```
    /// # use moa_runtime::density::Circuit;
    /// assert!(Circuit::<f64>::new(3).is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// What is left after merging, for a state of `qubits` qubits.
    pub(crate) fn steps(&self, qubits: usize) -> Result<Vec<Step<'_, T>>, DensityError> {
        DensityError::check_count(self.qubits, qubits)?;
        let operations = self.groups.iter().flat_map(|group| &group.operations);
        Ok(operations.map(|Operation { action, qubits }| Step { action, qubits }).collect())
    }

    pub(super) fn add(&mut self, action: Action<T>, qubits: &[usize]) -> Result<(), DensityError> {
        Step::checked(&action, qubits, self.qubits)?;
        self.length += 1;
        let is_small = |qubits: &[usize]| (1..=Transfer::MOST_QUBITS).contains(&qubits.len());
        let before = Vec::from_iter(qubits.iter().filter_map(|qubit| self.latest.get(qubit).copied()));
        let is_shared = before.len() == qubits.len() && before.iter().all(|&group| group == before[0]);
        let number = if is_small(qubits) && is_shared && is_small(&self.groups[before[0]].qubits) {
            before[0]
        } else {
            let mut group = Group { qubits: qubits.to_vec(), operations: Vec::new() };
            for earlier in before {
                if is_small(qubits) && self.groups[earlier].qubits.len() == 1 {
                    group.operations.append(&mut self.groups[earlier].operations);
                }
            }
            self.latest.extend(qubits.iter().map(|&qubit| (qubit, self.groups.len())));
            self.groups.push(group);
            self.groups.len() - 1
        };
        match action {
            // As a transfer it can share a pass, which saves more than its zeros would.
            Action::Kraus(_) if is_small(qubits) => {
                self.groups[number].add(Action::Transfer(action.to_transfer()), qubits)
            }
            _ if is_small(qubits) => self.groups[number].add(action, qubits),
            _ => self.groups[number].operations.push(Operation { action, qubits: qubits.to_vec() }),
        }
        Ok(())
    }
}

impl<T: Real> Group<T> {
    /// Merges wherever that costs no more: with the last operation on those qubits, or else all into one.
    fn add(&mut self, action: Action<T>, qubits: &[usize]) {
        let last =
            self.operations.iter_mut().rfind(|last| qubits.iter().any(|qubit| last.qubits.contains(qubit)));
        let takes_it = |last: &&mut Operation<T>| {
            last.qubits.len() == qubits.len()
                || (last.qubits.len() > qubits.len() && last.action.cost() >= action.cost())
        };
        match last.filter(takes_it) {
            Some(last) => last.absorb(&action, qubits),
            None => self.operations.push(Operation { action, qubits: qubits.to_vec() }),
        }
        let cost = self.operations.iter().map(|operation| operation.action.cost()).sum::<usize>();
        if cost > Transfer::cost(self.qubits.len()) {
            let action = Action::Transfer(Transfer::identity(self.qubits.len()));
            let mut whole = Operation { action, qubits: self.qubits.clone() };
            self.operations
                .drain(..)
                .for_each(|operation| whole.absorb(&operation.action, &operation.qubits));
            self.operations.push(whole);
        }
    }
}

impl<T: Real> Operation<T> {
    /// Becomes itself followed by `next`, on some of its qubits.
    fn absorb(&mut self, next: &Action<T>, qubits: &[usize]) {
        let places = places(qubits, &self.qubits);
        self.action = match (&self.action, next) {
            (Action::Monomial(first), Action::Monomial(next)) => {
                Action::Monomial(first.then(next, &columns_then_rows(&places, self.qubits.len())))
            }
            (first, _) => Action::Transfer(first.to_transfer().then(&next.to_transfer(), &places)),
        };
    }
}

impl<T: Real> fmt::Debug for Circuit<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Circuit")
            .field("qubits", &self.qubits)
            .field("len", &self.length)
            .finish_non_exhaustive()
    }
}
