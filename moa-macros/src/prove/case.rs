//! One case of a proof: inequalities between integer unknowns. What a case cannot decide, it is split on.
//!
//! The cases of the whole claim are proved one by one. The cases of a sum's own unknowns are added up.

use std::cell::RefCell;

use super::Fuel;
use super::linear::is_contradictory;
use crate::form::{Facts, Map, Poly, Rewrite, Set, Var};

/// Why an attempt stopped. The attempt is made again in each case that meeting the need leaves.
#[derive(Clone, Copy)]
pub enum Need {
    /// To know whether this is at least zero.
    Sign(Poly),
    /// A name for `⌊x / q⌋`.
    Quotient(Poly, Poly),
    /// To replace an unknown by what it is known to equal.
    Solve(Var, Poly),
    /// No way on is known.
    Stuck,
}

pub type Attempt<T> = Result<T, Need>;

#[derive(Clone)]
pub struct Case<'a> {
    pub fuel: &'a Fuel,
    /// Each is at least zero.
    known: Vec<Poly>,
    /// How many of them the enclosing case knows.
    inherited: usize,
    /// The unknowns that may be split on or replaced here.
    pub own: Vec<Var>,
    solved: Vec<(Var, Poly)>,
    /// What has been divided by. Each is positive.
    pub divisors: Vec<Poly>,
    /// The unknowns that name quotients, which have no small range by themselves.
    pub quotients: Vec<Var>,
    proofs: RefCell<Map<Poly, bool>>,
    pub floors: RefCell<Map<(Poly, Poly), Poly>>,
}

/// An integer about which nothing is known. Its extent means nothing, so it must never meet real [`Facts`].
pub fn unknown() -> Var {
    Var::fresh(0.into())
}

pub fn substitute(poly: Poly, images: &[(Var, Poly)]) -> Poly {
    Rewrite::of_vars(&Facts::inert(), images.iter().copied()).poly(poly)
}

/// `(sign, rest)` with `poly = sign · var + rest`, where the sign is 1 or -1 and the rest lacks `var`.
pub fn unit_in(poly: Poly, var: Var) -> Option<(Poly, Poly)> {
    let parts = poly.depends_on(var).then(|| poly.linear_in(var.atom()))?;
    parts.filter(|(slope, rest)| slope.unsigned().is(1) && !rest.depends_on(var))
}

impl<'a> Case<'a> {
    pub fn new(fuel: &'a Fuel, own: Vec<Var>) -> Self {
        let (known, solved, divisors, quotients, proofs, floors) = Default::default();
        Case { fuel, known, inherited: 0, own, solved, divisors, quotients, proofs, floors }
    }

    /// The case inside a sum over these unknowns.
    pub fn inside(&self, own: Vec<Var>) -> Self {
        Case { inherited: self.known.len(), own, ..self.clone() }
    }

    pub fn known(&self) -> &[Poly] {
        &self.known
    }

    /// What it knows beyond the enclosing case.
    pub fn domain(&self) -> &[Poly] {
        &self.known[self.inherited..]
    }

    /// The polynomial without the unknowns that have been replaced.
    pub fn current(&self, poly: Poly) -> Poly {
        if poly.is_closed() { poly } else { substitute(poly, &self.solved) }
    }

    pub fn assume(&mut self, natural: Poly) {
        if natural.constant().is_none_or(|value| value < 0) && !self.known.contains(&natural) {
            self.known.push(natural);
            self.proofs.get_mut().retain(|_, is_proved| *is_proved);
        }
    }

    /// Drops a fact about its own unknowns that follows from the others.
    pub fn forget(&mut self, fact: Poly) {
        if let Some(at) = self.domain().iter().position(|&other| other == fact) {
            self.known.remove(self.inherited + at);
        }
    }

    pub fn solve(&mut self, var: Var, image: Poly) {
        self.fuel.spend(10 * (self.known.len() + self.proofs.get_mut().len()));
        let inert = Facts::inert();
        let mut rewrite = Rewrite::of_vars(&inert, [(var, image)]);
        let images = self.solved.iter_mut().map(|(_, image)| image);
        self.known
            .iter_mut()
            .chain(&mut self.divisors)
            .chain(images)
            .for_each(|poly| *poly = rewrite.poly(*poly));
        let proved = self.proofs.take().into_iter().filter(|&(_, is_proved)| is_proved);
        *self.proofs.get_mut() = proved.map(|(poly, _)| (rewrite.poly(poly), true)).collect();
        let floors = self.floors.take().into_iter();
        *self.floors.get_mut() =
            floors.map(|((x, q), floor)| ((rewrite.poly(x), rewrite.poly(q)), rewrite.poly(floor))).collect();
        self.solved.push((var, image));
        self.own.retain(|&other| other != var);
    }

