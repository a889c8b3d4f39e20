//! Operators, methods and the caller's functions, applied to scalars.

use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::Emitter;
use super::code::array_length;
use crate::form::{Function, Primitive};
use crate::schedule::plan::Expr;
use crate::source::{Fragment, Tokens};

/// The runtime has an `apply1`, `apply2`, … for each number of arguments up to this.
const MOST_INFERRED: usize = 16;

/// Whether it is more of the caller's Rust than a path or a closure. `Rust` alone is always an argument.
fn holds_statements(function: &Function) -> bool {
    match function.innermost() {
        Function::Rust(_) => matches!(function, Function::Capturing(..)),
        // With a return type, a closure ends at its block, and other Rust may follow.
        Function::Closure(rust) => (0..rust.tokens().len()).any(|at| Tokens(rust.tokens()).has(at, "->")),
        inner => matches!(inner, Function::Subscript(_)),
    }
}

/// Whether it is written as the caller's own Rust, which may be several arguments of a call.
fn is_bare(argument: &Expr) -> bool {
    matches!(argument, Expr::Apply(Function::Rust(_), ..))
}

/// Whether it is Rust that the call which takes it must enclose.
fn is_open(argument: &Expr) -> bool {
    let is_hiding = |parts: &[Expr]| {
        parts.iter().all(|part| matches!(part, Expr::Apply(Function::Primitive(Primitive::ArrayFormula), ..)))
    };
    matches!(argument, Expr::Apply(function, parts, _) if matches!(function.innermost(), Function::Rust(_)) && is_hiding(parts))
}

impl Emitter<'_> {
    pub(super) fn application(&mut self, function: &Function, arguments: &[Expr]) -> TokenStream {
        let span = self.span;
        let mut operand = |argument: &Expr| match (self.expr(argument), argument) {
            (tokens, Expr::Local(_)) => tokens,
            (tokens, _) if is_bare(argument) => tokens,
            (tokens, _) => quote_spanned!(span=> (#tokens)),
        };
        let mut tokens: Vec<_> = arguments.iter().map(&mut operand).collect();
        if let (Function::Infix(_), [left, right]) = (function, arguments) {
            let is_repeated =
                matches!((left, right), (Expr::Local(left), Expr::Local(right)) if left == right);
            for (tokens, argument) in tokens.iter_mut().zip(arguments) {
                if is_repeated || !matches!(argument, Expr::Local(_)) {
                    *tokens = quote_spanned!(span=> __moa::same(#tokens));
                }
            }
        }
        let applied = self.applied(function, &tokens);
        let is_argument =
            !arguments.is_empty() && is_open(&Expr::Apply(function.clone(), arguments.to_vec(), span.into()));
        let has_rust = (holds_statements(function) && !is_argument) || arguments.iter().any(is_open);
        if !(self.is_in_loops && has_rust) {
            return applied;
        }
        let attribute = self.always_inline();
        quote_spanned!(span=> __moa::enclosed(#attribute || #applied))
    }

    fn applied(&self, function: &Function, arguments: &[TokenStream]) -> TokenStream {
        let span = self.span;
        let (first, rest) = (arguments.first(), arguments.get(1..).unwrap_or_default());
        match function {
            Function::Prefix(symbol) => {
                let symbol = self.symbol(symbol.spelling());
                quote_spanned!(span=> #symbol #first)
            }
            Function::Infix(symbol) => {
                let symbol = self.symbol(symbol.spelling());
                quote_spanned!(span=> #first #symbol #(#rest)*)
            }
            Function::Cast(target) => quote_spanned!(span=> #first as #target),
            Function::Method(method) => quote_spanned!(span=> #first.#method(#(#rest),*)),
            Function::Field(field) => quote_spanned!(span=> #first.#field),
            Function::Named(path) => quote_spanned!(span=> (#path)(#(#arguments),*)),
            Function::Call => quote_spanned!(span=> #first(#(#rest),*)),
            Function::Closure(closure) => self.closure_call(closure, arguments),
            Function::Kept { local, is_conditional, .. } => {
                let (function, item) =
                    (self.name(*local), is_conditional.then(|| quote_spanned!(span=> [0])));
                quote_spanned!(span=> #function #item(#(#arguments),*))
            }
            Function::Copying(groups, inner) => {
                groups.iter().fold(self.applied(inner, arguments), |call, (names, copies)| {
                    let list = |binding: TokenStream| {
                        names.iter().rfold(
                            quote_spanned!(span=> ()),
                            |rest, name| quote_spanned!(span=> (#binding #name, #rest)),
                        )
                    };
                    let (copies, pattern, values) =
                        (self.name(*copies), list(quote_spanned!(span=> mut)), list(TokenStream::new()));
                    quote_spanned!(span=> match #copies.get() {
                        __moa::Some(#pattern) => {
                            let __value = #call;
                            #(let _ = &mut #names;)*
                            #copies.set(#values);
                            __value
                        }
                        __moa::None => #call,
                    })
                })
            }
            Function::Again(rust) => quote_spanned!(span=> #first.again(|| #rust)),
            Function::Rust(rust) => rust.into_token_stream(),
            Function::Subscript(rust) => quote_spanned!(span=> (#rust)[#first]),
            Function::Capturing(names, inner) => {
                let (values, rest) = arguments.split_at(names.len());
                let inner = self.applied(inner, rest);
                quote_spanned!(span=> { #(let #names = #values; let _ = &#names;)* #inner })
            }
            Function::Primitive(name) => {
                let name = self.word(name.spelling());
                quote_spanned!(span=> __moa::#name(#(#arguments),*))
            }
            Function::Uninterpreted(_) | Function::Partwise(_) => unreachable!("no plan applies these"),
            Function::Elementary(function) => {
                let name = self.word(function.spelling());
                quote_spanned!(span=> __moa::#name(#(#arguments),*))
            }
            Function::Tuple => quote_spanned!(span=> (#(#arguments,)*)),
            Function::Collect => quote_spanned!(span=> [#(#arguments),*]),
            Function::Shaped(shape) => {
                let nested = |inner: TokenStream, length| quote_spanned!(span=> [#inner; #length]);
                let whole =
                    shape.iter().rev().copied().map(array_length).fold(quote_spanned!(span=> _), nested);
                quote_spanned!(span=> { let __whole: #whole = #first; __whole })
            }
        }
    }

    /// Passing the arguments first tells rustc the types of the closure's parameters.
    fn closure_call(&self, closure: &Fragment, arguments: &[TokenStream]) -> TokenStream {
        // The closure is made anew for each element, so it cannot take its captures away.
        let tokens = Tokens(closure.tokens());
        let closure = Tokens(&tokens.0[usize::from(tokens.is_word(0, "move"))..]).grouped();
        if arguments.len() > MOST_INFERRED {
            return quote_spanned!(self.span=> (#closure)(#(#arguments),*));
        }
        let (apply, attribute) = (self.word(&format!("apply{}", arguments.len())), self.always_inline());
        quote_spanned!(self.span=> __moa::#apply(#(#arguments,)* #attribute #closure))
    }

    pub(super) fn symbol(&self, symbol: &str) -> TokenStream {
        let mark = |(at, mark): (usize, char)| {
            let mut punct =
                Punct::new(mark, if at + 1 < symbol.len() { Spacing::Joint } else { Spacing::Alone });
            punct.set_span(self.span);
            TokenTree::from(punct)
        };
        symbol.chars().enumerate().map(mark).collect()
    }
}
