//! Unrolls short constant loops, after which indices are numbers and shared elements are shared terms.

use super::Nest;
use crate::form::{
    Carry, Facts, Function, Items, Start, Term, TermKind, Var, atoms_in, is_exhausted, subterms,
};
use crate::limits;

/// Terms that one unrolled part may have.
const BUDGET: usize = 1200;
/// The code of a loop, in terms.
const LOOP_TERMS: usize = 200;
/// The most items of an unrolled reduction, and the most writes in one pass of a loop.
const ITEMS: i128 = 16;
const _: () = assert!(ITEMS <= limits::LANES, "`folded` writes out at most one group of lanes");
/// The most writes of a statement that is left with no loop at all.
const WHOLE: i128 = 64;

pub fn unroll(mut nest: Nest, facts: &Facts) -> Nest {
    nest = unroll_binders(nest, facts);
    if !nest.ordered.is_empty() {
        return nest;
    }
    let has_ranges = |part: &Term| part.carry().is_some_and(|carry| carry.items != Items::All);
    let has_ranges = subterms(&nest.values()).iter().any(has_ranges);
    let mut candidates: Vec<_> = nest.loops.iter().filter_map(|&var| Some((length(var)?, var))).collect();
    candidates.sort();
    let count = candidates.iter().fold(1_i128, |count, (length, _)| count.saturating_mul(*length));
    let is_whole =
        candidates.len() == nest.loops.len() && count <= if candidates.len() > 1 { WHOLE } else { ITEMS };
    for (length, var) in candidates {
        let parts = subterms(&nest.values());
        let sets_range = |&part: &Term| {
            let length = part.carry().map(|carry| carry.length());
            length
                .is_some_and(|length| length.depends_on(var) && (part.is_long_loop() || length.reads_data()))
        };
        let is_worth_it = if parts.iter().any(sets_range) {
            false
        } else if is_selector(&nest, &parts, var) {
            true
        } else {
            let mut loops = parts.iter().filter(|part| part.is_long_loop() && part.depends_on(var));
            (is_whole || length <= 4) && loops.all(|&part| length <= 4 && is_shared_along(part, var, &nest))
        };
        let most = if count <= WHOLE && nest.loops.iter().all(|&var| self::length(var).is_some()) {
            WHOLE
        } else {
            ITEMS
        };
        if !is_worth_it || length * nest.writes.len() as i128 > most {
            continue;
        }
        let writes: Vec<_> = (0..length).flat_map(|at| nest.writes_at(facts, var, at.into())).collect();
        let values = Vec::from_iter(writes.iter().map(|write| write.value));
        if size(&values) <= BUDGET {
            nest.loops.retain(|&other| other != var);
            nest.writes = writes;
        }
    }
    // A range that has become a constant is like any other.
    if has_ranges { unroll_binders(nest, facts) } else { nest }
}

/// Whether a reduction is better done for all of a short axis in one pass, with lanes along its own: its items share
/// a call, or nothing else is left to put in lanes.
fn is_shared_along(reduction: Term, var: Var, nest: &Nest) -> bool {
    let Some(carry) = reduction.carry().filter(|carry| carry.order.has_lanes() && !carry.var.is_unbounded())
    else {
        return false;
    };
    let parts = subterms(&[carry.body]);
    let is_call = |part: &Term| {
        matches!(
            part.function(),
            Some(Function::Elementary(_) | Function::Method(_) | Function::Closure(_) | Function::Named(_))
        )
    };
    let is_shared = |part: &Term| is_call(part) && part.depends_on(carry.var) && !part.depends_on(var);
    nest.writes.len() == 1
        && !parts.iter().any(|part| part.is_long_loop())
        && (parts.iter().any(is_shared) || nest.loops == [var])
}

/// Roughly how many terms are written out. What branches share is written in each, since none may be reached.
fn size(values: &[Term]) -> usize {
    let parts = subterms(values);
    let in_branches = |part: &Term| match *part.kind() {
        TermKind::If(_, yes, no) => subterms(&[yes, no])
            .into_iter()
            .map(|part| if part.kind().binders().is_empty() { 1 } else { LOOP_TERMS })
            .sum(),
        _ => 0,
    };
    // Nested branches are counted several times, which errs towards keeping a loop.
    parts.len().max(parts.iter().map(in_branches).sum::<usize>() / 2)
}

/// An empty loop stays a loop, since its body gives the result its type.
fn length(var: Var) -> Option<i128> {
    var.extent().constant().filter(|&extent| extent > 0)
}

/// Whether the variable chooses among options or is divided, which costs nothing once it is a number.
fn is_selector(nest: &Nest, parts: &[Term], var: Var) -> bool {
    let chooses = |part: &Term| match &*part.kind() {
        TermKind::Select(index, _) => index.free() == [var],
        TermKind::Element(_, index) => index.iter().any(|position| position.depends_on(var)),
        _ => false,
    };
    parts.iter().any(chooses)
        || atoms_in(nest.indices()).into_iter().any(|atom| atom != var.atom() && atom.free() == [var])
}

fn unroll_binders(nest: Nest, facts: &Facts) -> Nest {
    let parts = subterms(&nest.values());
    if !parts.iter().any(|part| part.kind().binders().iter().any(|&var| length(var).is_some())) {
        return nest;
    }
    nest.mapping(facts, |part| match &*part.kind() {
        _ if is_exhausted() => None,
        TermKind::Carry(carry)
            if carry.items == Items::All && carry.var.extent().constant() <= Some(ITEMS) =>
        {
            items(carry.var, carry.body, facts).map(|items| folded(carry, items))
        }
        TermKind::Small(var, body) => items(*var, *body, facts)
            .map(|items| Term::apply(Function::Collect, &items, proc_macro2::Span::call_site().into())),
        _ => None,
    })
}

/// The body at each index, if that is not too much code.
fn items(var: Var, body: Term, facts: &Facts) -> Option<Vec<Term>> {
    let length = length(var)?;
    let varying: Vec<_> = subterms(&[body]).into_iter().filter(|part| part.depends_on(var)).collect();
    let has_loop = varying.iter().any(|part| !part.kind().binders().is_empty());
    let fits = length == 1 || (!has_loop && varying.len() * length as usize <= BUDGET);
    let items: Vec<_> = fits.then(|| (0..length).map(|at| body.at(facts, var, at.into())).collect())?;
    (length == 1 || size(&items) <= BUDGET + size(&[body])).then_some(items)
}

/// The reduction's own order, written out.
fn folded(carry: &Carry, mut items: Vec<Term>) -> Term {
    let combine = |left: Term, right: Term| carry.combine.apply(&[left, right]);
    if carry.order.has_lanes() && items.len() == limits::LANES as usize {
        while items.len() > 1 {
            let upper = items.split_off(items.len() / 2);
            items = items.into_iter().zip(upper).map(|(lower, upper)| combine(lower, upper)).collect();
        }
    }
    let first = match carry.start {
        Start::From(init) => init,
        Start::Otherwise(_) => items.remove(0),
    };
    items.into_iter().fold(first, combine)
}
