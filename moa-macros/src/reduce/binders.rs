//! The indices of index notation, and the domain that their ranges make.
//!
//! An index is its start plus a variable that runs from 0. The variable's extent is the range's length if that is
//! fixed. Else it only bounds the length, and what must hold on the domain is found by a loop that touches no array.

use super::branch::Reach;
use super::index::Timing;
use super::range::magnitude;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{
    Atom, AtomKind, Carry, Facts, Function, Items, Operation, Order, ParamRole, Poly, Primitive, Rewrite,
    Role, Start, Term, TermKind, Var, subterms,
};
use crate::parse::ast::{self, Expr};
use crate::source::Site;

#[derive(Clone, Copy)]
pub struct Binder {
    pub var: Var,
    /// If it is negative, the range is empty.
    pub length: Poly,
}

impl Binder {
    pub fn whole(var: Var) -> Binder {
        Binder { var, length: var.extent() }
    }

    pub fn is_rectangular(&self) -> bool {
        self.length == self.var.extent()
    }

    /// Whether its length varies, but with indices alone.
    fn is_triangular(&self) -> bool {
        !self.is_rectangular() && !self.length.reads_data()
    }

    pub fn items(&self) -> Items {
        if self.is_rectangular() { Items::All } else { Items::First(self.length) }
    }

    /// The polynomial at the first and the last value of the variable, if it is linear in that.
    fn ends(&self, poly: Poly) -> Option<[Poly; 2]> {
        let (slope, rest) = poly.linear_in(self.var.atom())?;
        (slope.is_closed() && !rest.depends_on(self.var)).then(|| [rest, rest + slope * (self.length - 1)])
    }
}

/// The least or the greatest of the integers that a term takes, and of `otherwise`. The first binder is outermost.
pub fn extreme_over(
    binders: &[Binder],
    term: Term,
    extreme: Primitive,
    otherwise: Start,
    site: Site,
) -> Term {
    binders.iter().rfold(term, |body, binder| {
        let combine = Operation::new(Function::Primitive(extreme), site);
        Carry { var: binder.var, items: binder.items(), body, combine, order: Order::Left, start: otherwise }
            .bound()
    })
}

fn integer(poly: impl Into<Poly>) -> Term {
    TermKind::Integer(poly.into()).into()
}

impl Reducer {
    /// The body, in terms of the binders' variables.
    pub(super) fn under_binders(
        &mut self,
        binders: &[ast::Binder],
        body: &Expr,
    ) -> Reduced<(Vec<Binder>, Value)> {
        let (frames, outer, locals) = (self.frames.len(), self.binders.len(), self.scope.locals());
        let reduced =
            binders.iter().map(|binder| self.open(binder)).collect::<Reduced<Vec<_>>>().and_then(|indices| {
                let mut value = self.expression(body)?;
                self.require_known_ranks("a body with indices", [&value], body.site())?;
                for ((written, index), at) in binders.iter().zip(indices).zip(outer..) {
                    value.term = self.with_natural_index(value.term, written, index, at)?;
                }
                Ok((self.binders[outer..].to_vec(), value))
            });
        self.frames.truncate(frames);
        self.binders.truncate(outer);
        self.scope.drop_locals_after(locals);
        reduced
    }

    /// Brings an index into scope, and gives its value.
    fn open(&mut self, written: &ast::Binder) -> Reduced<Poly> {
        let [start, end] = [&written.start, &written.end]
            .map(|end| self.scalar_integer(end, "an end of a range", Timing::Beforehand));
        let (start, site) = (start?, written.start.site().to(written.end.site()));
        let length = self.range_length(start, end?, written.is_inclusive, site)?;
        let at_least_zero = |x: Poly| x * self.facts().step(x);
        let extent = match self.ends_of_line(length) {
            _ if length.reads_data() => {
                Atom::param(ParamRole::Unbounded, &format!("count({})", written.name)).1
            }
            Some(ends) => at_least_zero(ends[ends.len() - 1]),
            None => magnitude(length),
        };
        let var = Var::new(Role::Frame { depth: self.frames.len(), axis: 0 }, extent);
        if !length.reads_data() {
            self.require_count(&[extent], site)?;
        }
        let index = match length.reads_data() || start.reads_data() {
            // As data itself, it is checked wherever it is used.
            true => Poly::value(Term::primitive(Primitive::Onwards, &[integer(start), integer(var)], site)),
            false => start + var.index(),
        };
        self.frames.push(vec![var]);
        self.binders.push(if length.is_closed() { Binder::whole(var) } else { Binder { var, length } });
        self.scope.bind_local(&written.name, Value::position(index));
        Ok(index)
    }

