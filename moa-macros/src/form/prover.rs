//! Proves that a polynomial is never negative. It may fail to, but it is never wrong.
//!
//! To show `n·m - 1 - (m·i + j) >= 0` for `i < n` and `j < m`, it removes one atom at a time: the
//! polynomial is linear in `j`, so it is least at `j = m - 1`; then likewise at `i = n - 1`, which
//! leaves 0. What remains when no variable does is matched against the facts.

use super::atom::{Atom, AtomKind};
use super::facts::Facts;
use super::poly::{Monomial, Poly};

/// Steps of search for one claim.
const FUEL: u32 = 160;
/// Facts combined for one claim without variables.
const FACTS_IN_A_ROW: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Divisors {
    Positive,
    Unknown,
}

pub struct Prover<'a> {
    facts: &'a Facts,
    divisors: Divisors,
    /// Each is at least zero in the case at hand.
    known: Vec<Poly>,
    fuel: u32,
}

fn is_plainly_natural(monomial: &Monomial) -> bool {
    monomial.coefficient > 0 && monomial.atoms.iter().all(|atom| atom.is_natural())
}

fn is_plain(poly: Poly) -> bool {
    poly.monomials().iter().all(is_plainly_natural)
}

/// Whether it can be multiplied without passing a limit of the arena.
fn is_modest(poly: Poly) -> bool {
    let monomials = poly.monomials();
    monomials.len() <= 30
        && monomials.iter().all(|m| m.coefficient.unsigned_abs() < 1 << 40 && m.atoms.len() < 16)
}

impl<'a> Prover<'a> {
    pub fn new(facts: &'a Facts, divisors: Divisors) -> Self {
        Prover { facts, divisors, known: facts.naturals().to_vec(), fuel: FUEL }
    }

    pub fn proves(mut self, claim: Poly, given: &[Poly]) -> bool {
        if is_plain(claim) {
            return true;
        }
        given.iter().for_each(|&poly| self.learn(self.facts.normal(poly)));
        claim.free().iter().for_each(|var| self.learn(self.facts.normal(var.extent()) - 1));
        self.search(self.facts.normal(claim))
    }

    fn learn(&mut self, natural: Poly) {
        if natural.constant().is_some() || self.known.contains(&natural) {
            return;
        }
        self.known.push(natural);
        // A positive product of naturals has positive factors.
        if let [product, constant] = &natural.monomials()[..]
            && constant.atoms.is_empty()
            && constant.coefficient < 0
            && product.coefficient > 0
            && product.atoms.iter().all(|&atom| self.is_known_natural(atom))
        {
            product.atoms.iter().for_each(|&atom| self.learn(Poly::from(atom) - 1));
        }
    }

