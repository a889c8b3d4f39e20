//! Cache tiles, for operands that disagree about which axis is contiguous.

use super::nest::Survey;
use super::plan::Expr;
use super::strides::{FAR, reads};
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{Local, Poly, Term, TermKind};

/// The most operands whose tiles are turned round.
const MOST_SQUARES: usize = 2;

/// A read of an operand that is contiguous along the outer loop of a tile.
#[derive(Clone, Copy)]
struct Crossing {
    read: Term,
    memory: Term,
    /// Its offset is `base + outer + pitch·inner`.
    base: Poly,
    pitch: Poly,
}

impl Scheduler<'_> {
    /// Tiles the innermost loop with another, along which some access would be contiguous.
    pub(super) fn tile(&mut self, work: &Work, survey: &Survey) -> bool {
        let Some((&inner, outer)) = work.loops.split_last() else { return false };
        let mut accesses: Vec<_> =
            work.writes.iter().map(|write| write.offset).chain(reads(&survey.parts)).collect();
        accesses.retain(|offset| {
            offset.free().iter().all(|var| self.bound.contains(var) || work.vars().contains(var))
        });
        let is_against = |offset: Poly, other: Loop| {
            self.step_cost(offset, inner.var) >= FAR && (1..FAR).contains(&self.step_cost(offset, other.var))
        };
        let crossed =
            outer.iter().copied().rfind(|&other| accesses.iter().any(|&offset| is_against(offset, other)));
        let Some(other) = crossed.or(outer.last().copied()) else { return false };

        // With run-time strides, the disagreement is found at run time.
        let steps = |&offset: &Poly| {
            let pair = [offset.slope(other.var)?, offset.slope(inner.var)?];
            pair.iter().all(|&slope| self.axes_after(slope).is_some()).then_some(pair)
        };
        let mut steps: Vec<_> = accesses.iter().filter_map(steps).collect();
        steps.sort();
        steps.dedup();
        if crossed.is_none() && steps.is_empty() {
            return false;
        }
        // Only what is read can be turned round, so the writes choose the inner loop.
        let pair = if is_against(work.writes[0].offset, other) { [inner, other] } else { [other, inner] };
        if let Some(third) = work.vars().into_iter().find(|&var| var != other.var && var != inner.var) {
            self.open(third, work.clone());
        } else if crossed.is_none() {
            let pairs =
                steps.into_iter().map(|pair| Expr::List(pair.map(|slope| self.integer(slope)).to_vec()));
            let side = Expr::Call(Routine::TileSideFor, vec![Expr::List(pairs.collect())]);
            self.tiles(work, [other, inner], side, |_, work, _| work);
        } else if !self.turn_round(work, survey, pair) {
            self.tiles(work, [other, inner], Expr::Call(Routine::TileSide, Vec::new()), |_, work, _| work);
        }
        true
    }

    /// Runs the work tile by tile, as `prepare` leaves it for each.
    fn tiles(
        &mut self,
        work: &Work,
        [outer, inner]: [Loop; 2],
        side: Expr,
        prepare: impl FnOnce(&mut Self, Work, [Loop; 2]) -> Work,
    ) {
        self.decide(Decision::Squares);
        let side = self.hold(side);
        self.strips(outer, side.into(), |this, rows| {
            this.strips(inner, side.into(), |this, columns| {
                // A side that is found at run time may be the whole range.
                let loops =
                    [Loop { is_strip: outer.is_strip, ..rows }, Loop { is_strip: inner.is_strip, ..columns }];
                let work = prepare(this, Work { loops: loops.to_vec(), ..work.clone() }, loops);
                this.open(outer.var, work);
            });
        });
    }

    /// Copies each tile of the operands that disagree, transposed, if they are few. Then every access is contiguous.
    fn turn_round(&mut self, work: &Work, survey: &Survey, loops: [Loop; 2]) -> bool {
        let crossings: Vec<_> = survey.certain().filter_map(|part| self.crossing(part, loops)).collect();
        if crossings.is_empty() || crossings.len() > MOST_SQUARES {
            return false;
        }
        // A block of a product is in the cache already, and needs no tile between.
        if let (&Output::Store(target), &[write]) = (&work.output, &work.writes[..])
            && write.value == crossings[0].read
            && write.to.is_none()
            && matches!(*target.kind(), TermKind::Held(_))
            && self.context.products > 0
            && let Some((base, pitch)) = self.plane(write.offset, [loops[1], loops[0]])
        {
            let (target, start) = (self.value(target), base + loops[1].start + pitch * loops[0].start);
            self.copy_transposed(crossings[0], loops, target, [start, pitch]);
            return true;
        }
        let sides = loops.map(|each| self.integer(each.end - each.start));
        let turned = self.body(|this| this.through_squares(work, crossings, loops));
        let plain = self.body(|this| {
            this.tiles(
                work,
                [work.loops[0], work.loops[1]],
                Expr::Call(Routine::TileSide, Vec::new()),
                |_, work, _| work,
            )
        });
        self.run(Expr::If(Box::new(Expr::Call(Routine::IsLargeSquare, sides.to_vec())), turned, plain));
        true
    }

    fn through_squares(&mut self, work: &Work, crossings: Vec<Crossing>, loops: [Loop; 2]) {
        self.decide(Decision::TurnedSquares);
        let mut squares: Vec<(Crossing, Local, Local)> = Vec::new();
        let mut sides = Vec::new();
        for crossing in crossings {
            let source = self.value(crossing.memory);
            let room = self.hold(Expr::Own(Box::new(Expr::Call(Routine::SpareRoom, Vec::new()))));
            let memory = self.hold(Expr::Call(Routine::Square, vec![room.into(), source.clone()]));
            squares.push((
                crossing,
                memory,
                self.hold(Expr::Call(Routine::SquarePitch, vec![source.clone()])),
            ));
            sides.push(Expr::Call(Routine::SquareSide, vec![source]));
        }
        let side =
            sides.into_iter().reduce(|x, y| Expr::Call(Routine::Min, vec![x, y])).unwrap_or(Expr::number(1));
        self.tiles(work, loops, side, |this, work, [rows, columns]| {
            for &(crossing, memory, pitch) in &squares {
                this.copy_transposed(crossing, [rows, columns], memory.into(), [0.into(), held(pitch)]);
            }
            work.replacing(|rewrite| {
                for &(crossing, memory, pitch) in &squares {
                    let offset = rows.position() * held(pitch) + columns.position();
                    rewrite.replace_term(
                        crossing.read,
                        TermKind::Read(TermKind::Held(memory).into(), offset).into(),
                    );
                }
            })
        });
    }

    /// `(base, pitch)`, if the offset is `base + contiguous + pitch·other`.
    fn plane(&self, offset: Poly, [contiguous, other]: [Loop; 2]) -> Option<(Poly, Poly)> {
        let (_, rest) = offset.linear_in(contiguous.var.atom()).filter(|(slope, _)| slope.is(1))?;
        let (pitch, base) = rest.linear_in(other.var.atom())?;
        [base, pitch]
            .iter()
            .all(|poly| self.is_ready(&poly.free()) && !poly.reads_data())
            .then_some((base, pitch))
    }

    fn crossing(&self, read: Term, loops: [Loop; 2]) -> Option<Crossing> {
        let TermKind::Read(memory, offset) = *read.kind() else { return None };
        let is_operand =
            matches!(*memory.kind(), TermKind::Memory(array) if self.arrays[array.0].operand.is_some());
        let (base, pitch) = self
            .plane(offset, loops)
            .filter(|_| is_operand && self.step_cost(offset, loops[1].var) >= FAR)?;
        Some(Crossing { read, memory, base, pitch })
    }

    fn copy_transposed(
        &mut self,
        crossing: Crossing,
        [rows, columns]: [Loop; 2],
        target: Expr,
        place: [Poly; 2],
    ) {
        let from = [crossing.base + rows.start + crossing.pitch * columns.start, crossing.pitch];
        let [from, place, size] = [from, place, [rows, columns].map(|each| each.end - each.start)]
            .map(|pair| Expr::List(pair.map(|poly| self.integer(poly)).to_vec()));
        let source = self.value(crossing.memory);
        self.run(Expr::Unchecked(Routine::CopyTransposed, vec![source, from, target, place, size]));
    }
}
