//! The checks that ψ-reduction left for later: for rustc if they are about constants, or else for run time.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::Emitter;
use crate::form::program::{Check, Test};
use crate::form::{AtomKind, Poly, ScalarId};
use crate::schedule::exact;

impl Emitter<'_> {
    pub(super) fn check(&mut self, check: &Check) -> TokenStream {
        self.at(check.site, |this, span| {
            let test = this.test(&check.test);
            let is_certain = this.branches == 0 && check.conditions.is_empty() && check.extents.is_empty();
            if is_certain && check.test.operands().into_iter().all(Poly::is_const) {
                let message = check.message.symbolic();
                return quote_spanned!(span=> const { ::core::assert!(#test, "{}", #message) };);
            }
            let mut guards = this.guards(&check.conditions);
            for &extent in &check.extents {
                let extent = this.integer(extent);
                guards.push(quote_spanned!(span=> __moa::is_positive(#extent)));
            }
            let kind = this.word(&format!("{:?}", check.fault));
            let (text, values) = (&check.message.text, this.integers(&check.message.values));
            let exit =
                this.exit(quote_spanned!(span=> __moa::fault(__moa::ShapeErrorKind::#kind, #text, &#values)));
            quote_spanned!(span=> if #(#guards &&)* !#test { #exit })
        })
    }

    /// That each scalar has its truth.
    pub(super) fn guards(&mut self, conditions: &[(ScalarId, bool)]) -> Vec<TokenStream> {
        let guard = |&(scalar, truth): &(ScalarId, bool)| {
            let (span, scalar) = (self.span, self.mention(scalar));
            if truth { quote_spanned!(span=> #scalar) } else { quote_spanned!(span=> !#scalar) }
        };
        conditions.iter().map(guard).collect()
    }

    fn test(&mut self, test: &Test) -> TokenStream {
        let span = self.span;
        let operands = test.operands();
        let is_plain = matches!(test, Test::Equal(..) | Test::AtMost(..))
            && operands.iter().all(|&operand| cannot_overflow(operand));
        let values: Vec<_> = operands
            .into_iter()
            .map(|operand| if is_plain { self.integer(operand) } else { self.expr(&exact(operand)) })
            .collect();
        match (test, &values[..]) {
            (Test::Equal(..), [left, right]) if is_plain => quote_spanned!(span=> ((#left) == (#right))),
            (Test::AtMost(..), [left, right]) if is_plain => quote_spanned!(span=> ((#left) <= (#right))),
            (Test::Equal(..), _) => quote_spanned!(span=> __moa::is_equal(#(#values),*)),
            (Test::AtMost(..), _) => quote_spanned!(span=> __moa::is_at_most(#(#values),*)),
            (Test::NonZero(_), _) => quote_spanned!(span=> __moa::is_nonzero(#(#values),*)),
            (Test::Fits(_), _) => quote_spanned!(span=> __moa::fits(#(#values),*)),
            (Test::Count(_), _) => quote_spanned!(span=> __moa::is_countable([#(#values),*])),
        }
    }
}

fn cannot_overflow(poly: Poly) -> bool {
    poly.is_tame()
        || poly.as_atom().is_some_and(|atom| {
            matches!(*atom.kind(), AtomKind::Param(_) | AtomKind::Const(_) | AtomKind::Held(_))
        })
}
