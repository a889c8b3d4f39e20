//! Vectors, `<1 -2 k (n - 1)>`, and the spellings that a reader could take two ways.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Expr, ExprKind};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::form::Unary;
use crate::source::{Site, gap};

impl Cursor {
    pub(super) fn vector(&mut self) -> Parsed<ExprKind> {
        self.eat("<");
        let mut items: Vec<Expr> = Vec::new();
        let mut after_comma = true;
        while !self.eat(">") {
            let item = self.vector_item()?;
            if let Some(previous) = items.last().filter(|_| !after_comma) {
                check_apart(previous, &item)?;
            }
            items.push(item);
            after_comma = self.eat(",");
        }
        Ok(ExprKind::Vector(items))
    }

    fn vector_item(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let negated = self.eat("-");
        let site = self.site_since(start);
        let is_item = match self.peek(0) {
            Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Bracket,
            Some(TokenTree::Ident(name)) => name != "if",
            Some(TokenTree::Literal(_)) => true,
            _ => false,
        };
        if !is_item {
            return Err(self.expected(
                "`>` or an item of the vector: a number, a name, or an expression in parentheses, as in `<(n + 1) 2>`",
            ));
        }
        let operand = self.primary()?;
        if !negated {
            return Ok(operand);
        }
        self.finish(start, ExprKind::Prefix { symbol: Unary::Negate, site, omegas: Vec::new(), operand })
    }
}

/// Two items with no comma between them must not look like one expression.
fn check_apart(first: &Expr, second: &Expr) -> Parsed<()> {
    let both: Site = first.site().to(second.site());
    let touching = gap(first.site().last, second.site().first) == Some(0);
    match &*second.kind {
        ExprKind::Prefix { site, operand, .. } => {
            let is_number = match &*first.kind {
                ExprKind::Prefix { operand, .. } => matches!(*operand.kind, ExprKind::Literal),
                kind => matches!(kind, ExprKind::Literal),
            };
            let spaced = gap(site.last, operand.site().first).is_some_and(|columns| columns > 0);
            if is_number && !touching && !spaced {
                return Ok(());
            }
            let (a, b) = (first.text(), operand.text());
            let message = format!(
                "this can be read two ways; write `<{a}, -{b}>` for two items, or `<({a} - {b})>` for one"
            );
            Err(Error::new(both, message))
        }
        ExprKind::Parenthesised(_)
            if touching && matches!(*first.kind, ExprKind::Name(_) | ExprKind::Path) =>
        {
            let (f, x) = (first.text(), second.text());
            let message = format!(
                "this can be read two ways; write `<{f}, {x}>` for two items, or `<({f}{x})>` for one"
            );
            Err(Error::new(both, message))
        }
        _ => Ok(()),
    }
}
