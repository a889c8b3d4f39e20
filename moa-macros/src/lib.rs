//! The compiler behind `moa!`. Use it through the `moa-runtime` crate.
//!
//! Each phase is a function from one form to the next: `parse → reduce → onf → schedule → emit`.
//! `explain` and `prove` read those same forms.

mod emit;
mod error;
mod explain;
mod form;
mod limits;
mod onf;
mod parse;
mod prove;
mod reduce;
mod schedule;
mod source;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit::OnFailure;
use crate::error::Error;
use crate::form::program::Program;
use crate::parse::ast::Invocation;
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

/// Expands `moa_explain!`. The first token is the runtime's `$crate`.
#[doc(hidden)]
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_runtime(input.into(), explain::explain).into()
}

/// Expands `moa_prove!`. The first token is the runtime's `$crate`.
#[doc(hidden)]
#[proc_macro]
pub fn prove(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_runtime(input.into(), |tokens, _| prove::prove(tokens).map(|()| quote!(()))).into()
}

fn with_runtime(
    input: TokenStream,
    expand: impl FnOnce(TokenStream, Option<TokenTree>) -> Result<TokenStream, Vec<Error>>,
) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens.next();
    form::with_arena(|| expand(tokens.collect(), runtime).unwrap_or_else(|errors| error::report(&errors)))
}

fn expansion(input: TokenStream, on_failure: OnFailure) -> TokenStream {
    with_runtime(input, |tokens, runtime| Ok(emit::emit(&compile(tokens)?, runtime, on_failure)))
}

fn invocation(tokens: TokenStream) -> Result<Invocation, Vec<Error>> {
    let mut invocation = parse::parse(tokens)?;
    if let Some(site) = invocation.parallel.filter(|_| !cfg!(feature = "parallel")) {
        return Err(vec![Error::new(site, "`#![parallel]` needs the `rayon` feature of moa-runtime")]);
    }
    invocation.options.column_major = cfg!(feature = "column-major");
    Ok(invocation)
}

fn compile(tokens: TokenStream) -> Result<Program<Plan>, Vec<Error>> {
    let dnf = reduce::reduce(&invocation(tokens)?);
    within_limits(dnf.and_then(|dnf| dnf.compile(onf::normalise)?.compile(schedule::schedule)))
}

/// Past a limit the forms mean nothing, and neither do errors about them.
fn within_limits<T>(result: Result<T, Vec<Error>>) -> Result<T, Vec<Error>> {
    if form::is_exhausted() { Err(vec![Error::new(Span::call_site(), limits::too_large())]) } else { result }
}
