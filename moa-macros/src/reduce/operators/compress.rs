//! `compress`, whose length only the data know.

use super::Written;
use crate::form::program::{Array, Sink};
use crate::form::{
    ArrayId, Carry, Function, Items, Local, Operation, Order, Primitive, Start, Term, TermKind, is_subset,
};
use crate::reduce::value::{Value, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    /// A vector is filled in one pass. Any other array is `store(a[mask compress iota(n)])`.
    pub(super) fn compress(&mut self, &Written { omegas, arguments, site }: &Written<'_>) -> Reduced<Value> {
        let operands = self.expressions(arguments.iter().copied())?;
        self.require_known_ranks("`compress`", &operands, site)?;
        if self.is_claim {
            return self.error(
                site,
                "`moa_prove!` cannot decide a claim about `compress`, whose shape depends on the data",
            );
        }
        if omegas.is_empty() && operands[1].rank() == 1 && self.is_unconditional() {
            let mask = self.mask_for(&operands[0], &operands[1], site)?;
            return Ok(self.appended(mask, &operands[1], site));
        }
        let items = self.omega(omegas, operands, &mut |this, cells| {
            let (mask, a) = (this.mask_for(&cells[0], &cells[1], site)?, &cells[1]);
            let position = TermKind::Integer(index_of(&a.shape)[0]).into();
            let positions = this.appended(mask, &Value::new(a.shape[..1].to_vec(), position), site);
            this.gather(a, &positions, site)
        })?;
        self.store(&items, site)
    }

    /// The mask's element for each item of `a`, which can be evaluated ahead of the statement.
    fn mask_for(&mut self, mask: &Value, a: &Value, site: Site) -> Reduced<Term> {
        self.require_axis("compress", a, site)?;
        if mask.rank() != 1 {
            let advice = match mask.rank() {
                0 => "a test goes in parentheses, as in `(v > 0.0) compress v`",
                _ => "to keep single elements, write `ravel(mask) compress ravel(a)`",
            };
            let shape = written(&mask.shape);
            return self.error(
                site,
                format!("`compress` takes a vector of `bool`s on its left, but has shape {shape}; {advice}"),
            );
        }
        self.require_same_shape(
            "`compress`, for its mask and the first axis,",
            &mask.shape,
            &a.shape[..1],
            site,
        )?;
        if !is_subset(&mask.term.free(), &mask.axes()) {
            let message = "the mask of `compress` decides a shape, so it must not vary from cell to cell or with an index; \
                           to reduce only some items, replace the others, as in `sum(if x > 0.0 { x } else { 0.0 })`";
            return self.error(site, message);
        }
        Ok(self.ahead_of_frames(mask.at(self.facts(), &index_of(&a.shape[..1])), |term| {
            [Term::boolean(false), term]
        }))
    }

    /// Evaluates now the items of a vector that pass the mask, into a new array.
    fn appended(&mut self, mask: Term, v: &Value, site: Site) -> Value {
        let (array, count) = (ArrayId(self.arrays.len()), Local::fresh());
        let primitive = |primitive, arguments: &[Term]| Term::primitive(primitive, arguments, site);
        // An item that is merely read is written whatever its test, so that the loop has no branch.
        let is_read =
            matches!(*v.term.kind(), TermKind::Load(..) | TermKind::Position(_) | TermKind::Integer(_))
                && !v.term.kind().indices().iter().any(|index| index.reads_data());
        let (keep, body) = if is_read {
            (Primitive::KeptIf, Term::apply(Function::Tuple, &[mask, v.term], site))
        } else {
            let [some, none] =
                [primitive(Primitive::Something, &[v.term]), primitive(Primitive::Nothing, &[])];
            (Primitive::KeptSome, TermKind::If(mask, some, none).into())
        };
        let carry = Carry {
            var: v.axes()[0],
            items: Items::All,
            body,
            combine: Operation::new(Function::Primitive(keep), site),
            order: Order::Left,
            start: Start::From(primitive(Primitive::NothingKept, &[TermKind::Memory(array).into()])),
        };
        self.compute(
            Sink::Append { array, count },
            Vec::new(),
            primitive(Primitive::KeptCount, &[carry.bound()]),
            site,
        );
        let length = self.extent_in(count, site);
        self.known.facts.assume(v.shape[0] - length);
        self.arrays.push(Array { capacity: Some(v.shape[0]), ..Array::fresh(vec![length]) });
        Value::stored(array, &[length])
    }
}
