//! A position in the tokens of one group.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::ast::{Expr, ExprKind};
use crate::error::Error;
use crate::limits;
use crate::source::{Fragment, Site, Tokens, site_of};

pub type Parsed<T> = Result<T, Error>;

#[derive(Clone)]
pub struct Cursor {
    tokens: Rc<[TokenTree]>,
    pub position: usize,
    /// Where an error about a missing token points, if the group is empty.
    outside: Span,
    depth: usize,
    /// Where parentheses may hold a tuple. Anywhere else one is left to Rust.
    pub tuple_at: Option<usize>,
}

/// A fragment from a `macro_rules!` that is one name or literal counts as that token.
fn unwrapped(token: TokenTree) -> TokenTree {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let [only] = &group.stream().into_iter().collect::<Vec<_>>()[..]
    {
        return unwrapped(only.clone());
    }
    token
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Cursor {
        let tokens = stream.into_iter().map(unwrapped).collect();
        Cursor { tokens, position: 0, outside: Span::call_site(), depth: 0, tuple_at: None }
    }

    pub fn inside(&self, group: &Group) -> Cursor {
        Cursor { outside: group.span(), depth: self.depth, ..Cursor::new(group.stream()) }
    }

    /// Parses one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Cursor) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            return Err(Error::new(self.span(), limits::too_deep()));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position + ahead)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.tokens.len()
    }

    /// The next token's span, or the last one's at the end.
    pub fn span(&self) -> Span {
        self.peek(0).or(self.tokens.last()).map_or(self.outside, TokenTree::span)
    }

    /// Whether these marks come next, with nothing between them.
    pub fn at(&self, symbol: &str) -> bool {
        self.has_symbol(0, symbol)
    }

    pub fn has_symbol(&self, ahead: usize, symbol: &str) -> bool {
        Tokens(&self.tokens).has(self.position + ahead, symbol)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, symbol: &str, purpose: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}` {purpose}"))) }
    }

    pub fn ident(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead) {
            Some(TokenTree::Ident(ident)) => Some(ident),
            _ => None,
        }
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.ident(0).is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn name(&mut self, what: &str) -> Parsed<Ident> {
        let name = self.ident(0).cloned().ok_or_else(|| self.expected(what))?;
        self.position += 1;
        Ok(name)
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<Group> {
        match self.peek(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group.clone()),
            _ => None,
        }
    }

    /// Steps over a group, and gives a cursor for its contents.
    pub fn enter(&mut self, delimiter: Delimiter) -> Option<Cursor> {
        let group = self.group(0, delimiter)?;
        self.position += 1;
        Some(self.inside(&group))
    }

    /// How many tokens the `<…>` that comes next has, if it is closed.
    pub fn angled_length(&self) -> Option<usize> {
        Tokens(&self.tokens).after_angled(self.position).map(|end| end - self.position)
    }

    /// Moves to the end of the argument, in plain Rust, that began at `start`.
    pub fn skip_argument(&mut self, start: usize) {
        let length = Tokens(&self.tokens[start..]).arguments().first().map_or(0, |first| first.end);
        self.position = self.position.max(start + length);
    }

    pub fn skip_angled(&mut self) -> Parsed<()> {
        self.position +=
            self.angled_length().ok_or_else(|| Error::new(self.span(), "this `<` has no `>`"))?;
        Ok(())
    }

    pub fn skip_to_end(&mut self) {
        self.position = self.tokens.len();
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.peek(0) {
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "found `(`".to_owned(),
                Delimiter::Brace => "found `{`".to_owned(),
                Delimiter::Bracket => "found `[`".to_owned(),
                Delimiter::None => format!("found `{group}`"),
            },
            Some(token) => format!("found `{token}`"),
            None => "but nothing follows".to_owned(),
        };
        Error::new(self.span(), format!("expected {what}, {found}"))
    }

    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.position]
    }

    pub fn site_since(&self, start: usize) -> Site {
        site_of(self.since(start))
    }

    pub fn fragment_since(&self, start: usize) -> Fragment {
        Fragment::new(self.since(start).iter().cloned())
    }

    /// The expression that began at `start` and ends here.
    pub fn finish(&self, start: usize, kind: ExprKind) -> Parsed<Expr> {
        let height = 1 + kind.children().iter().map(|child| child.height).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(Error::new(self.tokens[self.position - 1].span(), limits::too_deep()));
        }
        Ok(Expr { kind: Box::new(kind), tokens: (self.tokens.clone(), start..self.position), height })
    }
}
