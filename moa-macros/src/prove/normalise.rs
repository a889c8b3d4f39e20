//! From the compiler's terms to ring elements, in one case. No choice and no division is left in the result.

use super::case::{Attempt, Case, Need};
use super::meaning::Meaning;
use super::ring::{Element, opaque};
use crate::form::{
    Atom, AtomKind, Binary, Function, Map, Poly, Primitive, Term, TermKind, Unary, Var, subterms,
};
use crate::source::Literal;

/// The value of each variable of the compiler's that is in scope. The last entry for a variable counts.
pub type Scope = [(Var, Poly)];

pub struct Normaliser<'a> {
    pub meaning: &'a Meaning,
    /// The unknown for each free extent and Rust variable.
    pub unknowns: &'a Map<Term, Var>,
    pub case: &'a Case<'a>,
    /// A count of the reads out of range, each under a name of its own.
    pub failures: Element,
    done: Map<(Term, Vec<Poly>), Element>,
}

pub fn named(name: &'static str, arguments: &[Element]) -> Element {
    opaque(Function::Uninterpreted(name), arguments).into()
}

fn truth(value: bool) -> Element {
    named(if value { "true" } else { "false" }, &[])
}

fn is_made_of_literals(value: Poly) -> bool {
    value.is_closed()
        && !subterms(&value.terms()).iter().any(|part| matches!(*part.kind(), TermKind::Load(..)))
}

pub fn extended(scope: &Scope, vars: &[Var], index: &[Poly]) -> Vec<(Var, Poly)> {
    scope.iter().copied().chain(vars.iter().copied().zip(index.iter().copied())).collect()
}

impl<'a> Normaliser<'a> {
    pub fn new(meaning: &'a Meaning, unknowns: &'a Map<Term, Var>, case: &'a Case<'a>) -> Self {
        Normaliser { meaning, unknowns, case, failures: Element::default(), done: Map::default() }
    }

    pub fn integer(&mut self, poly: Poly, scope: &Scope) -> Attempt<Poly> {
        let mut images = Map::default();
        for atom in poly.atoms() {
            images.insert(atom, self.atom(atom, scope)?);
        }
        Ok(poly.map_atoms(|atom| images.get(&atom).copied()))
    }

    pub fn integers(&mut self, polys: &[Poly], scope: &Scope) -> Attempt<Vec<Poly>> {
        polys.iter().map(|&poly| self.integer(poly, scope)).collect()
    }

    fn atom(&mut self, atom: Atom, scope: &Scope) -> Attempt<Poly> {
        let (case, kind) = (self.case, atom.kind());
        case.fuel.take(4)?;
        if let Some(term) = self.meaning.source(atom) {
            return Ok(self.element(term, scope)?.as_poly());
        }
        if let AtomKind::Pick(index, options) = &*kind {
            let at = self.choice(*index, options.len(), scope)?;
            return self.integer(options[at], scope);
        }
        Ok(match (&*kind, &self.integers(&kind.operands(), scope)?[..]) {
            (AtomKind::Var { .. }, _) => {
                case.current(scope.iter().rfind(|(var, _)| var.atom() == atom).ok_or(Need::Stuck)?.1)
            }
            (AtomKind::Floor(..), &[x, q]) => case.floor(x, q)?,
            (AtomKind::Residue(..), &[x, q]) => x - q * case.floor(x, q)?,
            (AtomKind::Quotient(..), &[x, y]) => self.quotient(x, y)?,
            (AtomKind::Step(_), &[x]) => i128::from(case.decide(x)?).into(),
            (AtomKind::Abs(_), &[x]) => x * self.sign(x)?,
            (AtomKind::Group(_), &[x]) => x,
            (AtomKind::Bounded(..), &[x, extent]) => {
                if !(case.decide(x)? && case.decide(extent - 1 - x)?) {
                    self.fail(&[x.into(), extent.into()]);
                }
                x
            }
            _ => self.unknown(TermKind::Integer(atom.into()).into()).ok_or(Need::Stuck)?,
        })
    }

    fn unknown(&self, term: Term) -> Option<Poly> {
        self.unknowns.get(&term).map(|&var| self.case.current(var.into()))
    }

    pub fn fail(&mut self, cause: &[Element]) {
        self.failures = std::mem::take(&mut self.failures).plus(named("failure", cause));
    }

