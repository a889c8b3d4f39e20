//! Evaluates, outside the loops that are left, whatever does not depend on them.

use super::plan::Expr;
use super::work::{Work, held};
use super::{Key, Routine, Scheduler};
use crate::form::{
    Carry, Function, Items, Local, Rewrite, Set, Term, TermKind, atoms_in, indices_in, subterms_where,
};

pub fn is_early(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Early(..))
}

/// Whether it calls a function of the caller's, which may cost anything.
pub fn is_callers_function(term: Term) -> bool {
    matches!(&*term.kind(), TermKind::Apply(function, ..) if function.is_callers())
        && !term.is_written_in_place()
}

/// Whether it costs enough to be kept, even in a branch that may never be reached.
fn is_worth_caching(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Apply(Function::Collect, ..)) || is_loop_or_call(term)
}

fn is_loop_or_call(term: Term) -> bool {
    !term.kind().binders().is_empty() || is_callers_function(term)
}

fn is_cached(term: Term) -> bool {
    matches!(*term.kind(), TermKind::Cached(..))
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
        // What is known is replaced too. Rebuilt with other parts it would be a new term, and be evaluated again.
        let is_due = |this: &Self, part: Term| {
            this.is_known(part) || (needed.contains(&part) && this.is_ready(&part.free()))
        };
        let is_open = |part: Term| !is_due(self, part) || part.is_written_in_place();
        let parts = subterms_where(&work.values(), is_open);
        let mut costly = subterms_where(&work.values(), |part| is_open(part) && !is_cached(part));
        costly.retain(|&part| is_worth_caching(part) && !is_due(self, part) && self.is_ready(&part.free()));
        let (due, rest): (Vec<Term>, Vec<Term>) =
            parts.into_iter().filter(|&part| !is_at_hand(part)).partition(|&part| is_due(self, part));

        let mut within = subterms_where(&due, |part| !self.is_known(part) && !is_cached(part));
        within.retain(|&part| is_loop_or_call(part) && !is_due(self, part) && self.is_ready(&part.free()));
        if !within.is_empty() && !self.is_spent() {
            let work = self.with_caches(work, &within);
            return self.hoist(work);
        }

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
        let caches = self.declare_caches(&costly);
        if !(terms.is_empty() && atoms.is_empty() && caches.is_empty()) {
            work = work.replacing(|rewrite| {
                terms
                    .iter()
                    .for_each(|&(term, local)| rewrite.replace_term(term, TermKind::Held(local).into()));
                atoms.iter().for_each(|&(atom, local)| rewrite.replace_atom(atom, held(local)));
                keep_in_caches(rewrite, &caches);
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
        self.hoist(Work::of_value(body)).writes[0].value
    }

    /// Gives a cache to each loop or call that several branches of one pass have, and that none may reach.
    pub(super) fn share_among_branches(&mut self, work: Work) -> Work {
        let parts = subterms_where(&work.values(), |part| !self.is_known(part) && !is_cached(part));
        let arms = |part: &Term| match &*part.kind() {
            TermKind::If(_, yes, no) => vec![*yes, *no],
            TermKind::Select(_, options) => options.clone(),
            TermKind::Carry(Carry { items: Items::First(_), body, .. }) => vec![*body],
            _ => Vec::new(),
        };
        let arms = Vec::from_iter(parts.iter().flat_map(arms));
        let mut costly = parts;
        costly.retain(|&part| is_loop_or_call(part) && !self.is_known(part) && self.is_ready(&part.free()));
        if arms.is_empty() || costly.is_empty() {
            return work;
        }
        let (needed, needs) =
            (self.needs(&work.values()), Vec::from_iter(arms.iter().map(|&arm| self.needs(&[arm]))));
        costly.retain(|part| {
            !needed.contains(part) && needs.iter().filter(|arm| arm.contains(part)).count() > 1
        });
        if costly.is_empty() { work } else { self.with_caches(work, &costly) }
    }

    fn with_caches(&mut self, work: Work, parts: &[Term]) -> Work {
        let (caches, known) = (self.declare_caches(parts), self.known_in(&work));
        work.replacing(|rewrite| {
            known.iter().for_each(|&(term, local)| rewrite.replace_term(term, TermKind::Held(local).into()));
            keep_in_caches(rewrite, &caches);
        })
    }

    pub(super) fn is_known(&self, term: Term) -> bool {
        self.known.contains_key(&Key::Term(term))
    }

    fn known_in(&self, work: &Work) -> Vec<(Term, Local)> {
        let parts = subterms_where(&work.values(), |part| !self.is_known(part));
        let local = |part: Term| Some((part, *self.known.get(&Key::Term(part))?));
        parts.into_iter().filter(|&part| !is_at_hand(part)).filter_map(local).collect()
    }

    fn declare_caches(&mut self, parts: &[Term]) -> Vec<(Term, Local)> {
        let is_shared = self.options.parallel && !self.context.is_inside;
        let cache = |&part: &Term| {
            let cache = self.hold(empty_cache(is_shared));
            self.own_caches.extend((!is_shared).then_some(cache));
            (part, cache)
        };
        parts.iter().map(cache).collect()
    }
}

pub fn empty_cache(is_shared: bool) -> Expr {
    Expr::Call(
        if is_shared { Routine::SharedCache } else { Routine::Cache },
        Vec::from_iter(is_shared.then_some(Expr::Gate)),
    )
}

/// Each part comes after those inside it.
fn keep_in_caches(rewrite: &mut Rewrite<'_>, caches: &[(Term, Local)]) {
    for &(term, cache) in caches {
        let cached = TermKind::Cached(cache, rewrite.rebuild(term)).into();
        rewrite.replace_term(term, cached);
    }
}
