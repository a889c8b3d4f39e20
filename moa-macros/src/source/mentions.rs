//! What a piece of plain Rust does with names, as far as its tokens show.
//!
//! A name may be taken for bound where it is not, since scopes are ignored. Nothing rests on that but the wording
//! of an error: rustc does the scoping.

use proc_macro2::{Delimiter, Ident, Literal, TokenTree};

use super::tokens::{Tokens, is_keyword};

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// It stands in a pattern.
    Binds,
    Reads,
    /// It, or a part of it, is assigned or mutably borrowed.
    Changes,
    /// A method is called on it or on a part of it.
    Receives,
    /// It stands in a string that a macro may format.
    Formats,
}

pub struct Mention {
    pub name: Ident,
    pub usage: Usage,
}

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Expression,
    Pattern,
    MacroInput,
}

pub fn mentions(tokens: &[TokenTree]) -> Vec<Mention> {
    let mut found = Vec::new();
    scan(Tokens(tokens), Setting::Expression, &mut found);
    found
}

fn scan(tokens: Tokens<'_>, outer: Setting, found: &mut Vec<Mention>) {
    let in_pattern = patterns(tokens);
    for (at, token) in tokens.0.iter().enumerate() {
        let setting = if in_pattern[at] { Setting::Pattern } else { outer };
        match token {
            TokenTree::Group(_) if tokens.mark_before(at, '#') => {}
            TokenTree::Group(group) => {
                let is_input = at >= 2 && tokens.is_macro_call(at - 2) && setting != Setting::Pattern;
                let inside = Vec::from_iter(group.stream());
                scan(Tokens(&inside), if is_input { Setting::MacroInput } else { setting }, found);
            }
            TokenTree::Ident(name) if is_variable(tokens, at, setting) => {
                let usage = match setting {
                    Setting::Pattern => Usage::Binds,
                    Setting::MacroInput => Usage::Reads,
                    Setting::Expression => usage_at(tokens, at),
                };
                found.push(Mention { name: name.clone(), usage });
            }
            TokenTree::Literal(text) if setting == Setting::MacroInput => {
                found.extend(formatted(text).into_iter().map(|name| Mention { name, usage: Usage::Formats }));
            }
            _ => {}
        }
    }
}

/// Whether the word is no keyword, field, label, macro or part of a path.
fn is_variable(tokens: Tokens<'_>, at: usize, setting: Setting) -> bool {
    let is_member = tokens.mark_before(at, '.') && !tokens.mark_before(at - 1, '.');
    let is_in_path = tokens.has(at + 1, "::") || (at >= 2 && tokens.has(at - 2, "::"));
    let is_field_name = setting == Setting::Expression && tokens.has(at + 1, ":");
    !(tokens.word(at).is_some_and(is_keyword)
        || is_member
        || is_in_path
        || is_field_name
        || tokens.mark_before(at, '\'')
        || tokens.is_macro_call(at))
}

fn usage_at(tokens: Tokens<'_>, at: usize) -> Usage {
    let mut end = at + 1;
    loop {
        if tokens.is_group(end, Delimiter::Bracket) {
            end += 1;
        } else if !tokens.has(end, ".") || tokens.has(end, "..") {
            break;
        } else if tokens.is_group(end + 2, Delimiter::Parenthesis) || tokens.has(end + 2, "::") {
            return Usage::Receives;
        } else {
            end += 2;
        }
    }
    let is_lent = at > 0 && tokens.is_word(at - 1, "mut");
    if is_lent || tokens.is_assignment(end) { Usage::Changes } else { Usage::Reads }
}

/// Which of the tokens are patterns: after `let` and `for`, as parameters, and before the `=>` of an arm.
fn patterns(tokens: Tokens<'_>) -> Vec<bool> {
    let count = tokens.0.len();
    let mut marked = vec![false; count];
    let (mut at, mut arm) = (0, 0);
    while at < count {
        let until = |ends: &dyn Fn(usize) -> bool| (at + 1..count).find(|&next| ends(next));
        let end = if tokens.is_word(at, "let") {
            until(&|next| tokens.has(next, ";") || (tokens.has(next, "=") && !tokens.mark_before(next, '.')))
        } else if tokens.is_word(at, "for") {
            until(&|next| tokens.is_word(next, "in"))
        } else if tokens.is_word(at, "fn") {
            until(&|next| tokens.is_group(next - 1, Delimiter::Parenthesis))
        } else {
            tokens.end_of_parameters(at)
        };
        if let Some(end) = end {
            marked[at..end].fill(true);
            at = end;
        } else if tokens.has(at, "=>") {
            let ends_body = |&before: &usize| tokens.is_group(before, Delimiter::Brace);
            let guard =
                (arm..at).rev().take_while(|before| !ends_body(before)).find(|&x| tokens.is_word(x, "if"));
            marked[arm..guard.unwrap_or(at)].fill(true);
            arm = (at + 2 + usize::from(ends_body(&(at + 2)))).min(count);
        } else if tokens.has(at, ",") {
            arm = at + 1;
        }
        at += 1;
    }
    marked
}

/// The names that a format string captures: `{name}`, and `name$` as a width or a precision.
fn formatted(literal: &Literal) -> Vec<Ident> {
    let text = literal.to_string().replace("{{", "");
    let is_in_name = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit() || letter == '_';
    let mut names = Vec::new();
    for field in text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
        let (value, format) = field.split_once(':').unwrap_or((field, ""));
        let counts =
            format.split('$').rev().skip(1).filter_map(|part| part.rsplit(|x| !is_in_name(x)).next());
        names.extend(counts.map(|count| count.trim_start_matches('0')).chain([value.trim()]));
    }
    let name = |text: &str| match &Vec::from_iter(text.parse::<proc_macro2::TokenStream>().ok()?)[..] {
        [TokenTree::Ident(word)] if !is_keyword(word) => Some(Ident::new(text, literal.span())),
        _ => None,
    };
    // The lexer reports what it cannot read, so it is given only words.
    let is_word = |text: &&str| text.chars().all(is_in_name) && text.starts_with(|x: char| !x.is_numeric());
    names.into_iter().filter(is_word).filter_map(name).collect()
}