    fn sign(&self, x: Poly) -> Attempt<i128> {
        Ok(if self.case.decide(x)? { 1 } else { -1 })
    }

    /// Rust's truncating division.
    fn quotient(&self, x: Poly, y: Poly) -> Attempt<Poly> {
        let (above, below) = (self.sign(x)?, self.sign(y)?);
        Ok(self.case.floor(x * above, y * below)? * (above * below))
    }

    fn choice(&mut self, index: Poly, options: usize, scope: &Scope) -> Attempt<usize> {
        let (index, mut at) = (self.integer(index, scope)?, 0);
        while at + 1 < options && self.case.decide(index - 1 - at as i128)? {
            at += 1;
        }
        Ok(at)
    }

    pub fn element(&mut self, term: Term, scope: &Scope) -> Attempt<Element> {
        let image = |var: Var| scope.iter().rfind(|(other, _)| *other == var).map(|&(_, image)| image);
        let key = (term, term.free().into_iter().filter_map(image).collect());
        if let Some(known) = self.done.get(&key) {
            return Ok(known.clone());
        }
        self.case.fuel.take(10)?;
        let element = match (self.meaning.definition(term), self.unknown(term)) {
            (Some(definition), _) => self.element(definition, scope)?,
            (_, Some(unknown)) => unknown.into(),
            _ => self.compound(term, scope)?,
        };
        self.case
            .fuel
            .take(element.0.iter().map(|sum| 2 * (sum.domain.len() + sum.body.monomials().len())).sum())?;
        self.done.insert(key, element.clone());
        Ok(element)
    }

    pub fn elements(&mut self, terms: &[Term], scope: &Scope) -> Attempt<Vec<Element>> {
        terms.iter().map(|&term| self.element(term, scope)).collect()
    }

    fn compound(&mut self, term: Term, scope: &Scope) -> Attempt<Element> {
        Ok(match &*term.kind() {
            TermKind::Literal(literal) => match Literal::of(literal) {
                Some(Literal::Truth(value)) => truth(value),
                Some(Literal::Integer(value)) => Poly::from(value).into(),
                // Every float type holds these exactly.
                Some(Literal::Float(value)) if value.fract() == 0.0 && value.abs() <= 1e7 => {
                    Poly::from(value as i128).into()
                }
                _ => opaque(Function::Rust(literal.clone()), &[]).into(),
            },
            TermKind::Position(poly) | TermKind::Integer(poly) => self.integer(*poly, scope)?.into(),
            TermKind::Load(array, index) => {
                let index = self.integers(index, scope)?;
                match self.meaning.stored.get(array) {
                    Some(&table) => self.entry(table, &index, scope)?,
                    None => Poly::value(TermKind::Load(*array, index).into()).into(),
                }
            }
            TermKind::Read(table, offset) => {
                let shape = self.extents(table.kind().binders(), scope)?;
                let (mut rest, mut index) = (self.integer(*offset, scope)?, shape.clone());
                for (axis, extent) in shape.into_iter().enumerate().rev() {
                    let above = if axis == 0 { 0.into() } else { self.case.floor(rest, extent)? };
                    (index[axis], rest) = (rest - extent * above, above);
                }
                self.entry(*table, &index, scope)?
            }
            TermKind::Element(array, index) => {
                let index = self.integers(index, scope)?;
                self.entry(*array, &index, scope)?
            }
            TermKind::If(condition, yes, no) => {
                let taken = if self.holds(*condition, scope)? { yes } else { no };
                self.element(*taken, scope)?
            }
            TermKind::Select(index, options) => {
                let at = self.choice(*index, options.len(), scope)?;
                self.element(options[at], scope)?
            }
            TermKind::Apply(function, arguments, _) => self.apply(function, arguments, scope)?,
            TermKind::Carry(carry) => self.reduce(carry, scope)?,
            TermKind::Small(var, body) => named("array", &[self.sequence(&[*var], *body, scope)?]),
            TermKind::Table { vars, body, sorted: true, .. } => {
                named("sorted", &[self.sequence(vars, *body, scope)?])
            }
            _ => return Err(Need::Stuck),
        })
    }

    pub fn extents(&mut self, vars: &[Var], scope: &Scope) -> Attempt<Vec<Poly>> {
        vars.iter().map(|var| self.integer(var.extent(), scope)).collect()
    }

