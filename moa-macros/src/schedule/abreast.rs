//! Takes several rows in each pass along them, where a step must wait for the one before: a scan's, or an accumulation's.
//! Reductions of neighbouring rows go in pairs, where they read something in common.

use super::nest::Survey;
use super::plan::Expr;
use super::stage::is_costly;
use super::strides::reads;
use super::work::{Loop, Output, Work, held};
use super::{Decision, Scheduler};
use crate::form::{Atom, AtomKind, Carry, Items, Poly, Term, Var, subterms};

const ROWS: i128 = 4;
/// The most terms of a pass that is copied for each of those.
const MOST_TERMS: usize = 40;

impl Scheduler<'_> {
    /// The rows of a pass come from separate bands, so that each walks on through memory from row to row.
    pub(super) fn abreast(&mut self, work: &Work, survey: &Survey, lead: Var) -> bool {
        let is_slight = survey.parts.len() <= MOST_TERMS
            && survey.parts.iter().all(|&part| match part.scan_axis() {
                Some(_) => part.depends_on(lead) && survey.needed.contains(&part),
                None => !is_costly(part),
            });
        let rows = work.loop_of(lead);
        let is_plain =
            work.writes.len() == 1 && matches!(work.output, Output::Store(_) | Output::Combine(..));
        if work.loops.len() != 2 || rows.is_ordered || !is_plain || !is_slight {
            return false;
        }
        self.decide(Decision::Abreast);
        let band = self.atom(Atom::new(AtomKind::Floor(rows.end - rows.start, ROWS.into())));
        let band = held(self.hold(band));
        let moved = |at| work.replacing(|rewrite| rewrite.replace_atom(lead.atom(), band * at + lead)).writes;
        let banded = Work { writes: (0..ROWS).flat_map(moved).collect(), ..work.clone() };
        self.open(lead, banded.narrowed(Loop { end: rows.start + band, ..rows }));
        self.open(lead, work.clone().narrowed(Loop { start: rows.start + band * ROWS, ..rows }));
        true
    }

    /// An odd row at the end is paired with itself, which spares it a loop of its own.
    pub(super) fn in_pairs(&mut self, work: &Work, survey: &Survey) -> bool {
        let (&[rows], [_], Output::Store(_)) = (&work.loops[..], &work.writes[..], &work.output) else {
            return false;
        };
        let shares_a_stream = |carry: &Carry| {
            let parts = subterms(&[carry.body]);
            let is_stream = |offset: Poly| offset.slope(carry.var).is_some_and(|slope| slope.is(1));
            carry.order.has_lanes()
                && carry.items == Items::All
                && !carry.var.extent().is_const()
                && reads(&parts).all(|offset| is_stream(offset) || !offset.depends_on(carry.var))
                && reads(&parts).any(|offset| is_stream(offset) && !offset.depends_on(rows.var))
                && !parts.iter().any(|&part| is_costly(part))
        };
        let costly = Vec::from_iter(survey.parts.iter().copied().filter(|&part| is_costly(part)));
        let is_fit = |part: &Term| {
            survey.needed.contains(part) && part.carry().is_some_and(|carry| shares_a_stream(&carry))
        };
        let is_nested = self.context.tiles > 0 || self.context.products > 0 || self.options.kernel.is_some();
        if is_nested
            || !(1..=2).contains(&costly.len())
            || survey.parts.len() > MOST_TERMS
            || !costly.iter().all(is_fit)
        {
            return false;
        }
        self.decide(Decision::Pairs);
        self.strips(rows, Expr::number(2), |this, pair| {
            let second = Var::fresh(rows.var.extent());
            for (var, index) in [(rows.var, pair.start), (second, pair.end - 1)] {
                let index = this.integer(index);
                let index = this.hold(index);
                this.bind(var, index);
            }
            let moved = work.replacing(|rewrite| rewrite.replace_atom(rows.var.atom(), second.into()));
            this.nest(Work {
                loops: Vec::new(),
                writes: [&work.writes[..], &moved.writes].concat(),
                ..moved
            });
        });
        true
    }
}
