//! Shows that a ring element is zero.
//!
//! Sums whose bodies agree after a change of unknowns are added point by point. Where they fail to cancel, what is
//! left must be thin enough to write as sums over fewer unknowns, which join the rest.

use super::case::{Attempt, Case, substitute, unit_in};
use super::ring::{Element, Sum, opaque};
use crate::form::{ArrayId, Atom, AtomKind, Facts, Function, Poly, Term, TermKind, Var, subterms};

/// A range of this many points is written out.
const FEW: i128 = 16;
/// The most changes of unknowns that are tried for one pair of sums.
const ALIGNMENTS: usize = 12;

/// Changes unknowns: each with its image.
type Images = Vec<(Var, Poly)>;

fn term_of(atom: Atom) -> Option<Term> {
    match *atom.kind() {
        AtomKind::Value(term) => Some(term),
        _ => None,
    }
}

/// The integer coefficient and the opaque factors of a body that has one product of those.
fn factors(body: Poly) -> (Poly, Vec<Atom>) {
    let Some(leading) = body.monomials().first().cloned() else { return (body, Vec::new()) };
    let atoms = Vec::from_iter(leading.atoms.into_iter().filter(|&atom| term_of(atom).is_some()));
    (body.map_atoms(|atom| term_of(atom).map(|_| 1.into())), atoms)
}

fn product(body: Poly) -> Poly {
    Poly::monomial(1, factors(body).1)
}

/// The parts of a body that each have one product of opaque factors.
fn by_factors(mut body: Poly) -> Vec<Poly> {
    let mut parts = Vec::new();
    while !body.is(0) {
        let leading = factors(body).1;
        let part = body
            .filter(|monomial| monomial.atoms.iter().filter(|&&atom| term_of(atom).is_some()).eq(&leading));
        body = body - part;
        parts.push(part);
    }
    parts
}

/// Sums whose bodies each have one product of opaque factors. A change of unknowns by an amount from data brings
/// more of them, so each part is cut again after it.
fn separated(sum: &Sum) -> Vec<Sum> {
    let parts = |sum: Sum| by_factors(sum.body).into_iter().map(move |body| Sum { body, ..sum.clone() });
    let reindexed = |part: Sum| Sum { body: joined_products(part.body), ..part }.renamed().reindexed();
    parts(sum.clone()).map(reindexed).flat_map(parts).collect()
}

/// `Π x · Π y` is the product of the items of both.
fn joined_products(body: Poly) -> Poly {
    let items = |atom: Atom| match &*term_of(atom)?.kind() {
        TermKind::Apply(Function::Uninterpreted("product"), items, _) => Some(Element::unpacked(items[0])),
        _ => None,
    };
    match factors(body).1.into_iter().filter_map(items).reduce(Element::plus) {
        Some(all) => {
            body.map_atoms(|atom| items(atom).map(|_| 1.into()))
                * opaque(Function::Uninterpreted("product"), &[all])
        }
        None => body,
    }
}

/// Every index at which it reads an operand, with the operand and axis, but for those inside sums of its own.
fn indices(body: Poly) -> Vec<((ArrayId, usize), Poly)> {
    let (free, mut found) = (body.free(), Vec::new());
    for part in subterms(&body.terms()) {
        if let TermKind::Load(array, index) = &*part.kind() {
            found.extend(index.iter().enumerate().map(|(axis, &position)| ((*array, axis), position)));
        }
    }
    found.retain(|(_, position)| position.free().iter().all(|var| free.contains(var)));
    found.sort_by_key(|&(place, _)| place);
    found
}

impl Sum {
    /// The same sum over the indices that it reads at, as far as can be, and over no unknown that the others fix.
    fn reindexed(mut self) -> Sum {
        let mut loose = self.vars.clone();
        while let Some((var, (sign, rest))) = indices(self.body)
            .into_iter()
            .find_map(|(_, position)| loose.iter().find_map(|&var| Some((var, unit_in(position, var)?))))
        {
            loose.retain(|&other| other != var);
            self = self.over(self.vars.clone(), &[(var, sign * (Poly::from(var) - rest))]);
        }
        while let Some((var, value)) = self.vars.iter().find_map(|&var| Some((var, self.fixed_value(var)?))) {
            self = self.at(var, value);
        }
        self
    }

