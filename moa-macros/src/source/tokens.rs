//! Questions about the tokens of plain Rust, at one level of its brackets.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

const KEYWORDS: [&str; 35] = [
    "_", "as", "async", "await", "break", "const", "continue", "dyn", "else", "enum", "extern", "false",
    "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move", "mut", "pub", "ref", "return",
    "static", "struct", "trait", "true", "type", "unsafe", "use", "where", "while",
];

pub fn is_keyword(name: &Ident) -> bool {
    KEYWORDS.contains(&name.to_string().as_str())
}

/// Positions past the end hold nothing.
#[derive(Clone, Copy)]
pub struct Tokens<'a>(pub &'a [TokenTree]);

impl<'a> Tokens<'a> {
    /// Whether these marks begin here, with nothing between them.
    pub fn has(self, at: usize, symbol: &str) -> bool {
        symbol.chars().enumerate().all(|(offset, mark)| match self.0.get(at + offset) {
            Some(TokenTree::Punct(punct)) => {
                punct.as_char() == mark && (offset + 1 == symbol.len() || punct.spacing() == Spacing::Joint)
            }
            _ => false,
        })
    }

    pub fn mark_before(self, at: usize, mark: char) -> bool {
        at > 0 && matches!(self.0.get(at - 1), Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
    }

    pub fn word(self, at: usize) -> Option<&'a Ident> {
        match self.0.get(at) {
            Some(TokenTree::Ident(word)) => Some(word),
            _ => None,
        }
    }

    pub fn is_word(self, at: usize, word: &str) -> bool {
        self.word(at).is_some_and(|found| found == word)
    }

