//! What each instruction needs, found by looking at what comes after it.
//!
//! Most measurements need no branch. One that ends the program is left to the end, and one whose bit nothing reads
//! only takes away coherences.

use std::collections::BTreeSet;
use std::ops::Range;

use moa_runtime::Real;

use crate::code::{Code, Instruction, Operation};
use crate::error::{Result, counted, refuse};
use crate::noise::{NoiseModel, fits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    State,
    Counts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It cannot affect the result.
    Skipped,
    /// A gate inside another that counts as one, and so without noise of its own.
    Quiet,
    /// It is done, with its noise. A measurement is averaged over its outcomes.
    Noisy,
    /// A measurement that is sampled from the last state. Only its noise is done here.
    Deferred,
    /// A measurement whose outcome is needed.
    Splits(Split),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Split {
    /// Whether its bit stays to be counted, so that its branches never join again.
    pub is_lasting: bool,
    /// How many measured bits are still needed before it.
    pub open: u32,
    pub is_in_loop: bool,
}

pub struct Plan {
    pub roles: Vec<Role>,
    /// Each qubit's place in the matrix, if it is in it.
    pub places: Vec<usize>,
    pub qubits: usize,
    /// The qubit and the bit of each deferred measurement.
    pub deferred: Vec<(usize, usize)>,
    /// In order, each instruction from which a bit's value is no longer needed, and that bit.
    pub expiries: Vec<(usize, usize)>,
}

/// What the rest of the program does with a qubit.
#[derive(Clone, Copy)]
struct QubitFuture {
    matters: bool,
    changes: bool,
}

/// What it does with a bit.
#[derive(Clone, Copy, Default)]
struct BitFuture {
    is_read: bool,
    is_counted: bool,
    is_written: bool,
}

/// Instructions that jumps tie together, or else just one. Inside the former, any may follow any other.
struct Region {
    range: Range<usize>,
    is_loop: bool,
}

struct Planner<'a, T: Real> {
    instructions: &'a [Instruction],
    noise: &'a NoiseModel<T>,
    qubits: Vec<QubitFuture>,
    bits: Vec<BitFuture>,
    plan: Plan,
}

impl Plan {
    pub fn new<T: Real>(code: &Code, noise: &NoiseModel<T>, goal: Goal) -> Result<Plan> {
        let (instructions, roles) = (&code.instructions[..], noisy_or_quiet(&code.instructions, noise)?);
        let mut bits = vec![BitFuture::default(); code.bits];
        for bit in code.registers.iter().cloned().flatten() {
            bits[bit].is_counted = goal == Goal::Counts;
        }
        let qubits = vec![QubitFuture { matters: goal == Goal::State, changes: false }; code.qubits];
        let plan = Plan { roles, places: Vec::new(), qubits: 0, deferred: Vec::new(), expiries: Vec::new() };
        let mut planner = Planner { instructions, noise, qubits, bits, plan };
        regions(instructions).iter().rev().for_each(|region| planner.step_back(region));
        let Planner { mut plan, qubits, .. } = planner;
        for qubit in qubits {
            plan.places.push(plan.qubits);
            plan.qubits += usize::from(qubit.matters);
        }
        plan.expiries.reverse();
        plan.count_open(instructions);
        Ok(plan)
    }

    fn count_open(&mut self, instructions: &[Instruction]) {
        let (mut open, mut expiries) = (BTreeSet::new(), self.expiries.iter().peekable());
        for (number, role) in self.roles.iter_mut().enumerate() {
            while let Some((_, bit)) = expiries.next_if(|&&(from, _)| from <= number) {
                open.remove(bit);
            }
            if let Role::Splits(split) = role {
                split.open = open.len() as u32;
                open.extend(instructions[number].operation.bits_written().iter().copied());
            }
        }
    }
}

/// The first roles. A defined gate counts as one if it is standard, or if the noise names it.
fn noisy_or_quiet<T: Real>(instructions: &[Instruction], noise: &NoiseModel<T>) -> Result<Vec<Role>> {
    let (mut roles, mut quiet_from) = (vec![Role::Quiet; instructions.len()], usize::MAX);
    for (number, Instruction { at, operation }) in instructions.iter().enumerate().rev() {
        let (name, qubits) = operation.site().unwrap_or_default();
        let (is_noisy, channels) = (number < quiet_from, noise.channels(name, qubits));
        if let Some(channel) = channels.iter().find(|channel| is_noisy && !fits(channel, qubits)) {
            let (width, own) = (counted(channel.qubits(), "qubit"), qubits.len());
            refuse!(at, Noise, "the noise after `{name}` acts on {width}, but `{name}` on {own}");
        }
        roles[number] = if is_noisy { Role::Noisy } else { Role::Quiet };
        if let Operation::Defined { is_standard, length, .. } = operation {
            if is_noisy && (*is_standard || noise.names(name)) {
                quiet_from = number - length;
            }
            if !is_noisy || channels.is_empty() {
                roles[number] = Role::Skipped;
            }
        }
    }
    Ok(roles)
}

