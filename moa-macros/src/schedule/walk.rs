//! Loops of run-time rank.
//!
//! An offset that passes through a run-time transpose would cost a division for each axis. Instead the runtime
//! turns each offset into strides, and visits the passes tile by tile, handing over the offsets of each. The
//! nest as it stands is kept for offsets that turn out to have no strides.

use super::kernel::effort;
use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::work::{Loop, Output, Work, held};
use super::{Decision, Routine, Scheduler, strides};
use crate::form::{Atom, AtomKind, Local, Map, Poly, Term, TermKind, Var, atoms_in, is_subset};
use crate::onf::Write;

/// The most integers that are handed over. Each takes about 3 KB of the stack.
const MOST_WALKS: usize = 64;

/// The walks that are built for a nest.
struct Walks<'a> {
    loops: &'a [Loop],
    of_atoms: Map<Atom, Local>,
}

fn borrowed(local: Local) -> Expr {
    Expr::Borrow(Box::new(local.into()))
}

/// The work with each of the offsets replaced by its variable.
fn with_offsets(work: &Work, parts: &[Term], offsets: &[(Poly, Local)]) -> Work {
    let image =
        |offset: Poly| offsets.iter().find(|(known, _)| *known == offset).map(|&(_, local)| held(local));
    let mut replaced = work.replacing(|rewrite| {
        for &part in parts {
            let kind = part.kind();
            let Some(index) = kind.indices().first().copied().and_then(image) else { continue };
            let walked = match *kind {
                TermKind::Read(memory, _) => TermKind::Read(memory, index),
                TermKind::Position(_) => TermKind::Position(index),
                _ => continue,
            };
            rewrite.replace_term(part, walked.into());
        }
    });
    for (write, old) in replaced.writes.iter_mut().zip(&work.writes) {
        *write = Write { offset: image(old.offset).unwrap_or(write.offset), ..*write };
    }
    Work { loops: Vec::new(), ..replaced }
}

