//! Reductions: along the contiguous axis in lanes, or across it a row at a time. Both give the same bits.

use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::stage::tile_read;
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{Facts, Local, Operation, Order, Reduction, Start, Term, TermKind, Var, subterms};
use crate::limits;
use crate::onf::Write;

/// The most terms of an item that is inlined into the lanes. A larger one goes through a buffer.
const DIRECT_TERMS: usize = 48;
/// What that buffer may take of the stack: a block of complex numbers.
const BLOCK_BYTES: usize = limits::BLOCK as usize * size_of::<[f64; 2]>();

impl Scheduler<'_> {
    /// The same reduction over a variable of its own, with what its function captures at hand.
    pub(super) fn opened(&mut self, reduction: &Reduction) -> Reduction {
        let var = Var::fresh(reduction.var.extent());
        let mut combine = reduction.combine.clone();
        for captured in &mut combine.captured {
            let value = self.evaluate(*captured);
            *captured = TermKind::Held(self.hold(value)).into();
        }
        Reduction {
            var,
            body: reduction.body.at(&Facts::inert(), reduction.var, var.into()),
            combine,
            ..reduction.clone()
        }
    }

    pub(super) fn combiner(&mut self, combine: &Operation) -> Expr {
        let parameters = [Local::fresh(), Local::fresh()];
        let term = combine.apply(&parameters.map(|local| TermKind::Held(local).into()));
        Expr::Closure(parameters.to_vec(), self.block(|this| Some(this.evaluate(term))))
    }

    pub(super) fn reduce(&mut self, reduction: &Reduction) -> Expr {
        let reduction = self.opened(reduction);
        let (Start::From(start) | Start::Otherwise(start)) = reduction.start;
        let then = |this: &mut Self| {
            let reduction = Reduction { body: this.hoist_from(reduction.body), ..reduction.clone() };
            Some(if this.context.is_inside {
                this.fold(&reduction, Loop::whole(reduction.var))
            } else {
                this.launch_fold(&reduction)
            })
        };
        self.if_positive(&[reduction.var.extent()], then, |this| Some(this.evaluate(start)))
    }

    /// The reduction of a range that is not empty, and starts a block.
    pub(super) fn fold(&mut self, reduction: &Reduction, range: Loop) -> Expr {
        let Reduction { var, body, ref combine, order, start } = *reduction;
        let writes = vec![Write { offset: 0.into(), value: body }];
        let stream = Local::fresh();
        let work =
            Work { loops: vec![range], writes, output: Output::Feed { stream, combine: combine.clone() } };
        let parts = work.parts();
        let is_plain =
            |part: &Term| part.kind().binders().is_empty() && !matches!(*part.kind(), TermKind::Select(..));
        if order != Order::Left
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
                Expr::Call(Routine::Blockwise, vec![Expr::promise(), self.hold(room).into()])
            }
        };
        self.push(Statement::Let(stream, Expr::Own(Box::new(state))));
        self.nest(work);
        Expr::Call(Routine::Finish, vec![stream.into(), self.combiner(combine)])
    }

    /// Whether it is a reduction whose reads are closer together along `var` than along its own axis.
    pub(super) fn is_better_across(&self, term: Term, var: Var) -> bool {
        let TermKind::Reduce(reduction) = &*term.kind() else { return false };
        if !reduction.body.depends_on(var)
            || reduction.combine.captured.iter().any(|captured| !self.is_ready(&captured.free()))
        {
            return false;
        }
        let parts = subterms(&[reduction.body]);
        let (across, along) = (self.reading_cost(&parts, var), self.reading_cost(&parts, reduction.var));
        // Items that are built whole from cells are work enough, and too wide for a tile.
        let has_cell = parts.iter().any(|part| part.is_aggregate() && part.depends_on(var));
        // Along its axis, a left fold waits for each result before the next.
        !has_cell && (across < along || (across == along && reduction.order == Order::Left))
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
        let TermKind::Reduce(reduction) = &*term.kind() else { return false };
        self.in_strips(inner, |this, strip| {
            let tile = this.new_tile(strip);
            this.across(reduction, strip, tile);
            this.nest(
                work.replacing(|rewrite| rewrite.replace_term(term, tile_read(tile, strip))).narrowed(strip),
            );
        });
        true
    }

    fn across(&mut self, reduction: &Reduction, strip: Loop, tile: Local) {
        let reduction = self.opened(reduction);
        let fill = |value: Term| Work::filling(tile, vec![strip], strip.position(), value);
        if let Start::From(init) = reduction.start {
            self.nest(fill(init));
        }
        let then = |this: &mut Self| {
            let work = this.hoist(fill(reduction.body));
            let staged = this.to_stage(&work, &this.survey(&work), strip.var);
            let body = this.stage(work, &staged, strip).writes[0].value;
            match reduction.start {
                Start::From(_) => {
                    let mut work = fill(reduction.combine.apply(&[tile_read(tile, strip), body]));
                    work.loops.insert(0, Loop::whole(reduction.var));
                    this.open(reduction.var, work);
                }
                Start::Otherwise(_) => this.rows(&Reduction { body, ..reduction.clone() }, strip, tile),
            }
            None
        };
        let otherwise = |this: &mut Self| {
            if let Start::Otherwise(empty) = reduction.start {
                this.nest(fill(empty));
            }
            None
        };
        let guarded = self.if_positive(&[reduction.var.extent()], then, otherwise);
        self.run(guarded);
    }

    /// Hands the runtime a closure that adds one row to a row of accumulators.
    fn rows(&mut self, reduction: &Reduction, strip: Loop, tile: Local) {
        self.decide(Decision::FoldAcross);
        let [k, from, to, row, first] = [(); 5].map(|()| Local::fresh());
        let body = self.body(|this| {
            this.bind(reduction.var, k);
            let writes = vec![Write {
                offset: crate::form::Poly::from(strip.var) - held(from),
                value: reduction.body,
            }];
            let output = Output::Accumulate {
                row: TermKind::Held(row).into(),
                first,
                combine: reduction.combine.clone(),
            };
            this.nest(Work { loops: vec![strip.between(from, to)], writes, output });
        });
        let order = match reduction.order {
            Order::Left => Routine::StrictOrder,
            Order::Blocked => Routine::OrderOfSum,
            Order::Free => Routine::FreeOrder,
        };
        let mut arguments = vec![Expr::promise(), Expr::Call(order, Vec::new())];
        arguments.extend([reduction.var.extent(), strip.start, strip.end].map(|bound| self.integer(bound)));
        arguments.extend([
            tile.into(),
            Expr::Kernel(vec![k, from, to, row, first], body),
            self.combiner(&reduction.combine),
        ]);
        self.run(Expr::Call(Routine::FoldAcross, arguments));
    }
}
