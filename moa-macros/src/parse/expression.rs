//! Operators, from the loosest to the tightest.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Expr, ExprKind, Omega};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::form::{Binary, Unary};
use crate::reduce::Operator;
use crate::source::spelling;

impl Cursor {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|cursor| cursor.infix(0))
    }

    pub(super) fn expression_or_tuple(&mut self) -> Parsed<Expr> {
        self.tuple_at = Some(self.position);
        self.expression()
    }

    /// An expression that takes up the whole group.
    pub(super) fn whole(&mut self) -> Parsed<Expr> {
        let expr = self.expression()?;
        if self.at_end() { Ok(expr) } else { Err(self.expected_operator("the closing bracket")) }
    }

    pub(super) fn expected_operator(&self, otherwise: &str) -> Error {
        let mut error = self.expected(&format!("an operator or {otherwise}"));
        if self.at("@") {
            error.message += "; `@` follows an operator, and the matrix product is `a dot b`, which binds tighter than `*`";
        } else if let [.., TokenTree::Ident(name)] = self.since(0)
            && let Some(operand) = self.ident(0).filter(|_| Operator::called(name).is_some())
        {
            error.message += &format!("; `{name}` is called, as in `{name}({operand})`");
        } else if self.ident(0).is_some_and(|word| word != "let" && word != "fn") {
            let words = Vec::from_iter(Operator::words());
            error.message += &format!("; the infix words are {}", words.join(", "));
        } else if self.at(",") && otherwise == "the closing bracket" {
            error.message +=
                "; a tuple may be the last statement, a `let`, or the `init` of `scan` or `reduce`";
        } else if ["%=", "^=", "&=", "|=", "<<=", ">>="].iter().any(|symbol| self.at(symbol)) {
            error.message = "the assignments are `=`, `+=`, `-=`, `*=` and `/=`".to_owned();
        }
        error
    }

    /// The binary operator that comes next, unless it is the start of an assignment such as `+=`.
    pub(super) fn symbol(&self) -> Option<Binary> {
        let symbol = Binary::ALL.into_iter().find(|symbol| self.at(symbol.spelling()))?;
        (!self.at(&format!("{symbol}="))).then_some(symbol)
    }

    fn infix(&mut self, looser_than_all: u8) -> Parsed<Expr> {
        let start = self.position;
        let mut left = self.words()?;
        let mut compared = false;
        while let Some(symbol) = self.symbol().filter(|symbol| symbol.precedence() > looser_than_all) {
            let at = self.position;
            self.eat(symbol.spelling());
            let site = self.site_since(at);
            if symbol.is_comparison() && std::mem::replace(&mut compared, true) {
                return Err(Error::new(site, "comparisons cannot be chained; join them with `&&`"));
            }
            let omegas = self.omegas()?;
            let right = self.nested(|cursor| cursor.infix(symbol.precedence()))?;
            left = self.finish(start, ExprKind::Infix { symbol, site, omegas, left, right })?;
        }
        Ok(left)
    }

    fn words(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let left = self.cast()?;
        let Some(operator) = self.ident(0).and_then(Operator::word) else { return Ok(left) };
        let parameters = self.parameters_of(operator)?;
        let omegas = self.omegas()?;
        let middle = self.position;
        let right = self.nested(Cursor::words)?;
        if let ExprKind::Word { operator: next, left: shared, .. } = &*right.kind
            && next.joins()
            && next.name != operator.name
        {
            let (word, next) = (operator.name, next.name);
            let (head, rest) = self.since(start).split_at(middle - start);
            let (shared, tail) = rest.split_at(shared.tokens().len());
            let [head, shared, tail] = [head, shared, tail].map(spelling);
            let message = format!(
                "`{next}` after `{word}` can be read two ways; write `({head} {shared}) {tail}` or `{head} ({shared} {tail})`"
            );
            return Err(Error::new(self.site_since(start), message));
        }
        self.finish(start, ExprKind::Word { operator, parameters, omegas, left, right })
    }

    /// Steps over a word, and what it takes in parentheses: the `(f)` of `outer`, or the `(x)` of `pad`.
    fn parameters_of(&mut self, operator: &Operator) -> Parsed<Vec<Expr>> {
        let word = self.name("a word")?;
        let Some((count, form)) = operator.parameters.form() else { return Ok(Vec::new()) };
        let list = self.enter(Delimiter::Parenthesis).map(|mut list| list.arguments(false)).transpose()?;
        list.filter(|list| list.len() == count)
            .ok_or_else(|| Error::new(word.span(), format!("`{word}` takes {form}")))
    }

    pub(super) fn omegas(&mut self) -> Parsed<Vec<Omega>> {
        let mut omegas = Vec::new();
        while self.at("@") {
            let start = self.position;
            self.position += 1;
            self.expect(
                "<",
                "and the cells' ranks after `@`, as in `sum@<1>(a)` (the matrix product is `a dot b`, which binds tighter than `*`)",
            )?;
            let mut ranks = Vec::new();
            while !self.eat(">") {
                let rank = match self.peek(0) {
                    Some(TokenTree::Literal(literal)) => literal.to_string().parse().ok(),
                    _ => None,
                };
                ranks.push(rank.ok_or_else(|| self.expected("`>` or a rank, written as a plain number"))?);
                self.position += 1;
                self.eat(",");
            }
            omegas.push(Omega { ranks, site: self.site_since(start) });
            if omegas.len() > crate::limits::RANK {
                return Err(Error::new(
                    self.site_since(start),
                    "this operator has more `@`s than an array has axes",
                ));
            }
        }
        Ok(omegas)
    }

    fn cast(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let mut operand = self.prefix()?;
        while self.eat_word("as") {
            let at = self.position;
            if self.enter(Delimiter::None).is_none() {
                self.path("a type after `as`")?;
            }
            operand = self.finish(start, ExprKind::Cast(operand, self.fragment_since(at)))?;
        }
        Ok(operand)
    }

    fn prefix(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let symbols = [Unary::Negate, Unary::Not, Unary::Dereference, Unary::Borrow];
        let Some(symbol) = symbols.into_iter().find(|symbol| self.eat(symbol.spelling())) else {
            return self.postfix();
        };
        let site = self.site_since(start);
        let omegas = self.omegas()?;
        let operand = self.nested(Cursor::prefix)?;
        self.finish(start, ExprKind::Prefix { symbol, site, omegas, operand })
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let mut expr = self.primary()?;
        loop {
            let kind = if let Some(mut index) = self.enter(Delimiter::Bracket) {
                index.subscripted(expr)?
            } else if self.at(".") && !self.at("..") {
                self.position += 1;
                self.member(expr)?
            } else if self.eat("?") {
                ExprKind::Foreign(Error::new(self.site_since(start), "`?` does not apply to arrays"))
            } else if self.group(0, Delimiter::Parenthesis).is_some() || self.at_call_with_omega(&expr) {
                let omegas = self.omegas()?;
                let mut list = self.enter(Delimiter::Parenthesis).ok_or_else(|| self.expected("`(`"))?;
                match &*expr.kind {
                    ExprKind::Name(name) if list.at_binder() => list.indexed(name, &omegas)?,
                    ExprKind::Name(name) => {
                        let has_state = Operator::called(name).is_some_and(Operator::takes_state);
                        ExprKind::Call { arguments: list.arguments(has_state)?, callee: expr, omegas }
                    }
                    _ => ExprKind::Call { arguments: list.rust_arguments()?, callee: expr, omegas },
                }
            } else {
                return Ok(expr);
            };
            expr = self.finish(start, kind)?;
        }
    }

    fn at_call_with_omega(&self, callee: &Expr) -> bool {
        self.at("@") && matches!(*callee.kind, ExprKind::Name(_) | ExprKind::Path)
    }

    fn member(&mut self, receiver: Expr) -> Parsed<ExprKind> {
        let start = self.position;
        if !matches!(self.peek(0), Some(TokenTree::Ident(_) | TokenTree::Literal(_))) {
            return Err(self.expected("a field or a method after `.`"));
        }
        self.position += 1;
        if self.eat("::") {
            self.skip_angled()?;
        }
        let member = self.fragment_since(start);
        let omegas = self.omegas()?;
        match self.enter(Delimiter::Parenthesis) {
            Some(mut list) => {
                Ok(ExprKind::Method { receiver, method: member, omegas, arguments: list.rust_arguments()? })
            }
            None if omegas.is_empty() => Ok(ExprKind::Field(receiver, member)),
            None => Err(self.expected("`(`")),
        }
    }
}
