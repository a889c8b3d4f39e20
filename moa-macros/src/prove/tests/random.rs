//! Seeded claims, true and slightly altered, against the naive evaluator.

use moa_model::{Claim, Comparison, Origin, SIZE_NAMES};

use super::{Verdict, has_proof, verdict_on};
use crate::prove::refute::Counterexample;

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().expect("a setting is a number"))
}

/// Whether the naive evaluator, on data of its own, finds the same difference. `None` if it cannot tell.
fn confirms(claim: &Claim, Counterexample { values, index, .. }: &Counterexample) -> Option<bool> {
    let sizes = SIZE_NAMES.map(|name| values.iter().find(|(other, _)| other == name).unwrap().1 as usize);
    let index = index.as_ref().map(|index| Vec::from_iter(index.iter().map(|&position| position as usize)));
    let is_same = |comparison: Comparison| match (comparison, &index) {
        (Comparison::DifferentAt(places), Some(index)) => places.contains(index),
        (comparison, _) => comparison == Comparison::Unlike,
    };
    let mut comparisons = (0..300)
        .map(|seed| claim.compare(sizes, values, seed))
        .filter(|found| *found != Comparison::Void)
        .peekable();
    comparisons.peek()?;
    Some(comparisons.any(is_same))
}

#[test]
fn no_false_claim_is_proved_and_every_counterexample_is_real() {
    let (seed, count) = (setting("MOA_SEED", 1) as u64, setting("MOA_CLAIMS", 150));
    // How many claims there are, and how many of them the prover decides.
    let [mut holding, mut failing, mut failing_when_large] = [[0; 2]; 3];
    for number in 0..count {
        let claim = moa_model::claim(seed, number);
        let source = claim.to_string();
        let Some(verdict) = verdict_on(&source) else { continue };
        let comparisons = Vec::from_iter(
            Claim::sizes().into_iter().zip(0..).map(|(sizes, seed)| claim.compare(sizes, &[], seed)),
        );
        let is_false = comparisons.iter().any(Comparison::is_different);
        let is_refuted = match &verdict {
            Verdict::Refuted(found) => {
                assert_ne!(
                    confirms(&claim, found),
                    Some(false),
                    "claim {number}: {source}\n{:?}: {}",
                    found.values,
                    found.reason
                );
                true
            }
            _ => false,
        };
        let (tally, is_decided) = if is_false || is_refuted {
            assert!(!has_proof(&source), "claim {number} is false, but has a proof: {source}");
            (
                if claim.origin == Origin::AlteredWhenLarge { &mut failing_when_large } else { &mut failing },
                is_refuted,
            )
        } else if comparisons.contains(&Comparison::Equal) {
            (&mut holding, matches!(verdict, Verdict::Proved))
        } else {
            continue;
        };
        *tally = [tally[0] + 1, tally[1] + usize::from(is_decided)];
        if !is_decided {
            println!("undecided, and {}: {source}", !is_false);
        }
    }
    for (what, [all, decided]) in [
        ("true claims proved", holding),
        ("false claims refuted", failing),
        ("false only when large, refuted", failing_when_large),
    ] {
        println!("{what}: {decided} of {all}");
        assert!(all > 0 && 10 * decided >= 7 * all, "{what}: only {decided} of {all}");
    }
}
