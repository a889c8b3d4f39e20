//! Takes several rows in each pass along them, where a step must wait for the one before: a scan's, or an accumulation's.

use super::nest::Survey;
use super::stage::is_costly;
use super::work::{Loop, Output, Work, held};
use super::{Decision, Scheduler};
use crate::form::{Atom, AtomKind, Var};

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
}
