//! When to swap a bit that selects the process with a local one.
//!
//! The matrix is a hypercube whose highest *places* are the bits of the process. A step can be done once the
//! row and column bits of its qubits are all in local places.

use alloc::vec::Vec;

use crate::Real;
use crate::density::{Action, Program, Step, set_of, takes_turn};

pub enum Phase<'a, T> {
    Local(Program<'a, T>),
    /// Exchanges a bit of the process's number with a local place.
    Swap {
        process_bit: usize,
        place: usize,
    },
}

struct Schedule<'a, T> {
    /// The place of each bit: the columns', and then the rows'.
    places: Vec<usize>,
    /// How many places are local.
    local: usize,
    phases: Vec<Phase<'a, T>>,
}

/// Does the steps, and leaves every bit in its own place. None has more bits than are local.
/// `transpose` is the action that exchanges a qubit's two bits.
pub fn schedule<'a, T: Real>(
    steps: &[Step<'a, T>],
    [qubits, process_bits]: [usize; 2],
    transpose: &'a Action<T>,
) -> Vec<Phase<'a, T>> {
    let mut schedule =
        Schedule { places: (0..2 * qubits).collect(), local: 2 * qubits - process_bits, phases: Vec::new() };
    let mut waiting = steps.to_vec();
    loop {
        schedule.do_local(&mut waiting);
        if waiting.is_empty() {
            schedule.restore(transpose);
            return schedule.phases;
        }
        schedule.make_room(&waiting);
    }
}

impl<'a, T: Real> Schedule<'a, T> {
    fn qubits(&self) -> usize {
        self.places.len() / 2
    }

    fn is_local(&self, bit: usize) -> bool {
        self.places[bit] < self.local
    }

    fn bit_at(&self, place: usize) -> usize {
        self.places.iter().take_while(|&&other| other != place).count()
    }

    /// Takes every step that needs no swap first, however late in the circuit it stands.
    fn do_local(&mut self, waiting: &mut Vec<Step<'a, T>>) {
        let n = self.qubits();
        let mut free =
            set_of(&Vec::from_iter((0..n).filter(|&qubit| self.is_local(qubit) && self.is_local(qubit + n))));
        let ready = Vec::from_iter(waiting.extract_if(.., |step| takes_turn(set_of(step.qubits), &mut free)));
        let axes = Vec::from_iter((0..n).map(|qubit| [self.places[qubit], self.places[qubit + n]]));
        self.phases.push(Phase::Local(Program::new(&ready, &axes, self.local)));
    }

    /// Brings in the bits of the first step, in exchange for those that are needed last.
    fn make_room(&mut self, waiting: &[Step<'a, T>]) {
        let n = self.qubits();
        let next_use = Vec::from_iter(
            (0..n).map(|qubit| waiting.iter().take_while(|step| !step.qubits.contains(&qubit)).count()),
        );
        for bit in waiting[0].qubits.iter().flat_map(|&qubit| [qubit, qubit + n]) {
            // Once one bit of a qubit has left, the other may go too. A high place makes for long runs.
            let rank = |&other: &usize| {
                (next_use[other % n], !self.is_local((other + n) % (2 * n)), self.places[other])
            };
            let leaving = (0..2 * n).filter(|&other| self.is_local(other)).max_by_key(rank);
            if let Some(leaving) = leaving.filter(|_| !self.is_local(bit)) {
                self.swap(bit, leaving);
            }
        }
    }

    fn swap(&mut self, entering: usize, leaving: usize) {
        self.phases.push(Phase::Swap {
            process_bit: self.places[entering] - self.local,
            place: self.places[leaving],
        });
        self.places.swap(entering, leaving);
    }

    fn restore(&mut self, transpose: &'a Action<T>) {
        for bit in (0..self.places.len()).rev() {
            if self.places[bit] == bit {
                continue;
            }
            if !self.is_local(bit) {
                self.swap(bit, self.bit_at(self.local - 1));
            }
            let intruder = self.bit_at(bit);
            if bit >= self.local {
                self.swap(intruder, bit);
            } else {
                let step = Step { action: transpose, qubits: &[0] };
                self.phases.push(Phase::Local(Program::new(&[step], &[[self.places[bit], bit]], self.local)));
                self.places.swap(intruder, bit);
            }
        }
    }
}
