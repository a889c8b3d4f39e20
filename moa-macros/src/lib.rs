//! The compiler behind `moa!`. Use it through the `moa-runtime` crate.
//!
//! Each phase is a function from one form to the next: `parse → reduce → fuse → onf → schedule → emit`.
//! `explain` and `prove` read those same forms.

mod define;
mod emit;
mod error;
mod explain;
mod form;
mod fuse;
mod graph;
mod limits;
mod onf;
mod parse;
mod phases;
mod prove;
mod reduce;
mod schedule;
mod source;
#[cfg(test)]
mod tests;

use quote::quote;

use crate::emit::OnFailure;
use crate::phases::{expansion, with_runtime};

/// Expands `moa!`. The runtime's `$crate` and its features come first.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expansion(input.into(), OnFailure::Panic).into()
}

/// Expands `try_moa!`. The runtime's `$crate` and its features come first.
#[doc(hidden)]
#[proc_macro]
pub fn try_expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expansion(input.into(), OnFailure::Return).into()
}

/// Expands `moa_explain!`. The runtime's `$crate` and its features come first.
#[doc(hidden)]
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_runtime("explain", input.into(), explain::explain).into()
}

/// Expands `moa_prove!`. The runtime's `$crate` and its features come first.
#[doc(hidden)]
#[proc_macro]
pub fn prove(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_runtime("prove", input.into(), |tokens, _| prove::prove(tokens).map(|()| quote!(()))).into()
}

/// Expands `moa_define!`. The runtime's `$crate` and its features come first.
#[doc(hidden)]
#[proc_macro]
pub fn define(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    phases::definitions(input.into()).into()
}

/// A size in `limits`, as a literal. It is the runtime's way to share one, since this crate can export no constant.
#[doc(hidden)]
#[proc_macro]
pub fn limit(name: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match limits::shared(&name.to_string()) {
        Some(size) => proc_macro::TokenTree::from(proc_macro::Literal::i128_unsuffixed(size)).into(),
        None => quote!(::core::compile_error!("no shared limit has this name")).into(),
    }
}