    fn given(&mut self, natural: Poly, prove: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.known.len();
        self.learn(natural);
        let proved = prove(self);
        self.known.truncate(before);
        proved
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn search(&mut self, claim: Poly) -> bool {
        if is_plain(claim) {
            return true;
        }
        if claim.constant().is_some() || !self.spend() || !is_modest(claim) {
            return false;
        }
        let atoms = claim.atoms();
        if let Some(&varying) = atoms.iter().rfind(|atom| !atom.free().is_empty()) {
            let is_known = |&fact: &Poly| !fact.is_closed() && is_plain(claim - fact);
            return self.known.iter().any(is_known) || self.eliminate(claim, varying);
        }
        let compound = atoms.iter().rfind(|atom| !atom.kind().operands().is_empty());
        self.combine_facts(claim, FACTS_IN_A_ROW) || compound.is_some_and(|&atom| self.eliminate(claim, atom))
    }

    fn eliminate(&mut self, claim: Poly, atom: Atom) -> bool {
        let Some((slope, rest)) = claim.linear_in(atom) else { return false };
        let kind = atom.kind();
        if !kind.operands().into_iter().all(is_modest) {
            return false;
        }
        match *kind {
            AtomKind::Var { extent, .. } => self.over_range(slope, rest, self.facts.normal(extent)),
            AtomKind::Bounded(_, extent) => self.over_range(slope, rest, extent),
            AtomKind::Residue(_, divisor) => {
                self.is_positive(divisor) && self.over_range(slope, rest, divisor)
            }
            AtomKind::Floor(x, divisor) => {
                self.is_positive(divisor) && self.by_remainder(slope, rest, x, divisor)
            }
            AtomKind::Quotient(x, divisor) => {
                self.search(x) && self.search(divisor - 1) && self.by_remainder(slope, rest, x, divisor)
            }
            AtomKind::Step(x) => self.by_sign(x, slope + rest, rest),
            AtomKind::Abs(x) => self.by_sign(x, rest + slope * x, rest - slope * x),
            AtomKind::Pick(_, ref options) => {
                options.iter().all(|&option| self.search(slope * option + rest))
            }
            AtomKind::Group(x) => self.search(slope * x + rest),
            _ => atom.is_natural() && self.search(slope) && self.search(rest),
        }
    }

    fn is_positive(&mut self, divisor: Poly) -> bool {
        self.divisors == Divisors::Positive || self.search(divisor - 1)
    }

    /// `slope · x + rest >= 0` for each `x` in `0..extent`: a line is least at one of its ends.
    fn over_range(&mut self, slope: Poly, rest: Poly, extent: Poly) -> bool {
        is_modest(extent)
            && self.given(extent - 1, |this| {
                (is_plain(-slope) || this.search(rest))
                    && (is_plain(slope) || this.search(slope * (extent - 1) + rest))
            })
    }

    /// `slope · ⌊x / q⌋ + rest >= 0`, by `q · ⌊x / q⌋ = x - r` for some `r` in `0..q`.
    fn by_remainder(&mut self, slope: Poly, rest: Poly, x: Poly, q: Poly) -> bool {
        match slope.divide_exactly(q) {
            Some(multiple) => self.over_range(-multiple, multiple * x + rest, q),
            // An integer is at least zero if `q` times it is more than `-q`.
            None => self.over_range(-slope, slope * x + q * rest + q - 1, q),
        }
    }

    fn by_sign(&mut self, x: Poly, if_natural: Poly, if_negative: Poly) -> bool {
        let negative = -x - 1;
        (self.given(x, |this| this.search(if_natural)) || self.search(negative))
            && (self.given(negative, |this| this.search(if_negative)) || self.search(x))
    }

    /// Cancels one doubtful monomial after another with multiples of the facts.
    fn combine_facts(&mut self, claim: Poly, depth: u32) -> bool {
        let monomials = claim.monomials();
        let Some(doubtful) = monomials.iter().find(|monomial| !is_plainly_natural(monomial)) else {
            return true;
        };
        if depth == 0 || claim.constant().is_some() || !is_modest(claim) {
            return false;
        }
        let atoms = claim.atoms();
        for fact in self.known.clone().into_iter().rev() {
            let parts = fact.monomials();
            let is_related = parts.iter().any(|part| part.atoms.iter().any(|atom| atoms.contains(atom)));
            for part in
                parts.iter().filter(|part| is_related && (part.coefficient < 0) == (doubtful.coefficient < 0))
            {
                let Some(cofactor) = doubtful.without(&part.atoms) else { continue };
                if !is_modest(fact) || !cofactor.iter().all(|&atom| self.is_known_natural(atom)) {
                    continue;
                }
                if !self.spend() {
                    return false;
                }
                let multiple = fact * Poly::monomial(doubtful.coefficient.abs(), cofactor);
                if self.combine_facts(claim * part.coefficient.abs() - multiple, depth - 1) {
                    return true;
                }
            }
        }
        false
    }

    fn is_known_natural(&self, atom: Atom) -> bool {
        atom.is_natural() || self.known.contains(&atom.into()) || self.known.contains(&(Poly::from(atom) - 1))
    }
}
