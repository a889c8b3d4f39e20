//! The state at the end, averaged over every branch.

use moa_runtime::Real;
use moa_runtime::density::DensityMatrix;

use super::machine::Machine;
use super::plan::{Goal, Role};
use super::queue::Queue;
use crate::code::Code;
use crate::error::{Result, refuse};
use crate::{NoiseModel, limits};

/// A branch with less weight cannot change a digit. Dropping it is what ends a loop that repeats until success.
const NEGLIGIBLE: f64 = 1e-20;

pub fn state<T: Real>(code: &Code, noise: &NoiseModel<T>) -> Result<DensityMatrix<T>> {
    let (mut machine, mut queue) = (Machine::new(code, noise, Goal::State)?, Queue::default());
    let most = limits::OPEN_MEASUREMENTS;
    let is_too_many = |role: &Role| matches!(role, Role::Splits(split) if split.open as usize >= most);
    if let Some(number) = machine.plan.roles.iter().position(is_too_many) {
        let at = code.instructions[number].at;
        refuse!(
            at,
            Limit,
            "more than {most} measurements wait for a condition here, which is the limit for a state"
        );
    }
    machine.advance(machine.start()?, &mut queue, &mut |_| ())?;
    while let Some(mut branch) = queue.pop() {
        // The end is last in the queue, so all the others have joined it.
        if machine.split_at(&branch).is_none() {
            return Ok(branch.rho);
        }
        let mut readings = machine.readings(&mut branch)?.to_vec();
        readings.retain(|reading| branch.weight * reading.probability > NEGLIGIBLE);
        if readings.len() > 1 && !machine.has_room(queue.len(), &branch) {
            let (at, most) = (machine.position(&branch), queue.len() + 1);
            refuse!(at, Limit, "{most} branches are open here, which is the limit for a state of this size");
        }
        for part in machine.split(branch, &readings)? {
            machine.advance(part, &mut queue, &mut |_| ())?;
        }
    }
    refuse!(code.end, Limit, "no branch with any weight reaches the end")
}
