//! Lets separate statements and results share a pass over memory.
//!
//! An earlier formula waits for a later one, so every check still comes before what it guards. It waits only if neither
//! the caller nor the borrow checker could tell, which [`order`] decides. Then the two are [`merge`]d into one, or go
//! through a matrix together, [`rows`] at a time.

mod accumulate;
mod merge;
mod order;
mod ride;
mod rows;

use self::order::Surroundings;
use crate::form::program::{Formula, Program, Step};

/// The most steps that a formula waits for.
const LONGEST_WAIT: usize = 32;

pub fn fuse(mut program: Program<Formula>) -> Program<Formula> {
    // The runtime's kernels are written pass by pass.
    if program.options.kernel.is_some() {
        return program;
    }
    let mut pending = Vec::new();
    for step in std::mem::take(&mut program.steps) {
        match step {
            Step::Compute(formula) if !program.options.allow_recompute => {
                pending.extend(
                    rows::with_row_totals_apart(formula, &mut program.arrays).into_iter().map(Step::Compute),
                );
            }
            _ => pending.push(step),
        }
    }
    if order::may_alias(&program.arrays) {
        return Program { steps: pending, ..program };
    }
    let around = Surroundings::of(&program, &pending);
    let mut steps: Vec<Step<Formula>> = Vec::new();
    for (position, step) in pending.into_iter().enumerate() {
        let Step::Compute(mut later) = step else {
            steps.push(step);
            continue;
        };
        for at in (0..steps.len()).rev().take(LONGEST_WAIT) {
            let Step::Compute(earlier) = &steps[at] else { continue };
            let may_wait = || around.may_wait(earlier, &steps[at + 1..], &later, position);
            let merged =
                merge::merged(earlier, &later, &program).or_else(|| ride::ridden(earlier, &later, &program));
            if let Some(merged) = merged.filter(|_| may_wait()) {
                steps.remove(at);
                later = merged;
                break;
            }
            if let Some([leader, follower]) = rows::paced(earlier, &later, &program).filter(|_| may_wait()) {
                steps.remove(at);
                steps.push(Step::Compute(leader));
                later = follower;
                break;
            }
        }
        steps.push(Step::Compute(later));
    }
    Program { steps, ..program }
}
