//! Takes a branch through the instructions. Runs of gates become circuits, which later branches use again.

use std::collections::HashMap;
use std::rc::Rc;

use moa_runtime::Real;
use moa_runtime::density::{Channel, Circuit, DensityError, DensityMatrix};

use super::branch::{Branch, Reading, Turns};
use super::plan::{Goal, Plan, Role, Split};
use super::queue::Queue;
use crate::code::{Code, Instruction, Operation};
use crate::error::{Position, QasmError, QasmErrorKind, Result, refuse};
use crate::{NoiseModel, limits};

/// The most operations in one circuit. Merged operations take kilobytes each, so a long program is done in parts.
const LONGEST_CIRCUIT: usize = 4096;
/// The most in all the circuits that are kept.
const KEPT_OPERATIONS: usize = 1 << 15;

/// The circuit that starts at some instruction, and the instruction after it.
type Stretch<T> = Rc<(Circuit<T>, usize)>;

pub struct Machine<'a, T: Real> {
    pub code: &'a Code,
    pub noise: &'a NoiseModel<T>,
    pub plan: Plan,
    stretches: HashMap<usize, Stretch<T>>,
    kept: usize,
}

/// An error of the runtime's. Its other arguments have been checked by then, so memory or the noise is the cause.
pub fn failure(at: Position) -> impl Fn(DensityError) -> QasmError {
    move |error| match error {
        DensityError::TooLarge { .. } | DensityError::Allocation(_) => at.error(QasmErrorKind::Memory, error),
        DensityError::Parameter { .. } => at.error(QasmErrorKind::Sampling, error),
        _ => at.error(QasmErrorKind::Noise, error),
    }
}

impl<'a, T: Real> Machine<'a, T> {
    pub fn new(code: &'a Code, noise: &'a NoiseModel<T>, goal: Goal) -> Result<Self> {
        Ok(Machine { code, noise, plan: Plan::new(code, noise, goal)?, stretches: HashMap::new(), kept: 0 })
    }

    pub fn start(&self) -> Result<Branch<T>> {
        let rho = DensityMatrix::new(self.plan.qubits).map_err(failure(self.code.qubits_at))?;
        Ok(Branch { next: 0, ones: Default::default(), weight: 1.0, rho, turns: Turns::default() })
    }

    /// Where a branch is in the text.
    pub fn position(&self, branch: &Branch<T>) -> Position {
        self.code.instructions.get(branch.next).map_or(self.code.end, |instruction| instruction.at)
    }

    /// The measurement that a branch has come to, if it has.
    pub fn split_at(&self, branch: &Branch<T>) -> Option<Split> {
        if let Some(&Role::Splits(split)) = self.plan.roles.get(branch.next) { Some(split) } else { None }
    }

    /// Whether a queue has room for both parts of a branch.
    pub fn has_room(&self, waiting: usize, branch: &Branch<T>) -> bool {
        waiting + 2 <= limits::waiting_branches(size_of_val(branch.rho.as_slice()))
    }

    /// Takes a branch to the next measurement that splits it, or to the end, and leaves it in the queue. `passed` hears
    /// how many instructions are behind it after each step.
    pub fn advance(
        &mut self,
        mut branch: Branch<T>,
        queue: &mut Queue<T>,
        passed: &mut dyn FnMut(usize),
    ) -> Result<()> {
        while let Some(Instruction { at, operation }) = self.code.instructions.get(branch.next)
            && self.split_at(&branch).is_none()
        {
            let is_set = |bit| branch.ones.contains(&bit);
            let next = match operation {
                Operation::Jump { unless, to } if unless.value(is_set) == 0 => *to,
                Operation::Jump { .. } => branch.next + 1,
                Operation::Assign { bits, value } => {
                    let value = value.value(is_set);
                    bits.iter()
                        .enumerate()
                        .for_each(|(place, &bit)| branch.set(bit, value >> place & 1 == 1));
                    branch.next + 1
                }
                _ => {
                    let (circuit, next) = &*self.stretch(branch.next).map_err(failure(*at))?;
                    branch.rho.run(circuit).map_err(failure(*at))?;
                    *next
                }
            };
            passed(next.saturating_sub(branch.next));
            self.move_to(&mut branch, next)?;
        }
        let split = self.split_at(&branch);
        queue.push(branch, split);
        Ok(())
    }

