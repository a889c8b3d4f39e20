//! Runs the phases in order, and turns their errors into tokens.

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::emit::{self, OnFailure};
use crate::error::{self, Error};
use crate::form::program::Program;
use crate::parse::ast::Invocation;
use crate::schedule::plan::Plan;
use crate::{form, limits, onf, parse, reduce, schedule};

pub fn with_runtime(
    input: TokenStream,
    expand: impl FnOnce(TokenStream, Option<TokenTree>) -> Result<TokenStream, Vec<Error>>,
) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens.next();
    form::with_arena(|| expand(tokens.collect(), runtime).unwrap_or_else(|errors| error::report(&errors)))
}

pub fn expansion(input: TokenStream, on_failure: OnFailure) -> TokenStream {
    with_runtime(input, |tokens, runtime| Ok(emit::emit(&compile(tokens)?, runtime, on_failure)))
}

pub fn invocation(tokens: TokenStream) -> Result<Invocation, Vec<Error>> {
    let mut invocation = parse::parse(tokens)?;
    if let Some(site) = invocation.parallel.filter(|_| !cfg!(feature = "parallel")) {
        return Err(vec![Error::new(site, "`#![parallel]` needs the `rayon` feature of moa-runtime")]);
    }
    invocation.options.column_major = cfg!(feature = "column-major");
    Ok(invocation)
}

pub fn compile(tokens: TokenStream) -> Result<Program<Plan>, Vec<Error>> {
    let dnf = reduce::reduce(&invocation(tokens)?);
    within_limits(dnf.and_then(|dnf| dnf.compile(onf::normalise)?.compile(schedule::schedule)))
}

/// Past a limit the forms mean nothing, and neither do errors about them.
pub fn within_limits<T>(result: Result<T, Vec<Error>>) -> Result<T, Vec<Error>> {
    if form::is_exhausted() { Err(vec![Error::new(Span::call_site(), limits::too_large())]) } else { result }
}
