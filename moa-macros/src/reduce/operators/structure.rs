//! Operators that lay the same elements out in another shape.

use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Poly, row_major_offset};
use crate::reduce::expression::plural;
use crate::reduce::index::Timing;
use crate::reduce::value::{Value, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    /// A left argument as a shape.
    pub(super) fn extents(&mut self, name: &str, left: &Value, site: Site) -> Reduced<Vec<Poly>> {
        let shape = self.integer_list(name, left, Timing::Beforehand, site)?;
        let shape = shape
            .into_iter()
            .map(|extent| self.natural(name, "an extent", extent, site))
            .collect::<Reduced<Vec<_>>>()?;
        self.require_count(&shape, site)?;
        Ok(shape)
    }

    /// An integer that decides a shape, and so is the same for all cells and not negative.
    pub(super) fn natural(&mut self, name: &str, what: &str, integer: Poly, site: Site) -> Reduced<Poly> {
        let values = self.values_over_frame(name, integer, site)?;
        let integer = self.same_for_all_cells(name, &values, site)?;
        let message = Message::new(format!("{what} cannot be negative, but `{name}` has ")).value(integer);
        self.require(Check::new(Test::AtMost(0.into(), integer), Fault::OutOfRange, message, site), "")?;
        Ok(integer)
    }

    /// `i ψ result = γ′(shape(a), offset(γ(shape, i))) ψ a`
    pub(in crate::reduce) fn relaid(
        &self,
        a: &Value,
        shape: Vec<Poly>,
        offset: impl FnOnce(Poly) -> Poly,
    ) -> Value {
        a.view(self.facts(), shape.clone(), |index| {
            self.facts().unravel(&a.shape, offset(row_major_offset(&shape, &index)))
        })
    }

    pub(super) fn ravel(&mut self, a: &Value) -> Value {
        self.known.counted.push(vec![a.count()]);
        self.relaid(a, vec![a.count()], |offset| offset)
    }

    pub(super) fn reshape(&mut self, left: &Value, a: &Value, site: Site) -> Reduced<Value> {
        if matches!(left.shape[..], [length] if length.constant().is_none()) {
            return self.dynamic_reshape(left, a, site);
        }
        let shape = self.extents("reshape", left, site)?;
        if a.rank() == 0 {
            return Ok(Value::new(shape, a.term));
        }
        let count = Poly::product(&shape);
        let message = Message::new("`reshape` keeps the count, but ");
        let message = match a.run_time_axes {
            Some(_) => message.text("its operand"),
            None => message.text("shape ").shape(&a.shape),
        };
        let message = message.text(" has ").value(a.count());
        let message = message.text(" elements and ").shape(&shape).text(" has ").value(count);
        let check = Check::new(Test::Equal(a.count(), count), Fault::Mismatch, message, site);
        self.require(check, "to repeat or cut the elements, use `resize`")?;
        Ok(self.relaid(a, shape, |offset| offset))
    }

    pub(super) fn resize(&mut self, left: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let shape = self.extents("resize", left, site)?;
        let message = Message::new("`resize` cannot fill shape ")
            .shape(&shape)
            .text(" from the empty shape ")
            .shape(&a.shape);
        let check = Check::new(Test::AtMost(1.into(), a.count()), Fault::Empty, message, site);
        self.require(Check { extents: shape.clone(), ..check }, "")?;
        let is_cut = self.facts().proves(a.count() - Poly::product(&shape));
        let a = if is_cut { a.clone() } else { self.computed_once(a.clone()) };
        Ok(self.relaid(&a, shape, |offset| self.facts().modulo(offset, a.count())).read_only())
    }

    /// `i ψ transpose(a) = rev(i) ψ a`
    pub(super) fn transpose(&self, a: &Value) -> Value {
        a.view(self.facts(), a.shape.iter().rev().copied().collect(), |index| {
            index.into_iter().rev().collect()
        })
    }

    /// `i ψ (t transpose a) = i[t] ψ a`
    pub(super) fn permute(&mut self, left: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let order = self.integer_list("transpose", left, Timing::Beforehand, site)?;
        let text = written(&order);
        if order.len() != a.rank() {
            let (items, shape) = (plural(order.len(), "item"), written(&a.shape));
            return self.error(
                site,
                format!("`transpose` needs one item for each axis of shape {shape}, but {text} has {items}"),
            );
        }
        let Some(order) = order.iter().map(|axis| axis.constant()).collect::<Option<Vec<_>>>() else {
            return self.error(
                site,
                format!("the order of axes, {text}, must be known while compiling; write it with numbers"),
            );
        };
        let rank = (0..).take_while(|axis| order.contains(axis)).count();
        if order.iter().any(|&axis| axis < 0 || axis >= rank as i128) {
            return self.error(site, format!("the order of axes must use each number from 0 up to its greatest, but {text} has a gap or a negative"));
        }
        let mut shape = vec![None; rank];
        for (&axis, &extent) in order.iter().zip(&a.shape) {
            let message = Message::new(format!(
                "a diagonal needs equal extents, but {text} joins unequal axes of shape "
            ))
            .shape(&a.shape);
            let earlier = shape[axis as usize].unwrap_or(extent);
            shape[axis as usize] =
                Some(self.require_same(earlier, extent, &message, "`take` a square part first", site)?);
        }
        let shape = shape.into_iter().flatten().collect();
        Ok(a.view(self.facts(), shape, |index| order.iter().map(|&axis| index[axis as usize]).collect()))
    }
}
