//! Keeping indices in range, before the loops wherever that can be done.

use super::binders::{Binder, extreme_over};
use super::branch::Reach;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{
    AtomKind, Facts, Function, Items, Poly, Primitive, Rewrite, Start, Term, TermKind, Var, atoms_in,
    indices_in, subterms,
};
use crate::limits;
use crate::source::Site;

/// A closed bound on the size of a polynomial that reads no data.
pub fn magnitude(poly: Poly) -> Poly {
    let of_atom = |atom: crate::form::Atom| match &*atom.kind() {
        _ if atom.free().is_empty() => Facts::default().abs(atom.into()),
        AtomKind::Var { extent, .. } => *extent,
        AtomKind::Step(_) => 1.into(),
        AtomKind::Residue(_, divisor) => magnitude(*divisor),
        AtomKind::Pick(_, options) => {
            options.iter().fold(0.into(), |sum: Poly, &option| sum + magnitude(option))
        }
        kind => kind.operands().first().map_or(0.into(), |&operand| magnitude(operand)),
    };
    poly.monomials().iter().fold(0.into(), |sum: Poly, monomial| {
        sum + monomial
            .atoms
            .iter()
            .fold(Poly::from(monomial.coefficient.abs()), |product, &atom| product * of_atom(atom))
    })
}

/// The term, once the index has been evaluated for the sake of its check.
pub fn after_check(index: Poly, term: Term, site: Site) -> Term {
    Term::primitive(Primitive::AfterCheck, &[TermKind::Integer(index).into(), term], site)
}

/// The index and the term that [`after_check`] was given.
pub fn checked_parts(term: Term) -> Option<(Poly, Term)> {
    let TermKind::Apply(Function::Primitive(Primitive::AfterCheck), parts, _) = &*term.kind() else {
        return None;
    };
    Some((Poly::value(parts[0]), parts[1]))
}

/// Whether it stands for an element of an empty axis. It has a type only while it is beside one that exists.
pub fn is_failure(term: Term) -> bool {
    checked_parts(term).is_some_and(|(_, inside)| inside.arguments_of(Primitive::Absent).is_some())
}

/// The value, which still checks the index even if it does not depend on it.
pub fn keeping_check(index: Poly, value: Value, site: Site) -> Value {
    let mut checks = atoms_in([index]);
    checks.retain(|atom| matches!(*atom.kind(), AtomKind::Bounded(..)));
    if checks.is_empty() {
        return value;
    }
    let kept = atoms_in(indices_in(&subterms(&[value.term])));
    if checks.iter().all(|check| kept.contains(check)) {
        return value;
    }
    Value::new(value.shape, after_check(index, value.term, site))
}

impl Reducer {
    /// The index, which lies on that axis of `shape` wherever it is used. It is unused if one of `uses` is zero.
    pub(super) fn within(
        &mut self,
        index: Poly,
        (shape, axis): (&[Poly], usize),
        uses: &[Poly],
        site: Site,
    ) -> Reduced<Poly> {
        let extent = shape[axis];
        if self.facts().proves_within(index, extent) {
            return Ok(index);
        }
        if index.reads_data() {
            return Ok(Poly::bounded(index, extent));
        }
        let (guards, domain) = ([&self.guards_of(index), uses].concat(), self.domain_of(index));
        let tests = |extreme: Poly| {
            [(extreme, Test::AtMost(0.into(), extreme)), (extreme, Test::AtMost(extreme + 1, extent))]
        };
        let tests: Vec<_> = if domain.is_empty() {
            self.extremes(index, site).into_iter().flat_map(tests).collect()
        } else {
            let least = self
                .extreme_on(&domain, index, Primitive::Min, 0.into(), site)
                .map(|least| tests(least)[0].clone());
            let most = self
                .extreme_on(&domain, index, Primitive::Max, extent - 1, site)
                .map(|most| tests(most)[1].clone());
            least.into_iter().chain(most).collect()
        };
        for (extreme, test) in tests {
            let message = Message::new("index ")
                .value(extreme)
                .text(format!(" is out of range for axis {axis} of shape "))
                .shape(shape);
            // A constant that is out of range is a mistake, whatever ranges are round it.
            let extents =
                if index.is_closed() && self.holds_not(&test) { uses.to_vec() } else { guards.clone() };
            let check = Check { extents, ..Check::new(test, Fault::OutOfRange, message, site) };
            let advice = match index.constant() {
                Some(..0) => "indices run from 0, and the last of `n` is `n - 1`",
                _ => "indices run from 0 to one less than the extent",
            };
            self.require_if_reached(check, advice)?;
        }
        Ok(if matches!(self.reach, Reach::Always) { index } else { Poly::bounded(index, extent) })
    }

