//! Holds one run against everything that the model allows.

use moa_model::{Failure, Hostile, Outcome, Tensor, Trial, evaluate};

use crate::caller::{Caller, Mood};
use crate::compare::compare_arrays;
use crate::observed::{Ending, Observed};

pub struct Expected<'a> {
    hostile: &'a Hostile,
    trial: &'a Trial,
    /// One for each answer of the fickle function, or else just one. The first has a value, and `None` stands
    /// for an answer that is out of range.
    outcomes: Vec<Option<Outcome>>,
}

impl<'a> Expected<'a> {
    /// Gives `None` if the formula has no definite value in this trial.
    pub fn new(hostile: &'a Hostile, trial: &'a Trial, answers: &[usize]) -> Option<Self> {
        let outcome = |&answer: &usize| match evaluate(&hostile.formula, &hostile.answering(trial, answer)) {
            Err(Failure::Shape | Failure::Unspecified) if Some(answer) >= hostile.answer_bound(trial) => {
                Some(None)
            }
            outcome => outcome.ok().map(Some),
        };
        let outcomes = match answers {
            [] => vec![Some(evaluate(&hostile.formula, trial).ok()?)],
            _ => answers.iter().map(outcome).collect::<Option<_>>()?,
        };
        Some(Self { hostile, trial, outcomes })
    }

    pub fn judge(&self, caller: &Caller, observed: &Observed) -> Result<(), String> {
        self.judge_ending(caller, observed)?;
        self.judge_calls(caller, matches!(observed.ending, Ending::Finished(_)))?;
        match observed.copied {
            0 => Ok(()),
            _ => Err("a `move` closure changed the variable that it had copied".to_owned()),
        }
    }

    fn judge_ending(
        &self,
        caller: &Caller,
        Observed { ending, target, .. }: &Observed,
    ) -> Result<(), String> {
        let given = &self.outcomes[..caller.answers_given().clamp(1, self.outcomes.len())];
        let results = Vec::from_iter(given.iter().flatten().filter_map(|outcome| outcome.results.first()));
        let new = Vec::from_iter(given.iter().flatten().filter_map(|outcome| outcome.target.as_ref()));
        let old = Vec::from_iter(&self.first().earlier_targets);
        let compare = |what: &str, allowed: &[&Tensor], observed: &Option<Tensor>| {
            compare_arrays(&self.hostile.formula, allowed, observed.as_ref())
                .map_err(|difference| format!("{what}: {difference}"))
        };
        let has_strayed = given.iter().any(Option::is_none);
        let interruption = caller.has_interrupted().then_some(caller.mood);
        match (interruption, ending) {
            (None, Ending::Finished(result)) => {
                compare("result", &results, result)?;
                compare("target", &new, target)
            }
            (Some(Mood::Panics { .. }), Ending::CallerPanicked) => {
                compare("target after a panic", &[old, new].concat(), target)
            }
            (Some(Mood::Leaves { site }), Ending::Left(exit))
                if self.hostile.sites()[site].exit() == Some(*exit) =>
            {
                compare("target after an exit", &old, target)
            }
            (None, Ending::Refused(_)) if self.hostile.has_stale_let() => {
                compare("target after an error", &old, target)
            }
            // On several threads, either of two panics may come out.
            (None | Some(Mood::Panics { .. }), _) if has_strayed && ending.is_refusal() => Ok(()),
            (None, _) => Err(format!("expected it to finish, but {}", ending.describe())),
            (Some(_), _) => Err(format!("the caller interrupted it, but {}", ending.describe())),
        }
    }

    fn judge_calls(&self, caller: &Caller, has_finished: bool) -> Result<(), String> {
        for (number, site) in self.hostile.sites().iter().enumerate() {
            let (allowed, calls) =
                (self.hostile.calls(number, self.trial, self.first()), caller.calls(number));
            // A thread that waited for a value takes it on when another panics in it.
            let may_retry = self.hostile.formula.parallel && caller.has_interrupted();
            if calls > allowed.most() && !may_retry || has_finished && !allowed.allows(calls) {
                return Err(format!("site {number}, {site:?}: expected {allowed:?} calls, but got {calls}"));
            }
        }
        Ok(())
    }

    fn first(&self) -> &Outcome {
        self.outcomes[0].as_ref().expect("the first answer is in range")
    }
}
