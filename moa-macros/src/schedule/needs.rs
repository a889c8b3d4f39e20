//! Which parts of a term are certain to be evaluated. Only those may be evaluated ahead of their place.

use super::Scheduler;
use crate::form::{Map, Set, Start, Term, TermKind};

impl Scheduler<'_> {
    /// The roots, and the parts that are evaluated whenever they are.
    pub(super) fn needs(&self, roots: &[Term]) -> Set<Term> {
        let mut needed = Set::default();
        let mut memo = Map::default();
        roots.iter().for_each(|&root| self.visit(root, &mut needed, &mut memo));
        needed
    }

    fn visit(&self, term: Term, needed: &mut Set<Term>, memo: &mut Map<Term, Vec<Term>>) {
        if !needed.insert(term) || self.is_known(term) {
            return;
        }
        let kind = term.kind();
        let mut certain: Vec<_> = kind.indices().into_iter().flat_map(|index| index.terms()).collect();
        match &*kind {
            TermKind::If(condition, yes, no) => {
                certain.push(*condition);
                certain.extend(self.common(term, &[*yes, *no], memo));
            }
            TermKind::Select(_, options) => certain.extend(self.common(term, options, memo)),
            TermKind::Cached(..) => {}
            TermKind::Carry(carry) => {
                certain.extend(&carry.combine.captured);
                if let Start::From(init) = carry.start {
                    certain.push(init);
                }
                certain.extend((carry.is_scan() || self.is_positive(carry.length())).then_some(carry.body));
            }
            _ if kind.binders().iter().all(|var| self.is_positive(var.extent())) => {
                certain.extend(kind.children())
            }
            _ => {}
        }
        certain.into_iter().for_each(|part| self.visit(part, needed, memo));
    }

    /// What every branch of a choice needs.
    fn common(&self, choice: Term, branches: &[Term], memo: &mut Map<Term, Vec<Term>>) -> Vec<Term> {
        if let Some(known) = memo.get(&choice) {
            return known.clone();
        }
        let mut common: Option<Set<Term>> = None;
        for &branch in branches {
            let mut needed = Set::default();
            self.visit(branch, &mut needed, memo);
            needed.retain(|part| common.as_ref().is_none_or(|common| common.contains(part)));
            common = Some(needed);
        }
        let common = Vec::from_iter(common.unwrap_or_default());
        memo.insert(choice, common.clone());
        common
    }
}
