//! Loops that keep pace with scans. For `scan(+, a) * 2`:
//!
//! ```text
//! for i:                                  the axis, whole and in order
//!     for j:                              the lanes: one scan for each
//!         state[j] = if i == 0 { a[i, j] } else { state[j] + a[i, j] }
//!         result[i, j] = state[j] * 2
//! ```
//!
//! No other decision is made about a loop until the scans along it have their states. A scan that is reached without one
//! is an ordinary fold of its first items, which is right but may be slow: the ONF has refused what would lead there.

use super::cursor::States;
use super::nest::Survey;
use super::plan::Expr;
use super::stage::{is_costly, tile_read};
use super::work::{Loop, Output, Work};
use super::{Decision, Routine, Scheduler};
use crate::form::{Carry, Function, Items, Local, Poly, Start, Term, TermKind, Var, is_subset, subterms};
use crate::onf::{Direction, Write, direction};

/// A scan that takes one item in each pass.
#[derive(Clone)]
struct Track {
    scan: Carry,
    states: std::rc::Rc<States>,
    /// The item of this pass.
    item: Term,
    /// What stands for the state after it. For a lone scan, that is a read of memory that does not exist.
    state: Term,
}

impl Track {
    fn slot(&self) -> Term {
        TermKind::Read(TermKind::Held(self.states.memory).into(), self.states.slot).into()
    }

    fn next(&self) -> Term {
        self.scan.advanced(self.slot(), self.item)
    }
}

impl Work {
    /// With each scan as the one step that a pass takes.
    pub fn as_steps(&self) -> Work {
        self.replacing(|rewrite| rewrite.replace_scans(&self.values(), Carry::step))
    }
}