impl Scheduler<'_> {
    /// Hands all the loops that are left to the runtime, if some offset is located by run-time axes.
    pub(super) fn walk(&mut self, work: &Work, survey: &Survey) -> bool {
        if self.context.has_tried_walking || !self.may_walk(work, survey) {
            return false;
        }
        let positions = survey.parts.iter().filter_map(|part| match *part.kind() {
            TermKind::Position(position) => Some(position),
            _ => None,
        });
        let vars = work.vars();
        let mut offsets: Vec<(Poly, Local)> = Vec::new();
        for offset in
            work.writes.iter().map(|write| write.offset).chain(strides::reads(&survey.parts)).chain(positions)
        {
            if !self.is_ready(&offset.free())
                && self.is_walk(offset, &vars)
                && offsets.iter().all(|(known, _)| *known != offset)
            {
                offsets.push((offset, Local::fresh()));
            }
        }
        if offsets.len() > MOST_WALKS || !self.is_located(offsets.iter().map(|&(offset, _)| offset)) {
            return false;
        }
        let pass = with_offsets(work, &survey.parts, &offsets);
        let is_used = |&var: &Var| {
            pass.writes.iter().any(|write| write.offset.depends_on(var) || write.value.depends_on(var))
        };
        let indices: Vec<_> = vars.into_iter().filter(is_used).map(|var| (var, Local::fresh())).collect();
        offsets.extend(indices.iter().map(|&(var, local)| (var.into(), local)));

        self.decide(Decision::Walk);
        let mut walks = Walks { loops: &work.loops, of_atoms: Map::default() };
        let built = offsets.iter().map(|&(offset, _)| borrowed(self.walk_of(offset, &mut walks))).collect();
        let itinerary =
            self.hold(Expr::Borrow(Box::new(Expr::Call(Routine::Itinerary, vec![Expr::List(built)]))));
        let tiles = held(self.hold(Expr::Call(Routine::TilesOf, vec![itinerary.into()])));

        let travel = |this: &mut Self, range: Loop| {
            let handed = Local::fresh();
            let visit = this.body(|this| {
                for (&(_, local), at) in offsets.iter().zip(0..) {
                    let value = Expr::Call(Routine::Pick, vec![Expr::number(at), handed.into()]);
                    this.push(Statement::Let(local, value));
                }
                indices.iter().for_each(|&(var, local)| this.bind(var, local));
                this.nest(pass);
            });
            let (start, end) = (this.integer(range.start), this.integer(range.end));
            this.run(Expr::Call(
                Routine::Travel,
                vec![itinerary.into(), start, end, Expr::Closure(vec![handed], visit)],
            ));
        };
        let (effort, all) = (effort(&work.loops, &survey.parts), Loop::whole(Var::fresh(tiles)));
        let walked = |this: &mut Self| {
            if this.context.is_inside {
                travel(this, all);
            } else {
                this.launch_over(effort, all, travel);
            }
            None
        };
        let divided = |this: &mut Self| {
            this.context.has_tried_walking = true;
            this.nest(work.clone());
            None
        };
        let either = self.if_positive(&[tiles], walked, divided);
        self.run(either);
        true
    }

    fn is_located(&self, polys: impl IntoIterator<Item = Poly>) -> bool {
        let is_located = |atom: Atom| matches!(*atom.kind(), AtomKind::Located { .. });
        atoms_in(polys).into_iter().any(|atom| is_located(atom) && !self.is_ready(&atom.free()))
    }

    /// Whether the passes may come in any order, and no other decision should come first.
    fn may_walk(&self, work: &Work, survey: &Survey) -> bool {
        // The choice of a `cat` is cut out of the loops, unless it is located itself.
        let has_precedence = |&part: &Term| match *part.kind() {
            _ if self.is_ready(&part.free()) => false,
            TermKind::Select(index, _) => !self.is_ready(&index.free()) && !self.is_located([index]),
            _ => part.is_long_loop() || part.scan_axis().is_some(),
        };
        matches!(work.output, Output::Store(_))
            && self.is_located(work.indices(&survey.parts))
            && !survey.parts.iter().any(has_precedence)
            && self.wish(work, survey).is_none_or(|wish| !wish.is_binding)
    }

    /// The atoms that vary, each with its factor, and the constant, if the polynomial is linear in them.
    fn linear_parts(&self, poly: Poly) -> Option<(Vec<(Atom, Poly)>, Poly)> {
        let (mut parts, mut rest) = (Vec::new(), poly);
        for atom in poly.atoms().into_iter().filter(|atom| !self.is_ready(&atom.free())) {
            let (factor, others) =
                rest.linear_in(atom).filter(|(factor, _)| self.is_ready(&factor.free()))?;
            parts.push((atom, factor));
            rest = others;
        }
        Some((parts, rest))
    }

    fn is_walk(&self, poly: Poly, vars: &[Var]) -> bool {
        let is_linear = |poly: Poly| self.linear_parts(poly).is_some();
        let is_fit = |atom: &Atom| match *atom.kind() {
            _ if self.is_ready(&atom.free()) => true,
            AtomKind::Var { .. } => is_subset(&atom.free(), vars),
            AtomKind::Located { position, .. } => is_linear(position),
            AtomKind::Floor(x, divisor) => is_linear(x) && self.is_ready(&divisor.free()),
            _ => false,
        };
        !poly.reads_data() && is_linear(poly) && atoms_in([poly]).iter().all(is_fit)
    }

    /// Builds the walk of a polynomial that varies, and has passed [`Self::is_walk`].
    fn walk_of(&mut self, poly: Poly, walks: &mut Walks<'_>) -> Local {
        if let Some(atom) = poly.as_atom() {
            return self.walk_of_atom(atom, walks);
        }
        let (parts, constant) = self.linear_parts(poly).unwrap_or((Vec::new(), poly));
        let factors = parts.iter().map(|&(_, factor)| self.integer(factor)).collect();
        let parts = parts.iter().map(|&(atom, _)| borrowed(self.walk_of_atom(atom, walks))).collect();
        let arguments = vec![self.integer(constant), Expr::List(factors), Expr::List(parts)];
        self.hold(Expr::Call(Routine::WalkSum, arguments))
    }

    fn walk_of_atom(&mut self, atom: Atom, walks: &mut Walks<'_>) -> Local {
        if let Some(&known) = walks.of_atoms.get(&atom) {
            return known;
        }
        let walk = match *atom.kind() {
            AtomKind::Located { axes, position, .. } => {
                Expr::Call(Routine::WalkLocated, vec![axes.into(), borrowed(self.walk_of(position, walks))])
            }
            AtomKind::Floor(x, divisor) => Expr::Call(
                Routine::WalkDivided,
                vec![borrowed(self.walk_of(x, walks)), self.integer(divisor)],
            ),
            _ => {
                let which = walks.loops.iter().position(|each| each.var.atom() == atom).unwrap_or(0);
                let lengths = walks.loops.iter().map(|each| self.integer(each.end - each.start)).collect();
                let (lengths, start) =
                    (Expr::Borrow(Box::new(Expr::List(lengths))), self.integer(walks.loops[which].start));
                Expr::Call(Routine::WalkOfLoop, vec![lengths, Expr::number(which as i128), start])
            }
        };
        let local = self.hold(walk);
        walks.of_atoms.insert(atom, local);
        local
    }
}
