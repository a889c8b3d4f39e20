//! What the checks so far have established about the run-time integers.

use std::cell::RefCell;
use std::rc::Rc;

use super::arena::Map;
use super::atom::Atom;
use super::poly::Poly;
use super::prover::{Divisors, Prover};
use super::rewrite::Rewrite;
use super::walk::atoms_in;

#[derive(Clone, Default)]
pub struct Facts {
    /// Each of these is at least zero.
    naturals: Vec<Poly>,
    /// Parameters that equal a polynomial in which none of them occurs.
    solved: Vec<(Atom, Poly)>,
    /// The equalities that name no lone parameter.
    equal: Vec<(Poly, Poly)>,
    /// Whether to prove nothing, and only fold constants.
    inert: bool,
    proofs: Rc<RefCell<Map<(Poly, Poly), bool>>>,
}

impl Facts {
    /// For rewrites that only rename, where a search for proofs would be wasted.
    pub fn inert() -> Facts {
        Facts { inert: true, ..Facts::default() }
    }

    pub(super) fn is_inert(&self) -> bool {
        self.inert
    }

    pub(super) fn solved(&self) -> &[(Atom, Poly)] {
        &self.solved
    }

    pub(super) fn naturals(&self) -> &[Poly] {
        &self.naturals
    }

    /// Records that `poly >= 0`.
    pub fn assume(&mut self, poly: Poly) {
        let poly = self.normal(poly);
        if poly.constant().is_none() && !self.naturals.contains(&poly) {
            self.naturals.push(poly);
            self.proofs = Rc::default();
        }
    }

    pub fn assume_equal(&mut self, left: Poly, right: Poly) {
        let (left, right) = (self.normal(left), self.normal(right));
        let solution = |lone: Poly, image: Poly| {
            let atom = lone.as_atom().filter(|atom| atom.param_role().is_some())?;
            (!atoms_in([image]).contains(&atom)).then_some((atom, image))
        };
        let Some((atom, image)) = solution(left, right).max(solution(right, left)) else {
            self.equal.push((left, right));
            self.assume(left - right);
            return self.assume(right - left);
        };
        let inert = Facts::inert();
        let mut solve = Rewrite::new(&inert);
        solve.replace_atom(atom, image);
        self.solved.iter_mut().for_each(|(_, poly)| *poly = solve.poly(*poly));
        self.naturals.iter_mut().for_each(|poly| *poly = solve.poly(*poly));
        self.equal.iter_mut().for_each(|pair| *pair = (solve.poly(pair.0), solve.poly(pair.1)));
        self.solved.push((atom, image));
        self.proofs = Rc::default();
        if atom.is_natural() {
            self.assume(image);
        }
    }

    /// The polynomial with every solved parameter replaced.
    pub fn normal(&self, poly: Poly) -> Poly {
        if self.solved.is_empty() {
            return poly;
        }
        let inert = Facts::inert();
        let mut solve = Rewrite::new(&inert);
        self.solved.iter().for_each(|&(atom, image)| solve.replace_atom(atom, image));
        solve.poly(poly)
    }

    /// Whether `poly >= 0` wherever it is used: its variables in range, and its divisors positive.
    pub fn proves(&self, poly: Poly) -> bool {
        self.proves_given(poly, 0.into())
    }

    /// Likewise, where also `given >= 0`.
    pub fn proves_given(&self, poly: Poly, given: Poly) -> bool {
        if let Some(value) = poly.constant() {
            return value >= 0;
        }
        if self.inert {
            return false;
        }
        if let Some(&known) = self.proofs.borrow().get(&(poly, given)) {
            return known;
        }
        let proved = Prover::new(self, Divisors::Positive).proves(poly, &[given]);
        self.proofs.borrow_mut().insert((poly, given), proved);
        proved
    }

    /// Whether `poly >= 0` even outside the branch that it came from, given only that each of `given` is.
    pub fn proves_anywhere(&self, poly: Poly, given: &[Poly]) -> bool {
        Prover::new(self, Divisors::Unknown).proves(poly, given)
    }

    pub fn proves_equal(&self, left: Poly, right: Poly) -> bool {
        left == right || (self.proves(left - right) && self.proves(right - left))
    }

    /// Whether `0 <= index < extent`.
    pub fn proves_within(&self, index: Poly, extent: Poly) -> bool {
        self.proves(index) && self.proves(extent - 1 - index)
    }

    /// `dividend / divisor`, if that is a polynomial, perhaps by a known equality.
    pub fn exact_quotient(&self, dividend: Poly, divisor: Poly) -> Option<Poly> {
        let by_equality =
            |(from, to): (Poly, Poly)| (dividend.divide_exactly(from)? * to).divide_exactly(divisor);
        let mut equalities = self.equal.iter().flat_map(|&(left, right)| [(left, right), (right, left)]);
        dividend.divide_exactly(divisor).or_else(|| equalities.find_map(by_equality))
    }
}
