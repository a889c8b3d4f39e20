//! Reductions that run along their axis, in lanes if their order allows.

use super::batch::in_batches;
use super::plan::{Expr, Statement};
use super::stage::is_costly;
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{
    AtomKind, Carry, Function, Items, Local, Operation, Order, Poly, Primitive, Start, Term, TermKind, Var,
    subterms,
};
use crate::limits;
use crate::onf::Write;

/// The most terms of an item that is inlined into the lanes. A larger one goes through a buffer.
const DIRECT_TERMS: usize = 48;
/// The most reductions whose lanes are in registers at once.
const DIRECT_PARTS: usize = 4;
/// An array of no more elements is in the caches.
const NEAR_ELEMENTS: i128 = 1 << 16;
/// What the buffer of a block may take of the stack: a block of complex numbers.
pub const BLOCK_BYTES: usize = limits::BLOCK as usize * size_of::<[f64; 2]>();

/// The index of a range from data as plain arithmetic, without its check.
fn unchecked(offset: Poly) -> Option<Poly> {
    let AtomKind::Bounded(index, _) = *offset.as_atom()?.kind() else { return None };
    let AtomKind::Value(index) = *index.as_atom()?.kind() else { return None };
    let integer = |term: Term| match *term.kind() {
        TermKind::Integer(integer) => Some(integer),
        TermKind::Held(local) => Some(held(local)),
        _ => None,
    };
    let parts = index.arguments_of(Primitive::Onwards)?;
    Some(integer(parts[0])? + integer(parts[1])?)
}

