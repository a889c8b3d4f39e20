//! Scalars in the position of an extent, index or amount, where they are exact integers.

use proc_macro2::TokenTree;

use super::branch::Reach;
use super::carried::{is_carrying, is_harmless, widened};
use super::places::is_place;
use super::range::magnitude;
use super::value::{Value, written};
use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Step, Test};
use crate::form::{
    Atom, AtomKind, Binary, Carry, Function, Items, Map, ParamRole, Poly, Primitive, ScalarId, Start, Term,
    TermKind, Unary, Var,
};
use crate::limits;
use crate::parse::ast::Expr;
use crate::parse::ast::is_constant_name;
use crate::source::{Fragment, Literal, Site};

/// When an integer's value is needed.
#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// Before the loops, as an extent's is.
    Beforehand,
    /// Only when an element is read at it.
    OnUse,
}

pub fn is_arithmetic(function: &Function) -> bool {
    match function {
        Function::Infix(symbol) => symbol.is_arithmetic(),
        _ => *function == Function::Prefix(Unary::Negate),
    }
}

pub fn literal_value(literal: &Fragment) -> Option<i128> {
    match Literal::of(literal)? {
        Literal::Integer(value) => Some(value),
        _ => None,
    }
}

/// The value of a term that is plainly a constant integer.
pub fn plain_integer(term: Term) -> Option<i128> {
    match &*term.kind() {
        TermKind::Literal(literal) => literal_value(literal),
        TermKind::Position(poly) => poly.constant(),
        TermKind::Apply(Function::Primitive(Primitive::Like), parts, _) => plain_integer(parts[1]),
        TermKind::Apply(function, parts, _) if is_arithmetic(function) && term.depth() < 12 => {
            let (x, y) = (plain_integer(parts[0])?, plain_integer(*parts.last()?)?);
            match function {
                Function::Infix(Binary::Add) => x.checked_add(y),
                Function::Infix(Binary::Subtract) => x.checked_sub(y),
                Function::Infix(Binary::Multiply) => x.checked_mul(y),
                Function::Infix(Binary::Divide) => x.checked_div(y),
                Function::Infix(_) => x.checked_rem(y),
                _ => x.checked_neg(),
            }
        }
        _ => None,
    }
}

/// One conversion of a term to a polynomial.
struct Conversion {
    timing: Timing,
    /// Whether an index that reads an array may be evaluated before the loops.
    is_certain: bool,
    site: Site,
    done: Map<Term, Poly>,
}

impl Conversion {
    fn is_early(&self) -> bool {
        self.is_certain || self.timing == Timing::Beforehand
    }
}

impl Reducer {
    /// A scalar as an integer.
    pub(super) fn integer(&mut self, term: Term, timing: Timing, site: Site) -> Reduced<Poly> {
        let is_certain = self.is_unconditional();
        self.convert_whole(term, Conversion { timing, is_certain, site, done: Map::default() })
    }

    /// An expression that must be a scalar, as an integer. `what` names it.
    pub(super) fn scalar_integer(&mut self, expr: &Expr, what: &str, timing: Timing) -> Reduced<Poly> {
        let value = self.expression(expr)?;
        if value.rank() > 0 {
            return self.error(expr.site(), format!("{what} is a scalar, but this is an array"));
        }
        self.integer(value.term, timing, expr.site())
    }

    pub(super) fn range_length(
        &mut self,
        start: Poly,
        end: Poly,
        is_inclusive: bool,
        site: Site,
    ) -> Reduced<Poly> {
        let length = self.arithmetic(Binary::Subtract, end, start, Timing::Beforehand, site)?;
        if is_inclusive {
            self.arithmetic(Binary::Add, length, 1.into(), Timing::Beforehand, site)
        } else {
            Ok(length)
        }
    }

    /// The value of a `usize` that counts elements in memory.
    pub(super) fn extent_in(&mut self, scalar: ScalarId, site: Site) -> Poly {
        let (param, extent) = Atom::param(ParamRole::Extent, "_");
        self.steps.push(Step::Convert { param, scalar, constant: None, text: "_".to_owned(), site });
        self.known.counted.push(vec![extent]);
        extent
    }

    /// The element of an array as an integer.
    pub(super) fn integers(&mut self, value: &Value, site: Site) -> Reduced<Poly> {
        let is_certain = self.is_unconditional() && value.count().constant() > Some(0);
        self.convert_whole(
            value.term,
            Conversion { timing: Timing::OnUse, is_certain, site, done: Map::default() },
        )
    }

