//! Borrowing the caller's arrays.
//!
//! One that is only read is borrowed once. So is one that is assigned, unless plain Rust may look at it between statements.

use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use super::Emitter;
use crate::form::program::{Array, Operand, Pattern};
use crate::source::Fragment;

impl Emitter<'_> {
    /// The variable that holds the outcome of binding the array.
    pub(super) fn binding(&self, array: &Array) -> Ident {
        self.word(&format!("__bound{}", array.local.0))
    }

    pub(super) fn declare(
        &mut self,
        array: &Array,
        operand: &Operand,
        patterns: &[Pattern],
        mutably: bool,
        rest: TokenStream,
    ) -> TokenStream {
        self.at(operand.rust.site(), |this, span| {
            let mut tokens = this.bind(array, operand, patterns, mutably);
            let binding = this.binding(array);
            for (axis, pattern) in patterns.iter().enumerate() {
                if let Pattern::Bind(extent) = pattern {
                    let extent = this.make(*extent);
                    tokens.extend(match array.run_time_axes {
                        Some(_) => quote_spanned!(span=> let #extent = __moa::index(__moa::count_of(&#binding.axes));),
                        None => quote_spanned!(span=> let #extent = #binding.shape[#axis];),
                    });
                }
            }
            let Some(holder) = operand.holder else { return quote_spanned!(span=> #tokens #rest) };
            let (holder, borrow) = (this.make(holder), this.borrow(operand, operand.assigned));
            // A `match` keeps the temporaries of the expression alive.
            quote_spanned!(span=> match #borrow { #holder => { #tokens #rest } })
        })
    }

    pub(super) fn rebind(&mut self, array: &Array, operand: &Operand, mutably: bool) -> TokenStream {
        let patterns: Vec<_> = array.shape.iter().copied().map(Pattern::Is).collect();
        self.at(operand.rust.site(), |this, _| this.bind(array, operand, &patterns, mutably))
    }

    fn borrow(&self, operand: &Operand, mutably: bool) -> TokenStream {
        let rust = &operand.rust;
        if mutably { self.mutable_borrow(rust) } else { quote_spanned!(self.span=> &(#rust)) }
    }

    /// A method call borrows a variable, but reborrows a `&mut`, which then need not be declared `mut`.
    pub(super) fn mutable_borrow(&self, rust: &Fragment) -> TokenStream {
        quote_spanned!(self.span=> (#rust).__moa_reborrow())
    }

    fn bind(&mut self, array: &Array, operand: &Operand, patterns: &[Pattern], mutably: bool) -> TokenStream {
        let span = self.span;
        let borrow = match operand.holder.map(|holder| self.mention(holder)) {
            Some(holder) if mutably => quote_spanned!(span=> &mut *#holder),
            Some(holder) => quote_spanned!(span=> &*#holder),
            None => self.borrow(operand, mutably),
        };
        if let Some(axes) = array.run_time_axes {
            let (function, name) = (
                self.word(if mutably { "bind_ravel_mut" } else { "bind_ravel" }),
                format!("`{}`", operand.name),
            );
            let (binding, memory, axes) = (self.binding(array), self.make(array.local), self.make(axes));
            let expected = match patterns {
                [Pattern::Is(_)] => quote_spanned!(span=> __moa::Some(#axes)),
                _ => quote_spanned!(span=> __moa::None),
            };
            let bound = self.attempt(quote_spanned!(span=> __moa::#function(#borrow, #expected, #name)));
            return quote_spanned!(span=> let #binding = #bound; let #memory = #binding.data; let #axes = &#binding.axes;);
        }
        let mode =
            self.word(match patterns.iter().filter(|pattern| matches!(pattern, Pattern::Bind(_))).count() {
                _ if operand.column_major => "Columns",
                0 | 1 => "Rows",
                _ => "Open",
            });
        let mode = match self.options.kernel {
            Some(_) => quote_spanned!(span=> __moa::Dense(__moa::#mode)),
            None => quote_spanned!(span=> __moa::#mode),
        };
        let (function, Operand { name, declared, .. }) =
            (self.word(if mutably { "bind_mut" } else { "bind" }), operand);
        let (rank, pattern) = (patterns.len(), self.pattern(patterns));
        let bound = self.attempt(
            quote_spanned!(span=> __moa::#function::<_, _, _, #rank>(#borrow, #mode, #pattern, &(#name, #declared))),
        );
        let (binding, memory) = (self.binding(array), self.make(array.local));
        let strides = (!self.options.are_dense(self.arrays)).then(|| {
            let strides: Vec<_> = operand.strides.iter().map(|&(stride, _)| self.make(stride)).collect();
            quote_spanned!(span=> let [#(#strides),*] = #binding.strides;)
        });
        quote_spanned!(span=> let #binding = #bound; let #memory = #binding.data; #strides)
    }

    /// A declared shape, as a value whose type says which extents are given.
    fn pattern(&mut self, patterns: &[Pattern]) -> TokenStream {
        let span = self.span;
        let constant = |pattern: &Pattern| match *pattern {
            Pattern::Is(extent) if extent.is_array_length() => Some(extent),
            _ => None,
        };
        if let Some(shape) = patterns.iter().map(constant).collect::<Option<Vec<_>>>() {
            let shape = self.integers(&shape);
            return quote_spanned!(span=> const { &__moa::Constant::new(#shape) });
        }
        patterns.iter().rfold(quote_spanned!(span=> ()), |rest, pattern| {
            let extent = match *pattern {
                Pattern::Is(extent) => self.integer(extent),
                Pattern::Bind(_) => quote_spanned!(span=> __moa::Any),
                Pattern::SameAs(axis) => quote_spanned!(span=> __moa::SameAs::<#axis>),
            };
            quote_spanned!(span=> (#extent, #rest))
        })
    }
}
