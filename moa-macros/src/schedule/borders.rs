//! Gives the interior of a `pad` or an `extend` loops of its own, in which no pass asks where it is.
//!
//! A stencil makes a test for each of its points. Cutting at each would copy the loop for every combination, so there
//! are just two copies: one for where all the tests pass, and one for the rest.

use super::hoist::is_early;
use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::work::Work;
use super::{Decision, Routine, Scheduler};
use crate::form::{Atom, AtomKind, Local, Poly, Primitive, TermKind, Var};

#[derive(Clone, Copy, PartialEq)]
pub enum Border {
    /// It has few enough choices to be cut into pieces.
    Simple,
    Crowded,
}

const MOST_SIMPLE_CHOICES: usize = 2;
/// A steeper index could overflow between the ends of its loop.
const STEEPEST: i128 = 16;

impl Scheduler<'_> {
    pub(super) fn peel_borders(&mut self, work: &Work, survey: &Survey) -> bool {
        let lead = work.loops[0];
        let choices = Vec::from_iter(survey.parts.iter().filter_map(|part| match &*part.kind() {
            TermKind::Select(index, options) => options[0].arguments_of(Primitive::Border).map(|_| *index),
            _ => None,
        }));
        let mut tests = Vec::from_iter(choices.iter().flat_map(|index| index.atoms()));
        tests.sort();
        tests.dedup();
        let tests =
            Vec::from_iter(tests.into_iter().filter_map(|test| Some((test, self.line_of(test, lead.var)?))));
        // What reads the target ahead of a cell must not be evaluated again in the middle of it.
        let is_split = survey.parts.iter().any(|&part| is_early(part) && !part.depends_on(lead.var));
        if tests.is_empty() || is_split || self.context.border.is_some() {
            return false;
        }
        self.decide(Decision::Interior);
        let lines =
            tests.iter().map(|&(_, line)| Expr::List(line.map(|poly| self.integer(poly)).to_vec())).collect();
        let interior = Expr::from(self.hold(Expr::Call(Routine::Interior, vec![Expr::List(lines)])));
        let (from, start, end) = (Local::fresh(), self.integer(lead.start), self.integer(lead.end));
        let body = self.block(|this| {
            let to =
                this.hold(Expr::Call(Routine::BorderEnd, vec![interior.clone(), from.into(), end.clone()]));
            let piece = work.clone().narrowed(lead.between(from, to));
            let inside = piece.replacing(|rewrite| {
                tests.iter().for_each(|&(test, _)| rewrite.replace_atom(test, 1.into()))
            });
            let inside = this.body(|this| this.nest(inside));
            let outside = this.body(|this| {
                this.context.border =
                    Some(if choices.len() > MOST_SIMPLE_CHOICES { Border::Crowded } else { Border::Simple });
                this.nest(piece);
            });
            this.run(Expr::If(
                Box::new(Expr::Call(Routine::IsInterior, vec![interior, from.into()])),
                inside,
                outside,
            ));
            Some(to.into())
        });
        self.push(Statement::Parts { from, start, end, body });
        true
    }

    /// `[base, slope]`, such that a test passes for all values of the inner variables if `base + slope·var >= 0`.
    fn line_of(&self, test: Atom, var: Var) -> Option<[Poly; 2]> {
        let AtomKind::Step(x) = *test.kind() else { return None };
        let gentle = |(slope, rest): (Poly, Poly)| {
            Some((slope.constant().filter(|slope| slope.abs() <= STEEPEST)?, rest))
        };
        let (slope, mut base) = x.linear_in(var.atom()).and_then(gentle)?;
        for inner in base.free().into_iter().filter(|inner| *inner != var && !self.bound.contains(inner)) {
            let (slope, rest) =
                base.linear_in(inner.atom()).and_then(gentle).filter(|_| !inner.is_unbounded())?;
            base = rest + (inner.extent() - 1) * slope.min(0);
        }
        (slope != 0 && !base.reads_data() && self.is_ready(&base.free())).then(|| [base, slope.into()])
    }
}
