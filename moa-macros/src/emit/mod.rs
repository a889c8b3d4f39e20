//! From a scheduled program to Rust.
//!
//! Every generated token has the macro's own hygiene, so it can capture no name of the caller's and
//! raises no lint there. It is *located* at the caller's tokens, so that rustc's errors point at them.

mod checks;
mod code;
mod failure;
mod formulas;
mod functions;
mod holding;
mod operands;
mod steps;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;

use self::failure::declared;
use crate::form::program::{Array, Options, Outcome, Program};
use crate::form::{ArrayId, Local, Set};
use crate::schedule::plan::Plan;
use crate::source::Site;

#[derive(Clone, Copy)]
pub enum OnFailure {
    Panic,
    Return,
}

struct Emitter<'a> {
    arrays: &'a [Array],
    result: &'a Outcome,
    options: Options,
    /// Where the tokens that are being made are located.
    span: Span,
    /// The variables that the innermost kernel has mentioned, and those that it has made.
    mentioned: Vec<Local>,
    made: Set<Local>,
    /// The caches that later steps use. Rustc could not tell the type of any other.
    used_caches: Set<Local>,
    /// The buffers so far.
    buffers: usize,
    /// The branches that enclose the current step.
    branches: usize,
    /// Whether leaving the current code early could leave a buffer unwritten.
    is_in_loops: bool,
    on_failure: OnFailure,
    /// The operands that have been declared by the current step, if it follows all declarations.
    listed: Vec<&'a Array>,
    /// Whether some error has listed them.
    has_listed: bool,
    /// For each array, the number of leading steps for which it is borrowed mutably just once.
    held: Vec<usize>,
    /// The number of the current step, or of the branch that holds it.
    position: usize,
}

pub fn emit(program: &Program<Plan>, runtime: Option<TokenTree>, on_failure: OnFailure) -> TokenStream {
    let span = Span::mixed_site();
    let Program { options, arrays, result, steps, .. } = program;
    let mut emitter = Emitter {
        on_failure,
        listed: declared(arrays, steps),
        has_listed: false,
        held: (0..arrays.len()).map(|at| holding::held_steps(ArrayId(at), arrays, steps)).collect(),
        position: 0,
        arrays,
        result,
        span,
        mentioned: Vec::new(),
        made: Set::default(),
        used_caches: Set::default(),
        options: *options,
        buffers: 0,
        branches: 0,
        is_in_loops: false,
    };
    let outcome = match on_failure {
        // No label is in the way of a `break` or `continue` of the caller's.
        OnFailure::Panic => emitter.steps(steps, &Emitter::outcome),
        OnFailure::Return => {
            let body = emitter.steps(steps, &|this| {
                let outcome = this.outcome();
                if outcome.is_empty() {
                    quote_spanned!(span=> __moa::Ok(()))
                } else {
                    quote_spanned!(span=> __moa::Ok(#outcome))
                }
            });
            quote_spanned!(span=> __moa::outcome('__statements: { #body }))
        }
    };
    let gate = options.parallel.then(|| quote_spanned!(span=> let __gate = __moa::Gate::new();));
    quote_spanned!(span=> { use #runtime::__private::{self as __moa, methods::*}; #gate #outcome })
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

    /// A variable that is used where it stands, even in a kernel.
    fn name(&self, local: Local) -> Ident {
        self.word(&local.name())
    }

    /// A variable that a kernel takes a copy of.
    fn mention(&mut self, local: Local) -> Ident {
        self.mentioned.push(local);
        self.name(local)
    }

    fn make(&mut self, local: Local) -> Ident {
        self.made.insert(local);
        self.name(local)
    }
}
