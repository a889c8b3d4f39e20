//! A formula that goes along the rows of a matrix, and a reduction that goes down them, read it in one pass.
//!
//! ```text
//! t = a dot x; y = t dot a        for each few rows:  their items of t;  y += those items times those rows
//! ```

use super::order::Hazards;
use crate::form::program::{Array, Band, Formula, Pace, Program, Sink};
use crate::form::{
    ArrayId, Carry, Facts, Items, Local, Poly, Rewrite, Term, TermKind, Var, subterms, subterms_where,
};

/// The arrays of rank two or more whose row at `var` the terms read.
fn matrices(parts: &[Term], var: Var) -> Vec<ArrayId> {
    let matrix = |part: &Term| match &*part.kind() {
        TermKind::Load(array, index) if index.len() > 1 && index[0] == var.into() => Some(*array),
        _ => None,
    };
    parts.iter().filter_map(matrix).collect()
}

/// The reduction down the rows, if that is the formula's only outermost loop and no branch holds it.
fn descent(formula: &Formula) -> Option<(Term, Carry)> {
    let parts = subterms_where(&[formula.term], |part| !part.is_long_loop());
    let is_plain =
        |part: &Term| !matches!(*part.kind(), TermKind::If(..) | TermKind::Select(..) | TermKind::Early(..));
    let [term] = Vec::from_iter(parts.iter().copied().filter(|part| part.is_long_loop()))[..] else {
        return None;
    };
    let carry = term.carry().filter(|carry| carry.items == Items::All && !carry.var.is_unbounded())?;
    let is_wide = !formula.vars.is_empty()
        && term.free().len() == formula.vars.len()
        && !formula.vars.iter().all(|var| var.extent().is_few());
    let is_single = matches!(formula.sink, Sink::Fresh { sorted: false, .. } | Sink::Update(_, _, None));
    (is_wide && is_single && carry.var.extent().is_closed() && parts.iter().all(is_plain))
        .then_some((term, carry))
}

/// The formula, after one that stores what its reduction down a matrix first reduces along each row of that matrix.
pub fn with_row_totals_apart(formula: Formula, arrays: &mut Vec<Array>) -> Vec<Formula> {
    let Some((_, carry)) = descent(&formula) else { return vec![formula] };
    let is_of_row = |part: Term| part.free() == [carry.var];
    let parts = subterms_where(&[carry.body], |part| !is_of_row(part));
    let (mut totals, rest): (Vec<Term>, Vec<Term>) = parts.into_iter().partition(|&part| is_of_row(part));
    totals.retain(|&part| {
        subterms(&[part]).iter().any(|inner| inner.is_long_loop() && inner.depends_on(carry.var))
    });
    let [total] = totals[..] else { return vec![formula] };
    let (inside, outside) = (subterms(&[total]), matrices(&rest, carry.var));
    let is_certain = rest.iter().all(|part| {
        matches!(*part.kind(), TermKind::Apply(..)) || part.kind().children().is_empty() || part.is_closed()
    });
    let is_early = |part: &Term| matches!(*part.kind(), TermKind::Early(..));
    if !is_certain
        || total.is_aggregate()
        || inside.iter().any(is_early)
        || !matrices(&inside, carry.var).iter().any(|matrix| outside.contains(matrix))
    {
        return vec![formula];
    }
    // For an empty result nothing has been checked, and so nothing is read.
    let rows =
        formula.vars.iter().fold(carry.var.extent(), |rows, var| rows * formula.facts.step(var.extent() - 1));
    let (array, row) = (ArrayId(arrays.len()), Var::fresh(rows));
    arrays.push(Array { is_implicit: true, ..Array::fresh(vec![row.extent()]) });
    let mut rewrite = Rewrite::new(&formula.facts);
    rewrite.replace_term(total, TermKind::Load(array, vec![carry.var.into()]).into());
    let (term, total) = (rewrite.term(formula.term), total.at(&Facts::inert(), carry.var, row.into()));
    let first = Formula {
        sink: Sink::Fresh { array, sorted: false },
        vars: vec![row],
        term: total,
        ..formula.clone()
    };
    vec![first, Formula { term, ..formula }]
}

