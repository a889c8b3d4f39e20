//! Index notation: subscripts, ranges and binders.

use proc_macro2::{Delimiter, Ident};

use super::ast::{Binder, Expr, ExprKind, Omega, Range, Subscript};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::limits;

const SLICE: &str = "a slice is a Rust range with an optional step, as in `a[1..n - 1, ..]` or `v[..;2]`";

impl Cursor {
    /// The contents of the square brackets after `array`. What is not ours may still be Rust.
    pub(super) fn subscripted(&mut self, array: Expr) -> Parsed<ExprKind> {
        Ok(match self.subscripts().map(<[Subscript; 1]>::try_from) {
            Ok(Ok([Subscript::Index(index)])) => ExprKind::Subscript(array, index),
            Ok(Ok(range)) => ExprKind::Slice(array, range.into()),
            Ok(Err(several)) => ExprKind::Slice(array, several),
            Err(error) => ExprKind::Subscript(array, self.foreign(error)?),
        })
    }

    fn subscripts(&mut self) -> Parsed<Vec<Subscript>> {
        let mut subscripts = vec![self.subscript()?];
        while self.eat(",") && !self.at_end() {
            subscripts.push(self.subscript()?);
        }
        match self.at_end() {
            true => Ok(subscripts),
            false if self.at(":") => Err(Error::new(self.span(), SLICE)),
            false => Err(self.expected_operator("the closing bracket")),
        }
    }

    fn subscript(&mut self) -> Parsed<Subscript> {
        let first = self.position;
        if self.at(":") && !self.at_path_from_root() {
            return Err(Error::new(self.span(), SLICE));
        }
        let mut range = match self.passed_range() {
            Some(range) => range,
            None => match self.range()? {
                Subscript::Range(range) => range,
                index @ Subscript::Index(_) => return Ok(index),
            },
        };
        range.step = self.eat(";").then(|| self.expression()).transpose()?;
        Ok(Subscript::Range(Range { site: self.site_since(first), ..range }))
    }

    fn at_path_from_root(&self) -> bool {
        self.at("::") && self.ident(2).is_some()
    }

    /// A range that a `macro_rules!` has passed in as one fragment.
    fn passed_range(&mut self) -> Option<Range> {
        let mut inside = self.inside(&self.group(0, Delimiter::None)?);
        if !(0..)
            .map_while(|ahead| inside.peek(ahead).map(|_| ahead))
            .any(|ahead| inside.has_symbol(ahead, ".."))
        {
            return None;
        }
        let Subscript::Range(range) = inside.range().ok().filter(|_| inside.at_end())? else { return None };
        self.position += 1;
        Some(range)
    }

    /// A range without its step, or else an expression.
    fn range(&mut self) -> Parsed<Subscript> {
        let first = self.position;
        let start = match (!self.at("..")).then(|| self.expression()).transpose()? {
            Some(index) if !self.at("..") => return Ok(Subscript::Index(index)),
            start => start,
        };
        let is_inclusive = self.eat("..=") || !self.eat("..");
        let is_open = !is_inclusive && (self.at_end() || self.at(",") || self.at(";"));
        let end = (!is_open).then(|| self.expression()).transpose()?;
        Ok(Subscript::Range(Range { start, end, is_inclusive, step: None, site: self.site_since(first) }))
    }

    pub(super) fn at_binder(&self) -> bool {
        self.ident(0).is_some() && self.ident(1).is_some_and(|word| word == "in")
    }

    /// The contents of the parentheses after `name`: binders, and then a body.
    pub(super) fn indexed(&mut self, name: &Ident, omegas: &[Omega]) -> Parsed<ExprKind> {
        if let Some(omega) = omegas.first() {
            let message = format!(
                "with indices, `{name}` has no operand for `@` to cut into cells; use one more index"
            );
            return Err(Error::new(omega.site, message));
        }
        let mut binders = vec![self.binder()?];
        while self.eat(",") && self.at_binder() {
            binders.push(self.binder()?);
        }
        if binders.len() > limits::RANK {
            return Err(Error::new(name.span(), limits::too_many_axes()));
        }
        self.expect(";", &format!("before the body, as in `{name}(i in 0..n; a[i])`"))?;
        Ok(ExprKind::Indexed { name: name.clone(), binders, body: self.whole()? })
    }

    fn binder(&mut self) -> Parsed<Binder> {
        let name = if self.at_word("_") { self.name("`_`")? } else { self.variable("the name of an index")? };
        self.eat_word("in");
        let first = self.position;
        if self.group(0, Delimiter::Parenthesis).is_some()
            && self.ident(2).is_some_and(|method| method == "step_by")
        {
            return Err(Error::new(
                self.span(),
                "an index has no step; scale it, as in `sum(i in 0..n / 2; v[2 * i])`, or slice, as in `v[..;2]`",
            ));
        }
        match self.passed_range().map_or_else(|| self.range(), |range| Ok(Subscript::Range(range)))? {
            Subscript::Range(Range { start: Some(start), end: Some(end), is_inclusive, .. }) => {
                Ok(Binder { name, start, end, is_inclusive })
            }
            _ => Err(Error::new(
                self.site_since(first),
                "an index runs over a range with both ends, as in `i in 0..n`",
            )),
        }
    }
}
