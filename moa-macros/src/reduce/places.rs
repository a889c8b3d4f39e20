//! The caller's variables and fields. Each is read once, until some Rust may have changed it, so that two indices
//! that name it can be compared.

use proc_macro2::{Delimiter, TokenTree};

use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Map, Poly, ScalarId, Term, TermKind, subterms};
use crate::source::{Fragment, Site, Usage};

/// Whether the Rust is a variable, a path or a field, which can be read again and again.
pub fn is_place(tokens: &[TokenTree]) -> bool {
    tokens.iter().enumerate().all(|(at, token)| match token {
        TokenTree::Ident(word) => word != "await" && !matches!(tokens.get(at + 1), Some(TokenTree::Ident(_))),
        TokenTree::Punct(mark) => matches!(mark.as_char(), '.' | ':'),
        TokenTree::Literal(_) => at > 0,
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::None && is_place(&group.stream().into_iter().collect::<Vec<_>>())
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Current(ScalarId),
    /// Rust has run since that could have changed it, but was not seen to.
    Doubted(ScalarId),
}

#[derive(Clone, Default)]
pub struct Places(Map<Fragment, Reading>);

impl Places {
    /// An earlier statement may have assigned to an array whose fields were read.
    pub fn forget_fields(&mut self) {
        self.0.retain(|place, _| place.tokens().len() == 1);
    }

    /// Takes in what an arm of a branch has done, which ended with the places `after`.
    pub fn follow(&mut self, after: &Places) {
        self.0.retain(|place, _| after.0.contains_key(place));
        for (place, reading) in &mut self.0 {
            if after.0[place] != *reading {
                reading.doubt();
            }
        }
    }
}

impl Reading {
    fn doubt(&mut self) {
        if let Reading::Current(scalar) = *self {
            *self = Reading::Doubted(scalar);
        }
    }
}

impl Reducer {
    pub(super) fn place(&mut self, rust: Fragment) -> Term {
        let earlier = self.known.places.0.get(&rust).copied();
        match earlier {
            Some(Reading::Current(scalar)) => return TermKind::Scalar(scalar).into(),
            Some(Reading::Doubted(scalar)) if self.is_claim => return TermKind::Scalar(scalar).into(),
            _ => {}
        }
        let scalar = self.evaluate(rust.clone());
        if let Some(Reading::Doubted(before)) = earlier {
            self.rereadings.insert(scalar, before);
        }
        self.known.places.0.insert(rust, Reading::Current(scalar));
        TermKind::Scalar(scalar).into()
    }

    /// The Rust runs now. A macro can name any variable that was in scope where it was defined.
    pub(super) fn note_effects(&mut self, rust: &Fragment) {
        let (mentions, calls_macro) = (rust.mentions(), rust.calls_macro());
        self.known.places.0.retain(|place, reading| {
            let root = place.root();
            let mut own = mentions.iter().filter(|mention| Some(mention.name.to_string()) == root).peekable();
            if calls_macro || own.peek().is_some() {
                reading.doubt();
            }
            own.all(|mention| mention.usage != Usage::Changes)
        });
    }

    /// The Rust inside the term has just run.
    pub(super) fn note_effects_of(&mut self, term: Term) {
        for part in subterms(&[term]) {
            if let Some(rust) = part.function().as_ref().and_then(|function| function.rust()) {
                self.note_effects(rust);
            }
        }
    }

    /// The integer of a doubted reading before `scalar`, if those must be taken to be one. That is checked.
    pub(super) fn earlier_integer(&mut self, scalar: ScalarId, integer: Poly, site: Site) -> Reduced<Poly> {
        let Some(&before) = self.rereadings.get(&scalar).filter(|_| self.joins_readings) else {
            return Ok(integer);
        };
        let earlier =
            self.integer(TermKind::Scalar(before).into(), super::index::Timing::Beforehand, site)?;
        let message = Message::new(format!("`{integer}` must not change while this formula runs, but was "));
        let message = message.value(earlier).text(" and is ").value(integer);
        self.require(Check::new(Test::Equal(earlier, integer), Fault::Mismatch, message, site), "")?;
        Ok(earlier)
    }
}
