//! Compile errors.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use crate::source::Site;

#[derive(Clone, Debug)]
pub struct Error {
    pub site: Site,
    pub message: String,
}

impl Error {
    pub fn new(site: impl Into<Site>, message: impl Into<String>) -> Error {
        Error { site: site.into(), message: message.into() }
    }

    /// The path takes the first span and the message the last, so rustc underlines all between.
    pub fn to_tokens(&self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.site.last);
        let path = quote_spanned!(self.site.first=> ::core::compile_error!);
        let arguments = quote_spanned!(self.site.last=> { #message });
        quote!(#path #arguments)
    }
}

/// An expression that reports each error once. It has no type, so no further errors follow from it.
pub fn report(errors: &[Error]) -> TokenStream {
    let mut seen = std::collections::HashSet::new();
    let distinct = errors.iter().filter(|error| seen.insert(format!("{error:?}")));
    let reports = distinct.map(Error::to_tokens);
    quote!((#(#reports),*).0)
}
