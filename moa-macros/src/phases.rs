//! Runs the phases in order, and turns their errors into tokens.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit::{self, OnFailure};
use crate::error::{self, Error};
use crate::form::program::{Kernel, Program};
use crate::parse::ast::Invocation;
use crate::schedule::plan::Plan;
use crate::{define, form, fuse, limits, onf, parse, reduce, schedule};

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
        within_limits(
            dnf.and_then(|(dnf, _)| fuse::fuse(dnf).compile(onf::normalise)?.compile(schedule::schedule)),
        )
    }
}

/// Runs the macro of the runtime's that is called `entry`, unless it must first ask for a definition.
pub fn with_runtime(
    entry: &str,
    input: TokenStream,
    expand: impl FnOnce(TokenStream, Runtime) -> Result<TokenStream, Vec<Error>>,
) -> TokenStream {
    let input = Vec::from_iter(input);
    let (header, tokens) = input.split_at(input.len().min(2));
    let runtime = Runtime::read(&mut header.iter().cloned());
    let expanded =
        request(entry, header, tokens).map_err(|error| vec![error]).and_then(|request| match request {
            Some(request) => Ok(request),
            None => form::with_arena(|| expand(tokens.iter().cloned().collect(), runtime)),
        });
    expanded.unwrap_or_else(|errors| error::report(&errors))
}

fn request(entry: &str, header: &[TokenTree], tokens: &[TokenTree]) -> Result<Option<TokenStream>, Error> {
    parse::check_size(tokens.iter().cloned().collect())?;
    let (runtime, entry) = (header.first(), Ident::new(entry, Span::call_site()));
    define::request(&quote!(#runtime::__private::#entry), header, tokens)
}

pub fn expansion(input: TokenStream, on_failure: OnFailure) -> TokenStream {
    let entry = match on_failure {
        OnFailure::Panic => "expand",
        OnFailure::Return => "try_expand",
    };
    with_runtime(entry, input, |tokens, runtime| {
        Ok(emit::emit(&runtime.compile(tokens)?, runtime.path, on_failure))
    })
}

pub fn definitions(input: TokenStream) -> TokenStream {
    let input = Vec::from_iter(input);
    let (header, tokens) = input.split_at(input.len().min(2));
    let tokens = define::with_uses_first(tokens);
    let expanded = request("define", header, &tokens)
        .and_then(|request| request.map_or_else(|| define::define(tokens.into_iter().collect()), Ok));
    expanded.unwrap_or_else(|error| error.to_tokens())
}

/// Past a limit the forms mean nothing, and neither do errors about them.
pub fn within_limits<T>(result: Result<T, Vec<Error>>) -> Result<T, Vec<Error>> {
    if form::is_exhausted() { Err(vec![Error::new(Span::call_site(), limits::too_large())]) } else { result }
}
