//! From a scheduled program to Rust.
//!
//! Every generated token has the macro's own hygiene, so it can capture no name of the caller's and
//! raises no lint there. It is *located* at the caller's tokens, so that rustc's errors point at them.

mod checks;
mod code;
mod functions;
mod operands;
mod steps;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::form::program::{Array, Outcome, Program};
use crate::form::{Local, Set};
use crate::schedule::plan::Plan;
use crate::source::{Fragment, Site};

#[derive(Clone, Copy)]
pub enum OnFailure {
    Panic,
    Return,
}

struct Emitter<'a> {
    arrays: &'a [Array],
    result: &'a Outcome,
    /// Where the tokens that are being made are located.
    span: Span,
    /// The variables that the innermost kernel has mentioned, and those that it has made.
    mentioned: Vec<Local>,
    made: Set<Local>,
    /// The branches that enclose the current step.
    branches: usize,
    /// Whether leaving the current code early could leave a buffer unwritten.
    is_in_loops: bool,
    /// The label of the block that an error leaves.
    exit: TokenStream,
}

pub fn emit(program: &Program<Plan>, runtime: Option<TokenTree>, on_failure: OnFailure) -> TokenStream {
    let span = Span::mixed_site();
    let Program { arrays, result, steps, .. } = program;
    let exit = quote_spanned!(span=> '__statements);
    let mut emitter = Emitter {
        exit,
        arrays,
        result,
        span,
        mentioned: Vec::new(),
        made: Set::default(),
        branches: 0,
        is_in_loops: false,
    };
    let body = emitter.steps(steps, &Emitter::outcome);
    let exit = emitter.exit;
    let outcome = match on_failure {
        OnFailure::Panic => quote_spanned!(span=> __moa::or_panic(#exit: { #body })),
        OnFailure::Return => quote_spanned!(span=> __moa::outcome(#exit: { #body })),
    };
    quote_spanned!(span=> { use #runtime::__private::{self as __moa, Reborrow as _}; #outcome })
}

impl Emitter<'_> {
    fn at<R>(&mut self, site: Site, make: impl FnOnce(&mut Self, Span) -> R) -> R {
        let span = Span::mixed_site().located_at(site.first);
        let outer = std::mem::replace(&mut self.span, span);
        let made = make(self, span);
        self.span = outer;
        made
    }

    fn in_loops<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.is_in_loops, true);
        let made = make(self);
        self.is_in_loops = outer;
        made
    }

    fn word(&self, word: &str) -> Ident {
        Ident::new(word, self.span)
    }

    fn mention(&mut self, local: Local) -> Ident {
        self.mentioned.push(local);
        self.word(&format!("__m{}", local.0))
    }

    fn make(&mut self, local: Local) -> Ident {
        self.made.insert(local);
        self.word(&format!("__m{}", local.0))
    }

    /// The caller's Rust. Braces round all of it become ours, as rustc would call them unnecessary.
    fn rust(&self, rust: &Fragment) -> TokenStream {
        match rust.tokens() {
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::None => {
                let mut ours = Group::new(group.delimiter(), group.stream());
                ours.set_span(Span::mixed_site().located_at(group.span()));
                TokenTree::from(ours).into()
            }
            tokens => tokens.iter().cloned().collect(),
        }
    }

    /// The value of a `Result`, or an exit with its error.
    fn attempt(&self, result: TokenStream) -> TokenStream {
        let (span, label) = (self.span, &self.exit);
        quote_spanned!(span=> match #result {
            __moa::Ok(__value) => __value,
            __moa::Err(__error) => break #label __moa::Err(__error),
        })
    }
}
