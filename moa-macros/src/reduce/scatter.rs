//! A target such as `a[u]`, which may name an element twice. An update accumulates there, and `=` needs `#![allow(scatter)]`.

use std::iter::successors;

use super::range::{after_check, checked_parts};
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::{ArrayId, Binary, Poly, Term, TermKind, subterms};
use crate::source::Site;

/// Each index that the term evaluates only to check it, from the outermost in, with what is inside that check.
fn checks_round(term: Term) -> impl Iterator<Item = (Poly, Term)> {
    successors(checked_parts(term), |&(_, inside)| checked_parts(inside))
}

/// The value, after the checks that reading the target would make.
pub(super) fn with_checks_of(target: Term, value: Term, site: Site) -> Term {
    checks_round(target).fold(value, |value, (index, _)| after_check(index, value, site))
}

impl Reducer {
    /// A view that is no target by itself, with the elements that it reads as its place if they are a declared array's.
    pub(super) fn scatter_target(
        &mut self,
        view: Value,
        operator: Option<Binary>,
        site: Site,
    ) -> Reduced<Value> {
        if self.options.parallel && operator.is_none() {
            return self.error(site, "two threads could scatter to one element; remove `#![parallel]`");
        }
        let read = checks_round(view.term).last().map_or(view.term, |(_, read)| read);
        let place = match &*read.kind() {
            TermKind::Load(array, index) if self.arrays[array.0].operand.is_some() => {
                Some((*array, index.clone()))
            }
            _ => None,
        };
        Ok(Value { place, ..view })
    }

    /// Nothing is known of which elements are written, so none may be read.
    pub(super) fn refuse_reading(
        &mut self,
        array: ArrayId,
        index: &[Poly],
        value: Term,
        site: Site,
    ) -> Reduced<()> {
        let roots = Vec::from_iter(index.iter().flat_map(|position| position.terms()).chain([value]));
        if !subterms(&roots)
            .iter()
            .any(|part| matches!(*part.kind(), TermKind::Load(read, _) if read == array))
        {
            return Ok(());
        }
        let name = self.arrays[array.0].name().to_owned();
        self.error(site, format!(
            "a scatter cannot read `{name}`, which it writes; `{name}[u] += e` accumulates at indices that may repeat, and \
             anything else that is read can go in `store(…)`"
        ))
    }
}
