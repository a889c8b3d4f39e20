//! Shows that polynomials cannot all be at least zero at one integer point. It may fail to, but is never wrong.
//!
//! Each monomial counts as an unknown of its own, and Fourier–Motzkin elimination looks for a contradiction.
//! What that loses is partly restored by multiplying inequalities: from `r·h <= i < r·c` and `h >= c`, only
//! the product `r·(h - c) >= 0` leads to one.

use super::Fuel;
use crate::form::{Atom, Map, Poly, Set};

/// The most inequalities at any stage.
const ROWS: usize = 400;

/// A polynomial as plain data, since most are used once and are not worth interning.
type Sum = Vec<(Vec<Atom>, i128)>;

/// `Σ coefficient · unknown + constant >= 0`, by rising unknown.
#[derive(Clone)]
struct Row {
    terms: Vec<(usize, i128)>,
    constant: i128,
}

/// `positive` holds polynomials that are among `naturals`, or follow from them, and are worth multiplying by.
pub fn is_contradictory(naturals: &[Poly], positive: &[Poly], fuel: &Fuel) -> bool {
    let plain =
        |poly: &Poly| Sum::from_iter(poly.monomials().iter().map(|m| (m.atoms.clone(), m.coefficient)));
    let mut sums = Vec::from_iter(naturals.iter().map(plain));
    if eliminate(rows(&sums), fuel) {
        return true;
    }
    fuel.spend(4 * sums.len());
    let products = products(&sums, &Vec::from_iter(positive.iter().map(plain)));
    !products.is_empty() && {
        fuel.spend(6 * products.len());
        sums.extend(products);
        eliminate(rows(&sums), fuel)
    }
}

/// Products of inequalities that speak of the monomials that are there already.
fn products(sums: &[Sum], positive: &[Sum]) -> Vec<Sum> {
    let mut wanted =
        Vec::from_iter(sums.iter().flatten().map(|(atoms, _)| atoms).filter(|atoms| atoms.len() > 1));
    wanted.sort();
    wanted.dedup();
    let mut least: Map<Atom, i128> = Map::default();
    for sum in sums {
        let (atoms, constant) = match &sum[..] {
            [(atoms, 1)] => (atoms, 0),
            [(atoms, 1), (none, constant @ ..=0)] if none.is_empty() && *constant > -Row::LARGEST => {
                (atoms, *constant)
            }
            _ => continue,
        };
        if let [atom] = atoms[..] {
            least.entry(atom).and_modify(|bound| *bound = (-constant).max(*bound)).or_insert(-constant);
        }
    }
    // A product of naturals, less its least value.
    let excess = |atoms: Vec<Atom>| {
        let bound = atoms.iter().try_fold(1_i128, |bound, atom| bound.checked_mul(*least.get(atom)?))?;
        Some(vec![(atoms, 1), (Vec::new(), -bound)])
    };
    let mut found = Vec::new();
    for sum in sums.iter().filter(|_| !wanted.is_empty()) {
        let pairs = sum
            .iter()
            .filter(|(part, _)| !part.is_empty())
            .flat_map(|(part, _)| wanted.iter().map(move |whole| (part, whole)));
        let mut cofactors = Vec::from_iter(pairs.filter_map(|(part, whole)| cofactor(whole, part)));
        cofactors.sort();
        cofactors.dedup();
        let leads =
            |factor: &&Sum| factor.len() > 1 && factor.iter().any(|(atoms, _)| cofactors.contains(atoms));
        let factors = Vec::from_iter(positive.iter().filter(leads).cloned());
        let factors = factors.into_iter().chain(cofactors.into_iter().filter_map(&excess));
        found.extend(factors.filter_map(|factor| multiply(sum, &factor)));
    }
    found
}

/// What is left of `whole` without `part`, if that is something.
fn cofactor(whole: &[Atom], part: &[Atom]) -> Option<Vec<Atom>> {
    let mut rest = (part.len() < whole.len() && whole.contains(&part[0])).then(|| whole.to_vec())?;
    for atom in part {
        rest.remove(rest.iter().position(|other| other == atom)?);
    }
    Some(rest)
}

fn multiply(left: &Sum, right: &Sum) -> Option<Sum> {
    let mut product = Vec::new();
    for (ours, x) in left {
        for (theirs, y) in right.iter().filter(|(_, y)| *y != 0) {
            let mut atoms = [&ours[..], theirs].concat();
            atoms.sort();
            product.push((atoms, x.checked_mul(*y)?));
        }
    }
    Some(product)
}

