//! Runs one compiled formula at every size, SIMD level and thread count.

use std::panic::{AssertUnwindSafe, catch_unwind};

use moa_model::{Failure, Formula, Outcome, Tensor, Trial, evaluate, generate, trials};
use moa_runtime::ShapeError;
use moa_runtime::simd::Level;
use rayon::ThreadPool;

use crate::compare::{compare_arrays, describe};
use crate::pools::small_stack_pool;
use crate::results::Results;

/// What the compiled formula gave, and what it left in its target.
pub struct Observed {
    results: Result<Vec<Tensor>, ShapeError>,
    target: Option<Tensor>,
}

impl Observed {
    pub fn new(results: Result<impl Results, ShapeError>, target: Option<Tensor>) -> Self {
        Self { results: results.map(|value| value.tensors()), target }
    }
}

pub fn check(seed: u64, number: usize, compiled: fn(&Trial) -> Observed) {
    let formula = generate(seed, number);
    let pools = [1, 2, 3].map(|threads| small_stack_pool(threads, &format!("formula {number}")));
    let mut values_checked = 0;
    for (position, trial) in trials(&formula, seed ^ number as u64).enumerate() {
        let expected = match evaluate(&formula, &trial) {
            Ok(outcome) => Some(outcome),
            Err(Failure::Shape) => None,
            Err(Failure::Unspecified) => continue,
        };
        values_checked += usize::from(expected.is_some());
        for (level, pool) in settings(&trial, position, &pools) {
            let run = || catch_unwind(AssertUnwindSafe(|| level.run(|| compiled(&trial))));
            let observed = pool.install(run);
            let verdict = observed
                .map_err(|_| "it panicked".to_owned())
                .and_then(|observed| compare(&formula, &trial, expected.as_ref(), &observed));
            if let Err(difference) = verdict {
                let threads = if formula.parallel { pool.current_num_threads() } else { 1 };
                panic!(
                    "{difference}\nformula {number} of seed {seed}: {formula}\n{}on {level:?}, threads: {threads}",
                    describe(&formula, &trial)
                );
            }
        }
    }
    assert!(values_checked > 0, "no trial gave a value for {formula}");
}

/// Two pools for a trial that is large enough for threads. Levels and pools take turns.
fn settings<'a>(trial: &Trial, turn: usize, pools: &'a [ThreadPool]) -> Vec<(Level, &'a ThreadPool)> {
    let levels = Vec::from_iter(Level::available());
    let runs = if trial.threaded { 2 } else { 1 };
    (turn..turn + runs).map(|run| (levels[run % levels.len()], &pools[run % pools.len()])).collect()
}

fn compare(
    formula: &Formula,
    trial: &Trial,
    expected: Option<&Outcome>,
    observed: &Observed,
) -> Result<(), String> {
    let same = |what: &str, expected: Option<&Tensor>, observed: Option<&Tensor>| {
        compare_arrays(formula, expected.as_slice(), observed)
            .map_err(|difference| format!("{what}: {difference}"))
    };
    match (expected, &observed.results) {
        (Some(expected), Ok(results)) => {
            for part in 0..results.len().max(expected.results.len()) {
                same(&format!("result {part}"), expected.results.get(part), results.get(part))?;
            }
            same("target", expected.target.as_ref(), observed.target.as_ref())
        }
        (None, Err(_)) => same(
            "target after an error",
            formula.target().map(|position| &trial.inputs[position]),
            observed.target.as_ref(),
        ),
        (Some(_), Err(error)) => Err(format!("expected a value, but got the error: {error}")),
        (None, Ok(_)) => Err("expected a shape error, but got a value".to_owned()),
    }
}
