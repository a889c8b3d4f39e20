//! Makes one sum of nested ones that may take any order, where that lets it run as a product or in one long loop.

use super::Nest;
use crate::form::{
    Carry, Facts, Items, Order, Poly, Rewrite, Term, TermKind, Var, atoms_in, indices_in, subterms,
};

pub fn flatten(nest: Nest, facts: &Facts) -> Nest {
    let parts = subterms(&nest.values());
    let mut runs = Vec::from_iter(parts.iter().filter_map(|&part| Some((part, nested_sums(part)?))));
    let inner = Vec::from_iter(runs.iter().filter_map(|(part, _)| part.carry()).map(|sum| sum.body));
    runs.retain(|(part, _)| !inner.contains(part));
    if runs.is_empty() {
        return nest;
    }
    let mut rewrite = Rewrite::new(facts);
    for (part, _) in runs {
        let rebuilt = rewrite.rebuild(part);
        let flat = nested_sums(rebuilt).and_then(|sums| flattened(sums, &nest.loops, facts));
        rewrite.replace_term(part, flat.unwrap_or(rebuilt));
    }
    nest.rewritten(&mut rewrite)
}

/// The sums, from the outermost in, if there are several.
fn nested_sums(term: Term) -> Option<Vec<Carry>> {
    let sum =
        |term: Term| term.carry().filter(|carry| carry.order == Order::Free && carry.items == Items::All);
    let sums = Vec::from_iter(std::iter::successors(sum(term), |outer| sum(outer.body)));
    (sums.len() > 1).then_some(sums)
}

fn flattened(sums: Vec<Carry>, loops: &[Var], facts: &Facts) -> Option<Term> {
    let (mut vars, sum) = (Vec::from_iter(sums.iter().map(|sum| sum.var)), sums.last()?);
    let parts = subterms(&[sum.body]);
    let reads = Vec::from_iter(parts.iter().filter_map(|part| match *part.kind() {
        TermKind::Read(_, offset) => Some(offset),
        _ => None,
    }));
    // The smallest strides go last.
    let degree = |var: Var| {
        reads.iter().filter_map(|offset| offset.slope(var)).map(Poly::rough_size).fold((0, 0), add)
    };
    vars.sort_by_key(|&var| std::cmp::Reverse(degree(var)));
    let shape = Vec::from_iter(vars.iter().map(|var| var.extent()));
    let has_loop = parts
        .iter()
        .any(|part| !part.kind().binders().is_empty() && vars.iter().any(|&var| part.depends_on(var)));
    let count = Poly::product(&shape);
    if has_loop || count.is_few() {
        return None;
    }
    let whole = Var::new(sums[0].var.role(), count);
    let body =
        Rewrite::of_vars(facts, vars.into_iter().zip(facts.unravel(&shape, whole.into()))).term(sum.body);
    let divides = atoms_in(indices_in(&subterms(&[body])))
        .into_iter()
        .any(|atom| !atom.kind().operands().is_empty() && atom.free().contains(&whole));
    let is_product = |&i: &Var, &j: &Var| {
        i != j
            && body.depends_on(i)
            && body.depends_on(j)
            && reads.iter().all(|offset| !offset.depends_on(i) || !offset.depends_on(j))
    };
    (!divides || loops.iter().any(|i| loops.iter().any(|j| is_product(i, j))))
        .then(|| Carry { var: whole, body, ..sum.clone() }.into())
}

fn add(sum: (usize, u128), size: (usize, u128)) -> (usize, u128) {
    (sum.0 + size.0, sum.1.saturating_add(size.1))
}
