//! The statements and expressions of a plan.

use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::Emitter;
use crate::form::program::Kernel;
use crate::form::{AtomKind, Local, Poly};
use crate::schedule::plan::{Block, Expr, Statement};

impl Emitter<'_> {
    pub(super) fn integer(&mut self, poly: Poly) -> TokenStream {
        self.expr(&crate::schedule::integer(poly))
    }

    pub(super) fn integers(&mut self, polys: &[Poly]) -> TokenStream {
        let items: Vec<_> = polys.iter().map(|&poly| self.integer(poly)).collect();
        quote_spanned!(self.span=> [#(#items),*])
    }

    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        self.rest_of_block(&block.statements, block.value.as_deref())
    }

    /// The body of a loop or a closure, or a block that writes an array.
    pub(super) fn inner_block(&mut self, block: &Block) -> TokenStream {
        self.in_loops(|this| this.block(block))
    }

    /// A block that has no value gives the proof that it ran to its end. No `return` of the caller's can forge one.
    pub(super) fn whole_block(&mut self, block: &Block) -> TokenStream {
        let body = self.inner_block(block);
        // SAFETY of the generated block: control has reached the end of the body.
        if block.value.is_some() {
            body
        } else {
            quote_spanned!(self.span=> { #body; unsafe { __moa::finished() } })
        }
    }

    /// A tile is lent to a closure that holds all that follows it.
    fn rest_of_block(&mut self, statements: &[Statement], value: Option<&Expr>) -> TokenStream {
        let (mut tokens, span) = (TokenStream::new(), self.span);
        for (at, statement) in statements.iter().enumerate() {
            if let Statement::Let(tile, Expr::Tile { length, stack_bytes, is_long }) = statement {
                let rest =
                    Block { statements: statements[at + 1..].to_vec(), value: value.cloned().map(Box::new) };
                let (length, rest) = (self.expr(length), self.whole_block(&rest));
                let (user, end) =
                    (self.closure(&[*tile], rest), value.is_none().then(|| quote_spanned!(span=> ;)));
                let lender = self.word(if *is_long { "with_long_tile" } else { "with_tile" });
                return quote_spanned!(span=> { #tokens __moa::#lender(__moa::Length::<#stack_bytes>, #length, #user) #end });
            }
            tokens.extend(self.statement(statement));
        }
        let value = value.map(|value| self.expr(value));
        quote_spanned!(span=> { #tokens #value })
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        let span = self.span;
        match statement {
            Statement::Let(local, value) => {
                let (value, name) = (self.expr(value), self.make(*local));
                quote_spanned!(span=> let #name = #value;)
            }
            Statement::Do(action) => {
                let action = self.expr(action);
                quote_spanned!(span=> #action;)
            }
            Statement::For { var, start, end, body } => {
                let (name, start, end) = (self.make(*var), self.expr(start), self.expr(end));
                let body = self.pass(*var, body);
                quote_spanned!(span=> for #name in __moa::range(#start, #end) { #body })
            }
            Statement::Parts { from, start, end, body } => {
                let (name, start, end) = (self.make(*from), self.expr(start), self.expr(end));
                let body = self.pass(*from, body);
                quote_spanned!(span=> let mut #name = #start; while #name < (#end) { #name = #body; })
            }
        }
    }

    /// One pass of the loop over `var`. In a block with a label, rustc refuses a bare `break` or `continue`.
    fn pass(&mut self, var: Local, body: &Block) -> TokenStream {
        let mut tick = Punct::new('\'', Spacing::Joint);
        tick.set_span(self.span);
        let (label, body) = (self.word(&format!("__pass{}", var.0)), self.inner_block(body));
        quote_spanned!(self.span=> #tick #label: #body)
    }

    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Vec<TokenStream> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> TokenStream {
        let span = self.span;
        match expr {
            Expr::Local(local) => self.mention(*local).into_token_stream(),
            Expr::Polynomial(monomials) => self.polynomial(monomials),
            Expr::Exact(monomials) => {
                let times = |product, factor| quote_spanned!(span=> __moa::exact_product(#product, #factor));
                let products = monomials.iter().map(|(coefficient, factors)| {
                    let number = (*coefficient != 1 || factors.is_empty())
                        .then(|| quote_spanned!(span=> __moa::Some(#coefficient)));
                    number.into_iter().chain(self.exprs(factors)).reduce(times).unwrap_or_default()
                });
                let sum =
                    products.reduce(|sum, product| quote_spanned!(span=> __moa::exact_sum(#sum, #product)));
                sum.unwrap_or_else(|| quote_spanned!(span=> __moa::Some(0)))
            }
            Expr::Positive(extents) => {
                let extents = self.exprs(extents);
                quote_spanned!(span=> #(__moa::is_positive(#extents))&&*)
            }
            Expr::Bool(value) => self.word(&value.to_string()).into_token_stream(),
            // The block refuses a variable that only looks like a constant, and could change after its check.
            Expr::Const(name) => quote_spanned!(span=> (const { (#name) as i64 })),
            Expr::Literal(literal) => literal.into_token_stream(),
            Expr::Apply(function, arguments, site) => {
                self.at(*site, |this, _| this.application(function, arguments))
            }
            Expr::Call(name, arguments) => {
                let (name, arguments) = (self.word(name.spelling()), self.exprs(arguments));
                quote_spanned!(span=> __moa::#name(#(#arguments),*))
            }
            // SAFETY of the generated block: the invariants are numbered in the runtime's `pointer` module.
            Expr::Unchecked(name, arguments) => {
                let (name, arguments) = (self.word(name.spelling()), self.exprs(arguments));
                quote_spanned!(span=> unsafe { __moa::#name(#(#arguments),*) })
            }
            Expr::Borrow(value) => {
                let value = self.expr(value);
                quote_spanned!(span=> &(#value))
            }
            Expr::Own(value) => {
                let value = self.expr(value);
                quote_spanned!(span=> &mut #value)
            }
            Expr::List(items) => {
                let items = self.exprs(items);
                quote_spanned!(span=> [#(#items),*])
            }
            Expr::Length(length) => {
                let length = array_length(*length);
                quote_spanned!(span=> __moa::Length::<{ #length }>)
            }
            Expr::Block(block) => self.block(block),
            Expr::If(condition, yes, no) => {
                let (condition, yes, no) = (self.expr(condition), self.block(yes), self.block(no));
                quote_spanned!(span=> if #condition #yes else #no)
            }
            Expr::Match(index, arms) => {
                let index = self.expr(index);
                let mut arms: Vec<_> = arms.iter().map(|arm| self.block(arm)).collect();
                let (last, positions) = (arms.pop(), (0..).map(Literal::i64_unsuffixed));
                quote_spanned!(span=> match #index { #(#positions => #arms,)* _ => #last })
            }
            Expr::Closure(parameters, body) => {
                let body = self.whole_block(body);
                self.closure(parameters, body)
            }
            Expr::Cached(cache, body) => {
                self.used_caches.insert(*cache);
                let (cache, body) = (self.name(*cache), self.block(body));
                quote_spanned!(span=> match #cache.lookup() {
                    __moa::Ok(__value) => __value,
                    __moa::Err(__claim) => __claim.fill(#body),
                })
            }
            Expr::Lend(local) => {
                let name = self.name(*local);
                quote_spanned!(span=> &mut #name)
            }
            Expr::Routine(name) => {
                let name = self.word(name.spelling());
                quote_spanned!(span=> __moa::#name)
            }
            Expr::Hint(parameter, body) => {
                let body = self.block(body);
                self.closure(&[*parameter], body)
            }
            Expr::Gate => quote_spanned!(span=> &__gate),
            Expr::Tile { .. } => unreachable!("a tile is made only by a statement of its own"),
            Expr::Kernel(parameters, body) => self.kernel(parameters, body),
        }
    }

    fn polynomial(&mut self, monomials: &[(i128, Vec<Expr>)]) -> TokenStream {
        let span = self.span;
        let mut sum: Option<TokenStream> = None;
        for (coefficient, factors) in monomials {
            let is_subtracted = sum.is_some() && *coefficient < 0;
            // The arithmetic wraps, so the low 64 bits are all that matter.
            let number = (if is_subtracted { coefficient.wrapping_neg() } else { *coefficient }) as i64;
            let mut factors = self.exprs(factors);
            if number != 1 || factors.is_empty() {
                factors.push(quote_spanned!(span=> (#number)));
            }
            let first = factors.remove(0);
            let product = quote_spanned!(span=> #first #(.wrapping_mul(#factors))*);
            match &mut sum {
                None => sum = Some(product),
                Some(sum) if is_subtracted => sum.extend(quote_spanned!(span=> .wrapping_sub(#product))),
                Some(sum) => sum.extend(quote_spanned!(span=> .wrapping_add(#product))),
            }
        }
        sum.unwrap_or_else(|| quote_spanned!(span=> 0_i64))
    }

    /// Only what is inlined into the dispatch gets the CPU's features. A debug build would only grow by it.
    pub(super) fn always_inline(&self) -> TokenStream {
        let condition = match self.options.kernel {
            Some(Kernel::Fft) => quote_spanned!(self.span=> inlined_fft),
            Some(Kernel::Density) => quote_spanned!(self.span=> inlined_density),
            None => quote_spanned!(self.span=> not(debug_assertions)),
        };
        quote_spanned!(self.span=> #[cfg_attr(#condition, inline(always))])
    }

    fn closure(&mut self, parameters: &[Local], body: TokenStream) -> TokenStream {
        let parameters: Vec<_> = parameters.iter().map(|&parameter| self.make(parameter)).collect();
        let attribute = self.always_inline();
        quote_spanned!(self.span=> #attribute |#(#parameters),*| #body)
    }

    /// A capture is a reference, which would be read again after every store through a pointer.
    fn kernel(&mut self, parameters: &[Local], body: &Block) -> TokenStream {
        let outer = (
            std::mem::take(&mut self.mentioned),
            std::mem::replace(&mut self.made, parameters.iter().copied().collect()),
        );
        let body = self.whole_block(body);
        let (mut captured, made) =
            (std::mem::replace(&mut self.mentioned, outer.0), std::mem::replace(&mut self.made, outer.1));
        captured.sort();
        captured.dedup();
        let names: Vec<_> = captured
            .into_iter()
            .filter(|local| !made.contains(local))
            .map(|local| self.mention(local))
            .collect();
        let body = quote_spanned!(self.span=> { #(let #names = #names;)* #body });
        self.closure(parameters, body)
    }
}

/// A number or a named constant, as the length of a Rust array.
pub fn array_length(length: Poly) -> TokenStream {
    match length.as_atom().map(|atom| atom.kind()).as_deref() {
        Some(AtomKind::Const(name)) => name.into_token_stream(),
        _ => Literal::usize_unsuffixed(length.constant().unwrap_or(0) as usize).into_token_stream(),
    }
}
