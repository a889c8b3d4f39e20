//! The caller's tokens, as the middle phases carry them: sealed, and comparable.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};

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

    /// The names that it mentions, but for fields and methods.
    pub fn variables(&self) -> Vec<Ident> {
        let tokens = flatten(self.tokens().iter().cloned());
        let is_dot = |at: Option<usize>| matches!(at.map(|at| &tokens[at]), Some(TokenTree::Punct(p)) if p.as_char() == '.');
        let is_member = |at: usize| is_dot(at.checked_sub(1)) && !is_dot(at.checked_sub(2));
        let variable = |(at, token): (usize, &TokenTree)| match token {
            TokenTree::Ident(ident) if !is_member(at) => Some(ident.clone()),
            _ => None,
        };
        tokens.iter().enumerate().filter_map(variable).collect()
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
        stream.extend(self.tokens().iter().cloned());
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
