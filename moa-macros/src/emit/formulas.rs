//! One formula's step: its targets are borrowed, its memory is allocated, and the version for its layouts runs.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use super::Emitter;
use crate::form::program::{Array, Pace, Sink};
use crate::form::{ArrayId, Poly};
use crate::onf::Layout;
use crate::schedule::plan::{Buffer, Plan};

/// Further small buffers of one invocation come from the runtime's reserve.
const BUFFERS_ON_STACK: usize = 16;

impl Emitter<'_> {
    pub(super) fn is_held(&self, array: ArrayId) -> bool {
        self.position < self.held[array.0]
    }

    pub(super) fn compute(&mut self, plan: &Plan) -> TokenStream {
        let memory = self.memory(&[plan]);
        let (choices, run) = self.versions(plan);
        let taken = self.taken(&plan.sink, run);
        quote_spanned!(self.span=> #memory #choices #taken)
    }

    /// Both steps, of which the first runs as the second asks for its rows.
    pub(super) fn compute_behind(&mut self, first: &Plan, second: &Plan) -> TokenStream {
        let Pace::Leads(band) = first.pace else { unreachable!("a formula follows only a leader") };
        let (span, memory) = (self.span, self.memory(&[first, second]));
        let [leader, start, count] = [band.leader, band.start, band.count].map(|local| self.make(local));
        let [rows, row_length] = [band.rows, band.row_length].map(|extent| self.integer(extent));
        let ((first_choices, band), (choices, run)) = (self.versions(first), self.versions(second));
        let taken = [(second, run), (first, quote_spanned!(span=> __moa::catch_up(&mut #leader)))]
            .map(|(plan, run)| self.taken(&plan.sink, run));
        quote_spanned! {span=>
            #memory #first_choices
            let __band = &mut |#start: i64, #count: i64| #band;
            let mut #leader = __moa::leader(#rows, #row_length, __band);
            #choices #(#taken)*
        }
    }

    /// Borrows the targets that are not held, and allocates the new arrays.
    fn memory(&mut self, plans: &[&Plan]) -> TokenStream {
        let mut tokens = TokenStream::new();
        for id in BTreeSet::from_iter(plans.iter().flat_map(|plan| plan.arrays.iter().copied())) {
            let array = &self.arrays[id.0];
            if let Some(operand) =
                array.operand.as_ref().filter(|operand| operand.assigned && !self.is_held(id))
            {
                tokens.extend(self.rebind(array, operand, plans.iter().any(|plan| plan.sink.updates(id))));
            }
        }
        for sink in plans.iter().flat_map(|plan| plan.sink.parts()) {
            if let Sink::Fresh { array, .. } | Sink::Append { array, .. } = *sink {
                tokens.extend(self.allocate(array));
            }
        }
        tokens
    }

    /// Runs the loops, and keeps what they give: a value, or the proof that they have finished.
    fn taken(&mut self, sink: &Sink, run: TokenStream) -> TokenStream {
        let span = self.span;
        match *sink {
            Sink::Scalar(scalar) => {
                let scalar = self.make(scalar);
                quote_spanned!(span=> let #scalar = #run;)
            }
            // SAFETY of the generated blocks: the loops that fill these arrays have given their proof, or their total.
            Sink::Several(ref parts) => {
                let scalars = parts
                    .iter()
                    .filter_map(|part| if let Sink::Scalar(scalar) = *part { Some(scalar) } else { None });
                let scalars = Vec::from_iter(scalars.map(|scalar| self.make(scalar)));
                let pattern = if sink.takes_value() {
                    quote_spanned!(span=> (#(#scalars,)*))
                } else {
                    quote_spanned!(span=> _: __moa::Finished)
                };
                let fresh = parts.iter().filter(|part| matches!(part, Sink::Fresh { .. }));
                let taken = Vec::from_iter(
                    fresh.map(|part| self.taken(part, quote_spanned!(span=> unsafe { __moa::finished() }))),
                );
                quote_spanned!(span=> let #pattern = #run; #(#taken)*)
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
        }
    }

    /// The variable that holds the proof that the loops which fill the array have finished.
    pub(super) fn filled(&self, array: &Array) -> Ident {
        self.word(&format!("__filled{}", array.local.0))
    }

    /// The memory of a `store`: on the stack if it turns out to be small.
    fn scratch(&mut self, memory: &Ident, count: TokenStream, is_implicit: bool) -> TokenStream {
        let (span, function) = (self.span, self.word(if is_implicit { "reserve_tile" } else { "reserve" }));
        let reserved = self.attempt(quote_spanned!(span=> __moa::#function(__stack, __spare, #count)));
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
        self.scratch(&memory, count, array.is_implicit)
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
            let body = if plan.sink.takes_value() {
                self.block(&version.body)
            } else {
                self.whole_block(&version.body)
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
        self.scratch(&name, count, false)
    }
}
