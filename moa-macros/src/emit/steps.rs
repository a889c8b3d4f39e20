//! The steps of a program, in order.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};

use super::Emitter;
use crate::form::program::{Outcome, Pace, Step};
use crate::schedule::empty_cache;
use crate::schedule::plan::Plan;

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
                Step::Compute(Plan { pace: Pace::Leads(_), .. }) => continue,
                Step::Compute(plan @ Plan { pace: Pace::Follows { .. }, .. }) => {
                    let Step::Compute(leader) = &steps[at - 1] else {
                        unreachable!("a leader stands just before")
                    };
                    self.at(plan.site, |this, _| this.compute_behind(leader, plan))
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
}
