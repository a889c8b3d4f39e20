//! Runs the phases in order, and turns their errors into tokens.

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::emit::{self, OnFailure};
use crate::error::{self, Error};
use crate::form::program::{Kernel, Program};
use crate::parse::ast::Invocation;
use crate::schedule::plan::Plan;
use crate::{form, limits, onf, parse, reduce, schedule};

/// The runtime that an invocation is compiled for. Its macros put this first: `$crate [rayon column_major]`.
///
/// Features of this crate would not do, since Cargo unites them for every runtime in a build.
#[derive(Default)]
pub struct Runtime {
    pub path: Option<TokenTree>,
    has_threads: bool,
    often_column_major: bool,
    kernel: Option<Kernel>,
}

impl Runtime {
    fn read(tokens: &mut impl Iterator<Item = TokenTree>) -> Runtime {
        let path = tokens.next();
        let features = match tokens.next() {
            Some(TokenTree::Group(list)) => {
                Vec::from_iter(list.stream().into_iter().map(|word| word.to_string()))
            }
            _ => Vec::new(),
        };
        let has = |name: &str| features.iter().any(|feature| feature == name);
        let kernel = has("fft").then_some(Kernel::Fft).or(has("density").then_some(Kernel::Density));
        Runtime { path, has_threads: has("rayon"), often_column_major: has("column_major"), kernel }
    }

    pub fn invocation(&self, tokens: TokenStream) -> Result<Invocation, Vec<Error>> {
        let mut invocation = parse::parse(tokens)?;
        if let Some(site) = invocation.parallel.filter(|_| !self.has_threads) {
            return Err(vec![Error::new(site, "`#![parallel]` needs the `rayon` feature of moa-runtime")]);
        }
        invocation.options.often_column_major = self.often_column_major;
        invocation.options.kernel = self.kernel;
        Ok(invocation)
    }

    pub fn compile(&self, tokens: TokenStream) -> Result<Program<Plan>, Vec<Error>> {
        let dnf = reduce::reduce(&self.invocation(tokens)?);
        within_limits(dnf.and_then(|dnf| dnf.compile(onf::normalise)?.compile(schedule::schedule)))
    }
}

pub fn with_runtime(
    input: TokenStream,
    expand: impl FnOnce(TokenStream, Runtime) -> Result<TokenStream, Vec<Error>>,
) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = Runtime::read(&mut tokens);
    form::with_arena(|| expand(tokens.collect(), runtime).unwrap_or_else(|errors| error::report(&errors)))
}

pub fn expansion(input: TokenStream, on_failure: OnFailure) -> TokenStream {
    with_runtime(input, |tokens, runtime| Ok(emit::emit(&runtime.compile(tokens)?, runtime.path, on_failure)))
}

/// Past a limit the forms mean nothing, and neither do errors about them.
pub fn within_limits<T>(result: Result<T, Vec<Error>>) -> Result<T, Vec<Error>> {
    if form::is_exhausted() { Err(vec![Error::new(Span::call_site(), limits::too_large())]) } else { result }
}
