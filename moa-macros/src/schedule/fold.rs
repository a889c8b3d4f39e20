//! Reductions: along the contiguous axis in lanes, or across it a row at a time. Both give the same bits.

use super::batch::in_batches;
use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::stage::{is_costly, tile_read};
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{
    Carry, Function, Items, Local, Operation, Order, Poly, Start, Term, TermKind, Var, subterms,
};
use crate::limits;
use crate::onf::Write;

/// The most terms of an item that is inlined into the lanes. A larger one goes through a buffer.
const DIRECT_TERMS: usize = 48;
/// What that buffer may take of the stack: a block of complex numbers.
pub const BLOCK_BYTES: usize = limits::BLOCK as usize * size_of::<[f64; 2]>();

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
                    vec![Expr::number(0), length, item, this.combiner(&carry.combine)],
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
        if let Function::Partwise(operations) = &combine.function {
            return self.fold_jointly(carry, operations, range);
        }
        let writes = vec![Write::new(0.into(), body)];
        let stream = Local::fresh();
        let work =
            Work { loops: vec![range], writes, output: Output::Feed { stream, combine: combine.clone() } };
        let parts = work.parts();
        let is_plain =
            |part: &Term| part.kind().binders().is_empty() && !matches!(*part.kind(), TermKind::Select(..));
        if order.has_lanes()
            && !parts.iter().any(|&part| in_batches(part).is_some())
            && parts.len() <= DIRECT_TERMS
            && parts.iter().all(is_plain)
            && self.cuts(&work, &parts, var).is_empty()
        {
            self.decide(Decision::FoldAlong);
            let (start, end) = (self.integer(range.start), self.integer(range.end));
            return Expr::Call(
                Routine::FoldBlocked,
                vec![start, end, self.item_closure(var, body), self.combiner(combine)],
            );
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

    /// Whether it is a reduction whose reads are closer together along `var` than along its own axis.
    pub(super) fn is_better_across(&self, term: Term, var: Var) -> bool {
        let TermKind::Carry(carry) = &*term.kind() else { return false };
        if !carry.body.depends_on(var)
            || carry.axis().is_some()
            || !self.is_ready(&carry.length().free())
            || carry.body.has_scan_along(carry.var)
            || carry.combine.captured.iter().any(|captured| !self.is_ready(&captured.free()))
        {
            return false;
        }
        let parts = subterms(&[carry.body]);
        let (across, along) = (self.reading_cost(&parts, var), self.reading_cost(&parts, carry.var));
        // Items that are built whole from cells are work enough, and too wide for a tile.
        let has_cell = parts.iter().any(|part| part.is_aggregate() && part.depends_on(var));
        // Along its axis, a left fold waits for each result before the next.
        !has_cell && (across < along || (across == along && carry.order == Order::Left))
    }

    /// Reduces a strip of the innermost loop at once, if some reduction is better done so.
    pub(super) fn reduce_across(&mut self, work: &Work, survey: &Survey) -> bool {
        let &[inner] = &work.loops[..] else { return false };
        let Some(term) = survey
            .certain()
            .find(|&part| self.unbound(part) == [inner.var] && self.is_better_across(part, inner.var))
        else {
            return false;
        };
        let TermKind::Carry(carry) = &*term.kind() else { return false };
        self.in_strips(inner, |this, strip| {
            let tile = this.new_tile(strip);
            this.across(carry, strip, tile);
            this.nest(
                work.replacing(|rewrite| rewrite.replace_term(term, tile_read(tile, strip))).narrowed(strip),
            );
        });
        true
    }

    fn across(&mut self, carry: &Carry, strip: Loop, tile: Local) {
        let carry = self.opened(carry);
        let fill = |value: Term| Work::filling(tile, vec![strip], strip.position(), value);
        if let Start::From(init) = carry.start {
            self.nest(fill(init));
        }
        let then = |this: &mut Self| {
            let work = this.hoist(fill(carry.body));
            let staged = this.to_stage(&work, &this.survey(&work), strip.var);
            let body = this.stage(work, &staged, strip).writes[0].value;
            match carry.start {
                Start::From(_) => {
                    let mut work = fill(carry.combine.apply(&[tile_read(tile, strip), body]));
                    work.loops.insert(0, Loop::whole(carry.var));
                    this.open(carry.var, work);
                }
                Start::Otherwise(_) => this.rows(&Carry { body, ..carry.clone() }, strip, tile),
            }
            None
        };
        let otherwise = |this: &mut Self| {
            if let Start::Otherwise(empty) = carry.start {
                this.nest(fill(empty));
            }
            None
        };
        let guarded = self.if_positive(&[carry.var.extent()], then, otherwise);
        self.run(guarded);
    }

    /// Hands the runtime a closure that adds one row to a row of accumulators.
    fn rows(&mut self, carry: &Carry, strip: Loop, tile: Local) {
        self.decide(Decision::FoldAcross);
        let [k, from, to, row, first] = [(); 5].map(|()| Local::fresh());
        let body = self.body(|this| {
            this.bind(carry.var, k);
            let writes = vec![Write::new(Poly::from(strip.var) - held(from), carry.body)];
            let output =
                Output::Accumulate { row: TermKind::Held(row).into(), first, combine: carry.combine.clone() };
            this.nest(Work { loops: vec![strip.between(from, to)], writes, output });
        });
        let order = match carry.order {
            Order::Left | Order::Selecting => Routine::StrictOrder,
            Order::Blocked => Routine::OrderOfSum,
            Order::Free => Routine::FreeOrder,
        };
        let mut arguments = vec![Expr::promise(), Expr::Call(order, Vec::new())];
        arguments.extend([carry.var.extent(), strip.start, strip.end].map(|bound| self.integer(bound)));
        arguments.extend([
            tile.into(),
            Expr::Kernel(vec![k, from, to, row, first], body),
            self.combiner(&carry.combine),
        ]);
        self.run(Expr::Call(Routine::FoldAcross, arguments));
    }
}