fn regions(instructions: &[Instruction]) -> Vec<Region> {
    let mut regions = Vec::<Region>::new();
    for (number, instruction) in instructions.iter().enumerate() {
        let to = if let Operation::Jump { to, .. } = instruction.operation { to } else { number + 1 };
        let mut region = Region { range: to.min(number)..to.max(number + 1), is_loop: to <= number };
        while let Some(Region { range, is_loop }) = regions.pop_if(|last| last.range.end > region.range.start)
        {
            let range = range.start.min(region.range.start)..range.end.max(region.range.end);
            region = Region { range, is_loop: is_loop || region.is_loop };
        }
        regions.push(region);
    }
    regions
}

impl<T: Real> Planner<'_, T> {
    /// Gives a region its roles, and makes the futures those from its start.
    fn step_back(&mut self, region: &Region) {
        let operations = || self.instructions[region.range.clone()].iter().map(|one| &one.operation);
        for operation in operations() {
            for bit in operation.bits_read().chain(operation.bits_written().iter().copied()) {
                if !(self.bits[bit].is_read || self.bits[bit].is_counted) {
                    self.plan.expiries.push((region.range.end, bit));
                }
            }
        }
        if region.range.len() == 1 {
            return self.step_back_certain(region.range.start);
        }
        for operation in operations() {
            operation.bits_read().for_each(|bit| self.bits[bit].is_read = true);
            for &qubit in operation.site().unwrap_or_default().1.iter().filter(|_| region.is_loop) {
                self.qubits[qubit].matters = true;
            }
        }
        for number in region.range.clone().rev() {
            self.settle(number, region.is_loop);
        }
    }

    /// For an instruction that every shot does once.
    fn step_back_certain(&mut self, number: usize) {
        let operation = &self.instructions[number].operation;
        match *operation {
            Operation::Measure { qubit, bit } if self.is_last(qubit, bit) => self.defer(number, qubit, bit),
            _ => self.settle(number, false),
        }
        for &bit in operation.bits_written() {
            self.bits[bit] = BitFuture { is_read: false, is_counted: false, is_written: true };
        }
        operation.bits_read().for_each(|bit| self.bits[bit].is_read = true);
    }

    fn future(&self, bit: Option<usize>) -> BitFuture {
        bit.map(|bit| self.bits[bit]).unwrap_or_default()
    }

    /// Whether a measurement could as well be done after everything else.
    fn is_last(&self, qubit: usize, bit: Option<usize>) -> bool {
        let BitFuture { is_read, is_counted, is_written } = self.future(bit);
        !(self.qubits[qubit].changes || is_read || (is_counted && is_written))
    }

    fn defer(&mut self, number: usize, qubit: usize, bit: Option<usize>) {
        self.plan.roles[number] = Role::Skipped;
        if let Some(bit) = bit.filter(|&bit| self.bits[bit].is_counted) {
            self.plan.roles[number] = Role::Deferred;
            self.plan.deferred.push((qubit, bit));
            let changes = !self.noise.channels("measure", &[qubit]).is_empty();
            self.qubits[qubit] = QubitFuture { matters: true, changes };
        }
    }

    /// For an instruction that stays where it is.
    fn settle(&mut self, number: usize, is_in_loop: bool) {
        let operation = &self.instructions[number].operation;
        if let Operation::Measure { qubit, bit } = *operation
            && let BitFuture { is_read, is_counted, is_written } = self.future(bit)
            && (is_read || is_counted)
        {
            let is_lasting = is_counted && !is_written && !is_in_loop;
            self.plan.roles[number] = Role::Splits(Split { is_lasting, open: 0, is_in_loop });
            self.qubits[qubit].matters = true;
        }
        operation.bits_written().iter().for_each(|&bit| self.bits[bit].is_written = true);
        let Some((_, qubits)) = operation.site() else { return };
        if self.plan.roles[number] != Role::Skipped && qubits.iter().any(|&qubit| self.qubits[qubit].matters)
        {
            qubits
                .iter()
                .for_each(|&qubit| self.qubits[qubit] = QubitFuture { matters: true, changes: true });
        } else {
            self.plan.roles[number] = Role::Skipped;
        }
    }
}
