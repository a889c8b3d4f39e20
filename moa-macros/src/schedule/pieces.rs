//! Takes branches and divisions out of loops.
//!
//! `cat` and `rotate` are linear piece by piece. A loop over the pieces finds, at run time, the value
//! of each step and floor and how long it lasts, so one copy of the body serves every piece.

use super::hoist::is_early;
use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::work::{Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{Atom, AtomKind, Facts, Local, Poly, Rewrite, Term, TermKind, Var, atoms_in};
use crate::reduce::is_failure;

/// Pieces shorter than this cost more than the division that they save.
const SHORTEST_PIECE: i128 = 8;
/// A steeper index could overflow between one end of a piece and the other.
const STEEPEST: i128 = 16;

impl Scheduler<'_> {
    /// Moves a choice that no longer varies outside the loops, if the copies of them are few and small.
    pub(super) fn unswitch(&mut self, work: &Work, survey: &Survey) -> bool {
        let has_loop = survey.parts.iter().any(|part| part.is_long_loop());
        let is_settled = |part: &Term| match &*part.kind() {
            TermKind::Select(index, options) => {
                options.len() <= 4
                    && !is_failure(options[0])
                    && !index.reads_data()
                    && self.is_ready(&index.free())
            }
            TermKind::If(condition, yes, no) => {
                has_loop && self.is_ready(&condition.free()) && !yes.is_closed() && !no.is_closed()
            }
            _ => false,
        };
        let Some(choice) =
            survey.certain().filter(|part| !part.is_written_in_place()).filter(is_settled).last()
        else {
            return false;
        };
        let kind = choice.kind();
        let (options, atom) = match &*kind {
            TermKind::Select(index, options) => (options.clone(), index.as_atom()),
            _ => (kind.children()[1..].to_vec(), None),
        };
        let variant = |(&option, at): (&Term, i128)| {
            work.replacing(|rewrite| match atom {
                Some(atom) => rewrite.replace_atom(atom, at.into()),
                None => rewrite.replace_term(choice, option),
            })
        };
        let variants: Vec<_> = options.iter().zip(0..).map(variant).collect();
        let growth = variants
            .iter()
            .map(|variant| variant.parts().len())
            .sum::<usize>()
            .saturating_sub(survey.parts.len());
        let Some(spare) = self.spare.checked_sub(growth) else { return false };
        self.spare = spare;

        let test = Box::new(match &*kind {
            TermKind::Select(index, _) => self.integer(*index),
            _ => self.evaluate(kind.children()[0]),
        });
        let mut arms: Vec<_> =
            variants.into_iter().map(|variant| self.body(|this| this.nest(variant))).collect();
        self.run(match &*kind {
            TermKind::Select(..) => Expr::Match(test, arms),
            _ => Expr::If(test, arms.remove(0), arms.remove(0)),
        });
        true
    }

    /// Cuts the last loop, or an outer one if that settles something about a reduction.
    pub(super) fn cut_into_pieces(&mut self, work: &Work, survey: &Survey) -> bool {
        let ordered: Vec<_> =
            survey.parts.iter().filter(|part| part.is_long_loop() || is_early(**part)).collect();
        if work.loops.len() > 1 && !ordered.iter().any(|part| part.is_long_loop()) {
            return false;
        }
        for each in &work.loops {
            let may_be_outermost = work.loops.len() == 1
                || (work.may_lead(each.var)
                    && ordered.iter().all(|part| part.depends_on(each.var) || self.is_ready(&part.free())));
            let cuts = if may_be_outermost { self.cuts(work, &survey.parts, each.var) } else { Vec::new() };
            if !cuts.is_empty() {
                self.pieces(work, each.var, &cuts);
                return true;
            }
        }
        false
    }

    /// The atoms that change along `var` at points that can be computed, with the slopes of their operands.
    /// Those that choose a branch come alone, since the others may be meaningless in the branch not taken.
    pub(super) fn cuts(&self, work: &Work, parts: &[Term], var: Var) -> Vec<(Atom, i128)> {
        let is_fixed = |poly: Poly| !poly.reads_data() && self.is_ready(&poly.free());
        let cut = |atom: Atom| {
            let (x, divisor) = match *atom.kind() {
                AtomKind::Step(x) => (x, None),
                AtomKind::Floor(x, divisor) if is_fixed(divisor) => (x, divisor.constant()),
                _ => return None,
            };
            let (slope, rest) = x.linear_in(var.atom())?;
            let slope = slope.constant().filter(|slope| (1..=STEEPEST).contains(&slope.abs()))?;
            (is_fixed(rest) && divisor.is_none_or(|divisor| divisor >= SHORTEST_PIECE * slope.abs()))
                .then_some((atom, slope))
        };
        let choices = parts.iter().filter_map(|part| match *part.kind() {
            TermKind::Select(index, _) => Some(index),
            _ => None,
        });
        let cuts: Vec<_> = atoms_in(choices).into_iter().filter_map(cut).collect();
        if cuts.is_empty() {
            atoms_in(work.indices(parts)).into_iter().filter_map(cut).collect()
        } else {
            cuts
        }
    }

    fn pieces(&mut self, work: &Work, var: Var, cuts: &[(Atom, i128)]) {
        self.decide(Decision::Pieces);
        let whole = work.loop_of(var);
        let (from, start, end) = (Local::fresh(), self.integer(whole.start), self.integer(whole.end));
        let body = self.block(|this| {
            let (mut values, mut lengths) = (Vec::new(), Vec::new());
            for &(atom, slope) in cuts {
                let mut operands = atom.kind().operands();
                operands[0] = Rewrite::of_vars(&Facts::inert(), [(var, held(from))]).poly(operands[0]);
                let mut operands: Vec<_> =
                    operands.into_iter().map(|operand| this.integer(operand)).collect();
                operands[0] = this.hold(operands[0].clone()).into();
                let (value, length) = if operands.len() == 1 {
                    (Routine::Step, Routine::StepLength)
                } else {
                    (Routine::Floor, Routine::FloorLength)
                };
                let value = this.hold(Expr::Call(value, operands.clone()));
                operands.extend([value.into(), Expr::number(slope)]);
                values.push((atom, value));
                lengths.push(Expr::Call(length, operands));
            }
            let to =
                this.hold(Expr::Call(Routine::PieceEnd, vec![from.into(), Expr::List(lengths), end.clone()]));
            let piece = work.replacing(|rewrite| {
                values.iter().for_each(|&(atom, value)| rewrite.replace_atom(atom, held(value)))
            });
            this.nest(piece.narrowed(whole.between(from, to)));
            Some(to.into())
        });
        self.push(Statement::Parts { from, start, end, body });
    }
}
