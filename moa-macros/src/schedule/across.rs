//! Reductions that run across their axis, a row at a time, with neighbouring results in the lanes.

use super::nest::Survey;
use super::plan::Expr;
use super::stage::{is_costly, tile_read};
use super::strides::reads;
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{Carry, Facts, Items, Local, Order, Poly, Start, Term, TermKind, Var, subterms};
use crate::limits;
use crate::onf::Write;

/// The most terms of an item that is written out for five rows.
const SLIGHT_TERMS: usize = 16;

impl Scheduler<'_> {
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
        // Lanes in registers beat a row in memory, if that would spare no read.
        let is_contiguous = |offset: Poly| self.step_cost(offset, carry.var) <= 1;
        let is_as_good_along = across == 0 && carry.order.has_lanes() && reads(&parts).all(is_contiguous);
        // Along its axis, a left fold waits for each result before the next.
        !has_cell && !is_as_good_along && (across < along || (across == along && carry.order == Order::Left))
    }

    /// The reductions that are better done for a strip of the only loop at once.
    fn crossing_reductions(&self, work: &Work, survey: &Survey) -> Vec<(Term, Carry)> {
        let &[inner] = &work.loops[..] else { return Vec::new() };
        let terms = survey
            .certain()
            .filter(|&part| self.unbound(part) == [inner.var] && self.is_better_across(part, inner.var));
        terms.filter_map(|term| Some((term, term.carry()?))).collect()
    }

    pub(super) fn reduce_across(&mut self, work: &Work, survey: &Survey) -> bool {
        let Some((term, carry)) = self.crossing_reductions(work, survey).into_iter().next() else {
            return false;
        };
        self.in_strips(work.loops[0], |this, strip| this.through_tile(work, (term, &carry), strip, None));
        true
    }

    /// A whole statement, whose one reduction asks the `leader` for each of its `rows` if it can go row by row.
    pub(super) fn follow(&mut self, work: Work, leader: Local, rows: Poly) {
        let catch_up = || Expr::Call(Routine::CatchUp, vec![Expr::Lend(leader)]);
        let paced = |this: &mut Self| {
            let survey = this.survey(&work);
            let is_plain = |carry: &Carry| {
                let parts = subterms(&[carry.body]);
                let is_staged = |part: &Term| is_costly(*part) && !part.depends_on(carry.var);
                carry.items == Items::All
                    && matches!(carry.start, Start::Otherwise(_))
                    && this.facts.proves_equal(carry.var.extent(), rows)
                    && !parts.iter().any(is_staged)
            };
            let found = this.crossing_reductions(&work, &survey).pop().filter(|(_, carry)| is_plain(carry));
            let Some((term, carry)) = found else {
                this.run(catch_up());
                this.nest(work.clone());
                return None;
            };
            this.decide(Decision::Behind);
            this.run_dispatched(rows * work.loops[0].end, |this| {
                this.strips(work.loops[0], Expr::Call(Routine::LongTileLength, Vec::new()), |this, strip| {
                    this.through_tile(&work, (term, &carry), Loop { is_strip: false, ..strip }, Some(leader));
                });
            });
            None
        };
        let guarded =
            self.if_positive(&Vec::from_iter(work.loops.iter().map(|each| each.end)), paced, |_| None);
        self.run(guarded);
    }

    fn through_tile(
        &mut self,
        work: &Work,
        (term, carry): (Term, &Carry),
        strip: Loop,
        leader: Option<Local>,
    ) {
        let tile = self.new_tile(strip);
        self.across(carry, strip, tile, leader);
        self.nest(work.with_terms(&[(term, tile_read(tile, strip))]).narrowed(strip));
    }

    fn across(&mut self, carry: &Carry, strip: Loop, tile: Local, leader: Option<Local>) {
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
                Start::Otherwise(_) => this.rows(&Carry { body, ..carry.clone() }, strip, tile, leader),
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

    /// A closure that adds the rows at these distances from one to a row of accumulators, in order.
    fn row_adder(&mut self, carry: &Carry, strip: Loop, distances: &[i128]) -> Expr {
        let parameters @ [k, from, to, row, first] = [(); 5].map(|()| Local::fresh());
        let body = self.body(|this| {
            this.bind(carry.var, k);
            let write = |&later: &i128| {
                let item = carry.body.at(&Facts::inert(), carry.var, Poly::from(carry.var) + later);
                Write::new(Poly::from(strip.var) - held(from), item)
            };
            let writes = distances.iter().map(write).collect();
            let output =
                Output::Accumulate { row: TermKind::Held(row).into(), first, combine: carry.combine.clone() };
            this.nest(Work { loops: vec![strip.between(from, to)], writes, output });
        });
        Expr::Kernel(parameters.to_vec(), body)
    }

    /// Whether it is a `dot` or a `sum` that only streams through rows of a matrix.
    fn gains_by_fives(&self, carry: &Carry, var: Var) -> bool {
        let parts = subterms(&[carry.body]);
        let is_plain = |part: &Term| {
            !is_costly(*part) && !matches!(*part.kind(), TermKind::Select(..) | TermKind::If(..))
        };
        let is_linear = |offset: Poly| offset.slope(carry.var).is_some() && self.step_cost(offset, var) <= 1;
        // The plain loops of a product serve only small ones.
        carry.order.has_lanes()
            && self.context.products == 0
            && parts.len() <= SLIGHT_TERMS
            && parts.iter().all(is_plain)
            && reads(&parts).all(is_linear)
    }

    /// Hands the runtime the closures that accumulate the rows.
    fn rows(&mut self, carry: &Carry, strip: Loop, tile: Local, leader: Option<Local>) {
        self.decide(Decision::FoldAcross);
        let mut adders = vec![
            leader.map_or(Expr::Call(Routine::NoLeader, Vec::new()), Expr::Lend),
            self.row_adder(carry, strip, &[0]),
        ];
        let adders = if self.gains_by_fives(carry, strip.var) {
            let step = if carry.order == Order::Free { 1 } else { limits::LANES };
            adders.extend([
                Expr::Length(step.into()),
                self.row_adder(carry, strip, &[0, 1, 2, 3, 4].map(|at| at * step)),
            ]);
            Expr::Call(Routine::RowsInFives, adders)
        } else {
            Expr::Call(Routine::SingleRows, adders)
        };
        let order = match carry.order {
            Order::Left | Order::Selecting => Routine::StrictOrder,
            Order::Blocked => Routine::OrderOfSum,
            Order::Free => Routine::FreeOrder,
        };
        let mut arguments = vec![Expr::promise(), Expr::Call(order, Vec::new())];
        arguments.extend([carry.var.extent(), strip.start, strip.end].map(|bound| self.integer(bound)));
        arguments.extend([tile.into(), adders, self.combiner(&carry.combine)]);
        self.run(Expr::Call(Routine::FoldAcross, arguments));
    }
}
