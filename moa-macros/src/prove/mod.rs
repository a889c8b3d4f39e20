//! `moa_prove!`: decides whether two formulas are equal, from the normal forms that `moa!` would compile.
//!
//! | Module | Job |
//! | --- | --- |
//! | `meaning`, `literal` | Reads the steps of both sides |
//! | `proof` | Goes through the cases of the claim |
//! | `normalise`, `reductions`, `ring`, `cancel` | Bring the difference of the sides to a normal form, and show that it is zero |
//! | `case`, `division`, `linear` | Reason about the integers |
//! | `refute`, `evaluate` | Look for a counterexample |
//!
//! No test of particular extents ever counts towards a proof.

mod cancel;
mod case;
mod division;
mod evaluate;
mod linear;
mod meaning;
mod normalise;
mod proof;
mod reductions;
mod refute;
mod ring;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use proc_macro2::TokenStream;

use self::case::{Attempt, Need};
use self::meaning::Meaning;
use self::refute::{Counterexample, Search, vector};
use crate::error::Error;
use crate::form::{Term, TermKind, is_exhausted};
use crate::reduce::Claim;

/// Steps for the proof, and for the searches before and after it. A step takes about a microsecond.
const PROOF_STEPS: usize = 1_500_000;
const SEARCH_STEPS: [usize; 2] = [40_000, 600_000];

/// Bounds the work by counting it, so that a verdict never depends on the machine.
pub struct Fuel(Cell<usize>);

impl Fuel {
    fn new(steps: usize) -> Fuel {
        Fuel(Cell::new(steps))
    }

    /// Whether any is left afterwards.
    fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0 && !is_exhausted()
    }

    fn take(&self, steps: usize) -> Attempt<()> {
        if self.spend(steps) { Ok(()) } else { Err(Need::Stuck) }
    }

    /// Runs one of many tasks, which must not use it all.
    fn with_share<T>(&self, task: impl FnOnce(&Fuel) -> T) -> T {
        let steps = self.0.get() / 8;
        let share = Fuel::new(steps);
        let result = task(&share);
        self.spend(steps - share.0.get());
        result
    }
}

enum Verdict {
    Proved,
    Refuted(Counterexample),
    Undecided,
}

/// Every term and integer of a claim.
fn roots(claim: &Claim, meaning: &Meaning) -> Vec<Term> {
    let checks = || meaning.checks.iter().flatten();
    let tested = checks().flat_map(|check| {
        [check.test.operands(), check.extents.clone(), check.message.values.clone()].concat()
    });
    let integers =
        tested.chain(claim.sides.iter().flat_map(|side| side.shape.clone())).map(TermKind::Integer);
    let conditions =
        checks().flat_map(|check| &check.conditions).map(|&(scalar, _)| TermKind::Scalar(scalar));
    let ahead = meaning.ahead.iter().flatten().map(|&(_, term)| term);
    integers
        .chain(conditions)
        .map(Term::from)
        .chain(ahead)
        .chain(claim.sides.iter().map(|side| side.term))
        .collect()
}

fn verdict(claim: &Claim) -> Verdict {
    let meaning = Meaning::of(claim);
    let mut search = Search::new(claim, &meaning);
    let [before, after] = SEARCH_STEPS.map(Fuel::new);
    if let Some(found) = search.among_small(&before) {
        return Verdict::Refuted(found);
    }
    if is_proved(claim, &meaning) {
        return Verdict::Proved;
    }
    search.far_and_wide(&after).map_or(Verdict::Undecided, Verdict::Refuted)
}

/// Forms that are made past a limit mean nothing, but those of the claim itself stay as they were.
fn is_proved(claim: &Claim, meaning: &Meaning) -> bool {
    crate::form::apart(|| proof::succeeds(claim, meaning)) == Some(true)
}

fn claim(tokens: TokenStream) -> Result<Claim, Vec<Error>> {
    crate::phases::within_limits(crate::reduce::claim(&crate::parse::parse(tokens)?))
}

pub fn prove(tokens: TokenStream) -> Result<(), Vec<Error>> {
    let claim = claim(tokens)?;
    let message = match verdict(&claim) {
        Verdict::Proved => return Ok(()),
        Verdict::Undecided => "`moa_prove!` can neither prove nor refute this claim".to_owned(),
        Verdict::Refuted(Counterexample { values, index, reason }) => {
            let mut place = Vec::from_iter(values.iter().map(|(name, value)| format!("{name} = {value}")));
            place.extend(
                index.filter(|index| !index.is_empty()).map(|index| format!("index {}", vector(&index))),
            );
            let place = if place.is_empty() { String::new() } else { format!(" at {}", place.join(", ")) };
            format!("this claim is false; counterexample{place}: {reason}")
        }
    };
    Err(vec![Error::new(claim.site, message)])
}
