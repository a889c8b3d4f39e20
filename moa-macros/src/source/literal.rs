//! What the text of a literal says.

use super::Fragment;

const INTEGER_TYPES: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
const FLOAT_TYPES: [&str; 2] = ["f32", "f64"];

/// A literal's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Truth(bool),
    Integer(i128),
    Float(f64),
}

impl Literal {
    pub fn of(literal: &Fragment) -> Option<Literal> {
        Self::read(&literal.to_string()).map(|(value, _)| value)
    }

    /// Its suffix, or else whether it is a float. A plain integer says nothing of its type.
    pub fn type_of(literal: &Fragment) -> Option<&'static str> {
        let (value, suffix) = Self::read(&literal.to_string())?;
        suffix.or(matches!(value, Literal::Float(_)).then_some("float"))
    }

    fn read(text: &str) -> Option<(Literal, Option<&'static str>)> {
        if let Ok(truth) = text.parse() {
            return Some((Literal::Truth(truth), None));
        }
        let text = text.replace('_', "");
        let prefixed = |(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
        let (digits, radix) =
            [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(prefixed).unwrap_or((&text, 10));
        let floats = if radix == 10 { &FLOAT_TYPES[..] } else { &[] };
        let suffix = INTEGER_TYPES.iter().chain(floats).copied().find(|suffix| digits.ends_with(suffix));
        let digits = &digits[..digits.len() - suffix.map_or(0, str::len)];
        let is_float =
            radix == 10 && (digits.contains(['.', 'e', 'E']) || suffix.is_some_and(|x| floats.contains(&x)));
        let value = if is_float {
            Literal::Float(digits.parse().ok()?)
        } else {
            Literal::Integer(i128::from_str_radix(digits, radix).ok()?)
        };
        Some((value, suffix))
    }
}

#[cfg(test)]
mod tests {
    use super::Literal::{self, Float, Integer, Truth};

    #[test]
    fn every_spelling_of_a_number_is_read() {
        for (text, value, suffix) in [
            ("true", Truth(true), None),
            ("1_000", Integer(1000), None),
            ("12_usize", Integer(12), Some("usize")),
            ("0x1f32", Integer(0x1f32), None),
            ("0xFFu8", Integer(255), Some("u8")),
            ("0o17", Integer(15), None),
            ("0b1_01i128", Integer(5), Some("i128")),
            ("2f32", Float(2.0), Some("f32")),
            ("1.", Float(1.0), None),
            ("2.5e-1_f64", Float(0.25), Some("f64")),
        ] {
            assert_eq!(Literal::read(text), Some((value, suffix)), "{text}");
        }
        for text in ["'e'", "\"1.5\"", "b'1'", "1px"] {
            assert_eq!(Literal::read(text), None, "{text}");
        }
    }
}
