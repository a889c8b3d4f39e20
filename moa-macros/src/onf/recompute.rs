//! Refuses a formula that no order of its loops can run without repeating a reduction many times over.
//!
//! A reduction runs once for each distinct index if the loops that it depends on are outside all the
//! others. So those sets of loops must be nested, and one inside another reduction must depend on
//! every loop that the outer one does.

use super::Nest;
use crate::error::Error;
use crate::form::{
    AtomKind, Facts, Poly, Rewrite, Term, TermKind, Var, atoms_in, indices_in, is_subset, subterms,
};
use crate::source::Site;

pub fn check(nest: &Nest, statement: Site) -> Result<(), Error> {
    let parts = subterms(&nest.values());
    let costly: Vec<_> = parts.iter().copied().filter(|part| part.is_long_loop()).collect();
    if costly.is_empty() {
        return Ok(());
    }
    let is_outermost = |part: &Term| is_subset(&part.free(), &nest.loops);
    let early = parts.iter().filter(|part| matches!(*part.kind(), TermKind::Early(..)));
    let rivals: Vec<_> = costly.iter().chain(early).copied().filter(is_outermost).collect();
    for &term in &costly {
        check_period(term, statement)?;
        // Loops that keep their order cannot give way to it.
        let outside =
            &nest.ordered[..nest.ordered.iter().rposition(|&var| term.depends_on(var)).unwrap_or(0)];
        let times = Poly::product(&Vec::from_iter(
            outside.iter().filter(|&&var| !term.depends_on(var)).map(|var| var.extent()),
        ));
        if is_outermost(&term) && !times.is_few() {
            return Err(refusal(term, times, statement));
        }
    }
    let mut repeated = Vec::new();
    for (&term, &rival) in costly
        .iter()
        .filter(|term| is_outermost(term))
        .flat_map(|term| rivals.iter().map(move |rival| (term, rival)))
    {
        if repeats(rival, term).is_some() {
            repeated.extend(repeats(term, rival).map(|times| (term, times)));
        }
    }
    for &outer in parts.iter().filter(|part| !part.kind().binders().is_empty()) {
        let kind = outer.kind();
        // Only the innermost binder that it depends on decides where it runs.
        let is_direct = |inner: &Term| {
            let free = inner.free();
            kind.binders().iter().any(|var| free.contains(var))
                && is_subset(&free, &[&outer.free(), kind.binders()].concat())
        };
        for inner in
            subterms(&kind.children()).into_iter().filter(|part| part.is_long_loop()).filter(is_direct)
        {
            repeated.extend(repeats(inner, outer).map(|times| (inner, times)));
        }
    }
    // Storing the outermost may be enough for those inside it.
    let outermost = repeated.into_iter().min_by_key(|(term, _)| std::cmp::Reverse(term.depth()));
    outermost.map_or(Ok(()), |(term, times)| Err(refusal(term, times, statement)))
}

/// How often `term` runs for one index inside the loops of `other`, unless that is a few times.
pub(super) fn repeats(term: Term, other: Term) -> Option<Poly> {
    let repeating = |&var: &Var| !term.depends_on(var) && other.scan_axis() != Some(var);
    let missing: Vec<_> = other.free().into_iter().filter(repeating).map(Var::extent).collect();
    Some(Poly::product(&missing)).filter(|&times| !times.is_few())
}

/// Refuses a reduction that depends on a long loop only through `i mod q`.
fn check_period(term: Term, statement: Site) -> Result<(), Error> {
    for atom in atoms_in(indices_in(&subterms(&[term]))) {
        let AtomKind::Floor(x, q) = *atom.kind() else { continue };
        let [var] = x.free()[..] else { continue };
        let Some(slope) = x.slope(var).filter(|slope| slope.unsigned().is(1) && q.is_closed()) else {
            continue;
        };
        let times = var.extent().divide_exactly(q).unwrap_or_else(|| Poly::quotient(var.extent(), q));
        if !term.depends_on(var)
            || times.is_few()
            || (times.constant().is_none() && var.extent().degree() <= q.degree())
        {
            continue;
        }
        let (period, phase) = (Var::fresh(times), Var::fresh(q));
        let inert = Facts::inert();
        let mut rewrite = Rewrite::new(&inert);
        rewrite.replace_atom(atom, period.into());
        rewrite.replace_atom(var.atom(), slope * q * period + phase);
        let periodic = rewrite.term(term);
        if !periodic.depends_on(period) {
            return Err(refusal(periodic, times, statement));
        }
    }
    Ok(())
}

fn refusal(term: Term, times: Poly, statement: Site) -> Error {
    let kind = term.kind();
    let once =
        Poly::product(&Vec::from_iter(term.free().iter().chain(kind.binders()).map(|var| var.extent())));
    let (site, advice) = match &*kind {
        TermKind::Carry(reduction) => (reduction.combine.site, "wrap it in `store(…)`"),
        TermKind::Table { site, .. } => (*site, "`store` it outside the `@` or the branch"),
        _ => (statement, "wrap it in `store(…)`"),
    };
    let message = format!(
        "fused with its surroundings this takes {} steps, where on its own it takes {once}; {advice}, or accept the \
         cost with `#![allow(recompute)]`",
        once * times
    );
    Error::new(site, message)
}
