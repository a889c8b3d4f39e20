//! Evaluates, outside the loops that are left, whatever does not depend on them.

use super::Scheduler;
use super::plan::Expr;
use super::work::{Work, held};
use crate::form::{Function, Local, Set, Term, TermKind, atoms_in, indices_in, subterms_where};

pub fn is_early(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Early(..))
}

/// Whether it calls a function of the caller's, which may cost anything.
pub fn is_callers_function(term: Term) -> bool {
    use Function::{Call, Capturing, Closure, Named};
    matches!(*term.kind(), TermKind::Apply(Named(_) | Closure(_) | Call | Capturing(..), ..))
}

/// Whether it costs enough to be kept, even in a branch that may never be reached.
fn is_worth_caching(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Deferred(..) | TermKind::Apply(Function::Collect, ..))
        || !term.kind().binders().is_empty()
        || is_callers_function(term)
}

fn is_at_hand(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Held(_) | TermKind::Scalar(_) | TermKind::Memory(_))
        || term.is_written_in_place()
}

impl Scheduler<'_> {
    /// What the work is certain to evaluate. An early term counts wherever it stands.
    pub(super) fn needs_of(&self, work: &Work, parts: &[Term]) -> Set<Term> {
        let early = parts.iter().copied().filter(|&part| is_early(part));
        self.needs(&Vec::from_iter(work.values().into_iter().chain(early)))
    }

    pub(super) fn hoist(&mut self, mut work: Work) -> Work {
        let all = work.parts();
        let needed = self.needs_of(&work, &all);
        let is_due = |this: &Self, part: Term| needed.contains(&part) && this.is_ready(&part.free());
        let parts = subterms_where(&work.values(), |part| !is_due(self, part));
        let (due, rest): (Vec<Term>, Vec<Term>) =
            parts.into_iter().filter(|&part| !is_at_hand(part)).partition(|&part| is_due(self, part));

        self.prepare(&due);
        let mut terms = Vec::new();
        for part in due {
            let value = self.value(part);
            terms.push((part, self.hold(value)));
        }
        let certain: Vec<_> = rest.iter().copied().filter(|part| needed.contains(part)).collect();
        let mut atoms = Vec::new();
        for atom in atoms_in(indices_in(&certain)) {
            if atom.reads_data() && self.is_ready(&atom.free()) {
                let value = self.atom(atom);
                atoms.push((atom, self.hold(value)));
            }
        }
        let caches = self.declare_caches(&rest);
        if !(terms.is_empty() && atoms.is_empty() && caches.is_empty()) {
            work = work.replacing(|rewrite| {
                terms
                    .iter()
                    .for_each(|&(term, local)| rewrite.replace_term(term, TermKind::Held(local).into()));
                atoms.iter().for_each(|&(atom, local)| rewrite.replace_atom(atom, held(local)));
                for (term, cache) in caches {
                    let cached = TermKind::Cached(cache, rewrite.rebuild(term)).into();
                    rewrite.replace_term(term, cached);
                }
            });
        }
        // Arithmetic on indices cannot fail, so it leaves branches too.
        for atom in atoms_in(work.indices(&work.parts())) {
            if !atom.reads_data() && !atom.kind().operands().is_empty() && self.is_ready(&atom.free()) {
                self.atom(atom);
            }
        }
        work
    }

    /// Likewise for the body of a loop that is known not to be empty.
    pub(super) fn hoist_from(&mut self, body: Term) -> Term {
        self.hoist(Work::filling(Local::fresh(), Vec::new(), 0.into(), body)).writes[0].value
    }

    /// A cache for each costly part that no longer varies, but may not be reached.
    fn declare_caches(&mut self, parts: &[Term]) -> Vec<(Term, Local)> {
        let content = |part: &Term| match *part.kind() {
            TermKind::Cached(_, inner) => Some(inner),
            _ => None,
        };
        let cached: Set<Term> = parts.iter().filter_map(content).collect();
        let mut caches = Vec::new();
        for &part in parts {
            if is_worth_caching(part) && self.is_ready(&part.free()) && !cached.contains(&part) {
                let is_shared = self.options.parallel && !self.context.is_inside;
                let empty = Expr::Call(if is_shared { "shared_cache" } else { "cache" }, Vec::new());
                let cache = self.hold(Expr::Borrow(Box::new(empty)));
                self.shared_caches.extend(is_shared.then_some(cache));
                caches.push((part, cache));
            }
        }
        caches
    }
}
