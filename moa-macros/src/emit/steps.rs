//! The steps of a program, in order.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::Emitter;
use crate::form::program::{Array, Outcome, Sink, Step};
use crate::form::{ArrayId, Poly};
use crate::onf::Layout;
use crate::schedule::empty_cache;
use crate::schedule::plan::{Buffer, Plan};

/// Further small buffers of one invocation come from the runtime's reserve.
const BUFFERS_ON_STACK: usize = 16;

impl<'a> Emitter<'a> {
    /// The steps, and then `value`. A step that opens a scope is given all that follows it.
    pub(super) fn steps(
        &mut self,
        steps: &[Step<Plan>],
        value: &dyn Fn(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut following = vec![value(self)];
        for (at, step) in steps.iter().enumerate().rev() {
            if self.branches == 0 {
                self.position = at;
            }
            let mut rest = || following.drain(..).rev().collect();
            let tokens = match step {
                Step::Declare(id, patterns) => {
                    let array = &self.arrays[id.0];
                    let Some(operand) = &array.operand else { continue };
                    self.declare(array, operand, patterns, self.is_held(*id), rest())
                }
                _ => self.step(step),
            };
            following.push(tokens);
        }
        following.into_iter().rev().collect()
    }

    pub(super) fn outcome(&mut self) -> TokenStream {
        self.handed_over(self.result)
    }

    fn handed_over(&mut self, outcome: &Outcome) -> TokenStream {
        let span = self.span;
        match *outcome {
            Outcome::Nothing => TokenStream::new(),
            Outcome::Tuple(ref parts) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.handed_over(part)));
                quote_spanned!(span=> (#(#parts,)*))
            }
            Outcome::Scalar(scalar) => self.mention(scalar).into_token_stream(),
            // SAFETY of the generated block: the formula has written every element of the shape.
            Outcome::Array(array) => {
                let array = &self.arrays[array.0];
                let filled = self.filled(array);
                if let Some(axes) = array.run_time_axes {
                    let (buffer, axes) = (self.binding(array), self.mention(axes));
                    return quote_spanned!(span=> unsafe { __moa::into_dyn_array(#buffer, #axes, #filled) });
                }
                let (buffer, shape) = (self.binding(array), self.integers(&array.shape));
                let function =
                    self.word(if array.capacity.is_some() { "into_trimmed_array" } else { "into_array" });
                quote_spanned!(span=> unsafe { __moa::#function(#buffer, #shape, #filled) })
            }
        }
    }

    fn step(&mut self, step: &Step<Plan>) -> TokenStream {
        match step {
            Step::Scalar(scalar, rust) => self.at(rust.site(), |this, span| {
                let scalar = this.make(*scalar);
                quote_spanned!(span=> let #scalar = __moa::scalar(#rust);)
            }),
            Step::Function(function, rust) => self.at(rust.site(), |this, span| {
                let function = this.make(*function);
                quote_spanned!(span=> let #function = &(#rust);)
            }),
            Step::Keep { local, rust, conditions } => self.at(rust.site(), |this, span| {
                let local = this.make(*local);
                let Some(conditions) = conditions else { return quote_spanned!(span=> let mut #local = #rust;) };
                let guards = this.guards(conditions);
                quote_spanned!(span=> let #local: &mut [_] = if #(#guards &&)* true { &mut [#rust] } else { &mut [] };)
            }),
            Step::Cache(cache) if self.used_caches.contains(cache) => {
                let (cache, empty) = (self.name(*cache), self.expr(&empty_cache(self.options.parallel)));
                quote_spanned!(self.span=> let #cache = #empty;)
            }
            Step::Cache(_) => TokenStream::new(),
            Step::Expose(name, extent) => {
                let extent = self.integer(*extent);
                quote_spanned!(self.span=> let #name = __moa::position(#extent); let _ = #name;)
            }
            Step::Convert { param, scalar, constant, text, site } => self.at(*site, |this, span| {
                let (param, scalar) = (this.make(*param), this.mention(*scalar));
                let value = this.attempt(quote_spanned!(span=> __moa::try_index(#scalar, #text)));
                match constant {
                    // Rustc checks the type, and generates no code.
                    Some(name) => quote_spanned!(span=> if const { !__moa::is_index((#name) as u128) } { #value; }),
                    None => quote_spanned!(span=> let #param = #value;),
                }
            }),
            Step::Derive { result, rule, arguments, who, site } => self.at(*site, |this, span| {
                let arguments: Vec<_> = arguments.iter().map(|&argument| this.mention(argument)).collect();
                let (result, rule) = (this.make(*result), this.word(rule.spelling()));
                let value = this.attempt(quote_spanned!(span=> __moa::#rule(#(&#arguments,)* #who)));
                quote_spanned!(span=> let #result = &#value;)
            }),
            Step::Check(check) => self.check(check),
            Step::Compute(plan) => self.at(plan.site, |this, _| this.compute(plan)),
            Step::Fill { target, operator, value } => self.at(target.site(), |this, span| {
                let (target, value) = (this.mutable_borrow(target), this.mention(*value));
                let symbol = operator.map(|symbol| this.symbol(symbol.spelling())).into_iter();
                quote_spanned!(span=> __moa::update_all(#target, |__old| #(__old #symbol)* #value);)
            }),
            Step::Branch { result, condition, arms } => {
                self.branches += 1;
                let [yes, no] = arms.each_ref().map(|(steps, value)| {
                    self.steps(steps, &|this: &mut Self| {
                        this.mention(*value).into_token_stream()
                    })
                });
                self.branches -= 1;
                let (result, condition) = (self.make(*result), self.mention(*condition));
                quote_spanned!(self.span=> let #result = if #condition { #yes } else { #no };)
            }
            Step::Declared => self.list_of_operands(),
            Step::Declare(..) => unreachable!("it opens a scope"),
        }
    }

    fn is_held(&self, array: ArrayId) -> bool {
        self.position < self.held[array.0]
    }

    fn compute(&mut self, plan: &Plan) -> TokenStream {
        let span = self.span;
        let mut tokens = TokenStream::new();
        for &id in &plan.arrays {
            let array = &self.arrays[id.0];
            if let Some(operand) =
                array.operand.as_ref().filter(|operand| operand.assigned && !self.is_held(id))
            {
                tokens.extend(self.rebind(
                    array,
                    operand,
                    matches!(plan.sink, Sink::Update(target, ..) if target == id),
                ));
            }
        }
        if let Sink::Fresh { array, .. } | Sink::Append { array, .. } = plan.sink {
            tokens.extend(self.allocate(array));
        }
        let (choices, run) = self.versions(plan);
        tokens.extend(choices);
        tokens.extend(match plan.sink {
            Sink::Scalar(scalar) => {
                let scalar = self.make(scalar);
                quote_spanned!(span=> let #scalar = #run;)
            }
            Sink::Scalars(ref scalars) => {
                let scalars = Vec::from_iter(scalars.iter().map(|&scalar| self.make(scalar)));
                quote_spanned!(span=> let (#(#scalars),*) = #run;)
            }
            // SAFETY of the generated block: the formula has just written all of these elements.
            Sink::Fresh { array, sorted } => {
                let array = &self.arrays[array.0];
                let (memory, count) = (self.mention(array.local), self.integer(Poly::product(&array.shape)));
                let (filled, sort) =
                    (self.filled(array), quote_spanned!(span=> unsafe { __moa::sort(#memory, #count) };));
                let sort = sorted.then_some(sort);
                quote_spanned!(span=> let #filled: __moa::Finished = #run; #sort)
            }
            // SAFETY of the generated block: the count is that of the elements that have been written.
            Sink::Append { array, count } => {
                let (filled, count) = (self.filled(&self.arrays[array.0]), self.make(count));
                quote_spanned!(span=> let #count = #run; let #filled = unsafe { __moa::finished() };)
            }
            Sink::Update(..) => quote_spanned!(span=> #run;),
        });
        tokens
    }

    /// The variable that holds the proof that the loops which fill the array have finished.
    fn filled(&self, array: &Array) -> Ident {
        self.word(&format!("__filled{}", array.local.0))
    }

    /// The memory of a `store`: on the stack if it turns out to be small.
    fn scratch(&mut self, memory: &Ident, count: TokenStream) -> TokenStream {
        let span = self.span;
        let reserved = self.attempt(quote_spanned!(span=> __moa::reserve(__stack, __spare, #count)));
        self.buffers += 1;
        let room = self.word(if self.buffers <= BUFFERS_ON_STACK { "SMALL_ROOM" } else { "NO_ROOM" });
        quote_spanned! {span=>
            let (__stack, __spare) = (&mut const { __moa::#room }, &mut __moa::spare_room());
            let #memory = #reserved;
        }
    }

    fn allocate(&mut self, id: ArrayId) -> TokenStream {
        let (span, array) = (self.span, &self.arrays[id.0]);
        let (buffer, memory, count) = (
            self.binding(array),
            self.make(array.local),
            self.integer(array.capacity.unwrap_or(Poly::product(&array.shape))),
        );
        if self.result.holds(id) {
            let empty = self.attempt(quote_spanned!(span=> __moa::unfilled(#count)));
            return quote_spanned!(span=> let mut #buffer = #empty; let #memory = __moa::unfilled_memory(&mut #buffer););
        }
        self.scratch(&memory, count)
    }

    /// Statements that choose a version and allocate its buffers, and an expression that runs it.
    fn versions(&mut self, plan: &Plan) -> (TokenStream, TokenStream) {
        let span = self.span;
        let doubtful = plan
            .arrays
            .iter()
            .map(|array| &self.arrays[array.0])
            .filter(|array: &&Array| array.may_be_strided());
        let bindings: Vec<_> = doubtful.map(|array| self.binding(array)).collect();
        let is_single = plan.versions.len() == 1;
        let mut choice = TokenStream::new();
        let mut arms = Vec::new();
        let mut allocations = TokenStream::new();
        for (number, version) in plan.versions.iter().enumerate() {
            choice.extend(match version.layout {
                _ if number + 1 == plan.versions.len() => quote_spanned!(span=> { #number }),
                Layout::ColumnMajor => {
                    quote_spanned!(span=> if #(#bindings.column_major)&&* { #number } else)
                }
                _ => quote_spanned!(span=> if #(#bindings.row_major)&&* { #number } else),
            });
            for buffer in &version.buffers {
                allocations.extend(self.buffer(buffer, number));
            }
            let body = match plan.sink {
                Sink::Scalar(_) | Sink::Scalars(_) | Sink::Append { .. } => self.block(&version.body),
                _ => self.whole_block(&version.body),
            };
            arms.push(if number == 0 {
                body
            } else {
                // Unless some operand's type allows strides, the closure is never compiled.
                let layouts = bindings.iter().fold(
                    quote_spanned!(span=> ()),
                    |rest, binding| quote_spanned!(span=> (#binding.layout, #rest)),
                );
                quote_spanned!(span=> __moa::if_strided(#layouts, || #body))
            });
        }
        let (last, numbers) = (arms.pop(), 0_usize..);
        let run = if is_single {
            quote_spanned!(span=> #last)
        } else {
            quote_spanned!(span=> match __version { #(#numbers => #arms,)* _ => #last })
        };
        let choice =
            (!is_single || !allocations.is_empty()).then(|| quote_spanned!(span=> let __version = #choice;));
        (quote_spanned!(span=> #choice #allocations), run)
    }

    fn buffer(&mut self, buffer: &Buffer, version: usize) -> TokenStream {
        let (span, name, count) = (self.span, self.make(buffer.local), self.expr(&buffer.count));
        let count = quote_spanned!(span=> if __version == #version { #count } else { 0 });
        if buffer.pooled {
            let pool = self.attempt(quote_spanned!(span=> __moa::pool(#count)));
            return quote_spanned!(span=> let #name = &#pool;);
        }
        self.scratch(&name, count)
    }
}
