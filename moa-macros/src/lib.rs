//! The compiler behind `moa!`. Use it through the `moa-runtime` crate.
//!
//! Each phase is a function from one form to the next: `parse → reduce → onf → schedule → emit`.

mod emit;
mod error;
mod form;
mod limits;
mod onf;
mod parse;
mod reduce;
mod schedule;
mod source;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::emit::OnFailure;
use crate::error::Error;
use crate::form::program::Program;
use crate::schedule::plan::Plan;

/// Expands `moa!`. The first token is the runtime's `$crate`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expansion(input.into(), OnFailure::Panic).into()
}

/// Expands `try_moa!`. The first token is the runtime's `$crate`.
#[doc(hidden)]
#[proc_macro]
pub fn try_expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expansion(input.into(), OnFailure::Return).into()
}

fn expansion(input: TokenStream, on_failure: OnFailure) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime: Option<TokenTree> = tokens.next();
    form::with_arena(|| match compile(tokens.collect()) {
        Ok(program) => emit::emit(&program, runtime, on_failure),
        Err(errors) => error::report(&errors),
    })
}

fn compile(tokens: TokenStream) -> Result<Program<Plan>, Vec<Error>> {
    let mut invocation = parse::parse(tokens)?;
    if let Some(site) = invocation.parallel.filter(|_| !cfg!(feature = "parallel")) {
        return Err(vec![Error::new(site, "`#![parallel]` needs the `rayon` feature of moa-runtime")]);
    }
    invocation.options.column_major = cfg!(feature = "column-major");
    let program =
        reduce::reduce(&invocation).and_then(|dnf| dnf.compile(onf::normalise)?.compile(schedule::schedule));
    // Past a limit the forms mean nothing, and neither do errors about them.
    if form::is_exhausted() { Err(vec![Error::new(Span::call_site(), limits::too_large())]) } else { program }
}
