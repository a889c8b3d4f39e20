//! The prover is called as a function here, which spares a compilation for each claim.

mod laws;
mod random;

use super::{Verdict, claim, verdict};
use crate::form::with_arena;

/// `None` if it does not compile.
fn verdict_on(source: &str) -> Option<Verdict> {
    with_arena(|| claim(source.parse().unwrap()).ok().map(|claim| verdict(&claim)))
}

/// Whether the proof goes through by itself, with no search for a counterexample to forestall it.
fn has_proof(source: &str) -> bool {
    with_arena(|| {
        let claim = claim(source.parse().unwrap()).unwrap_or_else(|errors| panic!("{source}: {errors:?}"));
        super::is_proved(&claim, &super::Meaning::of(&claim))
    })
}