    /// As an element an index is a `usize`, so it must not be negative there.
    fn with_natural_index(
        &mut self,
        body: Term,
        written: &ast::Binder,
        index: Poly,
        at: usize,
    ) -> Reduced<Term> {
        let (element, site) = (Term::from(TermKind::Position(index)), written.name.span().into());
        if self.facts().proves(index) || !subterms(&[body]).contains(&element) {
            return Ok(body);
        }
        if index.reads_data() {
            let inert = Facts::inert();
            let mut checked = Rewrite::new(&inert);
            checked.replace_term(element, Term::primitive(Primitive::Natural, &[integer(index)], site));
            return Ok(checked.term(body));
        }
        let first = index - self.binders[at].var.index();
        let domain = self.domain_of(index);
        let least = match domain.is_empty() {
            true => self.extremes(first, site),
            false => Vec::from_iter(self.extreme_on(&domain, index, Primitive::Min, 0.into(), site)),
        };
        for least in least {
            let message = Message::new(format!(
                "as an element `{}` is a `usize`, but its range starts at ",
                written.name
            ))
            .value(least);
            let check = Check::new(Test::AtMost(0.into(), least), Fault::OutOfRange, message, site);
            let extents = if least.constant().is_some() { Vec::new() } else { self.guards_of(index) };
            self.require(
                Check { extents, ..check },
                "start it at 0 and subtract, as in `k as f64 - 1.0`; only a subscript is signed",
            )?;
        }
        Ok(body)
    }

    /// The extents of the binders round here that have a fixed length. Nothing is evaluated if one is zero.
    pub(super) fn rectangular_extents(&self) -> Vec<Poly> {
        self.binders.iter().filter(|binder| binder.is_rectangular()).map(|binder| binder.length).collect()
    }

    /// Those, and the extents of an index's own variables.
    pub(super) fn guards_of(&self, index: Poly) -> Vec<Poly> {
        index.free().into_iter().map(Var::extent).chain(self.rectangular_extents()).collect()
    }

    /// The loops that give a polynomial just the values that it takes, the outermost first, if some are triangular.
    ///
    /// A range that shares no variable with it counts as not empty, since it may be evaluated outside that range.
    pub(super) fn domain_of(&self, poly: Poly) -> Vec<Binder> {
        self.domain_over(poly.free())
    }

    fn domain_over(&self, mut vars: Vec<Var>) -> Vec<Binder> {
        let triangular = Vec::from_iter(self.binders.iter().copied().filter(Binder::is_triangular));
        let own = |binder: &Binder| [binder.length.free(), vec![binder.var]].concat();
        let mut joined = vec![false; triangular.len()];
        while let Some(at) = (0..joined.len())
            .find(|&at| !joined[at] && own(&triangular[at]).iter().any(|var| vars.contains(var)))
        {
            joined[at] = true;
            vars.extend(own(&triangular[at]));
        }
        let inner = Vec::from_iter(
            triangular.iter().zip(joined).filter_map(|(&binder, is_joined)| is_joined.then_some(binder)),
        );
        vars.sort();
        vars.dedup();
        vars.retain(|&var| !inner.is_empty() && inner.iter().all(|binder| binder.var != var));
        vars.into_iter().map(Binder::whole).chain(inner).collect()
    }

    /// The least or greatest of `neutral` and the values of a polynomial on a domain, unless it is known to be `neutral`.
    pub(super) fn extreme_on(
        &mut self,
        domain: &[Binder],
        poly: Poly,
        extreme: Primitive,
        neutral: Poly,
        site: Site,
    ) -> Option<Poly> {
        let margin = if extreme == Primitive::Min { poly - neutral } else { neutral - poly };
        if self.holds_on(domain, margin, &[]) || matches!(self.reach, Reach::Sometimes) {
            return None;
        }
        // A line is least and greatest at its ends, which spares the innermost loop.
        let (outer, term) =
            match domain.split_last().and_then(|(last, outer)| Some((last, outer, last.ends(poly)?))) {
                Some((last, outer, ends)) => {
                    let both = Term::primitive(extreme, &ends.map(integer), site);
                    (outer, Term::select(self.facts().step(last.length - 1), vec![integer(neutral), both]))
                }
                None => (domain, integer(poly)),
            };
        let term = extreme_over(outer, term, extreme, Start::From(integer(neutral)), site);
        Some(AtomKind::Held(self.materialise(term, site)).into())
    }

    /// Whether `claim >= 0` on the domain, wherever each of `given` is.
    fn holds_on(&self, domain: &[Binder], claim: Poly, given: &[Poly]) -> bool {
        /// Each triangular range doubles the work of the proof.
        const MOST_GIVEN: usize = 5;
        match domain.split_last().filter(|(last, _)| last.is_triangular() && given.len() < MOST_GIVEN) {
            Some((last, outer)) => {
                let given = [given, &[last.length - 1]].concat();
                last.ends(claim)
                    .is_some_and(|ends| ends.into_iter().all(|end| self.holds_on(outer, end, &given)))
            }
            None => self.facts().proves_anywhere(claim, given),
        }
    }

    /// An integer that is below 1 if these binders ever have no item between them, unless only data could tell.
    pub(super) fn fewest_items(&mut self, binders: &[Binder], site: Site) -> Option<Poly> {
        if binders.iter().any(|binder| binder.length.reads_data()) || matches!(self.reach, Reach::Sometimes) {
            return None;
        }
        let (last, inner) = binders.split_last()?;
        let most = extreme_over(inner, integer(last.length), Primitive::Max, Start::From(integer(0)), site);
        let mut outer = self.domain_over(most.free());
        if outer.is_empty() {
            outer = most.free().into_iter().map(Binder::whole).collect();
        }
        if inner.is_empty() {
            return self.extreme_on(&outer, last.length, Primitive::Min, 1.into(), site);
        }
        let fewest = extreme_over(&outer, most, Primitive::Min, Start::From(integer(1)), site);
        Some(AtomKind::Held(self.materialise(fewest, site)).into())
    }
}
