//! Runs one compiled formula at every size, with its caller in all kinds of moods.

use std::sync::Arc;

use moa_model::{Extents, Hostile, Random, Trial, hostile};
use moa_runtime::simd::Level;

use crate::caller::{Caller, Mood};
use crate::compare::describe;
use crate::observed::Observed;
use crate::pools::small_stack_pool;
use crate::verdict::Expected;
use crate::watchdog::watch;

pub fn check(seed: u64, number: usize, extents: Extents, compiled: fn(&Trial, &Caller) -> Observed) {
    let hostile = hostile(seed, number);
    let mut random = Random::new(seed, number as u64);
    // They are not shared, so that a hang fails only its own test.
    let pools = [1, 2, 3].map(|threads| small_stack_pool(threads, &format!("formula {number}, {extents:?}")));
    let levels = Vec::from_iter(Level::available());
    let mut trials_judged = 0;
    for trial in hostile.trials(extents, seed ^ number as u64).map(Arc::new) {
        let answers = hostile.answer_bound(&trial).map_or(Vec::new(), |bound| answers(bound, &mut random));
        let Some(expected) = Expected::new(&hostile, &trial, &answers) else { continue };
        trials_judged += 1;

        let run = |mood, random: &mut Random| {
            let (level, pool) = (random.pick(&levels), &pools[random.between(trial.threaded.into(), 2)]);
            let caller = Arc::new(Caller::new(mood, hostile.sites().len(), &answers));
            let shared = (trial.clone(), caller.clone());
            let observed = watch(pool, move || level.run(|| compiled(&shared.0, &shared.1)));
            if let Err(difference) = observed.and_then(|observed| expected.judge(&caller, &observed)) {
                panic!(
                    "{difference}\nformula {number} of seed {seed}: {}\nfragments: {:?}\n{}{caller:?}\non {level:?}, threads: {}",
                    hostile.text(extents),
                    hostile.fragments(),
                    describe(&hostile.formula, &trial),
                    pool.current_num_threads()
                );
            }
            caller
        };
        let calm = run(Mood::Calm, &mut random);
        // Each size gets a few of the moods, and the last, which for `#![parallel]` is to wait in rayon.
        let mut moods = moods(&hostile, &calm, &mut random);
        let last = moods.pop();
        random.shuffle(&mut moods);
        for mood in moods.into_iter().take(if trial.threaded { 1 } else { 4 }).chain(last) {
            run(mood, &mut random);
        }
    }
    assert!(trials_judged > 0, "no trial gave a value for {}", hostile.text(extents));
}

/// The two ends of the axis, since they lie in different parts of a `cat`. Some lists also stray past the end.
fn answers(bound: usize, random: &mut Random) -> Vec<usize> {
    let mut answers = vec![0, bound - 1];
    random.shuffle(&mut answers);
    match random.below(4) {
        0 => answers.push(random.below(bound)),
        1 => answers[1] = bound + random.pick(&[0, 1 << 39]),
        _ => {}
    }
    answers
}

/// Interrupts only where a calm run shows that there is a call to interrupt.
fn moods(hostile: &Hostile, calm: &Caller, random: &mut Random) -> Vec<Mood> {
    let called = Vec::from_iter((0..hostile.sites().len()).filter(|&site| calm.calls(site) > 0));
    let leaving = called.iter().filter(|&&site| hostile.sites()[site].exit().is_some());
    let mut moods = Vec::from_iter(leaving.map(|&site| Mood::Leaves { site }));
    moods.extend(called.iter().map(|&site| Mood::Panics { site, call: random.below(calm.calls(site)) }));
    moods.extend(hostile.formula.parallel.then_some(Mood::UsesRayon));
    moods
}
