//! The caller's tokens, as the middle phases carry them: sealed, and comparable.

mod literal;
mod mentions;
mod tokens;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

pub use self::literal::Literal;
pub use self::mentions::{Mention, Usage};
pub use self::tokens::{Tokens, is_keyword};

/// Where something was written. All sites are equal, so that they never keep two forms apart.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub first: Span,
    pub last: Span,
}

impl Site {
    pub fn to(self, end: Site) -> Site {
        Site { first: self.first, last: end.last }
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Site { first: span, last: span }
    }
}

impl PartialEq for Site {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Site {}

impl Hash for Site {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A name with its hygiene: the `a` of a `macro_rules!` is not the `a` of its caller.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name(String);

impl Name {
    pub fn of(ident: &Ident) -> Name {
        // Stable Rust shows a span's hygiene only in its debug form, `#7 bytes(1..2)`. Without that
        // prefix, names compare by their text alone.
        let span = format!("{:?}", ident.span());
        let context = span.split(' ').next().filter(|word| word.starts_with('#')).unwrap_or("");
        Name(format!("{}{context}", ident.to_string().trim_start_matches("r#")))
    }
}

/// A piece of plain Rust. Two are equal if they are spelled alike and name the same things.
#[derive(Clone, Debug)]
pub struct Fragment(Rc<(Vec<TokenTree>, String)>);

impl Fragment {
    pub fn new(tokens: impl IntoIterator<Item = TokenTree>) -> Fragment {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut key = String::new();
        for token in flatten(tokens.iter().cloned()) {
            match token {
                TokenTree::Ident(ident) => key += &Name::of(&ident).0,
                TokenTree::Group(group) => {
                    key += &format!("{:?}{}", group.delimiter(), group.stream().into_iter().count());
                }
                other => key += &other.to_string(),
            }
            key.push(' ');
        }
        Fragment(Rc::new((tokens, key)))
    }

    pub fn word(word: &str) -> Fragment {
        Fragment::from(&Ident::new(word, Span::mixed_site()))
    }

    pub fn tokens(&self) -> &[TokenTree] {
        &self.0.0
    }

    pub fn site(&self) -> Site {
        site_of(self.tokens())
    }

    pub fn mentions(&self) -> Vec<Mention> {
        mentions::mentions(self.tokens())
    }

    /// The names that it mentions.
    pub fn variables(&self) -> Vec<Ident> {
        self.mentions().into_iter().map(|mention| mention.name).collect()
    }

    /// The spelling of the variable that a place begins with. Hygiene is left out, as one variable may have two.
    pub fn root(&self) -> Option<String> {
        let is_word = |token: &TokenTree| matches!(token, TokenTree::Ident(_));
        flatten(self.tokens().iter().cloned()).into_iter().find(is_word).map(|word| word.to_string())
    }

    pub fn calls_macro(&self) -> bool {
        Tokens(self.tokens()).anywhere(|tokens, at| tokens.is_macro_call(at))
    }
}

impl From<&Ident> for Fragment {
    fn from(ident: &Ident) -> Self {
        Fragment::new([ident.clone().into()])
    }
}

impl PartialEq for Fragment {
    fn eq(&self, other: &Self) -> bool {
        self.0.1 == other.0.1
    }
}

impl Eq for Fragment {}

impl Hash for Fragment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.1.hash(state);
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&spelling(self.tokens()))
    }
}

impl quote::ToTokens for Fragment {
    fn to_tokens(&self, stream: &mut TokenStream) {
        stream.extend(match self.tokens() {
            // Brackets round all of it become ours, as rustc would call them unnecessary.
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::None => {
                let mut ours = Group::new(group.delimiter(), group.stream());
                ours.set_span(Span::mixed_site().located_at(group.span()));
                TokenTree::from(ours).into()
            }
            tokens => Tokens(tokens).grouped(),
        });
    }
}

pub fn site_of(tokens: &[TokenTree]) -> Site {
    let span = |token: Option<&TokenTree>| token.map_or_else(Span::call_site, TokenTree::span);
    Site { first: span(tokens.first()), last: span(tokens.last()) }
}

/// The tokens as text on one line, for messages.
pub fn spelling(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate() {
        let is_joined = at == 0
            || matches!(&tokens[at - 1], TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint)
            || gap(tokens[at - 1].span(), token.span()) == Some(0);
        text += if is_joined { "" } else { " " };
        let TokenTree::Group(group) = token else {
            text += &token.to_string();
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::None => ("", ""),
        };
        text += &format!("{open}{}{close}", spelling(&Vec::from_iter(group.stream())));
    }
    text
}

/// The columns between two tokens, if they were typed next to each other on one line.
pub fn gap(before: Span, after: Span) -> Option<usize> {
    if !proc_macro::is_available() {
        return None;
    }
    let (before, after) = (before.unwrap(), after.unwrap());
    let has_width = before.start().column() != before.end().column();
    let gap = after.start().column().checked_sub(before.end().column())?;
    (has_width && before.end().line() == after.start().line() && gap < 4).then_some(gap)
}

/// Every token in reading order, each group followed by its contents.
pub fn flatten(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    for token in tokens {
        flat.push(token.clone());
        if let TokenTree::Group(group) = token {
            flat.extend(flatten(group.stream()));
        }
    }
    flat
}