    /// An element of a table or of nested Rust arrays.
    fn entry(&mut self, array: Term, index: &[Poly], scope: &Scope) -> Attempt<Element> {
        match (self.meaning.definition(array), &*array.kind()) {
            (Some(definition), _) => self.entry(definition, index, scope),
            (_, TermKind::Table { vars, body, sorted: false, .. }) => {
                self.element(*body, &extended(scope, vars, index))
            }
            _ if index.is_empty() => self.element(array, scope),
            (_, TermKind::Small(var, body)) => {
                self.entry(*body, &index[1..], &extended(scope, &[*var], index))
            }
            _ => {
                let mut arguments = vec![self.element(array, scope)?];
                arguments.extend(index.iter().map(|&position| Element::from(position)));
                Ok(named("entry", &arguments))
            }
        }
    }

    /// The value of a condition. One about data is an atom that counts as true if it is at least zero.
    fn holds(&mut self, condition: Term, scope: &Scope) -> Attempt<bool> {
        if let TermKind::Apply(Function::Prefix(Unary::Not), operand, _) = &*condition.kind() {
            return Ok(!self.holds(operand[0], scope)?);
        }
        let value = self.element(condition, scope)?.as_poly();
        if let Some(constant) = [true, false].into_iter().find(|&constant| truth(constant).as_poly() == value)
        {
            return Ok(constant);
        }
        let earlier = self.case.known().iter().filter(|fact| fact.reads_data()).flat_map(|fact| fact.atoms());
        for other in earlier {
            if let Some(atom) = value.as_atom()
                && self.case.same_atoms(atom, other)?
            {
                return self.case.decide(other.into());
            }
        }
        self.case.decide(value)
    }

    fn apply(&mut self, function: &Function, terms: &[Term], scope: &Scope) -> Attempt<Element> {
        use Function::{Infix, Prefix};
        let mut arguments = self.elements(terms, scope)?;
        let are_positions = || terms.iter().any(|&term| self.meaning.is_position(term));
        let case = self.case;
        Ok(match (function, &arguments[..]) {
            (Infix(Binary::Add) | Function::Primitive(Primitive::IndexSum | Primitive::Onwards), [x, y]) => {
                x.clone().plus(y.clone())
            }
            (Infix(Binary::Subtract) | Function::Primitive(Primitive::IndexDifference), [x, y]) => {
                x.clone().minus(y.clone())
            }
            (Infix(Binary::Multiply) | Function::Primitive(Primitive::IndexProduct), [x, y]) => x.times(y),
            (Function::Primitive(Primitive::AfterCheck), [_, x]) => x.clone(),
            (Prefix(Unary::Negate), [x]) => Element::default().minus(x.clone()),
            (
                Infix(Binary::Divide | Binary::Remainder)
                | Function::Primitive(Primitive::IndexQuotient | Primitive::IndexRemainder),
                [x, y],
            ) if matches!(function, Function::Primitive(_)) || are_positions() => {
                let (x, y) = (x.as_poly(), y.as_poly());
                if case.decide_zero(y)? {
                    self.fail(&[]);
                }
                let quotient = self.quotient(x, y)?;
                if matches!(function, Infix(Binary::Divide) | Function::Primitive(Primitive::IndexQuotient)) {
                    quotient
                } else {
                    x - y * quotient
                }
                .into()
            }
            (
                Infix(
                    symbol @ (Binary::Less
                    | Binary::AtMost
                    | Binary::Greater
                    | Binary::AtLeast
                    | Binary::Equal
                    | Binary::Unequal),
                ),
                [x, y],
            ) if are_positions() => {
                let gap = x.as_poly() - y.as_poly();
                truth(match *symbol {
                    Binary::Less => !case.decide(gap)?,
                    Binary::AtMost => case.decide(-gap)?,
                    Binary::Greater => !case.decide(-gap)?,
                    Binary::AtLeast => case.decide(gap)?,
                    _ => case.decide_zero(gap)? == (*symbol == Binary::Equal),
                })
            }
            _ => {
                // `1 / 2` is not `1.0 / 2.0`, so a number that only literals give a type carries theirs.
                for (argument, &term) in arguments.iter_mut().zip(terms) {
                    if is_made_of_literals(argument.as_poly()) {
                        for name in self.meaning.literal_types(term) {
                            *argument = named(name, std::slice::from_ref(argument));
                        }
                    }
                }
                opaque(function.clone(), &arguments).into()
            }
        })
    }
}