    /// Whether no integers satisfy it.
    pub fn is_empty(&self) -> bool {
        is_contradictory(&self.known, &self.divisors, self.fuel)
    }

    /// Whether `poly >= 0` follows.
    pub fn proves(&self, poly: Poly) -> bool {
        if let Some(value) = poly.constant() {
            return value >= 0;
        }
        if let Some(&known) = self.proofs.borrow().get(&poly) {
            return known;
        }
        let denial = -poly - 1;
        let is_proved = self.known.contains(&poly)
            || (!self.known.contains(&denial)
                && is_contradictory(&self.bearing_on(denial), &self.divisors, self.fuel));
        self.proofs.borrow_mut().insert(poly, is_proved);
        is_proved
    }

    /// The polynomial, and the facts that a chain of shared atoms links to it.
    fn bearing_on(&self, poly: Poly) -> Vec<Poly> {
        let (mut linked, mut atoms) = (vec![poly], Set::from_iter(poly.atoms()));
        let mut rest = Vec::from_iter(self.known.iter().map(|&fact| (fact, fact.monomials())));
        loop {
            self.fuel.spend(rest.len());
            let count = linked.len();
            rest.retain(|(fact, monomials)| {
                let own = || monomials.iter().flat_map(|monomial| &monomial.atoms);
                let is_linked = own().any(|atom| atoms.contains(atom));
                if is_linked {
                    linked.push(*fact);
                    atoms.extend(own());
                }
                !is_linked
            });
            if linked.len() == count {
                return linked;
            }
        }
    }

    pub fn proves_zero(&self, poly: Poly) -> bool {
        self.proves(poly) && self.proves(-poly)
    }

    /// Whether `poly >= 0`.
    pub fn decide(&self, poly: Poly) -> Attempt<bool> {
        let denial = -poly - 1;
        let is_proved =
            |poly: &Poly| self.known.contains(poly) || self.proofs.borrow().get(poly) == Some(&true);
        match [poly, denial]
            .into_iter()
            .find(is_proved)
            .or_else(|| [poly, denial].into_iter().find(|&p| self.proves(p)))
        {
            Some(natural) => Ok(natural == poly),
            None => Err(Need::Sign(poly)),
        }
    }

    pub fn decide_zero(&self, poly: Poly) -> Attempt<bool> {
        Ok(self.decide(poly)? && self.decide(-poly)?)
    }

    /// The cases that meet a need.
    pub fn meeting(mut self, need: Need) -> Vec<Self> {
        match need {
            Need::Sign(poly) => {
                let mut negative = self.clone();
                negative.assume(-poly - 1);
                self.assume(poly);
                return vec![self, negative];
            }
            // It was positive where the need arose, which may have been inside a sum that is not empty.
            Need::Quotient(_, q) if !self.proves(q - 1) => return self.meeting(Need::Sign(q - 1)),
            Need::Quotient(x, q) => self.divide(x, q),
            Need::Solve(var, image) => self.solve(var, image),
            Need::Stuck => unreachable!("no case meets this need"),
        }
        vec![self]
    }

    /// Cuts a sum's case into pieces, in each of which the attempt succeeds. They cover it, and do not overlap.
    pub fn pieces<T>(self, mut attempt: impl FnMut(&Self) -> Attempt<T>) -> Attempt<Vec<(Self, T)>> {
        let (mut pending, mut done) = (vec![self], Vec::new());
        while let Some(case) = pending.pop() {
            case.fuel.take(100)?;
            let is_own = |poly: Poly| case.own.iter().any(|&var| poly.depends_on(var));
            match attempt(&case) {
                Ok(value) => done.push((case, value)),
                Err(need @ Need::Sign(x)) if is_own(x) => pending.extend(case.meeting(need)),
                Err(need @ Need::Quotient(x, q)) if is_own(x) || is_own(q) => {
                    pending.extend(case.meeting(need))
                }
                Err(need) => return Err(need),
            }
        }
        Ok(done)
    }
}
