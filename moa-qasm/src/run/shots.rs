//! Counts. Shots travel together, and are shared out only where their branches part for good.
//!
//! A batch of shots is drawn from the mixture of the branches in its queue. While branches may yet join, they are
//! followed by weight. At any time a branch can take its own share of the shots, by one binomial draw, and go on alone.
//! One with no share is dropped, so there are never more batches than shots.

use std::collections::BTreeMap;

use moa_runtime::Real;

use super::branch::Branch;
use super::draws::binomial;
use super::machine::{Machine, failure};
use super::plan::Goal;
use super::queue::Queue;
use crate::NoiseModel;
use crate::code::{Code, Operation};
use crate::error::{Result, refuse};

/// A branch that expects fewer shots is not worth following both ways.
const FEW_SHOTS: f64 = 2.0;

struct Batch<T: Real> {
    shots: usize,
    queue: Queue<T>,
}

struct Sampler<'a, T: Real> {
    machine: Machine<'a, T>,
    uniform: &'a mut dyn FnMut() -> T,
    progress: &'a mut dyn FnMut(f64),
    /// The part of the work that is done, and the part that one instruction for one shot is.
    done: f64,
    step: f64,
    /// The last has the fewest shots, so there are about log₂ of the shots at most.
    batches: Vec<Batch<T>>,
    counts: BTreeMap<String, usize>,
}

pub fn counts<T: Real>(
    code: &Code,
    noise: &NoiseModel<T>,
    shots: usize,
    uniform: &mut dyn FnMut() -> T,
    progress: &mut dyn FnMut(f64),
) -> Result<BTreeMap<String, usize>> {
    let measures = code.instructions.iter().any(|one| matches!(one.operation, Operation::Measure { .. }));
    if !measures || code.registers.is_empty() {
        refuse!(
            code.end,
            Sampling,
            "the program measures nothing into a register, so there is nothing to count"
        );
    }
    let (machine, step) =
        (Machine::new(code, noise, Goal::Counts)?, (shots as f64 * code.instructions.len() as f64).recip());
    let mut sampler =
        Sampler { machine, uniform, progress, done: 0.0, step, batches: Vec::new(), counts: BTreeMap::new() };
    if shots > 0 {
        sampler.launch(sampler.machine.start()?, shots)?;
    }
    while let Some(batch) = sampler.batches.pop() {
        sampler.take_one_branch(batch)?;
    }
    (sampler.progress)(1.0);
    Ok(sampler.counts)
}

impl<T: Real> Sampler<'_, T> {
    /// Starts a batch of one branch.
    fn launch(&mut self, branch: Branch<T>, shots: usize) -> Result<()> {
        let mut queue = Queue::default();
        self.advance(Branch { weight: 1.0, ..branch }, &mut queue, shots as f64)?;
        self.batches.push(Batch { shots, queue });
        Ok(())
    }

    fn advance(&mut self, branch: Branch<T>, queue: &mut Queue<T>, shots: f64) -> Result<()> {
        self.machine.advance(branch, queue, &mut |instructions| {
            self.done += instructions as f64 * shots * self.step;
            (self.progress)(self.done.min(1.0));
        })
    }

    fn take_one_branch(&mut self, mut batch: Batch<T>) -> Result<()> {
        let Some(mut branch) = batch.queue.pop() else { return Ok(()) };
        let (split, at) = (self.machine.split_at(&branch), self.machine.position(&branch));
        let share = branch.weight / (branch.weight + batch.queue.weight());
        let expected = share * batch.shots as f64;
        let waiting = batch.queue.len() + self.batches.iter().map(|other| other.queue.len()).sum::<usize>();
        if split.is_some_and(|split| !split.is_lasting)
            && expected >= FEW_SHOTS
            && self.machine.has_room(waiting, &branch)
        {
            let mut readings = self.machine.readings(&mut branch)?.to_vec();
            readings.retain(|reading| reading.probability > f64::EPSILON);
            for (part, reading) in self.machine.split(branch, &readings)?.into_iter().zip(readings) {
                self.advance(part, &mut batch.queue, expected * reading.probability)?;
            }
            self.batches.push(batch);
            return Ok(());
        }
        let shots = binomial(batch.shots, share, self.uniform, at)?;
        if shots < batch.shots {
            self.batches.push(Batch { shots: batch.shots - shots, ..batch });
        }
        match split {
            _ if shots == 0 => Ok(()),
            Some(_) => self.share_out(branch, shots),
            None => self.count(&branch, shots),
        }
    }

    /// Measures, and gives each reading its shots.
    fn share_out(&mut self, mut branch: Branch<T>, shots: usize) -> Result<()> {
        let [zero, one] = self.machine.readings(&mut branch)?;
        let p = one.probability / (zero.probability + one.probability);
        let ones = binomial(shots, p, self.uniform, self.machine.position(&branch))?;
        let mut shares = [(zero, shots - ones), (one, ones)];
        shares.sort_by_key(|&(_, share)| shots - share);
        let (readings, shares): (Vec<_>, Vec<_>) = shares.into_iter().filter(|&(_, share)| share > 0).unzip();
        let parts = self.machine.split(branch, &readings)?;
        parts.into_iter().zip(shares).try_for_each(|(part, share)| self.launch(part, share))
    }

    /// Samples the deferred measurements of a branch that has ended.
    fn count(&mut self, branch: &Branch<T>, shots: usize) -> Result<()> {
        let Machine { code, noise, plan, .. } = &self.machine;
        let mut qubits = Vec::from_iter(plan.deferred.iter().map(|&(qubit, _)| qubit));
        qubits.sort_unstable();
        qubits.dedup();
        let places = Vec::from_iter(qubits.iter().map(|&qubit| plan.places[qubit]));
        let outcomes = branch.rho.sample(&places, shots, &mut self.uniform).map_err(failure(code.end))?;
        let earlier = Vec::from_iter((0..code.bits).map(|bit| branch.ones.contains(&bit)));
        let deferred = plan.deferred.iter().map(|&(qubit, bit)| {
            (qubits.partition_point(|&other| other < qubit), bit, noise.readout_of(qubit))
        });
        let deferred = Vec::from_iter(deferred);
        for (outcome, shots) in outcomes {
            // Shots that have read the same so far, and how many of the measurements that is.
            let mut alike = vec![(earlier.clone(), 0, shots)];
            while let Some((mut bits, done, mut shots)) = alike.pop() {
                for (number, &(place, bit, wrong)) in deferred.iter().enumerate().skip(done) {
                    let truth = outcome >> place & 1 == 1;
                    let misread = binomial(shots, wrong[usize::from(truth)], self.uniform, code.end)?;
                    bits[bit] = !truth;
                    alike.extend((misread > 0).then(|| (bits.clone(), number + 1, misread)));
                    (bits[bit], shots) = (truth, shots - misread);
                }
                if shots > 0 {
                    *self.counts.entry(key(code, &bits)).or_default() += shots;
                }
            }
        }
        Ok(())
    }
}

fn key(code: &Code, bits: &[bool]) -> String {
    let mut key = String::new();
    for register in code.registers.iter().rev() {
        key.extend((!key.is_empty()).then_some(' '));
        key.extend(bits[register.clone()].iter().rev().map(|&bit| if bit { '1' } else { '0' }));
    }
    key
}
