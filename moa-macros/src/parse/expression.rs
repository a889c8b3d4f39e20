//! Operators, from the loosest to the tightest.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::ast::{Expr, ExprKind, Omega};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::form::{Binary, Unary};
use crate::source::spelling;

/// The words whose left argument says what to do to the right one.
const SELECTING_WORDS: [&str; 7] = ["psi", "take", "drop", "rotate", "reshape", "resize", "transpose"];
/// The words that join two arrays.
const JOINING_WORDS: [&str; 4] = ["cat", "dot", "outer", "inner"];

/// The operators that are called, each with the forms that it takes.
pub const CALLED: [(&str, &[&str]); 20] = [
    ("shape", &["a"]),
    ("dim", &["a"]),
    ("count", &["a"]),
    ("iota", &["n"]),
    ("ravel", &["a"]),
    ("gamma", &["s, i"]),
    ("gamma_inv", &["s, k"]),
    ("rev", &["a"]),
    ("transpose", &["a"]),
    ("grade", &["v"]),
    ("sum", &["a"]),
    ("product", &["a"]),
    ("min", &["a"]),
    ("max", &["a"]),
    ("any", &["a"]),
    ("all", &["a"]),
    ("reduce", &["f, a", "f, init, a"]),
    ("map", &["f, a, …"]),
    ("call", &["f, s, a, …"]),
    ("store", &["a"]),
];

fn is_among(words: &[&str], word: &Ident) -> bool {
    words.contains(&word.to_string().as_str())
}

pub fn is_selecting_word(name: &str) -> bool {
    SELECTING_WORDS.contains(&name)
}

pub fn is_word(name: &str) -> bool {
    SELECTING_WORDS.contains(&name) || JOINING_WORDS.contains(&name)
}

impl Cursor {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|cursor| cursor.infix(0))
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
            && let Some(operand) = self.ident(0).filter(|_| CALLED.iter().any(|(called, _)| name == called))
        {
            error.message += &format!("; `{name}` is called, as in `{name}({operand})`");
        } else if self.ident(0).is_some_and(|word| word != "let" && word != "fn") {
            let words = [&SELECTING_WORDS[..], &JOINING_WORDS[..]].concat();
            error.message += &format!("; the infix words are {}", words.join(", "));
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
        let Some(word) = self.ident(0).filter(|word| is_word(&word.to_string())).cloned() else {
            return Ok(left);
        };
        self.position += 1;
        let functions = self.word_functions(&word)?;
        let omegas = self.omegas()?;
        let middle = self.position;
        let right = self.nested(Cursor::words)?;
        if let ExprKind::Word { word: next, left: shared, .. } = &*right.kind
            && is_among(&JOINING_WORDS, next)
            && *next != word
        {
            let (head, rest) = self.since(start).split_at(middle - start);
            let (shared, tail) = rest.split_at(shared.tokens().len());
            let [head, shared, tail] = [head, shared, tail].map(spelling);
            let message = format!(
                "`{next}` after `{word}` can be read two ways; write `({head} {shared}) {tail}` or `{head} ({shared} {tail})`"
            );
            return Err(Error::new(self.site_since(start), message));
        }
        self.finish(start, ExprKind::Word { word, functions, omegas, left, right })
    }

    /// The `(f)` of `outer`, or the `(f, g)` of `inner`.
    fn word_functions(&mut self, word: &Ident) -> Parsed<Vec<Expr>> {
        let (count, form) = match word.to_string().as_str() {
            "outer" => (1, "`outer` takes one function, as in `a outer(*) b`"),
            "inner" => (2, "`inner` takes two functions, as in `a inner(+, *) b`"),
            _ => return Ok(Vec::new()),
        };
        let functions = self.enter(Delimiter::Parenthesis).map(|mut list| list.arguments()).transpose()?;
        functions.filter(|functions| functions.len() == count).ok_or_else(|| Error::new(word.span(), form))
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
                ExprKind::Subscript(expr, index.or_foreign(Cursor::whole)?)
            } else if self.at(".") && !self.at("..") {
                self.position += 1;
                self.member(expr)?
            } else if self.eat("?") {
                ExprKind::Foreign(Error::new(self.site_since(start), "`?` does not apply to arrays"))
            } else if self.group(0, Delimiter::Parenthesis).is_some() || self.at_call_with_omega(&expr) {
                let omegas = self.omegas()?;
                let mut list = self.enter(Delimiter::Parenthesis).ok_or_else(|| self.expected("`(`"))?;
                let is_rust = !matches!(*expr.kind, ExprKind::Name(_));
                let arguments = if is_rust { list.rust_arguments()? } else { list.arguments()? };
                ExprKind::Call { callee: expr, omegas, arguments }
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