    fn move_to(&self, branch: &mut Branch<T>, next: usize) -> Result<()> {
        if next <= branch.next {
            let Turns { outermost, count } = branch.turns;
            let count = if branch.next > outermost { 1 } else { count + 1 };
            branch.turns = Turns { outermost: outermost.max(branch.next), count };
            if count > limits::TURNS {
                refuse!(
                    self.position(branch),
                    Limit,
                    "this loop has not ended within the limit of {} turns",
                    limits::TURNS
                );
            }
        }
        let (expiries, from) = (&self.plan.expiries, std::mem::replace(&mut branch.next, next));
        let later = &expiries[expiries.partition_point(|&(at, _)| at <= from)..];
        later.iter().take_while(|&&(at, _)| at <= next).for_each(|&(_, bit)| branch.set(bit, false));
        Ok(())
    }

    /// The qubit and the bit of the measurement that a branch has come to.
    fn measured(&self, branch: &Branch<T>) -> (usize, &'a [usize]) {
        let operation = &self.code.instructions[branch.next].operation;
        (operation.site().map_or(0, |(_, qubits)| qubits[0]), operation.bits_written())
    }

    /// Does the noise of the measurement that a branch has come to, and gives what may then be read.
    pub fn readings(&self, branch: &mut Branch<T>) -> Result<[Reading; 2]> {
        let ((qubit, _), at) = (self.measured(branch), self.position(branch));
        let place = self.plan.places[qubit];
        for channel in self.noise.channels("measure", &[qubit]) {
            branch.rho.apply_channel(channel, &[place]).map_err(failure(at))?;
        }
        let readings = branch.readings(place, self.noise.readout_of(qubit));
        if !(0.5..1.5).contains(&(readings[0].probability + readings[1].probability)) {
            refuse!(
                at,
                Noise,
                "the noise has left a state of trace {}, which cannot be measured",
                branch.rho.trace()
            );
        }
        Ok(readings)
    }

    /// The branch after each of some readings. Only a second one needs a copy of the matrix.
    pub fn split(&self, branch: Branch<T>, readings: &[Reading]) -> Result<Vec<Branch<T>>> {
        let ((qubit, bits), at) = (self.measured(&branch), self.position(&branch));
        let copy = (readings.len() > 1).then(|| branch.try_clone()).transpose().map_err(failure(at))?;
        let after = |(mut branch, &reading): (Branch<T>, &Reading)| {
            branch.collapse(self.plan.places[qubit], reading);
            bits.iter().for_each(|&bit| branch.set(bit, reading.value));
            let next = branch.next + 1;
            self.move_to(&mut branch, next).map(|()| branch)
        };
        [branch].into_iter().chain(copy).zip(readings).map(after).collect()
    }

    fn stretch(&mut self, start: usize) -> Result<Stretch<T>, DensityError> {
        if let Some(stretch) = self.stretches.get(&start) {
            return Ok(stretch.clone());
        }
        // On a large state, a part is a few seconds' work, so that progress can be shown.
        let longest = ((1_u64 << 33 >> (2 * self.plan.qubits).min(33)) as usize).clamp(64, LONGEST_CIRCUIT);
        let (mut circuit, mut next) = (Circuit::new(self.plan.qubits), start);
        while circuit.len() < longest
            && let Some(Instruction { operation, .. }) = self.code.instructions.get(next)
            && let Some(site) = operation.site()
            && !matches!(self.plan.roles[next], Role::Splits(_))
        {
            self.add(&mut circuit, operation, site, self.plan.roles[next])?;
            next += 1;
        }
        let stretch = Rc::new((circuit, next));
        self.kept += 1 + stretch.0.len();
        if self.kept > KEPT_OPERATIONS {
            (self.stretches, self.kept) = (HashMap::new(), 1 + stretch.0.len());
        }
        self.stretches.insert(start, stretch.clone());
        Ok(stretch)
    }

    fn add(
        &self,
        circuit: &mut Circuit<T>,
        operation: &Operation,
        (name, qubits): (&str, &[usize]),
        role: Role,
    ) -> Result<(), DensityError> {
        let places = Vec::from_iter(qubits.iter().map(|&qubit| self.plan.places[qubit]));
        let add_noise = |circuit: &mut Circuit<T>| {
            for channel in self.noise.channels(name, qubits).iter().filter(|_| role != Role::Quiet) {
                places
                    .chunks(channel.qubits())
                    .try_for_each(|part| circuit.channel(channel.clone(), part))?;
            }
            Ok(())
        };
        match operation {
            _ if role == Role::Skipped => return Ok(()),
            Operation::Gate { gate, angles, .. } => {
                gate.gate(angles)?.map_or(Ok(()), |gate| circuit.gate(gate, &places))?
            }
            Operation::Reset(_) => circuit.channel(Channel::amplitude_damping(T::one())?, &places)?,
            Operation::Measure { .. } if role != Role::Deferred => {
                add_noise(circuit)?;
                return circuit.channel(Channel::phase_damping(T::one())?, &places);
            }
            _ => {}
        }
        add_noise(circuit)
    }
}
