//! Removes division. `⌊x / q⌋` is a polynomial in some case, or else a digit of `x` becomes a new unknown.

use super::case::{Attempt, Case, Need, unit_in, unknown};
use super::linear::gcd;
use crate::form::{AtomKind, Facts, Poly};

impl Case<'_> {
    pub fn floor(&self, x: Poly, q: Poly) -> Attempt<Poly> {
        if let Some(&known) = self.floors.borrow().get(&(x, q)) {
            return Ok(known);
        }
        self.fuel.take(20)?;
        // As everywhere in the normal forms, a divisor is positive wherever the value matters.
        let floor = if self.decide(q - 1)? { self.floor_by_positive(x, q)? } else { 0.into() };
        self.floors.borrow_mut().insert((x, q), floor);
        Ok(floor)
    }

    fn floor_by_positive(&self, x: Poly, q: Poly) -> Attempt<Poly> {
        let (whole, rest) = x.divide(q);
        if let (Some(rest), Some(q)) = (rest.constant(), q.constant()) {
            return Ok(whole + rest.div_euclid(q));
        }
        if rest.is(0) {
            return Ok(whole);
        }
        // ⌊(g·a + r) / (g·b)⌋ = ⌊(a + ⌊r / g⌋) / b⌋
        for factor in self.common_factors(rest, q) {
            let (multiple, low) = rest.divide(factor);
            if let Some(smaller) =
                q.divide_exactly(factor).filter(|_| !multiple.is(0) && self.proves(factor - 1))
            {
                return Ok(whole + self.floor(multiple + self.floor(low, factor)?, smaller)?);
            }
        }
        // One of two neighbouring values, as in a rotation.
        let constant = rest.filter(|monomial| monomial.atoms.is_empty()).constant().unwrap_or(0);
        let near = whole + q.constant().map_or(0, |q| constant.div_euclid(q));
        let mut guesses = vec![near, near - 1, 0.into(), near - 2];
        guesses.dedup();
        for least in guesses {
            let excess = x - q * least;
            if self.proves(excess) && self.proves(q * 2 - 1 - excess) {
                return Ok(least + i128::from(self.decide(excess - q)?));
            }
        }
        // ⌊(-1 - r) / q⌋ = -1 - ⌊r / q⌋
        if rest.monomials()[0].coefficient < 0 && !self.known().contains(&rest) {
            let mirrored = (-rest - 1).divide(q).1;
            if mirrored.monomials().first().is_some_and(|leading| leading.coefficient > 0) {
                return Ok(whole - 1 - self.floor(-rest - 1, q)?);
            }
        }
        match self.floors.borrow().get(&(rest, q)) {
            Some(&floor) => Ok(whole + floor),
            None => Err(Need::Quotient(rest, q)),
        }
    }

    /// Candidates for a proper factor of `q` that divides a part of `x`, the largest first.
    fn common_factors(&self, x: Poly, q: Poly) -> Vec<Poly> {
        let content = q.monomials().iter().fold(0, |content, monomial| gcd(content, monomial.coefficient));
        let slopes = x.atoms().into_iter().filter_map(|atom| Some(x.linear_in(atom)?.0.unsigned()));
        let numbers = Vec::from_iter(
            x.monomials()
                .iter()
                .filter(|m| !m.atoms.is_empty())
                .map(|m| Poly::from(gcd(content, m.coefficient))),
        );
        let mut factors = Vec::from_iter(slopes.chain(numbers).chain(self.divisors.iter().copied()));
        factors.retain(|&factor| !factor.is(1) && factor != q);
        factors.sort_by_key(|factor| std::cmp::Reverse(factor.rough_size()));
        factors
    }

    /// Names `⌊x / q⌋`, for a positive `q`. If `x` is an unknown plus the rest, it becomes `q·high + low`: a
    /// one-to-one change of unknowns, which a sum allows too.
    pub(super) fn divide(&mut self, x: Poly, q: Poly) {
        if !self.divisors.contains(&q) {
            self.divisors.push(q);
        }
        let mut replaceable = self.own.iter().rev().filter(|&&var| !q.depends_on(var));
        let Some((var, (sign, rest))) = replaceable.find_map(|&var| Some((var, unit_in(x, var)?))) else {
            let floor = Facts::inert().floor(x, q);
            self.floors.get_mut().insert((x, q), floor);
            self.assume(x - q * floor);
            return self.assume(q - 1 - (x - q * floor));
        };
        let [high, low] = [unknown(), unknown()];
        let changed = Vec::from_iter(self.known().iter().copied().filter(|fact| fact.depends_on(var)));
        self.solve(var, sign * (q * high + low - rest));
        self.own.extend([high, low]);
        self.quotients.push(high);
        self.assume(low.into());
        self.assume(q - 1 - low);
        // From `q·a + r >= 0`, it follows that `a >= 1` if `r < 0`, and that `a >= 0` if `r < q`.
        for fact in changed {
            let (multiple, rest) = self.current(fact).divide(q);
            if !multiple.depends_on(high) {
                continue;
            }
            if let Some(least) = [1, 0, -1].into_iter().find(|&least| self.proves(q * (1 - least) - 1 - rest))
            {
                self.assume(multiple - least);
                // If `r` is just the low digit, the new fact says all that the old one did.
                if [low.into(), q - 1 - low].contains(&(rest + q * least)) {
                    self.forget(self.current(fact));
                }
            }
        }
    }

    /// The polynomial in today's unknowns, with its divisions removed again.
    pub fn settled(&self, poly: Poly) -> Attempt<Poly> {
        let poly = self.current(poly);
        let mut images = Vec::new();
        for atom in poly.atoms() {
            if let AtomKind::Floor(x, q) = *atom.kind() {
                images.push((atom, self.floor(self.settled(x)?, self.settled(q)?)?));
            }
        }
        Ok(poly.map_atoms(|atom| images.iter().find(|(other, _)| *other == atom).map(|&(_, image)| image)))
    }
}
