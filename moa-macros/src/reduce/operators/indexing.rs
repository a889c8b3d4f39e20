//! Operators that make indices.

use crate::form::{Poly, Term, TermKind, row_major_offset};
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
}
