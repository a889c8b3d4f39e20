//! The claims of the shape rules. Each is proved, refuted as a compile error, or left to run time.

use proc_macro2::TokenTree;

use super::branch::Reach;
use super::pairing::pairing;
use super::value::{Value, written};
use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Step, Test};
use crate::form::{Atom, AtomKind, Facts, ParamRole, Poly, TermKind};
use crate::limits;
use crate::source::Site;

impl Reducer {
    /// `advice` ends the message if the claim fails already.
    pub(super) fn require(&mut self, mut check: Check, advice: &str) -> Reduced<()> {
        if check.extents.iter().any(|extent| extent.is(0)) {
            return Ok(());
        }
        check.extents.retain(|extent| extent.constant().is_none());
        check.extents.iter_mut().for_each(|extent| *extent = positive_with(*extent));
        // Earlier checks play no part in this: they would make a program's fate hang on what the prover finds.
        if check.extents.is_empty() && self.holds_not(&check.test) {
            let separator = if advice.is_empty() { "" } else { "; " };
            return self.error(check.site, format!("{}{separator}{advice}", check.message.symbolic()));
        }
        if self.holds(&check.test, check.extents.first().map_or(0.into(), |&extent| extent - 1)) {
            return Ok(());
        }
        if check.extents.is_empty() && check.conditions.is_empty() {
            match check.test {
                Test::Equal(left, right) => self.known.facts.assume_equal(left, right),
                Test::AtMost(left, right) => self.known.facts.assume(right - left),
                Test::NonZero(value) if self.facts().proves(value) => self.known.facts.assume(value - 1),
                _ => {}
            }
        }
        self.steps.push(Step::Check(check));
        Ok(())
    }

    /// A claim about an element that is read. In a branch it holds only there, and the read must check again.
    pub(super) fn require_if_reached(&mut self, mut check: Check, advice: &str) -> Reduced<()> {
        match &self.reach {
            Reach::Always => {}
            Reach::When(conditions) => check.conditions.clone_from(conditions),
            Reach::Sometimes if !self.holds_not(&check.test) || !check.extents.is_empty() => return Ok(()),
            Reach::Sometimes => {}
        }
        self.require(check, advice)
    }

    fn holds(&self, test: &Test, given: Poly) -> bool {
        let proves = |natural: Poly| self.facts().proves_given(natural, given);
        match *test {
            Test::Equal(left, right) => self.facts().proves_equal(left, right),
            Test::AtMost(left, right) => proves(right - left),
            Test::NonZero(value) => proves(value - 1) || proves(-value - 1),
            Test::Fits(value) => value.constant().is_some(),
            Test::Count(ref extents) => extents.iter().all(|extent| extent.constant().is_some()),
        }
    }

    pub(super) fn holds_not(&self, test: &Test) -> bool {
        let proves = |natural: Poly| Facts::default().proves(natural);
        match *test {
            Test::Equal(left, right) => {
                left != right
                    && (proves(left - right - 1) || proves(right - left - 1) || has_no_root(left - right))
            }
            Test::AtMost(left, right) => proves(left - right - 1),
            Test::NonZero(value) => value.is(0),
            Test::Fits(value) => value.constant().is_some_and(|value| i64::try_from(value).is_err()),
            Test::Count(ref extents) => {
                let mut numbers = extents.iter().filter_map(|extent| extent.constant());
                numbers
                    .try_fold(1_i128, |count, extent| {
                        Some(count * extent.max(1)).filter(|&n| n <= limits::COUNT)
                    })
                    .is_none()
            }
        }
    }

    /// Requires two extents to be equal, and gives the one that says more.
    pub(super) fn require_same(
        &mut self,
        left: Poly,
        right: Poly,
        message: &Message,
        advice: &str,
        site: Site,
    ) -> Reduced<Poly> {
        if left == right {
            return Ok(left);
        }
        let is_named = |extent: Poly| {
            extent.as_atom().and_then(|atom| atom.param_role()) == Some(ParamRole::NamedExtent)
        };
        if is_named(left) && is_named(right) {
            let names = format!("if `{left}` and `{right}` are always equal, declare them with one name");
            return self.error(site, format!("{}; {advice}, or {names}", message.symbolic()));
        }
        self.require(Check::new(Test::Equal(left, right), Fault::Mismatch, message.clone(), site), advice)?;
        Ok(if right.is_const() && left.constant().is_none() { right } else { left })
    }

    pub(super) fn require_same_extents(
        &mut self,
        left: &[Poly],
        right: &[Poly],
        message: &Message,
        advice: &str,
        site: Site,
    ) -> Reduced<Vec<Poly>> {
        left.iter()
            .zip(right)
            .map(|(&left, &right)| self.require_same(left, right, message, advice, site))
            .collect()
    }