    /// The `items` of `a` at an index that has passed [`Self::within`], made safe for the parts that are checked on use.
    ///
    /// A term is right only while its index is in range, but simplifying it may have removed the index, and the
    /// check with it. What is left could then read outside an array, if the axis is empty.
    pub(super) fn checked_items(
        &mut self,
        a: &Value,
        mut items: Value,
        index: &[Poly],
        site: Site,
    ) -> Reduced<Value> {
        let is_whole_array = matches!(*a.term.kind(), TermKind::Load(array, _)
            if self.arrays[array.0].shape == a.shape && Value::stored(array, &a.shape).term == a.term);
        for (axis, &position) in index.iter().enumerate().filter(|(_, position)| position.reads_data()) {
            let extent = a.shape[axis];
            items = keeping_check(position, items, site);
            if is_whole_array || self.facts().proves_anywhere(extent - 1, &[]) {
                continue;
            }
            if matches!(self.reach, Reach::Always) && self.binders.iter().all(Binder::is_rectangular) {
                let vars = position.free().into_iter().chain(self.frames.iter().flatten().copied());
                let message = Message::new(format!("any index is out of range for axis {axis} of shape "));
                let test = Test::AtMost(1.into(), extent);
                let check = Check::new(test, Fault::OutOfRange, message.shape(&a.shape), site);
                let extents = vars.map(Var::extent).chain(items.shape.iter().copied()).collect();
                self.require(Check { extents, ..check }, "")?;
            } else {
                let failure = after_check(position, Term::primitive(Primitive::Absent, &[], site), site);
                let term = Term::select(self.facts().step(extent - 1), vec![failure, items.term]);
                items = Value::new(items.shape, term);
            }
        }
        Ok(items)
    }

    /// Values that the polynomial takes, among them its least and its greatest.
    pub(super) fn extremes(&mut self, poly: Poly, site: Site) -> Vec<Poly> {
        if let Some(ends) = self.ends_of_line(poly) {
            return ends;
        }
        if let Some(values) = self.every_value(poly) {
            let numbers: Option<Vec<_>> = values.iter().map(|value| value.constant()).collect();
            let ends = |numbers: Vec<i128>| {
                numbers.iter().min().into_iter().chain(numbers.iter().max()).map(|&n| n.into()).collect()
            };
            return numbers.map_or(values, ends);
        }
        if matches!(self.reach, Reach::Sometimes) {
            return Vec::new();
        }
        [Primitive::Min, Primitive::Max].map(|extreme| self.found_by_loop(poly, extreme, site)).to_vec()
    }

    pub(super) fn ends_of_line(&self, poly: Poly) -> Option<Vec<Poly>> {
        let (mut rest, mut below, mut above) = (poly, Poly::from(0), Poly::from(0));
        for var in poly.free() {
            let (slope, others) = rest.linear_in(var.atom()).filter(|(slope, _)| slope.is_closed())?;
            let (span, rises) = (slope * (var.extent() - 1), self.facts().step(slope));
            (rest, below, above) = (others, below + span - span * rises, above + span * rises);
        }
        let mut ends = vec![rest + below, rest + above];
        ends.dedup();
        rest.is_closed().then_some(ends)
    }

    /// Its distinct values, if its variables have few enough.
    pub(super) fn every_value(&self, poly: Poly) -> Option<Vec<Poly>> {
        let mut values = vec![poly];
        for var in poly.free() {
            let extent =
                var.extent().constant().filter(|extent| extent * values.len() as i128 <= limits::SMALL)?;
            let at = |value: Poly, at: i128| Rewrite::of_vars(self.facts(), [(var, at.into())]).poly(value);
            values = values
                .iter()
                .flat_map(|&value| (0..extent).map(move |position| at(value, position)))
                .collect();
            values.sort();
            values.dedup();
        }
        Some(values)
    }

    /// Finds an extreme by a loop over the indices, which touches no array.
    fn found_by_loop(&mut self, poly: Poly, extreme: Primitive, site: Site) -> Poly {
        let binders = Vec::from_iter(poly.free().into_iter().map(Binder::whole));
        let [term, otherwise] = [poly, 0.into()].map(|poly| TermKind::Integer(poly).into());
        let term = extreme_over(&binders, term, extreme, Start::Otherwise(otherwise), site);
        AtomKind::Held(self.materialise(term, site)).into()
    }

    /// A term that is to be evaluated once, ahead of the enclosing frames, though it may have been simplified for frames that
    /// have cells. `options` makes of it the value without cells, and that with.
    pub(super) fn ahead_of_frames(&self, term: Term, options: impl FnOnce(Term) -> [Term; 2]) -> Term {
        if self.frames.is_empty() || self.is_safe_anywhere(term, &[]) {
            return term;
        }
        let extents = self.frames.iter().flatten().map(|var| self.facts().step(var.extent() - 1));
        Term::select(Poly::product(&Vec::from_iter(extents)), options(term).to_vec())
    }

    /// Whether all its reads are in range even outside the branch or the loop that it came from,
    /// given only that each of `extents` is positive.
    pub(super) fn is_safe_anywhere(&self, term: Term, extents: &[Poly]) -> bool {
        let given: Vec<_> = extents.iter().map(|&extent| extent - 1).collect();
        let is_within = |(&index, extent): (&Poly, Poly)| {
            self.facts().proves_anywhere(index, &given)
                && self.facts().proves_anywhere(extent - 1 - index, &given)
        };
        subterms(&[term]).into_iter().all(|part| match &*part.kind() {
            TermKind::Load(array, index) => {
                index.iter().zip(self.arrays[array.0].shape.clone()).all(is_within)
            }
            TermKind::Read(table, offset) => {
                let shape: Vec<_> = table.kind().binders().iter().map(|var| var.extent()).collect();
                is_within((offset, Poly::product(&shape)))
            }
            TermKind::Carry(carry) if carry.items != Items::All => {
                let (length, most) = (carry.length(), carry.var.extent());
                carry.var.is_unbounded()
                    || is_within((
                        &(length - i128::from(carry.is_scan())),
                        most + i128::from(!carry.is_scan()),
                    ))
            }
            _ => true,
        })
    }
}
