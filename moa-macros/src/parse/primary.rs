//! The operands of operators: names, paths, literals, brackets, `if`, and argument lists.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::ast::{Expr, ExprKind};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::form::{Binary, Unary};
use crate::source::is_keyword;

impl Cursor {
    /// A name that a variable may have.
    pub(super) fn variable(&mut self, what: &str) -> Parsed<Ident> {
        if self.ident(0).is_some_and(is_keyword) { Err(self.expected(what)) } else { self.name(what) }
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let kind = match self.peek(0).cloned() {
            Some(TokenTree::Literal(_)) => self.step(ExprKind::Literal),
            Some(TokenTree::Ident(name)) if name == "true" || name == "false" => self.step(ExprKind::Literal),
            Some(TokenTree::Ident(name)) if name == "if" => self.conditional()?,
            Some(TokenTree::Ident(name)) if is_keyword(&name) => {
                let mut error = self.expected("an expression");
                error.message += "; other Rust goes in braces, as a scalar";
                return Err(error);
            }
            Some(TokenTree::Ident(_)) if self.has_symbol(1, "::") || self.at_macro_call(1) => {
                self.long_path()?
            }
            Some(TokenTree::Ident(name)) => self.step(ExprKind::Name(name)),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => self.step(ExprKind::Braces),
                Delimiter::None if self.has_symbol(1, "::") => self.long_path()?,
                Delimiter::None => {
                    let mut inside = self.inside(&group);
                    let inner = inside.whole_argument().or_else(|error| inside.foreign(error))?;
                    self.step(ExprKind::Parenthesised(inner))
                }
                Delimiter::Parenthesis if self.tuple_at == Some(start) => {
                    let kind = self.inside(&group).tuple_or_one()?;
                    self.step(kind)
                }
                Delimiter::Parenthesis => {
                    let inner = self.inside(&group).whole_argument()?;
                    self.step(ExprKind::Parenthesised(inner))
                }
                Delimiter::Bracket => {
                    let message = "a vector is written in angle brackets, as in `<1 2 3>`";
                    self.step(ExprKind::Foreign(Error::new(group.span(), message)))
                }
            },
            _ if self.at("::") || self.at_qualified_path() => self.long_path()?,
            _ if self.at("<") => self.vector()?,
            _ => return Err(self.expected("an expression")),
        };
        self.finish(start, kind)
    }

    fn tuple_or_one(&mut self) -> Parsed<ExprKind> {
        if self.at("|") || self.at_word("move") {
            return self.whole_argument().map(ExprKind::Parenthesised);
        }
        let first = self.expression_or_tuple()?;
        if self.at_end() {
            return Ok(ExprKind::Parenthesised(first));
        }
        if !self.eat(",") {
            return Err(self.expected_operator("the closing bracket"));
        }
        Ok(ExprKind::Tuple([first].into_iter().chain(self.arguments(true)?).collect()))
    }

    fn step(&mut self, kind: ExprKind) -> ExprKind {
        self.position += 1;
        kind
    }

    fn at_macro_call(&self, ahead: usize) -> bool {
        self.has_symbol(ahead, "!") && matches!(self.peek(ahead + 1), Some(TokenTree::Group(_)))
    }

    /// Whether `<T as Trait>::` comes next.
    fn at_qualified_path(&self) -> bool {
        self.at("<") && self.angled_length().is_some_and(|length| self.has_symbol(length, "::"))
    }

    fn long_path(&mut self) -> Parsed<ExprKind> {
        self.path("a name")?;
        self.position += if self.at_macro_call(0) { 2 } else { 0 };
        Ok(ExprKind::Path)
    }

    pub(super) fn path(&mut self, what: &str) -> Parsed<()> {
        self.eat("::");
        loop {
            if self.at("<") {
                self.skip_angled()?;
            } else if self.enter(Delimiter::None).is_none() {
                self.name(what)?;
            }
            if !self.eat("::") {
                return Ok(());
            }
        }
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        self.position += 1;
        let condition = self.expression()?;
        let yes = self.branch()?;
        if !self.eat_word("else") {
            return Err(self.expected("`else`, since an `if` must give a value for every element"));
        }
        let no = if self.at_word("if") { self.nested(Cursor::primary)? } else { self.branch()? };
        Ok(ExprKind::If(condition, yes, no))
    }

    fn branch(&mut self) -> Parsed<Expr> {
        self.enter(Delimiter::Brace).ok_or_else(|| self.expected("a branch in braces"))?.whole()
    }

    /// Keeps the whole group as Rust, which may hold no array.
    pub(super) fn foreign(&mut self, error: Error) -> Parsed<Expr> {
        self.skip_to_end();
        if self.position == 0 { Err(error) } else { self.finish(0, ExprKind::Foreign(error)) }
    }

    /// The arguments of a method or a Rust function.
    pub(super) fn rust_arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.arguments(false).or_else(|error| Ok(vec![self.foreign(error)?]))
    }

    pub(super) fn arguments(&mut self, admits_tuples: bool) -> Parsed<Vec<Expr>> {
        let mut arguments = Vec::new();
        while !self.at_end() {
            self.tuple_at = admits_tuples.then_some(self.position);
            arguments.push(self.argument()?);
            if self.at("=") {
                let message = "arguments have no names, and `@` chooses the axis: `sum(a)` takes the first, and `sum@<1>(a)` the last";
                return Err(Error::new(self.span(), message));
            }
            if !self.at_end() && !self.eat(",") {
                return Err(self.expected_operator("`,`"));
            }
        }
        Ok(arguments)
    }

    fn whole_argument(&mut self) -> Parsed<Expr> {
        if !(self.at("|") || self.at_word("move")) {
            return self.whole();
        }
        let closure = self.closure()?;
        if self.at_end() { Ok(closure) } else { Err(self.expected("the closing bracket")) }
    }

    fn argument(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let stands_alone =
            |symbol: &&str| self.peek(symbol.len()).is_none() || self.has_symbol(symbol.len(), ",");
        let binary = self.symbol();
        let unary = [Unary::Negate, Unary::Not].into_iter().find(|symbol| self.at(symbol.spelling()));
        if let Some(symbol) = binary.map(Binary::spelling).or(unary.map(Unary::spelling)).filter(stands_alone)
        {
            self.eat(symbol);
            return self.finish(start, ExprKind::Symbol(unary.filter(|_| symbol.len() == 1), binary));
        }
        if self.at("|") || self.at_word("move") { self.closure() } else { self.expression() }
    }

    /// A closure is plain Rust, and runs to the next comma of the list.
    fn closure(&mut self) -> Parsed<Expr> {
        let start = self.position;
        self.eat_word("move");
        self.expect("|", "to start a closure")?;
        while !self.at_end() && !self.at("|") {
            self.position += 1;
        }
        self.expect("|", "after the closure's parameters")?;
        if self.at_end() || self.at(",") {
            return Err(self.expected("the closure's body"));
        }
        self.skip_argument(start);
        self.finish(start, ExprKind::Closure)
    }
}
