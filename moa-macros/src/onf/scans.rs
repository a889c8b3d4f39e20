//! A scan is fused only with what reads it in order: one loop, forwards or backwards, takes it from state to state.

use super::Nest;
use super::recompute::repeats;
use crate::error::Error;
use crate::form::{
    Atom, AtomKind, Carry, Facts, Function, Map, Order, Poly, Primitive, Rewrite, Term, TermKind, Var,
    atoms_in, indices_in, subterms,
};
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Rising,
    Falling,
}

/// How a polynomial that depends on the variable moves as that grows, if it never turns back.
pub fn direction(poly: Poly, var: Var, facts: &Facts) -> Option<Direction> {
    let of_atom = |atom: Atom| match *atom.kind() {
        AtomKind::Var { .. } => Some(Direction::Rising),
        AtomKind::Floor(x, by) | AtomKind::Bounded(x, by) if !by.depends_on(var) => direction(x, var, facts),
        AtomKind::Step(x) | AtomKind::Group(x) => direction(x, var, facts),
        _ => None,
    };
    let mut directions = poly.atoms().into_iter().filter(|atom| atom.free().contains(&var)).map(|atom| {
        let (slope, _) = poly.linear_in(atom).filter(|(slope, _)| !slope.depends_on(var))?;
        let keeps = if facts.proves(slope) { true } else { facts.proves(-slope).then_some(false)? };
        Some(if (of_atom(atom)? == Direction::Rising) == keeps {
            Direction::Rising
        } else {
            Direction::Falling
        })
    });
    let first = directions.next()??;
    directions.all(|other| other == Some(first)).then_some(first)
}

/// Makes one loop of two that read a scan as `extent(inner)·outer + inner`, whatever that costs the other operands.
pub fn join_readers(mut nest: Nest, facts: &Facts) -> Nest {
    let pair = |nest: &Nest, scan: Carry| {
        let (length, mut readers) = (scan.length(), scan.readers());
        readers.retain(|var| nest.loops.contains(var));
        let mut pairs = readers.iter().flat_map(|&outer| readers.iter().map(move |&inner| (outer, inner)));
        pairs.find(|&(outer, inner)| match (length.slope(outer), length.slope(inner)) {
            (Some(wide), Some(narrow)) => outer != inner && !narrow.is(0) && wide == narrow * inner.extent(),
            _ => false,
        })
    };
    while let Some((outer, inner)) =
        subterms(&nest.values()).into_iter().find_map(|part| pair(&nest, part.carry()?))
    {
        let whole = Var::fresh(outer.extent() * inner.extent());
        let index = facts.unravel(&[outer.extent(), inner.extent()], whole.into());
        nest = nest.rewritten(&mut Rewrite::of_vars(facts, [outer, inner].into_iter().zip(index)));
        nest.loops.retain(|&var| var != outer);
        nest.loops.iter_mut().filter(|var| **var == inner).for_each(|var| *var = whole);
    }
    nest
}

/// Refuses a scan that would have to start again for each element.
pub fn check(nest: &Nest, facts: &Facts) -> Result<(), Error> {
    let parts = subterms(&nest.values());
    let mut directions: Map<Var, Direction> = Map::default();
    for (term, scan) in parts.iter().filter_map(|&part| Some((part, part.carry().filter(Carry::is_scan)?))) {
        let in_order = match scan.axis() {
            None => is_read_once(&scan),
            Some(axis) => {
                let mut readers =
                    parts.iter().filter(|part| part.kind().binders().contains(&axis) && holds(**part, term));
                let reader = readers.clone().next();
                // A small array is a constant amount of work.
                if reader.is_some() && readers.clone().all(|part| matches!(*part.kind(), TermKind::Small(..)))
                {
                    continue;
                }
                let may_fall =
                    !nest.ordered.contains(&axis) && readers.clone().all(|&part| may_run_backwards(part));
                let heading =
                    direction(scan.length(), axis, facts).filter(|&to| to == Direction::Rising || may_fall);
                heading.is_some_and(|heading| {
                    reader.is_some() || *directions.entry(axis).or_insert(heading) == heading
                }) && readers.clone().all(|&part| has_one_direction(part, axis, facts))
                    && scan.readers().iter().all(|&var| var == axis || var.extent().is_few())
                    && !term.free().iter().any(|var| var.is_unbounded())
                    && (is_read_from_its_start(&scan, axis)
                        || readers.all(|&part| repeats(term, part).is_none()))
            }
        };
        if !in_order {
            let message = "this scan is not read in order, so fused it would start again for each element; write \
                           `store(scan(…))`";
            return Err(Error::new(scan.combine.site, message));
        }
    }
    Ok(())
}

fn holds(whole: Term, part: Term) -> bool {
    subterms(&[whole]).contains(&part)
}

fn has_one_direction(reader: Term, axis: Var, facts: &Facts) -> bool {
    let scans =
        subterms(&[reader]).into_iter().filter(|part| part.scan_axis() == Some(axis)).filter_map(Term::carry);
    let directions = Vec::from_iter(scans.map(|scan| direction(scan.length(), axis, facts)));
    directions.windows(2).all(|pair| pair[0] == pair[1])
}

/// Whether a term with a binder has the same value whichever way that runs, as far as is promised.
fn may_run_backwards(reader: Term) -> bool {
    use Primitive::{All, Any, Max, Min};
    reader.carry().is_none_or(|carry| {
        carry.order == Order::Free
            || (carry.order == Order::Blocked
                && matches!(carry.combine.function, Function::Primitive(Min | Max | Any | All)))
    })
}

/// Whether each element takes one state of a scan of its own, as a diagonal does.
fn is_read_once(scan: &Carry) -> bool {
    let many = |mut vars: Vec<Var>| {
        vars.retain(|&var| var != scan.var && !var.extent().is_few());
        vars
    };
    let [var] = many(scan.length().free())[..] else { return many(scan.length().free()).is_empty() };
    let atoms = atoms_in(indices_in(&subterms(&[scan.body])));
    many(scan.body.free()) == [var]
        && atoms.iter().all(|&atom| atom == var.atom() || !atom.free().contains(&var))
}

/// Whether running it for a reader takes no more than a few steps for each state that is read.
fn is_read_from_its_start(scan: &Carry, axis: Var) -> bool {
    let Some((slope, first)) = scan.length().linear_in(axis.atom()) else { return false };
    let least = [first, first + slope * (axis.extent() - 1)].into_iter().find_map(Poly::constant);
    slope.unsigned().is_few() && least.is_some_and(|least| least <= limits::SMALL)
}
