//! Computes a costly part once for each distinct index.
//!
//! The loops that it depends on go outside. If one of them should be the innermost, a strip of it
//! goes outside instead, and the part is kept in a tile.

use super::hoist::{is_callers_function, is_early};
use super::nest::Survey;
use super::plan::Expr;
use super::work::{Loop, Work};
use super::{Decision, Routine, Scheduler};
use crate::form::{Function, Local, Term, TermKind, Var, is_subset, subterms, subterms_where};
use crate::limits;

/// A whole strip of `f64`.
const STRIP_BYTES: usize = limits::TILE_LENGTH as usize * size_of::<f64>();
/// What each of the tiles that are in use at once may take of the stack.
const STACK_BYTES: [usize; 6] = [STRIP_BYTES, STRIP_BYTES, 2 << 10, 2 << 10, 2 << 10, 2 << 10];

/// Loops that should be outside all the others.
pub struct Wish {
    pub vars: Vec<Var>,
    /// Whether the result or the order of the work depends on it.
    pub is_binding: bool,
}

pub fn is_call(term: Term) -> bool {
    is_callers_function(term)
        || matches!(*term.kind(), TermKind::Apply(Function::Method(_) | Function::Elementary(_), ..))
}

pub fn is_costly(term: Term) -> bool {
    is_early(term) || !term.kind().binders().is_empty() || is_call(term)
}

impl Scheduler<'_> {
    /// Early terms outrank reductions, and those outrank calls. A lesser wish wins only if it leads to the greater.
    pub(super) fn wish(&self, work: &Work, survey: &Survey) -> Option<Wish> {
        let (vars, innermost) = (work.vars(), work.loops.last()?.var);
        let ranks: [&dyn Fn(Term) -> bool; 3] =
            [&is_early, &Term::is_long_loop, &|part| is_costly(part) && survey.needed.contains(&part)];
        let mut wish: Option<Wish> = None;
        for (rank, has_rank) in ranks.into_iter().enumerate() {
            let within = wish.as_ref().map_or(&vars, |wish| &wish.vars);
            let sets = survey.parts.iter().filter(|&&part| has_rank(part)).map(|&part| self.unbound(part));
            let smaller =
                sets.filter(|set| !set.is_empty() && set.len() < within.len() && is_subset(set, within));
            if let Some(vars) = smaller
                .filter(|set| {
                    vars.iter().find(|var| set.contains(var)).is_some_and(|&var| work.may_lead(var))
                })
                .min_by_key(|set| (set.len(), !set.contains(&innermost)))
            {
                wish = Some(Wish { vars, is_binding: rank < 2 || wish.is_some_and(|wish| wish.is_binding) });
            }
        }
        wish
    }

    pub(super) fn grant(&mut self, work: Work, survey: &Survey, wish: &Wish) {
        let vars = work.vars();
        let Some(&var) = vars.iter().find(|var| wish.vars.contains(var)) else { return };
        let own: Vec<_> = survey
            .parts
            .iter()
            .copied()
            .filter(|&part| is_costly(part) && self.unbound(part) == [var])
            .collect();
        let wants_tile =
            vars.last() == Some(&var) || own.iter().any(|&part| self.is_better_across(part, var));
        // A loop over a named constant is likely short, and unrolled.
        let is_short = !wish.is_binding && var.extent().is_const() && var.extent().constant().is_none();
        if wish.vars.len() > 1 || !wants_tile || is_short {
            return self.open(var, work);
        }
        let staged = self.to_stage(&work, survey, var);
        let is_left = |part: Term| own.contains(&part) && (is_early(part) || part.is_long_loop());
        let rest = subterms_where(&work.values(), |part| !staged.contains(&part));
        if staged.is_empty() || rest.into_iter().any(|part| !staged.contains(&part) && is_left(part)) {
            // No tile can hold it. For a mere call, the order of the loops matters more.
            return self.open(if wish.is_binding { var } else { vars[0] }, work);
        }
        self.in_strips(work.loop_of(var), |this, strip| {
            let work = this.stage(work.narrowed(strip), &staged, strip);
            this.nest(work);
        });
    }

    /// Runs `fill` on ranges that fit a tile.
    pub(super) fn in_strips(&mut self, whole: Loop, fill: impl FnOnce(&mut Self, Loop)) {
        if whole.is_strip {
            fill(self, whole)
        } else {
            self.decide(Decision::Strips);
            self.strips(whole, Expr::Call(Routine::TileLength, Vec::new()), fill)
        }
    }

    /// The largest parts that vary with `var` alone, hold something costly, and fit a tile.
    pub(super) fn to_stage(&self, work: &Work, survey: &Survey, var: Var) -> Vec<Term> {
        let fits = |part: Term| {
            survey.needed.contains(&part)
                && self.unbound(part) == [var]
                && !part.is_aggregate()
                && !part.is_written_in_place()
        };
        let mut staged = subterms_where(&work.values(), |part| !fits(part));
        staged.retain(|&part| {
            fits(part) && subterms(&[part]).into_iter().any(|inner| is_costly(inner) && inner.depends_on(var))
        });
        staged
    }

    /// Evaluates each term over the strip, and has the work read it from a tile.
    pub(super) fn stage(&mut self, work: Work, terms: &[Term], strip: Loop) -> Work {
        let mut tiles: Vec<(Term, Term)> = Vec::new();
        let mut terms = terms.to_vec();
        terms.sort_by_key(|term| term.depth());
        for term in terms {
            let tile = self.new_tile(strip);
            let filling = Work::filling(tile, vec![strip], strip.position(), term);
            self.nest(filling.with_terms(&tiles));
            tiles.push((term, tile_read(tile, strip)));
        }
        work.with_terms(&tiles)
    }

    pub(super) fn new_tile(&mut self, strip: Loop) -> Local {
        let stack_bytes = STACK_BYTES.get(usize::from(self.context.tiles)).copied().unwrap_or(0);
        self.context.tiles = self.context.tiles.saturating_add(1);
        let length = Box::new(self.integer(strip.end - strip.start));
        self.hold(Expr::Tile { length, stack_bytes, is_long: !strip.is_strip })
    }
}

pub fn tile_read(tile: Local, strip: Loop) -> Term {
    TermKind::Read(TermKind::Held(tile).into(), strip.position()).into()
}