/// The two as a leader and its follower.
pub fn paced(earlier: &Formula, later: &Formula, program: &Program<Formula>) -> Option<[Formula; 2]> {
    let (ours, theirs) = (Hazards::of(&earlier.roots()), Hazards::of(&later.roots()));
    // An update that follows begins to write only when its leader is done.
    let may_interleave = match earlier.is_update() {
        true => ours.is_empty() && theirs.is_empty(),
        false => theirs.rust.is_empty() && (ours.rust.is_empty() || !later.is_update()),
    };
    if program.options.parallel || !may_interleave || !matches!(earlier.pace, Pace::Alone) {
        return None;
    }
    let are_results =
        !earlier.is_update() && !later.is_update() && !earlier.feeds(later.term) && ours.rust.is_empty();
    let facts = &later.facts;
    let [mut leader, mut follower] =
        lead(earlier, later, program).or_else(|| lead(later, earlier, program).filter(|_| are_results))?;
    (leader.facts, follower.facts) = (facts.clone(), facts.clone());
    Some([leader, follower])
}

fn lead(leader: &Formula, follower: &Formula, program: &Program<Formula>) -> Option<[Formula; 2]> {
    let ((reduction, carry), &row) = (descent(follower)?, leader.vars.first()?);
    let (rows, parts, items) = (row.extent(), subterms(&leader.roots()), subterms(&[carry.body]));
    let matrix =
        matrices(&parts, row).into_iter().find(|matrix| matrices(&items, carry.var).contains(matrix))?;
    let target = match &leader.sink {
        Sink::Fresh { array, sorted: false } => *array,
        Sink::Update(array, index, None)
            if index.first() == Some(&row.into()) && !program.options.allow_scatter =>
        {
            *array
        }
        _ => return None,
    };
    // Nothing may be computed again for each band, nor carry over from one to the next.
    let is_of_band = |part: &Term| match &*part.kind() {
        TermKind::Early(..) | TermKind::Table { .. } | TermKind::Lent(..) => false,
        TermKind::Carry(carry) if carry.is_scan() => false,
        _ => part.depends_on(row) || !(part.is_long_loop() || part.is_dear()),
    };
    let is_at_row = |part: &Term| match &*part.kind() {
        TermKind::Load(array, index) if *array == target => index[0] == carry.var.into(),
        kind => *kind != TermKind::Memory(target),
    };
    let rest = subterms_where(&follower.roots(), |part| part != reduction);
    let is_own_store = program.arrays[target.0].is_implicit && leader.feeds(reduction);
    let is_fit = (is_own_store
        || [leader, follower].iter().any(|one| one.facts.proves_equal(rows, carry.var.extent())))
        && !rows.is_few()
        && parts.iter().all(is_of_band)
        && items.iter().all(|part| is_at_row(part) && !part.is_long_loop())
        && !rest.iter().any(|&part| part.kind().children().is_empty() && leader.feeds(part))
        && !follower.sink.updates(target)
        && [leader, follower]
            .iter()
            .flat_map(|one| one.arrays())
            .all(|array| program.arrays[array.0].run_time_axes.is_none());
    let [local, start, count] = [(); 3].map(|()| Local::fresh());
    let band = Band {
        leader: local,
        start,
        count,
        rows,
        row_length: Poly::product(&program.arrays[matrix.0].shape[1..]),
    };
    is_fit.then(|| {
        [
            Formula { pace: Pace::Leads(band), ..leader.clone() },
            Formula { pace: Pace::Follows { leader: local, rows: carry.var.extent() }, ..follower.clone() },
        ]
    })
}
