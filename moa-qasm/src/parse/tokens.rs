//! Cuts the text into tokens, one at a time. What is not a token is an error only where the parser meets it.

use std::fmt;

use crate::error::{Position, Result, refuse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// With its quotes.
    Quoted,
    /// Such as `$3`.
    Physical,
    /// An operator, a bracket, or any other character.
    Symbol,
    /// A comment or a string that is not closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Position,
}

impl<'a> Token<'a> {
    /// What is between the quotes.
    pub fn unquoted(self) -> &'a str {
        &self.text[1..self.text.len() - 1]
    }

    /// Its value, if it is an integer of at most 128 bits.
    pub fn integer(self) -> Option<u128> {
        let (radix, digits) = radix(self.text).map_or((10, self.text), |radix| (radix, &self.text[2..]));
        let mut digits = digits.chars().filter(|&digit| digit != '_').peekable();
        digits.peek().filter(|_| self.kind == Kind::Number)?;
        digits.try_fold(0_u128, |high, digit| {
            high.checked_mul(radix.into())?.checked_add(digit.to_digit(radix)?.into())
        })
    }
}

/// As an error names it.
impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 40;
        match (self.kind, self.text.chars().next()) {
            (Kind::End, _) => write!(formatter, "the end of the file"),
            (Kind::Unclosed, Some('/')) => write!(formatter, "a comment that is not closed"),
            (Kind::Unclosed, _) => write!(formatter, "a string that is not closed"),
            (Kind::Symbol, Some(odd)) if !odd.is_ascii_graphic() => {
                write!(formatter, "the character {odd:?} (U+{:04X})", u32::from(odd))
            }
            _ if self.text.chars().nth(LONGEST).is_some() => write!(formatter, "`{:.LONGEST$}…`", self.text),
            _ => write!(formatter, "`{}`", self.text),
        }
    }
}

/// The next token, and the text after it.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub next: Token<'a>,
    rest: &'a str,
    at: Position,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let (at, rest) = (Position::START, text.trim_start_matches(BYTE_ORDER_MARK));
        let mut tokens = Tokens { next: Token { kind: Kind::End, text: "", at }, rest, at };
        tokens.take();
        tokens
    }

    /// The bytes from the start of the token that was next then, to the end of the one that is next now.
    pub fn bytes_since(&self, earlier: &Self) -> usize {
        earlier.next.text.len() + earlier.rest.len() - self.rest.len()
    }

    pub fn take(&mut self) -> Token<'a> {
        while let Some(length) = blank(self.rest) {
            self.pass(length);
        }
        let (at, (kind, length)) = (self.at, token(self.rest));
        let text = self.pass(length);
        std::mem::replace(&mut self.next, Token { kind, text, at })
    }

    /// Takes the next token if it is this word or symbol.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.next.text == text;
        if is_next {
            self.take();
        }
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(format_args!("`{text}`")) }
    }

    pub fn name(&mut self) -> Result<Token<'a>> {
        if self.next.kind == Kind::Name { Ok(self.take()) } else { self.expected("a name") }
    }

    pub fn expected<T>(&self, what: impl fmt::Display) -> Result<T> {
        refuse!(self.next.at, Syntax, "expected {what}, but found {}", self.next)
    }

    fn pass(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        for (offset, character) in passed.char_indices() {
            self.at = match is_line_end(character) && !self.rest[offset..].starts_with("\r\n") {
                true => Position { line: self.at.line + 1, column: 1 },
                false => Position { column: self.at.column + 1, ..self.at },
            };
        }
        self.rest = rest;
        passed
    }
}

const BYTE_ORDER_MARK: char = '\u{feff}';

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The length of the start of a text whose characters all pass a test.
fn span(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

/// The length of the space or the comment that a text starts with.
fn blank(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(span(text, |character| !is_line_end(character))),
        [b'/', b'*', ..] => text[2..].find("*/").map(|inside| inside + 4),
        // The mark that DOS puts at the end of a file.
        [0x1a] => Some(1),
        _ => Some(span(text, |c| c.is_whitespace() || c == BYTE_ORDER_MARK)).filter(|&length| length > 0),
    }
}

/// The kind and the length of the token that a text starts with.
fn token(text: &str) -> (Kind, usize) {
    const PAIRS: [&str; 11] = ["->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "**", "++"];
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number(text)),
        [b'$', b'0'..=b'9', ..] => (Kind::Physical, 1 + span(&text[1..], |digit| digit.is_ascii_digit())),
        [b'/', b'*', ..] => (Kind::Unclosed, text.len()),
        [b'"' | b'\'', ..] => match 1 + span(&text[1..], |inside| inside != first && !is_line_end(inside)) {
            length if text[length..].starts_with(first) => (Kind::Quoted, length + 1),
            length => (Kind::Unclosed, length),
        },
        _ if first.is_alphabetic() || first == '_' => {
            (Kind::Name, span(text, |c| c.is_alphanumeric() || c == '_'))
        }
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => (Kind::Symbol, 2),
        _ => (Kind::Symbol, first.len_utf8()),
    }
}

fn radix(number: &str) -> Option<u32> {
    match number.as_bytes() {
        [b'0', b'b' | b'B', ..] => Some(2),
        [b'0', b'o', ..] => Some(8),
        [b'0', b'x' | b'X', ..] => Some(16),
        _ => None,
    }
}

/// The length of a number such as `7`, `0x1f`, `.5` or `1.e-07`.
fn number(text: &str) -> usize {
    let digits = |from: usize, radix: u32| from + span(&text[from..], |c| c.is_digit(radix) || c == '_');
    if let Some(radix) = radix(text) {
        return digits(2, radix);
    }
    let whole = digits(0, 10);
    let mantissa = if text[whole..].starts_with('.') { digits(whole + 1, 10) } else { whole };
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            digits(mantissa + 2, 10)
        }
        _ => mantissa,
    }
}
