//! Splits loops to remove divisions, and merges those that walk through every operand as one.

use super::Nest;
use crate::form::{Atom, AtomKind, Facts, Poly, Var, atoms_in};
use crate::limits;

/// A loop over `p·q` that is used as `i / q` becomes two, with `i = q·outer + inner`.
pub fn split(mut nest: Nest, facts: &Facts) -> Nest {
    while nest.loops.len() < 2 * limits::RANK {
        let mut divisions = atoms_in(nest.indices()).into_iter();
        let Some((at, p, q)) = divisions.find_map(|atom| factors(&nest.loops, atom, facts)) else { break };
        let parts = [Var::fresh(p), Var::fresh(q)];
        nest.writes = nest.writes_at(facts, nest.loops[at], q * parts[0].index() + parts[1].index());
        nest.loops.splice(at..=at, parts.into_iter().filter(|part| !part.extent().is(1)));
    }
    nest
}

/// The loop that the atom divides, and the two factors of its extent.
fn factors(loops: &[Var], atom: Atom, facts: &Facts) -> Option<(usize, Poly, Poly)> {
    let AtomKind::Floor(x, q) = *atom.kind() else { return None };
    // The second form is what `rev` leaves.
    let at = loops.iter().position(|&var| x == var.into() || x == -Poly::from(var) - 1)?;
    let p = facts
        .exact_quotient(loops[at].extent(), q)
        .filter(|p| q.is_closed() && !q.reads_data() && !p.is(0))?;
    Some((at, p, q))
}

/// Two loops that occur only as `extent(inner)·outer + inner` become one.
pub fn merge(mut nest: Nest) -> Nest {
    let pairs = |nest: &Nest| {
        Vec::from_iter(
            nest.loops.iter().flat_map(|&outer| nest.loops.iter().map(move |&inner| (outer, inner))),
        )
    };
    while let Some(merged) = pairs(&nest).into_iter().find_map(|(outer, inner)| merged(&nest, outer, inner)) {
        nest = merged;
    }
    nest
}

fn merged(nest: &Nest, outer: Var, inner: Var) -> Option<Nest> {
    let offset = nest.writes[0].offset;
    if outer == inner || offset.slope(outer)? != offset.slope(inner)? * inner.extent() {
        return None;
    }
    let whole = Var::fresh(outer.extent() * inner.extent());
    let writes = nest.writes_at(&Facts::inert(), inner, Poly::from(whole) - inner.extent() * outer);
    if writes.iter().any(|write| write.offset.depends_on(outer) || write.value.depends_on(outer)) {
        return None;
    }
    let loops =
        nest.loops.iter().filter(|&&var| var != outer).map(|&var| if var == inner { whole } else { var });
    Some(Nest { loops: loops.collect(), writes, ordered: Vec::new() })
}