impl Scheduler<'_> {
    /// The same reduction over all of a variable of its own, with what its function captures at hand.
    pub(super) fn opened(&mut self, carry: &Carry) -> Carry {
        let mut extent = carry.var.extent();
        if carry.items != Items::All {
            let length = self.integer(carry.length());
            extent = held(self.hold(length));
        }
        let mut combine = carry.combine.clone();
        for captured in &mut combine.captured {
            let value = self.evaluate(*captured);
            *captured = TermKind::Held(self.hold(value)).into();
        }
        let var = Var::fresh(extent);
        Carry { combine, items: Items::All, ..carry.clone().over(var, var.into()) }
    }

    pub(super) fn combiner(&mut self, combine: &Operation) -> Expr {
        let parameters = [Local::fresh(), Local::fresh()];
        let term = combine.apply(&parameters.map(|local| TermKind::Held(local).into()));
        Expr::Closure(parameters.to_vec(), self.block(|this| Some(this.evaluate(term))))
    }

    pub(super) fn reduce(&mut self, carry: &Carry) -> Expr {
        if let Items::Resumed { length, cursors, slot } = carry.items {
            return self.resume(carry, length, cursors, slot);
        }
        let is_sparse = carry.var.is_unbounded() && carry.order == Order::Free && self.context.is_inside;
        let (start, carry) = (carry.start.term(), self.opened(carry));
        let then = |this: &mut Self| {
            let carry = Carry { body: this.hoist_from(carry.body), ..carry.clone() };
            Some(if is_sparse && !subterms(&[carry.body]).into_iter().any(is_costly) {
                this.decide(Decision::FoldInOrder);
                let (length, item) = (this.integer(carry.length()), this.item_closure(carry.var, carry.body));
                Expr::Call(
                    Routine::FoldSparse,
                    vec![
                        Expr::number(0),
                        length,
                        item,
                        this.combiner(&carry.combine),
                        this.fetcher(carry.var, carry.body),
                    ],
                )
            } else if this.context.is_inside {
                this.fold(&carry, Loop::whole(carry.var))
            } else {
                this.launch_fold(&carry)
            })
        };
        self.if_positive(&[carry.var.extent()], then, |this| Some(this.evaluate(start)))
    }

    /// The reduction of a range that is not empty, and starts a block.
    pub(super) fn fold(&mut self, carry: &Carry, range: Loop) -> Expr {
        let Carry { var, body, ref combine, order, start, .. } = *carry;
        let writes = vec![Write::new(0.into(), body)];
        let stream = Local::fresh();
        let work =
            Work { loops: vec![range], writes, output: Output::Feed { stream, combine: combine.clone() } };
        let operations =
            if let Function::Partwise(operations) = &combine.function { &operations[..] } else { &[] };
        if order.has_lanes() && operations.len() <= DIRECT_PARTS && self.is_direct(&work, var) {
            self.decide(Decision::FoldAlong);
            let parts = Expr::Length((operations.len().max(1) as i128).into());
            let (start, end) = (self.integer(range.start), self.integer(range.end));
            let closures = [self.item_closure(var, body), self.combiner(combine), self.fetcher(var, body)];
            return Expr::Call(
                Routine::FoldBlocked,
                [parts, start, end].into_iter().chain(closures).collect(),
            );
        }
        if !operations.is_empty() {
            return self.fold_jointly(carry, operations, range);
        }
        self.decide(if order == Order::Left { Decision::FoldInOrder } else { Decision::FoldAlong });
        let state = match (order, start) {
            (_, Start::From(init)) => {
                let init = self.evaluate(init);
                Expr::Call(Routine::Seeded, vec![init])
            }
            (Order::Left, _) => Expr::Call(Routine::Leftwards, Vec::new()),
            _ => {
                let room = Expr::Tile {
                    length: Box::new(Expr::Call(Routine::BlockLength, Vec::new())),
                    stack_bytes: BLOCK_BYTES,
                    is_long: false,
                };
                Expr::Call(
                    if order.has_lanes() { Routine::Blockwise } else { Routine::Selecting },
                    vec![Expr::promise(), self.hold(room).into()],
                )
            }
        };
        self.push(Statement::Let(stream, Expr::Own(Box::new(state))));
        self.nest(work);
        Expr::Call(Routine::Finish, vec![stream.into(), self.combiner(combine)])
    }

    /// Whether the items are simple enough to be computed in the lanes themselves.
    fn is_direct(&mut self, work: &Work, var: Var) -> bool {
        let parts = work.parts();
        let needed = self.needs(&work.values());
        // Only the vectoriser of loops turns branches into blends, and gathers stores.
        let branches = |part: &Term| match *part.kind() {
            TermKind::If(condition, yes, no) if condition.depends_on(var) => {
                let is_at_hand = |arm: Term| needed.contains(&arm) || arm.kind().children().is_empty();
                !is_at_hand(yes) || !is_at_hand(no)
            }
            TermKind::Select(..) | TermKind::Apply(Function::Primitive(Primitive::Storing), ..) => true,
            _ => false,
        };
        let is_plain =
            |part: &Term| part.kind().binders().is_empty() && !branches(part) && in_batches(*part).is_none();
        parts.len() <= DIRECT_TERMS && parts.iter().all(is_plain) && self.cuts(work, &parts, var).is_empty()
    }

    /// A closure that asks for what the items will soon read of each array that they stream through once.
    fn fetcher(&mut self, var: Var, body: Term) -> Expr {
        let stream = |part: Term| {
            let TermKind::Read(memory, offset) = *part.kind() else { return None };
            let TermKind::Memory(array) = *memory.kind() else { return None };
            let count = Poly::product(&self.arrays[array.0].shape);
            let may_be_far = count.constant().is_none_or(|count| count > NEAR_ELEMENTS);
            let offset = unchecked(offset).unwrap_or(offset);
            (may_be_far && !offset.reads_data() && offset.slope(var)?.is(1))
                .then_some((memory, offset, count))
        };
        let mut streams = Vec::from_iter(subterms(&[body]).into_iter().filter_map(stream));
        // One that ignores more of the enclosing loops than another is the smaller, and stays in the cache.
        let most = streams.iter().map(|(_, offset, _)| offset.free().len()).max();
        streams.retain(|(_, offset, _)| Some(offset.free().len()) == most);
        streams.dedup_by(|later, earlier| later.0 == earlier.0 && (later.1 - earlier.1).constant().is_some());
        if streams.is_empty() {
            return Expr::Routine(Routine::NoFetching);
        }
        let index = Local::fresh();
        let hints = self.body(|this| {
            this.bind(var, index);
            for (memory, offset, count) in streams {
                let arguments = vec![this.value(memory), this.integer(offset), this.integer(count)];
                this.run(Expr::Call(Routine::FetchAhead, arguments));
            }
        });
        Expr::Hint(index, hints)
    }
}