    pub(super) fn require_same_shape(
        &mut self,
        who: &str,
        left: &[Poly],
        right: &[Poly],
        site: Site,
    ) -> Reduced<Vec<Poly>> {
        if left == right {
            return Ok(left.to_vec());
        }
        let message = Message::new(format!("{who} needs equal shapes, but has "))
            .shape(left)
            .text(" and ")
            .shape(right);
        if left.len() != right.len() {
            return self.error(site, format!("{}; {}", message.symbolic(), pairing(who, left, right)));
        }
        let sorted = |shape: &[Poly]| std::collections::BTreeSet::from_iter(shape.iter().copied());
        let advice = if left.iter().eq(right.iter().rev()) {
            "`transpose` one of them"
        } else if sorted(left) == sorted(right) {
            "put the axes of one in the other's order with `t transpose a`"
        } else {
            "make them agree with `take`, `drop` or `reshape`"
        };
        self.require_same_extents(left, right, &message, advice, site)
    }

    /// Requires that an array may have this shape, whose extents are not negative.
    pub(super) fn require_count(&mut self, shape: &[Poly], site: Site) -> Reduced<()> {
        let is_within = |known: &Vec<Poly>| {
            let mut unused = known.clone();
            let mut others = shape.to_vec();
            others.retain(|extent| {
                !extent.is(1)
                    && unused.iter().position(|other| other == extent).map(|at| unused.remove(at)).is_none()
            });
            others.len() <= unused.len()
                && others.into_iter().all(|extent| {
                    unused
                        .iter()
                        .position(|&other| self.facts().proves(other - extent))
                        .map(|at| unused.remove(at))
                        .is_some()
                })
        };
        if self.known.counted.iter().any(is_within) {
            return Ok(());
        }
        self.known.counted.push(shape.to_vec());
        let message = Message::new("shape ").shape(shape).text(" has too many elements");
        self.require(
            Check::new(Test::Count(shape.to_vec()), Fault::Overflow, message, site),
            &format!("the limit is 2^{}", limits::COUNT.ilog2()),
        )
    }

    /// Requires a constant shape of few enough elements to be a Rust array. `why` begins the message.
    pub(super) fn require_small(&mut self, shape: &[Poly], why: &str, site: Site) -> Reduced<()> {
        let text = format!(
            "{why} must be small, a constant shape of at most {} elements, but has shape ",
            limits::SMALL
        );
        if !shape.iter().all(|extent| extent.is_array_length()) {
            return self.error(
                site,
                format!("{text}{}; declare its extents as numbers or constants", written(shape)),
            );
        }
        let test = Test::AtMost(Poly::product(shape), limits::SMALL.into());
        self.require(
            Check::new(test, Fault::OutOfRange, Message::new(text).shape(shape), site),
            "work on smaller cells with `@`",
        )
    }

    pub(super) fn require_axis(&mut self, name: &str, operand: &Value, site: Site) -> Reduced<()> {
        if operand.rank() > 0 {
            return Ok(());
        }
        let source = match *operand.term.kind() {
            TermKind::Scalar(scalar) => self.sources.get(&scalar),
            _ => None,
        };
        let advice = match source.map(|source| (source, source.tokens())) {
            Some((array, [TokenTree::Ident(_)])) => {
                format!("an undeclared name is a scalar, so declare its shape, as in `{array}: <n>;`")
            }
            Some((array, _)) => {
                format!("if that is an array, give it a name and a shape, as in `a: <n> = {array};`")
            }
            None => "a vector of one item is written `<x>`".to_owned(),
        };
        self.error(
            site,
            format!("`{name}` needs an array with at least one axis, but has a scalar; {advice}"),
        )
    }
}

/// Something that is positive just when the extent is: `x` itself, for the length `x·[x >= 0]` of a range.
fn positive_with(extent: Poly) -> Poly {
    let operand = |atom: Atom| match *atom.kind() {
        AtomKind::Step(x) if extent == x * atom => Some(x),
        _ => None,
    };
    extent.atoms().into_iter().find_map(operand).unwrap_or(extent)
}

/// Whether some number divides every coefficient but the constant, as in `2·n - 7`.
fn has_no_root(poly: Poly) -> bool {
    let (mut divisor, mut constant) = (0_u128, 0);
    for monomial in poly.monomials().iter() {
        if monomial.atoms.is_empty() {
            constant = monomial.coefficient.unsigned_abs();
            continue;
        }
        let mut other = monomial.coefficient.unsigned_abs();
        while other != 0 {
            (divisor, other) = (other, divisor % other);
        }
    }
    divisor > 1 && constant % divisor != 0
}
