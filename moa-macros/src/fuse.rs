//! Brings reductions of separate statements into one formula, where the schedule gives them one pass.
//!
//! `let low = min(v); let high = max(v); …` becomes `let (low, high) = (min(v), max(v)); …`. The earlier waits for the
//! later, so every check still comes before what it guards. It waits only if nothing could tell.

use crate::form::program::{Formula, Program, Sink, Step};
use crate::form::{ArrayId, Function, Poly, ScalarId, Term, TermKind, indices_in, subterms};
use crate::source::Tokens;

/// The most steps that a reduction waits for.
const LONGEST_WAIT: usize = 32;

pub fn fuse(mut program: Program<Formula>) -> Program<Formula> {
    let mut steps: Vec<Step<Formula>> = Vec::new();
    for mut step in std::mem::take(&mut program.steps) {
        if let Step::Compute(later) = &mut step
            && let Some(at) = partner(&steps, later)
            && let Step::Compute(earlier) = steps.remove(at)
        {
            let ((mut scalars, mut terms), (more_scalars, more_terms)) =
                (parts_of(&earlier), parts_of(later));
            scalars.extend(more_scalars);
            terms.extend(more_terms);
            (later.sink, later.term) =
                (Sink::Scalars(scalars), Term::apply(Function::Tuple, &terms, later.site));
        }
        steps.push(step);
    }
    Program { steps, ..program }
}

/// The scalars that it computes, with their terms.
fn parts_of(formula: &Formula) -> (Vec<ScalarId>, Vec<Term>) {
    match &formula.sink {
        Sink::Scalar(scalar) => (vec![*scalar], vec![formula.term]),
        Sink::Scalars(scalars) => (scalars.clone(), formula.term.kind().children()),
        Sink::Fresh { .. } | Sink::Append { .. } | Sink::Update(..) => Default::default(),
    }
}

/// The length of each reduction that could share a pass, with each array that it reads.
fn passes(formula: &Formula) -> Vec<(Poly, ArrayId)> {
    let mut passes = Vec::new();
    for part in
        subterms(&parts_of(formula).1).into_iter().filter(|part| part.is_closed() && part.is_long_loop())
    {
        let Some(carry) = part.carry().filter(|carry| carry.order.has_lanes()) else { continue };
        for read in subterms(&[carry.body]) {
            if let TermKind::Load(array, _) = *read.kind() {
                passes.push((formula.facts.normal(carry.length()), array));
            }
        }
    }
    passes
}

/// The earlier step that should wait for this formula.
fn partner(steps: &[Step<Formula>], later: &Formula) -> Option<usize> {
    let ours = passes(later);
    let candidates = (0..steps.len()).rev().take(if ours.is_empty() { 0 } else { LONGEST_WAIT });
    candidates.into_iter().find(|&at| {
        let Step::Compute(earlier) = &steps[at] else { return false };
        let scalars = parts_of(earlier).0;
        passes(earlier).iter().any(|pass| ours.contains(pass))
            && [earlier, later].iter().all(|formula| is_pure(formula.term))
            && !mentions(later.term, &scalars)
            && steps[at + 1..].iter().all(|step| may_go_first(step, &scalars))
    })
}

/// Whether it runs none of the caller's Rust but operators and methods, and checks no index as it goes.
fn is_pure(term: Term) -> bool {
    let parts = subterms(&[term]);
    let is_plain = |part: &Term| {
        use Function::{Cast, Elementary, Field, Infix, Method, Prefix, Primitive, Tuple};
        !matches!(*part.kind(), TermKind::Lent(..))
            && part.function().is_none_or(|f| {
                matches!(
                    f,
                    Cast(_)
                        | Elementary(_)
                        | Field(_)
                        | Infix(_)
                        | Method(_)
                        | Prefix(_)
                        | Primitive(_)
                        | Tuple
                )
            })
    };
    parts.iter().all(is_plain) && !indices_in(&parts).iter().any(|index| index.reads_data())
}

fn mentions(term: Term, scalars: &[ScalarId]) -> bool {
    subterms(&[term])
        .iter()
        .any(|part| matches!(*part.kind(), TermKind::Scalar(scalar) if scalars.contains(&scalar)))
}

/// Whether a step neither needs the scalars, nor could change what they are made of.
fn may_go_first(step: &Step<Formula>, scalars: &[ScalarId]) -> bool {
    match step {
        Step::Scalar(_, rust) => !Tokens(rust.tokens()).has_effects(),
        Step::Convert { scalar, .. } => !scalars.contains(scalar),
        Step::Check(check) => check.conditions.is_empty(),
        Step::Compute(formula) => {
            !matches!(formula.sink, Sink::Update(..))
                && is_pure(formula.term)
                && !mentions(formula.term, scalars)
        }
        Step::Cache(_) => true,
        Step::Function(..)
        | Step::Keep { .. }
        | Step::Declare(..)
        | Step::Expose(..)
        | Step::Declared
        | Step::Derive { .. }
        | Step::Fill { .. }
        | Step::Branch { .. } => false,
    }
}
