//! The arguments of methods and Rust functions, which need not be scalars: borrows, closures, paths and other Rust.

use proc_macro2::{Delimiter, Span, TokenTree};
use quote::quote_spanned;

use super::branch::Reach;
use super::host::hiding;
use super::places::is_place;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::{Function, Primitive, Term, TermKind, Unary};
use crate::parse::ast::{Expr, ExprKind, Omega};
use crate::source::{Fragment, Tokens};

impl Reducer {
    pub(super) fn rust_arguments(&mut self, arguments: &[Expr], omegas: &[Omega]) -> Reduced<Vec<Value>> {
        let mut argument = |expr: &Expr| {
            let is_rust = match &*expr.kind {
                ExprKind::Prefix { symbol, .. } => *symbol == Unary::Borrow,
                ExprKind::Path => is_place(expr.tokens()),
                kind => matches!(kind, ExprKind::Closure | ExprKind::Foreign(_)),
            };
            if !(is_rust && self.is_plain(expr)) {
                return self.expression(expr).map(|value| vec![value]);
            }
            // A list that is not of our language is one expression to the parser, and one operand to `@`.
            let (tokens, ranges) = (expr.tokens(), Tokens(expr.tokens()).arguments());
            if ranges.len() > 1 && !omegas.is_empty() {
                return Ok(vec![Value::scalar(in_place(expr.fragment()))]);
            }
            Ok(ranges
                .into_iter()
                .map(|range| Value::scalar(self.rust_argument(Tokens(&tokens[range]))))
                .collect())
        };
        let lists: Reduced<Vec<_>> =
            arguments.iter().map(&mut argument).collect::<Vec<_>>().into_iter().collect();
        Ok(lists?.concat())
    }

    /// What has effects is evaluated once: in a branch, when first reached. The rest is written where it is used.
    fn rust_argument(&mut self, tokens: Tokens<'_>) -> Term {
        let rust = Fragment::new(tokens.0.iter().cloned());
        let (site, hidden) = (rust.site(), self.mentioned(&rust).hidden);
        let is_borrow = tokens.has(0, "&") && !tokens.has(0, "&&");
        let operand = Tokens(&tokens.0[usize::from(is_borrow)..]);
        let is_closure = operand.has(0, "|") || operand.is_word(0, "move");
        if self.is_claim
            || is_closure
            || operand.is_word(0, "mut")
            || !tokens.has_effects()
            || borrows_temporary(operand)
        {
            let unseen =
                Vec::from_iter(hidden.iter().map(|_| Term::primitive(Primitive::ArrayFormula, &[], site)));
            let function = Function::Rust(rust).given(&hidden);
            return Term::apply(function, &unseen, site);
        }
        let value = hiding(&hidden, Fragment::new(operand.0.iter().cloned()));
        let span = Span::mixed_site().located_at(site.first);
        let mut kept = match is_borrow {
            true if ends_in_call(operand) => self.lent(value.clone()),
            true => TermKind::Cached(self.cache(), Term::primitive(Primitive::Same, &[in_place(rust)], site))
                .into(),
            false => self.lent(Fragment::new(quote_spanned!(span=> __moa::Argument(#value).__moa_kept()))),
        };
        if matches!(self.reach, Reach::Always) {
            kept = TermKind::Scalar(self.materialise(kept, site)).into();
        }
        if is_borrow { kept } else { Term::apply(Function::Again(value), &[kept], site) }
    }
}

fn in_place(rust: Fragment) -> Term {
    let site = rust.site();
    Term::apply(Function::Rust(rust), &[], site)
}

/// Whether it is surely a value, and not a place.
fn ends_in_call(tokens: Tokens<'_>) -> bool {
    let last = tokens.0.len().saturating_sub(1);
    let is_literal = last == 0 || tokens.mark_before(last, '!');
    !tokens.has(0, "*")
        && matches!(tokens.0.last(), Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::Bracket || is_literal)
}

/// Whether its value may hold a reference that lasts only as long as the call that it is an argument of.
fn borrows_temporary(tokens: Tokens<'_>) -> bool {
    let is_block = ["if", "match", "loop", "unsafe"].iter().any(|word| tokens.is_word(0, word));
    let is_subscript =
        |at: usize| at > 0 && tokens.is_group(at, Delimiter::Bracket) && !tokens.mark_before(at, '!');
    let is_value = |at: usize| matches!(tokens.0[at], TokenTree::Group(_)) && !is_subscript(at);
    let is_part_of_one = is_subscript(tokens.0.len().saturating_sub(1)) && (0..tokens.0.len()).any(is_value);
    let borrows_call = |tokens: Tokens<'_>, at: usize| {
        let rest = || Tokens(&tokens.0[at..]);
        tokens.has(at, "&") && Tokens(&rest().0[..rest().arguments()[0].end]).has_effects()
    };
    !is_block && (is_part_of_one || tokens.anywhere(borrows_call))
}
