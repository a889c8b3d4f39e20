//! What the text of a literal says.

use crate::source::Fragment;

const SUFFIXES: [&str; 14] =
    ["f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// A literal's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Literal {
    Truth(bool),
    Integer(i128),
    Float(f64),
}

impl Literal {
    pub fn of(literal: &Fragment) -> Option<Literal> {
        match syn::parse2(literal.tokens().iter().cloned().collect()).ok()? {
            syn::Lit::Bool(truth) => Some(Literal::Truth(truth.value)),
            syn::Lit::Int(number) if !number.suffix().starts_with('f') => {
                number.base10_parse().ok().map(Literal::Integer)
            }
            syn::Lit::Int(number) => number.base10_parse().ok().map(Literal::Float),
            syn::Lit::Float(number) => number.base10_parse().ok().map(Literal::Float),
            _ => None,
        }
    }
}

/// Its suffix, or else whether it is a float. A plain integer says nothing of its type.
pub fn type_of(literal: &Fragment) -> Option<&'static str> {
    let text = literal.to_string();
    let suffix = SUFFIXES.into_iter().find(|suffix| text.ends_with(suffix));
    suffix.or(matches!(Literal::of(literal), Some(Literal::Float(_))).then_some("float"))
}