impl Scheduler<'_> {
    /// Opens the next loop, if some scan runs along one of those that are left.
    pub(super) fn keep_pace_with_scans(&mut self, work: &Work, survey: &Survey) -> bool {
        let vars = work.vars();
        let scans = Vec::from_iter(
            survey
                .parts
                .iter()
                .copied()
                .filter(|part| part.scan_axis().is_some_and(|axis| vars.contains(&axis))),
        );
        if scans.is_empty() {
            return false;
        }
        let mut steps = work.as_steps();
        let outline = self.survey(&steps);
        self.order_by_stride(&mut steps, &outline.parts);
        let wish = self.wish(&steps, &outline).filter(|wish| wish.is_binding);
        let work = Work { loops: steps.loops, ..work.clone() };
        // A scan that some loop does not change runs once if that loop is inside.
        let is_wished = |var: &Var| match &wish {
            Some(wish) => wish.vars.contains(var),
            None => work.may_lead(*var) && scans.iter().all(|scan| scan.depends_on(*var)),
        };
        let lead = work.vars().into_iter().find(is_wished).unwrap_or(work.loops[0].var);
        if scans.iter().any(|scan| scan.scan_axis() == Some(lead)) {
            self.along_scans(work, lead);
        } else if let Some(wish) = &wish {
            self.grant(work, survey, wish);
        } else if !self.abreast(&work, survey, lead) {
            self.open(lead, work);
        }
        true
    }

    fn along_scans(&mut self, mut work: Work, var: Var) {
        let axis = work.loop_of(var);
        let mut scans =
            work.parts().into_iter().filter(|part| part.scan_axis() == Some(var)).filter_map(Term::carry);
        if scans.any(|scan| direction(scan.length(), var, self.facts) == Some(Direction::Falling)) {
            work = work.replacing(|rewrite| {
                rewrite.replace_atom(var.atom(), axis.start + axis.end - 1 - Poly::from(var))
            });
        }
        let (work, tracks) = self.with_tracks(work, axis);
        let has_cursor = |work: &Work| work.values().iter().any(|value| value.has_scan_along(var));
        let is_single =
            tracks.iter().all(|track| track.states.lanes.is_empty() && !track.item.has_scan_along(var));
        if tracks.is_empty() || !is_single || has_cursor(&work) {
            return self.open_with(var, work, |this, rest| this.advance(&tracks, rest));
        }
        self.through_tiles(work, axis, tracks);
    }

    /// A scan's own loop cannot run in lanes. So whatever could, before it or after, is done apart for a strip at a time.
    fn through_tiles(&mut self, work: Work, axis: Loop, mut tracks: Vec<Track>) {
        let reads_state = |part: Term| {
            subterms(&[part]).iter().any(|inner| tracks.iter().any(|track| track.state == *inner))
        };
        let items = tracks.iter().flat_map(|track| match &*track.item.kind() {
            TermKind::Apply(Function::Tuple, parts, _) => parts.clone(),
            _ => vec![track.item],
        });
        let mut staged = Vec::from_iter(
            items.filter(|&item| !reads_state(item) && !self.is_plain(&Work::of_value(item), axis.var)),
        );
        staged.dedup();
        let is_fused = work.loops.len() == 1 && self.is_plain(&work, axis.var);
        if staged.is_empty() && is_fused {
            return self.open_with(axis.var, work, |this, rest| this.advance(&tracks, rest));
        }
        self.in_strips(axis, |this, strip| {
            let writes = tracks.iter().map(|track| Write::new(0.into(), track.item)).collect();
            let items = this.stage(Work { writes, ..work.clone() }, &staged, strip);
            tracks.iter_mut().zip(items.writes).for_each(|(track, write)| track.item = write.value);
            let work = work.narrowed(strip);
            if is_fused {
                return this.open_with(axis.var, work, |this, rest| this.advance(&tracks, rest));
            }
            let parts = work.parts();
            let read = tracks.iter().filter(|track| parts.contains(&track.state));
            let tiles = Vec::from_iter(read.map(|track| (track.state, this.new_tile(strip))));
            let kept = |&(state, tile): &(Term, Local)| Write {
                to: Some(TermKind::Held(tile).into()),
                ..Write::new(strip.position(), state)
            };
            let filling = Work {
                writes: tiles.iter().map(kept).collect(),
                ..Work::filling(Local::fresh(), vec![strip], 0.into(), tracks[0].state)
            };
            this.open_with(axis.var, filling, |this, rest| this.advance(&tracks, rest));
            this.nest(work.with_terms(&Vec::from_iter(
                tiles.iter().map(|&(state, tile)| (state, tile_read(tile, strip))),
            )));
        });
    }

    /// Whether a pass is a few operations, with nothing for the rest of the schedule to improve.
    fn is_plain(&self, work: &Work, var: Var) -> bool {
        let parts = work.parts();
        let is_work = |&part: &Term| is_costly(part) && !self.is_ready(&part.free());
        !parts.iter().any(is_work) && self.cuts(work, &parts, var).is_empty()
    }

    /// Gives each scan along the axis its states, as they are before the first pass. A track comes after those that it reads.
    fn with_tracks(&mut self, mut work: Work, axis: Loop) -> (Work, Vec<Track>) {
        let (own, mut tracks, mut images) = (work.writes.len(), Vec::<Track>::new(), Vec::new());
        // The items go along as further values, so that the scans inside them are found too.
        while let Some((term, scan)) = self.next_track(&work, axis.var).filter(|_| !self.is_spent()) {
            self.decide(Decision::Scan);
            let states = self.states_of(term, &work);
            self.catch_up(&scan, &states, &work, axis);
            let state = if states.lanes.is_empty() {
                TermKind::Read(TermKind::Held(Local::fresh()).into(), axis.var.into())
            } else {
                self.decide(Decision::Abreast);
                TermKind::Read(TermKind::Held(states.memory).into(), states.slot)
            };
            images.push((term, state.into()));
            work.writes.push(Write::new(0.into(), scan.latest()));
            work = work.with_terms(&images);
            tracks.push(Track {
                item: scan.body,
                scan,
                states: states.into(),
                state: images[tracks.len()].1,
            });
        }
        work = self.with_cursors(work, axis.var);
        tracks.iter_mut().zip(work.writes.split_off(own)).for_each(|(track, write)| track.item = write.value);
        let mut ordered: Vec<Track> = Vec::new();
        while let Some(at) = (0..tracks.len())
            .find(|&at| tracks.iter().all(|other| !subterms(&[tracks[at].item]).contains(&other.state)))
        {
            ordered.push(tracks.remove(at));
        }
        (work, ordered)
    }

    /// A scan that every pass reads, one item further than the pass before.
    fn next_track(&mut self, work: &Work, var: Var) -> Option<(Term, Carry)> {
        let parts = work.parts();
        let carries = Vec::from_iter(parts.iter().filter_map(|&part| Some((part, part.carry()?))));
        let is_partial = |lane: &Var| {
            carries.iter().any(|(_, carry)| {
                carry.var == *lane && matches!(carry.items, Items::First(_) | Items::Resumed { .. })
            })
        };
        carries
            .iter()
            .rev()
            .find(|(term, scan)| {
                let is_paced = matches!(scan.items, Items::Running(_))
                    && scan.axis() == Some(var)
                    && scan
                        .length()
                        .linear_in(var.atom())
                        .is_some_and(|(slope, rest)| slope.is(1) && self.is_ready(&rest.free()));
                // Where a reduction over a lane is empty, there is no scan to advance.
                let (lanes, known) = (self.unbound(*term), self.positive.len());
                self.positive.extend(lanes.iter().map(|lane| lane.extent()));
                let is_certain =
                    is_paced && !lanes.iter().any(is_partial) && self.needs_of(work, &parts).contains(term);
                self.positive.truncate(known);
                is_certain
            })
            .cloned()
    }

    /// Folds the items that come before that of the first pass.
    fn catch_up(&mut self, scan: &Carry, states: &States, work: &Work, axis: Loop) {
        let before = scan.length() - 1 - axis.position();
        let fold = Term::from(Carry { items: Items::First(before), ..scan.clone() });
        match scan.start {
            Start::From(init) => self.fill_states(states, work, if before.is(0) { init } else { fold }),
            Start::Otherwise(_) if before.is(0) => {}
            Start::Otherwise(_) => {
                let then = |this: &mut Self| {
                    this.fill_states(states, work, fold);
                    None
                };
                let guarded = self.if_positive(&[before], then, |_| None);
                self.run(guarded);
            }
        }
    }

    /// Takes each scan one item on, and gives what is left of the pass.
    fn advance(&mut self, tracks: &[Track], mut rest: Work) -> Work {
        let vars = rest.vars();
        let is_fused = matches!(rest.output, Output::Store(_))
            && tracks.iter().all(|track| {
                let lanes = &track.states.lanes;
                lanes.is_empty() || (is_subset(lanes, &vars) && is_subset(&vars, lanes))
            });
        let mut images = Vec::new();
        let mut writes = Vec::new();
        for track in tracks {
            let item = Work::of_value(track.item).with_terms(&images).writes[0].value;
            let (next, States { memory, lanes, slot }) =
                (Track { item, ..track.clone() }.next(), &*track.states);
            if lanes.is_empty() {
                let value = self.evaluate_alone(next);
                let value = self.hold(value);
                self.run(Expr::Unchecked(
                    Routine::Write,
                    vec![(*memory).into(), Expr::number(0), value.into()],
                ));
                images.push((track.state, TermKind::Held(value).into()));
            } else if is_fused {
                writes.push(Write { to: Some(TermKind::Held(*memory).into()), ..Write::new(*slot, next) });
                images.push((track.state, next));
            } else {
                self.fill_states(&track.states, &rest, next);
            }
        }
        rest = rest.with_terms(&images);
        rest.writes.extend(writes);
        rest
    }
}
