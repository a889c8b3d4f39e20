//! A target such as `a[u]`, which may name an element twice, and so needs `#![allow(scatter)]`.

use super::range::checked_parts;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::{ArrayId, Poly, Term, TermKind, subterms};
use crate::source::Site;

impl Reducer {
    /// A view that is no target by itself, with the elements that it reads as its place if they are a declared array's.
    pub(super) fn scatter_target(&mut self, view: Value, site: Site) -> Reduced<Value> {
        if self.options.parallel {
            return self.error(site, "two threads could scatter to one element; remove `#![parallel]`");
        }
        self.require_known_ranks("a scatter", std::slice::from_ref(&view), site)?;
        let read = checked_parts(view.term).map_or(view.term, |(_, read)| read);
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
        self.error(site, format!("a scatter cannot read `{name}`, which it writes; assign with `=`, and `store(…)` what is read"))
    }
}
