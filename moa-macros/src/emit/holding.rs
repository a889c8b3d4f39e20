//! How long the first borrow of a target can last.
//!
//! Rust between two statements may look at a target, so each statement must then borrow it anew. Where the borrow
//! checker could not tell the difference, one mutable borrow serves from the declaration on.

use proc_macro2::{Delimiter, TokenTree};

use crate::form::ArrayId;
use crate::form::program::{Array, Operand, Step};
use crate::schedule::plan::Plan;
use crate::source::Fragment;

/// The number of leading steps for which this array is held mutably: none, unless one of them writes it.
pub fn held_steps(target: ArrayId, arrays: &[Array], steps: &[Step<Plan>]) -> usize {
    let Some(operand) = arrays[target.0].operand.as_ref().filter(|operand| operand.assigned) else {
        return 0;
    };
    if arrays[target.0].run_time_axes.is_some() {
        return 0;
    }
    if operand.holder.is_some() {
        return steps.len();
    }
    let is_write = |plan: &Plan| plan.sink.updates(target);
    let plans =
        || steps.iter().filter_map(|step| if let Step::Compute(plan) = step { Some(plan) } else { None });
    // Only if `other` outlasts a write is it known not to borrow the target.
    let is_apart = |id: ArrayId, other: &Operand| {
        let mut users = plans().skip_while(|plan| !is_write(plan)).filter(|plan| plan.arrays.contains(&id));
        if other.assigned {
            other.rust.root() != operand.rust.root() || users.any(is_write)
        } else {
            other.rust != operand.rust && users.next().is_some()
        }
    };
    let operands =
        arrays.iter().enumerate().filter_map(|(at, array)| Some((ArrayId(at), array.operand.as_ref()?)));
    if !operands.filter(|&(id, _)| id != target).all(|(id, other)| is_apart(id, other)) {
        return 0;
    }
    let is_harmless = |step: &Step<Plan>| match step {
        Step::Declare(other, _) => {
            arrays[other.0].operand.as_ref().is_none_or(|other| other.holder.is_none())
        }
        Step::Scalar(_, rust) => is_other_word(rust, operand),
        Step::Compute(plan) => is_write(plan) || !plan.calls_rust,
        Step::Function(..) | Step::Keep { .. } | Step::Fill { .. } | Step::Branch { .. } => false,
        Step::Cache(_)
        | Step::Expose(..)
        | Step::Declared
        | Step::Convert { .. }
        | Step::Derive { .. }
        | Step::Check(_) => true,
    };
    let before =
        steps.iter().take_while(|step| !matches!(step, Step::Declare(array, _) if *array == target)).count();
    let end = before + steps[before..].iter().take_while(|step| is_harmless(step)).count();
    let is_written = steps[..end].iter().any(|step| matches!(step, Step::Compute(plan) if is_write(plan)));
    if is_written { end } else { 0 }
}

/// Whether it is one literal or variable, perhaps in braces, and not the target's.
fn is_other_word(rust: &Fragment, target: &Operand) -> bool {
    let tokens = match rust.tokens() {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => Vec::from_iter(group.stream()),
        tokens => tokens.to_vec(),
    };
    match &tokens[..] {
        [TokenTree::Ident(word)] => target.rust.root().is_some_and(|root| *word != root),
        [TokenTree::Literal(_)] => true,
        _ => false,
    }
}