    fn convert_whole(&mut self, term: Term, mut conversion: Conversion) -> Reduced<Poly> {
        let poly = self.convert(term, &mut conversion)?;
        let is_due = poly.reads_data() && poly.is_closed() && conversion.is_early();
        Ok(if is_due { self.opaque(as_term(poly), &conversion) } else { poly.tamed() })
    }

    /// The items of a left argument. A scalar counts as one item.
    pub(super) fn integer_list(
        &mut self,
        name: &str,
        value: &Value,
        timing: Timing,
        site: Site,
    ) -> Reduced<Vec<Poly>> {
        let items = match value.shape[..] {
            [] => vec![value.term],
            [length] => match length.constant() {
                Some(length) if length <= limits::RANK as i128 => {
                    (0..length).map(|at| value.at(self.facts(), &[at.into()])).collect()
                }
                Some(_) => {
                    return self.error(
                        site,
                        format!("`{name}` takes at most {} items, one for each axis", limits::RANK),
                    );
                }
                None => {
                    let other =
                        if matches!(name, "psi" | "transpose") { ", or the array as `<..>`" } else { "" };
                    let message = format!(
                        "`{name}` needs a vector whose length is known while compiling, but this one has shape {}; \
                         declare its length as a number{other}",
                        written(&value.shape)
                    );
                    return self.error(site, message);
                }
            },
            _ => {
                let shape = written(&value.shape);
                return self.error(
                    site,
                    format!(
                        "`{name}` takes a vector, but has shape {shape}; for one vector to each cell, use `@`"
                    ),
                );
            }
        };
        items.into_iter().map(|item| self.integer(item, timing, site)).collect()
    }

    fn convert(&mut self, term: Term, conversion: &mut Conversion) -> Reduced<Poly> {
        if let Some(&known) = conversion.done.get(&term).or(self.known.integers.get(&term)) {
            return Ok(known);
        }
        let poly = match &*term.kind() {
            TermKind::Literal(literal) => match literal_value(literal) {
                // The magnitude of the least `isize` is one more than the greatest.
                Some(value) if value.abs() <= 1 << 63 => value.into(),
                Some(_) => {
                    return self.error(literal.site(), "this is too large for an extent, index or amount");
                }
                None => {
                    return self.error(literal.site(), format!("an extent, index or amount is an integer that fits an `isize`, but this is `{literal}`"),
                    );
                }
            },
            TermKind::Position(poly) | TermKind::Integer(poly) => *poly,
            TermKind::Apply(Function::Primitive(Primitive::Like | Primitive::Border), parts, _) => {
                self.convert(parts[parts.len() - 1], conversion)?
            }
            TermKind::Apply(function, parts, site) if is_arithmetic(function) => {
                let parts =
                    parts.iter().map(|&part| self.convert(part, conversion)).collect::<Reduced<Vec<_>>>()?;
                let poly = match (function, &parts[..]) {
                    (Function::Infix(symbol), &[x, y]) => {
                        self.arithmetic(*symbol, x, y, conversion.timing, *site)?
                    }
                    _ => self.arithmetic(Binary::Subtract, 0.into(), parts[0], conversion.timing, *site)?,
                };
                if poly.is_closed() && !poly.reads_data() {
                    self.known.integers.insert(term, poly);
                }
                poly
            }
            TermKind::Select(index, options) => {
                // An option that is not chosen may read outside its array.
                let mut inner = Conversion {
                    timing: Timing::OnUse,
                    is_certain: false,
                    site: conversion.site,
                    done: Map::default(),
                };
                let options = options
                    .iter()
                    .map(|&option| self.convert(option, &mut inner))
                    .collect::<Reduced<Vec<_>>>()?;
                if options.iter().any(|option| option.reads_data()) {
                    Poly::value(Term::select(*index, options.into_iter().map(as_term).collect()))
                } else {
                    Poly::pick(*index, &options)
                }
            }
            _ if is_carrying(term) => {
                let is_certain = conversion.is_certain || is_harmless(term);
                let own = Conversion { is_certain, done: Map::default(), ..*conversion };
                let poly = self.opaque(widened(term, own.site, &mut Map::default()), &own);
                if !poly.reads_data() {
                    self.known.integers.insert(term, poly);
                }
                poly
            }
            TermKind::Scalar(scalar) => {
                let integer = self.opaque(term, conversion);
                let integer = self.earlier_integer(*scalar, integer, conversion.site)?;
                self.known.integers.insert(term, integer);
                integer
            }
            _ => match self.spelled_out(term) {
                Some(term) => self.convert(term, conversion)?,
                None => self.opaque(term, conversion),
            },
        };
        conversion.done.insert(term, poly);
        Ok(poly)
    }

