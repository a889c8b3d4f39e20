//! `a[u] = …`, which may name an element twice, and so needs `#![allow(scatter)]`.

use super::range::checked_parts;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::{ArrayId, Poly, Term, TermKind, subterms};
use crate::parse::ast::{Expr, ExprKind};
use crate::source::Site;

impl Reducer {
    /// The array and the index of a target that is a scatter.
    pub(super) fn scatter_parts<'a>(&self, target: &'a Expr) -> Option<[&'a Expr; 2]> {
        match &*target.without_parentheses().kind {
            ExprKind::Subscript(array, index) if self.options.allow_scatter && !self.is_plain(array) => {
                Some([array, index])
            }
            _ => None,
        }
    }

    /// The gather, with the elements that it reads as its place.
    pub(super) fn scatter_target(&mut self, parts: [&Expr; 2], site: Site) -> Reduced<Value> {
        if self.options.parallel {
            return self.error(site, "two threads could scatter to one element; remove `#![parallel]`");
        }
        let operands = self.expressions(parts)?;
        self.require_known_ranks("`[…]`", &operands, site)?;
        let gathered = self.gather(&operands[0], &operands[1], site)?;
        let read = checked_parts(gathered.term).map_or(gathered.term, |(_, read)| read);
        let place = match &*read.kind() {
            TermKind::Load(array, index) if operands[0].place.is_some() => Some((*array, index.clone())),
            _ => None,
        };
        Ok(Value { place, ..gathered })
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