/// An inequality whose numbers overflow is left out, here and below, which only weakens the system.
fn rows(sums: &[Sum]) -> Vec<Row> {
    let mut unknowns: Map<&[Atom], usize> = Map::default();
    let mut rows = Vec::new();
    for sum in sums {
        let (mut terms, mut constant) = (Vec::new(), Some(0_i128));
        for (atoms, coefficient) in sum {
            if atoms.is_empty() {
                constant = constant.and_then(|constant| constant.checked_add(*coefficient));
            } else {
                let next = unknowns.len();
                terms.push((*unknowns.entry(atoms).or_insert(next), *coefficient));
            }
        }
        rows.extend(constant.and_then(|constant| Row::new(terms, constant)));
    }
    rows
}

pub fn gcd(x: i128, y: i128) -> i128 {
    if y == 0 { x.abs() } else { gcd(y, x % y) }
}

impl Row {
    const LARGEST: i128 = 1 << 62;

    /// Divides by the common factor and rounds, which is right for integers.
    fn new(mut parts: Vec<(usize, i128)>, constant: i128) -> Option<Row> {
        parts.sort_unstable_by_key(|part| part.0);
        let mut terms: Vec<(usize, i128)> = Vec::with_capacity(parts.len());
        for (unknown, coefficient) in parts {
            match terms.last_mut() {
                Some(last) if last.0 == unknown => last.1 = last.1.checked_add(coefficient)?,
                _ => terms.push((unknown, coefficient)),
            }
        }
        terms.retain(|term| term.1 != 0);
        let is_modest = |number: i128| -Row::LARGEST < number && number < Row::LARGEST;
        if !(is_modest(constant) && terms.iter().all(|term| is_modest(term.1))) {
            return None;
        }
        let factor = terms.iter().fold(0, |factor, term| gcd(factor, term.1)).max(1);
        terms.iter_mut().for_each(|term| term.1 /= factor);
        Some(Row { terms, constant: constant.div_euclid(factor) })
    }

    fn coefficient(&self, unknown: usize) -> i128 {
        self.terms.iter().find(|term| term.0 == unknown).map_or(0, |term| term.1)
    }

    /// The sum of multiples of a lower and an upper bound on the unknown, in which it cancels.
    fn combined(&self, upper: &Row, unknown: usize) -> Option<Row> {
        let (ours, theirs) = (-upper.coefficient(unknown), self.coefficient(unknown));
        let mut terms = Vec::from_iter(self.terms.iter().map(|term| (term.0, term.1 * ours)));
        terms.extend(upper.terms.iter().map(|term| (term.0, term.1 * theirs)));
        Row::new(terms, self.constant * ours + upper.constant * theirs)
    }
}

fn eliminate(mut rows: Vec<Row>, fuel: &Fuel) -> bool {
    let unknowns = rows.iter().filter_map(|row| row.terms.last()).map(|term| term.0 + 1).max().unwrap_or(0);
    while fuel.spend(rows.len()) {
        if rows.iter().any(|row| row.terms.is_empty() && row.constant < 0) {
            return true;
        }
        let mut bounds = vec![[0_usize; 2]; unknowns];
        rows.iter().flat_map(|row| &row.terms).for_each(|term| bounds[term.0][usize::from(term.1 < 0)] += 1);
        // An unknown that is bounded on one side alone can satisfy all its rows.
        let count = rows.len();
        rows.retain(|row| !row.terms.is_empty() && row.terms.iter().all(|term| !bounds[term.0].contains(&0)));
        if rows.len() < count {
            continue;
        }
        // Eliminating an unknown whose coefficients are 1 loses no fact about integers.
        let steep = Set::from_iter(
            rows.iter().flat_map(|row| &row.terms).filter(|term| term.1.abs() > 1).map(|term| term.0),
        );
        let growth =
            |&at: &usize| (bounds[at][0] - 1) * (bounds[at][1] - 1) + 4 * usize::from(steep.contains(&at));
        let Some(unknown) = (0..unknowns).filter(|&at| bounds[at][0] > 0).min_by_key(growth) else { break };
        let (bounding, mut rest): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|row| row.coefficient(unknown) != 0);
        let (lower, upper): (Vec<_>, Vec<_>) =
            bounding.into_iter().partition(|row| row.coefficient(unknown) > 0);
        if lower.len() * upper.len() > 4 * ROWS || !fuel.spend(4 * lower.len() * upper.len()) {
            break;
        }
        rest.extend(lower.iter().flat_map(|low| upper.iter().filter_map(|high| low.combined(high, unknown))));
        rest.sort_unstable_by(|a, b| {
            (a.terms.len(), &a.terms, a.constant).cmp(&(b.terms.len(), &b.terms, b.constant))
        });
        rest.dedup_by(|weaker, kept| weaker.terms == kept.terms);
        rest.truncate(ROWS);
        rows = rest;
    }
    false
}
