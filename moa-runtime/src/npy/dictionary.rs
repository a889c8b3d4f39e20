//! Parsing a header's text, such as `{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }`.
//!
//! Only records nest, and they are refused at their first bracket. So the parser is one pass with no recursion.

use alloc::vec::Vec;
use core::fmt::Display;

use super::{NpyError, NpyErrorKind};

pub(super) struct Dictionary<'a> {
    /// The type's code, or `None` for records, in which case nothing more was parsed.
    pub descr: Option<&'a [u8]>,
    pub fortran_order: bool,
    pub shape: Vec<usize>,
}

pub(super) fn parse(text: &[u8]) -> Result<Dictionary<'_>, NpyError> {
    let mut cursor = Cursor { text, at: 0 };
    let (mut descr, mut fortran_order, mut shape) = (None, None, None);
    cursor.expect("{")?;
    while !cursor.eat("}") {
        let key = cursor.string()?;
        cursor.expect(":")?;
        match key {
            b"descr" if cursor.eat("[") => {
                return Ok(Dictionary { descr: None, fortran_order: false, shape: Vec::new() });
            }
            b"descr" if descr.is_none() => descr = Some(cursor.string()?),
            b"fortran_order" if fortran_order.is_none() => fortran_order = Some(cursor.boolean()?),
            b"shape" if shape.is_none() => shape = Some(cursor.shape()?),
            _ => return Err(damaged(format_args!("its key \"{}\" is unknown or repeated", excerpt(key)))),
        }
        cursor.comma_unless_before("}")?;
    }
    if !cursor.rest().is_empty() {
        return Err(cursor.unexpected("only spaces"));
    }
    let missing = |key| damaged(format_args!("it has no \"{key}\""));
    Ok(Dictionary {
        descr: Some(descr.ok_or_else(|| missing("descr"))?),
        fortran_order: fortran_order.ok_or_else(|| missing("fortran_order"))?,
        shape: shape.ok_or_else(|| missing("shape"))?,
    })
}

pub(super) fn damaged(reason: impl Display) -> NpyError {
    NpyError::new(NpyErrorKind::Format, format_args!("the .npy header is damaged: {reason}"))
}

/// The start of some bytes, fit to print.
pub(super) fn excerpt(bytes: &[u8]) -> impl Display {
    bytes[..bytes.len().min(24)].trim_ascii_end().escape_ascii()
}

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Passes over spaces, and gives what follows.
    fn rest(&mut self) -> &'a [u8] {
        let rest = self.text[self.at..].trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), NpyError> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(format_args!("`{token}`"))) }
    }

    fn comma_unless_before(&mut self, closing: &str) -> Result<(), NpyError> {
        let fine = self.eat(",") || self.rest().starts_with(closing.as_bytes());
        if fine { Ok(()) } else { Err(self.unexpected(format_args!("`,` or `{closing}`"))) }
    }

    fn unexpected(&mut self, expected: impl Display) -> NpyError {
        let found = excerpt(self.rest());
        damaged(format_args!("expected {expected} at byte {} of its text, but found \"{found}\"", self.at))
    }

    fn string(&mut self) -> Result<&'a [u8], NpyError> {
        if let [quote @ (b'\'' | b'"'), rest @ ..] = self.rest()
            && let Some(length) = rest.iter().position(|byte| byte == quote)
        {
            self.at += length + 2;
            return Ok(&rest[..length]);
        }
        Err(self.unexpected("a string"))
    }

    fn boolean(&mut self) -> Result<bool, NpyError> {
        let value = self.eat("True");
        if value || self.eat("False") { Ok(value) } else { Err(self.unexpected("`True` or `False`")) }
    }

    fn shape(&mut self) -> Result<Vec<usize>, NpyError> {
        let mut shape = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            shape.push(self.extent()?);
            // Python 2 marks its long integers.
            self.eat("L");
            self.comma_unless_before(")")?;
        }
        Ok(shape)
    }

    fn extent(&mut self) -> Result<usize, NpyError> {
        let rest = self.rest();
        let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
        if digits.is_empty() {
            return Err(self.unexpected("an extent"));
        }
        self.at += digits.len();
        let append = |number: usize, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
        digits.iter().try_fold(0, append).ok_or_else(|| {
            let message =
                format_args!("the file has an extent of {} digits, too large to count", digits.len());
            NpyError::new(NpyErrorKind::TooLarge, message)
        })
    }
}
