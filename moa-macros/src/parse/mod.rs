//! Tokens to a syntax tree: the options, declarations and statements of an invocation.

pub mod ast;
mod cursor;
mod declaration;
mod definition;
mod expression;
mod indices;
mod primary;
mod vector;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use self::ast::{Invocation, Statement};
use self::cursor::{Cursor, Parsed};
pub use self::definition::{Item, items};
use crate::error::Error;
use crate::form::Binary;
use crate::limits;

/// The tokens have passed [`check_size`].
pub fn parse(tokens: TokenStream) -> Result<Invocation, Vec<Error>> {
    let mut cursor = Cursor::new(tokens);
    let mut invocation = Invocation {
        options: Default::default(),
        parallel: None,
        imports: Vec::new(),
        declarations: Vec::new(),
        statements: Vec::new(),
    };
    let mut errors = Vec::new();
    while !cursor.at_end() {
        if let Err(error) = cursor.item(&mut invocation) {
            errors.push(error);
            while !cursor.at_end() && !cursor.eat(";") {
                cursor.position += 1;
            }
        }
    }
    if errors.is_empty() {
        errors.extend(check_order(&invocation.statements));
    }
    if errors.is_empty() { Ok(invocation) } else { Err(errors) }
}

/// Runs before anything recurses over the tokens.
pub fn check_size(tokens: TokenStream) -> Parsed<()> {
    let mut open = vec![tokens.into_iter()];
    let mut count = 0;
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > limits::NESTING => {
                return Err(Error::new(group.span_open(), limits::too_deep()));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) if count >= limits::TOKENS => {
                let message =
                    format!("one invocation takes at most {} tokens; split this one", limits::TOKENS);
                return Err(Error::new(token.span(), message));
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
        count += 1;
    }
    Ok(())
}

fn check_order(statements: &[Statement]) -> Vec<Error> {
    let ending = "`moa!` must end in an expression or an assignment, as in `moa!(v: <n>; sum(v))`";
    let Some((last, earlier)) = statements.split_last() else {
        return vec![Error::new(Span::call_site(), ending)];
    };
    let unused = |statement: &Statement| match statement {
        Statement::Value(expr) => Some(Error::new(
            expr.site(),
            "this value is never used: name it with `let`, assign it, or make it the last statement",
        )),
        _ => None,
    };
    let unfinished = match last {
        Statement::Let(name, _) => Some(Error::new(name.span(), ending)),
        Statement::Fn(definition) => Some(Error::new(definition.name.span(), ending)),
        _ => None,
    };
    earlier.iter().filter_map(unused).chain(unfinished).collect()
}

impl Cursor {
    fn item(&mut self, invocation: &mut Invocation) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if self.at("#") {
            return self.option(invocation);
        }
        if self.at_word("use") {
            if !invocation.declarations.is_empty() || !invocation.statements.is_empty() {
                return Err(Error::new(
                    self.span(),
                    "a `use` comes before the declarations; move this one up",
                ));
            }
            invocation.imports.push(self.import()?);
            // Rustfmt takes `use f; f(x)` for a list, and puts in commas.
            self.eat(",");
            return Ok(());
        }
        if self.at_declaration(0) {
            if !invocation.statements.is_empty() {
                return Err(Error::new(
                    self.span(),
                    "declarations come before all statements; move this one up",
                ));
            }
            invocation.declarations.extend(self.declarations()?);
            return if self.at_end() { Ok(()) } else { self.expect(";", "after the declarations") };
        }
        if self.at_word("fn") {
            invocation.statements.push(Statement::Fn(self.definition()?));
            return Ok(());
        }
        invocation.statements.push(self.statement()?);
        if !invocation.imports.is_empty() && self.peek(1).is_none() {
            self.eat(",");
        }
        if self.at_end() || self.eat(";") { Ok(()) } else { Err(self.expected_operator("`;`")) }
    }

    fn option(&mut self, invocation: &mut Invocation) -> Parsed<()> {
        const OPTIONS: &str =
            "the options are `#![parallel]`, `#![inline]`, `#![allow(recompute)]` and `#![allow(scatter)]`";
        let start = self.position;
        self.position += 1;
        let is_inner = self.eat("!");
        let Some(group) = self.group(0, Delimiter::Bracket) else {
            return Err(Error::new(self.site_since(start), format!("expected an option; {OPTIONS}")));
        };
        self.position += 1;
        let site = self.site_since(start);
        if !invocation.declarations.is_empty() || !invocation.statements.is_empty() {
            return Err(Error::new(site, "options come first, before the declarations"));
        }
        let options = &mut invocation.options;
        match group.stream().to_string().replace(" (", "(").replace("( ", "(").replace(" )", ")").as_str() {
            "parallel" if is_inner => (options.parallel, invocation.parallel) = (true, Some(site)),
            "inline" if is_inner => options.inline = true,
            "allow(recompute)" if is_inner => options.allow_recompute = true,
            "allow(scatter)" if is_inner => options.allow_scatter = true,
            _ => return Err(Error::new(site, format!("unknown option; {OPTIONS}"))),
        }
        Ok(())
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.at_word("let") {
            return self.binding().map(|(name, expr)| Statement::Let(name, expr));
        }
        let target = self.expression_or_tuple()?;
        let start = self.position;
        let operators = [Binary::Add, Binary::Subtract, Binary::Multiply, Binary::Divide];
        let operator = operators.into_iter().find(|operator| self.eat(&format!("{operator}=")));
        if operator.is_none() && !self.eat("=") {
            return Ok(Statement::Value(target));
        }
        let site = self.site_since(start);
        let omegas = if operator.is_some() { self.omegas()? } else { Vec::new() };
        Ok(Statement::Assign { target, operator, omegas, site, value: self.expression()? })
    }
}
