//! Leaving an invocation with an error.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::{Emitter, OnFailure};
use crate::form::program::{Array, Message, Step};

/// The arrays that the declarations name.
pub fn declared<'a, P>(arrays: &'a [Array], steps: &[Step<P>]) -> Vec<&'a Array> {
    let array = |step: &Step<P>| match step {
        Step::Declare(array, _) => Some(&arrays[array.0]),
        _ => None,
    };
    steps.iter().take_while(|step| !matches!(step, Step::Declared)).filter_map(array).collect()
}

impl<'a> Emitter<'a> {
    /// The value of a `Result`, or an exit with its error.
    pub(super) fn attempt(&mut self, result: TokenStream) -> TokenStream {
        let exit = self.exit(quote_spanned!(self.span=> __error));
        quote_spanned!(self.span=> match #result { __moa::Ok(__value) => __value, __moa::Err(__error) => #exit })
    }

    pub(super) fn exit(&mut self, error: TokenStream) -> TokenStream {
        let (span, error) = (self.span, self.listing_operands(error));
        match self.on_failure {
            OnFailure::Panic => quote_spanned!(span=> __moa::fail(#error)),
            OnFailure::Return => quote_spanned!(span=> break '__statements __moa::Err(#error)),
        }
    }

    /// Adds to the error the names and shapes of the declared operands.
    fn listing_operands(&mut self, mut error: TokenStream) -> TokenStream {
        let (span, (fixed, dynamic)) = (self.span, self.listed_by_kind());
        if !fixed.is_empty() {
            self.has_listed = true;
            error = quote_spanned!(span=> __moa::with_operands(#error, __operands));
        }
        dynamic.into_iter().zip(fixed.len()..).fold(error, |error, (array, at)| {
            let (text, axes) = (opening(at, array), array.run_time_axes.map(|axes| self.mention(axes)));
            quote_spanned!(span=> __moa::with_operand_axes(#error, #text, #axes))
        })
    }

    /// The list that later errors share. Steps are emitted last first, so those still to come are the declarations.
    pub(super) fn list_of_operands(&mut self) -> TokenStream {
        let entry = |message: Message, (at, array): (usize, &Array)| {
            message.text(opening(at, array)).shape(&array.shape)
        };
        let Message { text, values } =
            self.listed_by_kind().0.into_iter().enumerate().fold(Message::default(), entry);
        self.listed.clear();
        if !self.has_listed {
            return TokenStream::new();
        }
        let values = self.integers(&values);
        quote_spanned!(self.span=> let __operands = (#text, #values);)
    }

    /// Those whose rank is fixed, and the others.
    fn listed_by_kind(&self) -> (Vec<&'a Array>, Vec<&'a Array>) {
        self.listed.iter().partition(|array| array.run_time_axes.is_none())
    }
}

fn opening(at: usize, array: &Array) -> String {
    format!("{}`{}` has shape ", if at == 0 { "; " } else { ", " }, array.name())
}