    /// A short sum or product, such as `product(shape(a))`, as plain arithmetic.
    fn spelled_out(&self, term: Term) -> Option<Term> {
        let TermKind::Carry(Carry {
            var, items: Items::All, body, combine, start: Start::Otherwise(_), ..
        }) = &*term.kind()
        else {
            return None;
        };
        let count = var.extent().constant().filter(|&count| count <= limits::RANK as i128)?;
        let identity = match combine.function {
            Function::Infix(Binary::Add) => 0,
            Function::Infix(Binary::Multiply) => 1,
            _ => return None,
        };
        let item = |at: i128| body.at(self.facts(), *var, at.into());
        Some((0..count).map(item).fold(as_term(identity.into()), |total, item| combine.apply(&[total, item])))
    }

    /// A term that is not arithmetic: a parameter if it can be had before the loops, and else data.
    fn opaque(&mut self, term: Term, conversion: &Conversion) -> Poly {
        let site = conversion.site;
        let is_scalar = matches!(*term.kind(), TermKind::Scalar(_));
        if !(is_scalar || (term.is_closed() && conversion.is_early())) {
            return Poly::value(Term::primitive(Primitive::Index, &[term], site));
        }
        let guarded = self.ahead_of_frames(term, |term| {
            [as_term(0.into()), Term::primitive(Primitive::Index, &[term], site)]
        });
        let scalar = self.materialise(guarded, site);
        let source = self.sources.get(&scalar);
        let text = source.map_or_else(|| "_".to_owned(), Fragment::to_string);
        let (param, poly) = Atom::param(ParamRole::Amount, &text);
        let constant = source.cloned().filter(|source| {
            is_place(source.tokens())
                && !text.contains('.')
                && matches!(source.tokens().last(), Some(TokenTree::Ident(name)) if is_constant_name(name))
        });
        let poly = constant.clone().map_or(poly, |name| AtomKind::Const(name).into());
        self.steps.push(Step::Convert {
            param,
            scalar,
            constant,
            text,
            site: source.map_or(site, Fragment::site),
        });
        poly
    }

    /// `x symbol y`, with the checks that keep it exact.
    fn arithmetic(&mut self, symbol: Binary, x: Poly, y: Poly, timing: Timing, site: Site) -> Reduced<Poly> {
        let is_division = matches!(symbol, Binary::Divide | Binary::Remainder);
        let is_lazy = timing == Timing::OnUse && !matches!(self.reach, Reach::Always);
        let is_positive = is_division && self.facts().proves(y - 1);
        if x.reads_data() || y.reads_data() || (is_division && !is_positive && (is_lazy || !y.is_closed())) {
            return Ok(checked_on_use(symbol, x, y, site));
        }
        let guards: Vec<_> = [x.free(), y.free()].concat().into_iter().map(Var::extent).collect();
        if is_division && !is_positive {
            let check = Check::new(
                Test::NonZero(y),
                Fault::DivisionByZero,
                Message::new("an extent or index is divided by zero"),
                site,
            );
            self.require(Check { extents: guards.clone(), ..check }, "")?;
        }
        let quotient = || {
            let is_plain =
                !x.is_closed() && self.facts().proves_given(y - 1, guards[0] - 1) && self.facts().proves(x);
            if is_plain { self.facts().floor(x, y) } else { Poly::quotient(x, y) }
        };
        let result = match symbol {
            Binary::Add => x + y,
            Binary::Subtract => x - y,
            Binary::Multiply => x * y,
            Binary::Divide => quotient(),
            _ => x - y * quotient(),
        };
        if !(result.is_tame() || is_positive || symbol == Binary::Remainder) {
            let size = if result.is_closed() { result } else { magnitude(result) };
            let check = Check::new(
                Test::Fits(size),
                Fault::Overflow,
                Message::new("an extent or index overflows `isize`"),
                site,
            );
            if is_lazy && size.constant().is_none() {
                return Ok(checked_on_use(symbol, x, y, site));
            }
            self.require(Check { extents: guards, ..check }, "")?;
        }
        Ok(result)
    }
}

fn as_term(poly: Poly) -> Term {
    match poly.as_atom().map(Atom::kind).as_deref() {
        Some(AtomKind::Value(term)) => *term,
        _ => TermKind::Integer(poly).into(),
    }
}

fn checked_on_use(symbol: Binary, x: Poly, y: Poly, site: Site) -> Poly {
    let checked = Primitive::CHECKED.into_iter().find(|&(operator, _)| operator == symbol);
    let checked = checked.map_or(Primitive::IndexRemainder, |(_, checked)| checked);
    Poly::value(Term::primitive(checked, &[as_term(x), as_term(y)], site))
}