    pub fn is_group(self, at: usize, delimiter: Delimiter) -> bool {
        matches!(self.0.get(at), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Whether the name of a macro stands here, with its input after it.
    pub fn is_macro_call(self, at: usize) -> bool {
        self.has(at + 1, "!")
            && matches!(self.0.get(at + 2), Some(TokenTree::Group(_)))
            && self.ends_operand(at)
    }

    pub fn is_assignment(self, at: usize) -> bool {
        let compound = ["+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>="];
        (self.has(at, "=") && !self.has(at, "==") && !self.has(at, "=>"))
            || compound.iter().any(|symbol| self.has(at, symbol))
    }

    /// Whether a mark after this token would be a binary operator, and not the start of an operand.
    fn ends_operand(self, at: usize) -> bool {
        match self.0.get(at) {
            Some(TokenTree::Ident(word)) => {
                !is_keyword(word) || ["true", "false", "await", "_"].iter().any(|value| word == value)
            }
            Some(TokenTree::Punct(mark)) => mark.as_char() == '?',
            other => other.is_some(),
        }
    }

    /// If the parameters of a closure open here, where their closing bar is.
    pub fn end_of_parameters(self, at: usize) -> Option<usize> {
        let is_binary = at > 0 && (self.ends_operand(at - 1) || self.has(at - 1, "||"));
        (self.has(at, "|") && !is_binary).then(|| (at + 1..self.0.len()).find(|&next| self.has(next, "|")))?
    }

    /// If a `<` stands here, the position after its `>`.
    pub fn after_angled(self, at: usize) -> Option<usize> {
        let mut open = 0;
        for next in (at..self.0.len()).take_while(|_| self.has(at, "<")) {
            let is_arrow = next > at && self.has(next - 1, "->");
            open += i32::from(self.has(next, "<")) - i32::from(self.has(next, ">") && !is_arrow);
            if open == 0 {
                return Some(next + 1);
            }
        }
        None
    }

    /// The arguments of a call. The commas of generic arguments and of a closure's parameters part none.
    pub fn arguments(self) -> Vec<Range<usize>> {
        let (mut ranges, mut start, mut at, mut is_type) = (Vec::new(), 0, 0, false);
        while at < self.0.len() {
            let is_generic = is_type || at == start || self.mark_before(at, ':');
            let skipped = self.end_of_parameters(at).map(|bar| bar + 1);
            if self.has(at, ",") {
                ranges.push(start..at);
                start = at + 1;
            }
            is_type = self.is_word(at, "as")
                || self.mark_before(at, '-') && self.has(at, ">")
                || is_type && (self.word(at).is_some() || self.has(at, ":") || self.has(at, "&"));
            at = skipped.or_else(|| self.after_angled(at).filter(|_| is_generic)).unwrap_or(at + 1);
        }
        ranges.extend((start < at).then_some(start..at));
        ranges
    }

    /// Whether `test` holds at some position, here or inside some brackets.
    pub fn anywhere(self, test: fn(Tokens<'_>, usize) -> bool) -> bool {
        self.0.iter().enumerate().any(|(at, token)| {
            test(self, at)
                || matches!(token, TokenTree::Group(group) if Tokens(&Vec::from_iter(group.stream())).anywhere(test))
        })
    }

    /// Whether evaluating it twice could differ from once: it calls, assigns or loops.
    pub fn has_effects(self) -> bool {
        self.anywhere(|tokens, at| {
            let is_callee = tokens.ends_operand(at) || tokens.has(at, ">");
            (is_callee && tokens.is_group(at + 1, Delimiter::Parenthesis))
                || tokens.is_macro_call(at)
                || (tokens.ends_operand(at) && tokens.is_assignment(at + 1))
        })
    }

    /// Whether it has a keyword or a `?` that jumps, or a macro that could hide one.
    pub fn may_leave(self) -> bool {
        self.anywhere(|tokens, at| {
            ["return", "break", "continue", "await"].iter().any(|word| tokens.is_word(at, word))
                || tokens.has(at, "?")
                || tokens.is_macro_call(at)
        })
    }

    /// The tokens, with parentheses wherever a fragment of a `macro_rules!` would fall apart without them.
    ///
    /// Rustc ignores the invisible brackets round a fragment once a macro has handled them. Those inside visible
    /// brackets are handed back untouched, and hold.
    pub fn grouped(self) -> TokenStream {
        let visible = |(at, token): (usize, &TokenTree)| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let inside = Vec::from_iter(group.stream());
                let delimiter =
                    if self.splits(at, Tokens(&inside)) { Delimiter::Parenthesis } else { Delimiter::None };
                let mut ours = Group::new(delimiter, Tokens(&inside).grouped());
                // As the macro's own, they are never called unnecessary.
                ours.set_span(Span::mixed_site().located_at(group.span()));
                ours.into()
            }
            other => other.clone(),
        };
        self.0.iter().enumerate().map(visible).collect()
    }

    /// Whether the neighbours of the fragment at `at` could take a part of it for their operand.
    fn splits(self, at: usize, fragment: Tokens<'_>) -> bool {
        let is_postfix = (self.has(at + 1, ".") && !self.has(at + 1, ".."))
            || self.has(at + 1, "?")
            || self.is_group(at + 1, Delimiter::Parenthesis)
            || self.is_group(at + 1, Delimiter::Bracket);
        match fragment.binding() {
            _ if self.0.len() == 1 || self.has(at + 1, "::") => false,
            Binding::Postfix => {
                is_postfix && fragment.ends_in_field() && self.is_group(at + 1, Delimiter::Parenthesis)
            }
            Binding::Prefix => is_postfix,
            Binding::Loose => true,
        }
    }

    /// Whether a call after it would read as a method's.
    fn ends_in_field(self) -> bool {
        match self.0 {
            [TokenTree::Group(only)] => {
                only.delimiter() == Delimiter::None && Tokens(&Vec::from_iter(only.stream())).ends_in_field()
            }
            _ => self.0.len() > 2 && self.has(self.0.len() - 2, "."),
        }
    }

    /// How tightly a fragment holds together. Paths and types count as tight, since some may not be parenthesised.
    fn binding(self) -> Binding {
        if let [TokenTree::Group(only)] = self.0
            && only.delimiter() == Delimiter::None
        {
            return Tokens(&Vec::from_iter(only.stream())).binding();
        }
        let is_prefix = |&at: &usize| {
            ["-", "!", "*", "&"].iter().any(|mark| self.has(at, mark)) || self.is_word(at, "mut")
        };
        let start = (0..self.0.len()).take_while(is_prefix).count();
        let mut at = start;
        while at < self.0.len() {
            let after_generics = self
                .after_angled(at)
                .filter(|&end| end == self.0.len() || self.has(end, "::") || self.mark_before(at, ':'));
            let is_tight = match &self.0[at] {
                TokenTree::Ident(word) => !is_keyword(word) || self.ends_operand(at),
                TokenTree::Punct(mark) => {
                    matches!(mark.as_char(), ':' | '?' | '\'')
                        || (self.has(at, ".") && !self.has(at, ".."))
                        || (at > 0 && self.is_macro_call(at - 1))
                }
                // A struct's literal may not stand bare in a condition.
                TokenTree::Group(group) => {
                    group.delimiter() != Delimiter::Brace || at == 0 || self.mark_before(at, '!')
                }
                TokenTree::Literal(_) => true,
            };
            match after_generics {
                Some(end) => at = end,
                None if is_tight => at += 1,
                None => return Binding::Loose,
            }
        }
        if start > 0 { Binding::Prefix } else { Binding::Postfix }
    }
}

enum Binding {
    Postfix,
    Prefix,
    Loose,
}
