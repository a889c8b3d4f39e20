//! Methods that carry the signed arithmetic of an index through, as in `v[(iota(n) - 1).clamp(0, n - 1)]`.
//!
//! They are evaluated in the runtime's `Wide`, which holds any `u64` too: a hash may pass `isize` on its way to
//! `rem_euclid`, and `usize::MAX` may stand for no bound.

use proc_macro2::Literal as Token;

use super::index::{is_arithmetic, literal_value};
use crate::form::{Binary, Function, Map, Primitive, Term, TermKind, Unary, subterms};
use crate::parse::ast::{Expr, ExprKind};
use crate::source::{Fragment, Site};

const METHODS: [&str; 7] = ["min", "max", "clamp", "abs", "abs_diff", "rem_euclid", "div_euclid"];

impl Function {
    pub(super) fn carries_arithmetic(&self) -> bool {
        matches!(self, Function::Method(method) if METHODS.contains(&method.to_string().as_str()))
    }
}

/// Whether it is one of those methods, with arithmetic among its operands.
pub fn carries_arithmetic(expr: &Expr) -> bool {
    fn has_arithmetic(expr: &Expr) -> bool {
        match &*expr.without_parentheses().kind {
            ExprKind::Prefix { symbol: Unary::Negate, operand, .. } => {
                !matches!(*operand.kind, ExprKind::Literal)
            }
            ExprKind::Infix { symbol, .. } => is_arithmetic(&Function::Infix(*symbol)),
            ExprKind::If(_, yes, no) => has_arithmetic(yes) || has_arithmetic(no),
            _ => carries_arithmetic(expr.without_parentheses()),
        }
    }
    matches!(&*expr.kind, ExprKind::Method { method, .. } if Function::Method(method.clone()).carries_arithmetic())
        && expr.kind.children().into_iter().any(has_arithmetic)
}

/// The operands that an index's arithmetic goes on into.
fn operands(term: Term) -> Vec<Term> {
    match &*term.kind() {
        TermKind::Apply(function, parts, _) if is_arithmetic(function) || function.carries_arithmetic() => {
            parts.clone()
        }
        TermKind::Apply(Function::Primitive(Primitive::Like | Primitive::Border), parts, _) => {
            vec![parts[parts.len() - 1]]
        }
        TermKind::If(_, yes, no) => vec![*yes, *no],
        TermKind::Select(_, options) => options.clone(),
        _ => Vec::new(),
    }
}

/// The same question of a term.
pub fn is_carrying(term: Term) -> bool {
    let (mut pending, mut seen) = (operands(term), Vec::new());
    if !term.function().is_some_and(|function| function.carries_arithmetic()) {
        return false;
    }
    while let Some(part) = pending.pop() {
        if matches!(&*part.kind(), TermKind::Apply(function, ..) if is_arithmetic(function)) {
            return true;
        }
        if !seen.contains(&part) {
            seen.push(part);
            pending.extend(operands(part));
        }
    }
    false
}

/// Whether it reads only what has been evaluated, and only overflow could make it fail.
pub fn is_harmless(term: Term) -> bool {
    subterms(&[term]).iter().all(|part| match &*part.kind() {
        TermKind::Apply(Function::Method(method), ..) => {
            matches!(method.to_string().as_str(), "min" | "max" | "abs" | "abs_diff")
        }
        TermKind::Apply(function, ..) => {
            matches!(
                function,
                Function::Infix(Binary::Add | Binary::Subtract | Binary::Multiply)
                    | Function::Prefix(Unary::Negate)
            )
        }
        kind => matches!(kind, TermKind::Literal(_) | TermKind::Scalar(_) | TermKind::Position(_)),
    })
}

/// The same arithmetic, with each of its leaves a `Wide`.
pub fn widened(term: Term, site: Site, done: &mut Map<Term, Term>) -> Term {
    if let Some(&known) = done.get(&term) {
        return known;
    }
    let parts = Vec::from_iter(operands(term).into_iter().map(|part| widened(part, site, done)));
    let image = match &*term.kind() {
        TermKind::Literal(literal) if let Some(value) = literal_value(literal) => {
            let wide = TermKind::Literal(Fragment::new([Token::i128_suffixed(value).into()]));
            Term::primitive(Primitive::Wide, &[wide.into()], site)
        }
        // An index of a binder may be negative.
        TermKind::Position(position) => {
            Term::primitive(Primitive::Wide, &[TermKind::Integer(*position).into()], site)
        }
        _ if parts.is_empty() => Term::primitive(Primitive::Wide, &[term], site),
        TermKind::Apply(Function::Primitive(_), ..) => parts[0],
        TermKind::Apply(function, _, at) => Term::apply(function.clone(), &parts, *at),
        TermKind::If(condition, ..) => TermKind::If(*condition, parts[0], parts[1]).into(),
        kind => Term::select(kind.indices()[0], parts),
    };
    done.insert(term, image);
    image
}