    /// `0 <= x - q·var < q` holds only for `var = ⌊x / q⌋`.
    fn fixed_value(&self, var: Var) -> Option<Poly> {
        self.domain.iter().filter(|bound| bound.depends_on(var)).find_map(|&bound| {
            let (slope, x) = bound.linear_in(var.atom())?;
            let q = -slope;
            let is_fixed = self.domain.contains(&(q - 1 - bound)) && !x.depends_on(var) && !q.depends_on(var);
            (is_fixed && (q.is(1) || !self.body.depends_on(var))).then(|| Facts::inert().floor(x, q))
        })
    }

    /// One-to-one changes of its unknowns to those of `model`, which may make the bodies agree. Each image has
    /// one new unknown, with a slope of 1 or -1, and otherwise only those of earlier images.
    fn alignments(&self, model: &Sum, images: Images, unused: &[Var], found: &mut Vec<Images>) {
        let loose = Vec::from_iter(
            self.vars.iter().copied().filter(|var| images.iter().all(|(done, _)| done != var)),
        );
        let Some(&first) = loose.first() else { return found.push(images) };
        let lone = |position: Poly, among: &[Var]| match Vec::from_iter(
            among.iter().filter(|&&var| position.depends_on(var)),
        )[..]
        {
            [&var] => Some((var, unit_in(position, var)?)),
            _ => None,
        };
        let mut choices = Vec::new();
        let guide = indices(self.body)
            .into_iter()
            .find_map(|(place, position)| Some((place, lone(position, &loose)?)));
        if let Some((place, (var, (sign, rest)))) = guide {
            for (_, position) in indices(model.body).into_iter().filter(|(other, _)| *other == place) {
                choices.extend(
                    lone(position, unused)
                        .map(|(new, _)| (var, new, sign * (position - substitute(rest, &images)))),
                );
            }
        } else {
            choices.extend(unused.iter().map(|&new| (first, new, new.into())));
        }
        choices.dedup();
        for (var, new, image) in choices {
            if found.len() < ALIGNMENTS {
                let unused = Vec::from_iter(unused.iter().copied().filter(|&other| other != new));
                self.alignments(model, [&images[..], &[(var, image)]].concat(), &unused, found);
            }
        }
    }
}

