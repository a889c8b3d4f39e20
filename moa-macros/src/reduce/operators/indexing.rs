//! Operators that make indices, or read at them.

use crate::form::{Function, Poly, Term, TermKind, row_major_offset, subterms};
use crate::parse::ast::{Expr, ExprKind};
use crate::reduce::index::Timing;
use crate::reduce::range::keeping_check;
use crate::reduce::value::{Value, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    /// `i ψ iota(s) = i`
    pub(super) fn iota(&mut self, left: &Value, site: Site) -> Reduced<Value> {
        let mut shape = self.extents("iota", left, site)?;
        let mut positions: Vec<Term> =
            index_of(&shape).into_iter().map(|i| TermKind::Position(i).into()).collect();
        if left.rank() == 0 {
            return Ok(Value::new(shape, positions[0]));
        }
        shape.push((positions.len() as i128).into());
        self.require_count(&shape, site)?;
        if positions.is_empty() {
            positions.push(TermKind::Position(0.into()).into());
        }
        let item = index_of(&shape)[shape.len() - 1];
        Ok(Value::new(shape, Term::select(item, positions)))
    }

    pub(super) fn gamma(&mut self, shape: &Value, index: &Value, site: Site) -> Reduced<Value> {
        let shape = self.extents("gamma", shape, site)?;
        let mut index = self.integer_list("gamma", index, Timing::OnUse, site)?;
        if index.len() != shape.len() {
            let (shape, index) = (written(&shape), written(&index));
            return self.error(
                site,
                format!("`gamma` needs one index for each axis of shape {shape}, but has {index}"),
            );
        }
        for (axis, position) in index.iter_mut().enumerate() {
            *position = self.within(*position, (&shape, axis), &[], site)?;
        }
        Ok(Value::scalar(TermKind::Position(row_major_offset(&shape, &index))))
    }

    pub(super) fn gamma_inv(&mut self, shape: &Value, offset: &Value, site: Site) -> Reduced<Value> {
        let shape = self.extents("gamma_inv", shape, site)?;
        if offset.rank() > 0 {
            let found = written(&offset.shape);
            return self.error(site, format!("`gamma_inv` takes one offset, but has shape {found}; for many, write `gamma_inv@<1 0>(s, k)`"));
        }
        let offset = self.integer(offset.term, Timing::OnUse, site)?;
        let offset = self.within(offset, (&[Poly::product(&shape)], 0), &[], site)?;
        Ok(keeping_check(offset, Value::positions(&self.facts().unravel(&shape, offset)), site))
    }

    pub(in crate::reduce) fn subscript(&mut self, array: &Expr, index: &Expr, site: Site) -> Reduced<Value> {
        if !self.is_plain(array) {
            if let ExprKind::Foreign(_) = *index.kind {
                let name = array.text();
                let advice = format!(
                    "for several axes write `<i j> psi {name}`, and for a range use `take` and `drop`"
                );
                return self.error(
                    index.site(),
                    format!("`{name}[…]` takes one index or one array of them; {advice}"),
                );
            }
            let operands = self.expressions([array, index])?;
            self.require_known_ranks("`[…]`", &operands, site)?;
            return self.gather(&operands[0], &operands[1], site);
        }
        let index = self.expression(index)?;
        if index.rank() > 0 {
            let name = array.text();
            return self.error(
                array.site(),
                format!(
                    "`{name}` is indexed by an array, so it must be declared with its shape, as in `a: <n>;`"
                ),
            );
        }
        Ok(Value::scalar(Term::apply(Function::Subscript(array.fragment()), &[index.term], site)))
    }

    /// `(i ++ j) ψ a[u] = (<(i ψ u)> ++ j) ψ a`
    pub(in crate::reduce) fn gather(&mut self, a: &Value, u: &Value, site: Site) -> Reduced<Value> {
        self.require_axis("[…]", a, site)?;
        let shape = [&u.shape[..], &a.shape[1..]].concat();
        self.require_count(&shape, site)?;
        let item = self.integers(u, site)?;
        let item = self.within(item, (&a.shape, 0), &u.shape, site)?;
        let a = if u.count().constant().is_some() { a.clone() } else { self.computed_once(a.clone()) };

        let first = a.axes()[0];
        let is_costly = |part: &Term| part.is_long_loop() && part.depends_on(first);
        if u.count().degree() > a.shape[0].degree().max(1)
            && !self.options.allow_recompute
            && subterms(&[a.term]).iter().any(is_costly)
        {
            let message = format!(
                "fusing this would repeat a reduction for each of {} indices, where there are only {} items; write \
                 `store(…)` round the array, or accept the cost with `#![allow(recompute)]`",
                u.count().as_item(),
                a.shape[0].as_item()
            );
            return self.error(site, message);
        }
        let items = a.view(self.facts(), shape, |index| [&[item], &index[u.rank()..]].concat());
        let items = self.checked_items(&a, items, &[item], site)?;
        // `a[i]` is `<i> psi a`, and as good a target. Many indices may repeat.
        Ok(if u.rank() == 0 { items } else { items.read_only() })
    }
}