impl Case<'_> {
    pub fn is_zero(&self, element: Element) -> Attempt<bool> {
        self.fuel.take(
            element.0.iter().map(|sum| 40 * (1 + sum.domain.len()) * sum.body.monomials().len()).sum(),
        )?;
        let mut sums = Vec::from_iter(element.0.iter().flat_map(separated));
        while let Some(at) = (0..sums.len()).max_by_key(|&at| sums[at].vars.len()) {
            self.fuel.take(20 * sums.len())?;
            let model = sums.swap_remove(at);
            let mut alike = vec![model.clone()];
            for sum in std::mem::take(&mut sums) {
                match self.aligned(&sum, &model)? {
                    Some(aligned) => alike.push(aligned),
                    None => sums.push(sum),
                }
            }
            for (piece, total) in self.inside(model.vars.clone()).pieces(|piece| piece.total(&alike))? {
                if piece.proves_zero(total) || piece.is_empty() {
                    continue;
                }
                let body = total * piece.current(product(model.body));
                match piece.thinned(Sum { vars: piece.own.clone(), domain: piece.domain().to_vec(), body }) {
                    Some(thinner) if piece.own.len() <= model.vars.len() => {
                        sums.extend(thinner.iter().flat_map(separated))
                    }
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }

    fn is_in(&self, domain: &[Poly]) -> Attempt<bool> {
        for &bound in domain {
            if !self.decide(self.settled(bound)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The coefficients of the sums that have this point in their domain.
    fn total(&self, sums: &[Sum]) -> Attempt<Poly> {
        let mut total = Poly::from(0);
        for sum in sums {
            if self.is_in(&sum.domain)? {
                total = total + self.settled(factors(sum.body).0)?;
            }
        }
        Ok(total)
    }

    /// The sum over the unknowns of `model`, if it then has the same opaque factors throughout its own domain.
    fn aligned(&self, sum: &Sum, model: &Sum) -> Attempt<Option<Sum>> {
        let wanted = factors(model.body).1;
        let mut alignments = Vec::new();
        if sum.vars.len() == model.vars.len() && factors(sum.body).1.len() == wanted.len() {
            sum.alignments(model, Vec::new(), &model.vars, &mut alignments);
        }
        self.fuel.take(20 * alignments.len() * (1 + sum.domain.len()))?;
        let mut sums = Vec::from_iter(alignments.iter().map(|images| sum.over(model.vars.clone(), images)));
        sums.retain(|sum| by_factors(sum.body).len() == 1);
        if let Some(sum) = sums.iter().find(|sum| factors(sum.body).1 == wanted) {
            return Ok(Some(sum.clone()));
        }
        for sum in sums {
            let agrees = |piece: &Case<'_>| {
                let [ours, theirs] =
                    [sum.body, model.body].map(|body| factors(piece.current(product(body))).1);
                Ok(!piece.is_in(&sum.domain)? || piece.same_factors(&ours, theirs)?)
            };
            if self.inside(model.vars.clone()).pieces(agrees)?.iter().all(|&(_, agrees)| agrees) {
                return Ok(Some(sum));
            }
        }
        Ok(None)
    }

    fn same_factors(&self, ours: &[Atom], mut theirs: Vec<Atom>) -> Attempt<bool> {
        'ours: for &atom in ours {
            for at in 0..theirs.len() {
                if self.same_atoms(atom, theirs[at])? {
                    theirs.swap_remove(at);
                    continue 'ours;
                }
            }
            return Ok(false);
        }
        Ok(theirs.is_empty())
    }

    pub fn same_atoms(&self, ours: Atom, theirs: Atom) -> Attempt<bool> {
        let (Some(x), Some(y)) = (term_of(ours), term_of(theirs)) else { return Ok(false) };
        let pairs: Vec<(Element, Element)> = match (&*x.kind(), &*y.kind()) {
            _ if x == y => Vec::new(),
            (TermKind::Load(a, i), TermKind::Load(b, j)) if a == b => {
                i.iter().zip(j).map(|(&i, &j)| (i.into(), j.into())).collect()
            }
            (TermKind::Apply(f, x, _), TermKind::Apply(g, y, _)) if f == g && x.len() == y.len() => x
                .iter()
                .zip(y)
                .filter(|(x, y)| x != y)
                .map(|(&x, &y)| (Element::unpacked(x), Element::unpacked(y)))
                .collect(),
            _ => return Ok(false),
        };
        for (ours, theirs) in pairs {
            if !self.is_zero(ours.minus(theirs))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A sum over this case, as sums over one unknown fewer.
    fn thinned(&self, sum: Sum) -> Option<Vec<Sum>> {
        let mut ends = Vec::new();
        for &var in &sum.vars {
            ends.extend(sum.domain.iter().filter_map(|&bound| Some((var, bound, unit_in(bound, var)?))));
        }
        for width in [1, 2, 4, FEW] {
            if let Some(&(var, _, (sign, rest))) =
                ends.iter().find(|&&(_, bound, _)| self.proves(-bound + (width - 1)))
            {
                return Some((0..width).map(|step| sum.at(var, sign * (-rest + step))).collect());
            }
        }
        // A body that does not vary along a range is multiplied by its length.
        sum.vars.iter().filter(|&&var| !sum.body.depends_on(var)).find_map(|&var| {
            let (bounds, mut domain): (Vec<Poly>, Vec<Poly>) =
                sum.domain.iter().partition(|bound| bound.depends_on(var));
            let &[low, high] = &bounds[..] else { return None };
            unit_in(low, var).filter(|_| !(low + high).depends_on(var))?;
            domain.push(low + high);
            Some(vec![Sum { domain, body: sum.body * (low + high + 1), ..sum.clone() }.at(var, 0.into())])
        })
    }
}
