//! Operators that choose or reorder items along axes.

use super::alike;
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Poly, Term, spelled};
use crate::reduce::expression::plural;
use crate::reduce::index::Timing;
use crate::reduce::value::{Value, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

spelled! {
    Cut {
        Take = "take",
        Drop = "drop",
    }
}

impl Reducer {
    /// `j ψ (i psi a) = (i ++ j) ψ a`
    pub(in crate::reduce) fn psi(&mut self, index: &Value, a: &Value, site: Site) -> Reduced<Value> {
        if index.rank() == 0 {
            return self
                .error(site, "`psi` takes an index vector, but has a scalar; write `<i> psi a`, or `a[i]`");
        }
        let mut index = self.one_for_each_axis("psi", index, a, Timing::OnUse, site)?;
        for (axis, position) in index.iter_mut().enumerate() {
            *position = self.within(*position, (&a.shape, axis), &[], site)?;
        }
        let cell = a.view(self.facts(), a.shape[index.len()..].to_vec(), |rest| [&index[..], &rest].concat());
        self.checked_items(a, cell, &index, site)
    }

    /// `take` and `drop`: `<i> ψ (k drop a) = <(i + k)> ψ a`, and `<i> ψ (-k take a) = <(i + n - k)> ψ a`.
    pub(super) fn cut(&mut self, cut: Cut, amounts: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let word = cut.spelling();
        let amounts = self.one_for_each_axis(word, amounts, a, Timing::Beforehand, site)?;
        let (mut shape, mut starts) = (a.shape.clone(), vec![Poly::from(0); a.rank()]);
        for (axis, k) in amounts.into_iter().enumerate() {
            let n = a.shape[axis];
            let mut sizes = Vec::new();
            for k in self.values_over_frame(word, k, site)? {
                let message = Message::new(format!("cannot {word} "))
                    .value(k)
                    .text(format!(" items along axis {axis} of shape "));
                for test in [Test::AtMost(k, n), Test::AtMost(-n, k)] {
                    let check = Check::new(test, Fault::OutOfRange, message.clone().shape(&a.shape), site);
                    let advice = if cut == Cut::Take {
                        "to repeat the elements, give `resize` the whole new shape"
                    } else {
                        "the amount is at most the extent"
                    };
                    self.require(check, advice)?;
                }
                sizes.push(self.facts().abs(k));
            }
            let size = self.same_for_all_cells(word, &sizes, site)?;
            let from_front = self.facts().step(k);
            (shape[axis], starts[axis]) = match cut {
                Cut::Take => (size, (Poly::from(1) - from_front) * (n - size)),
                Cut::Drop => (n - size, from_front * size),
            };
        }
        self.known.counted.push(shape.clone());
        Ok(a.view(self.facts(), shape, |index| {
            index.into_iter().zip(starts).map(|(i, start)| i + start).collect()
        }))
    }

    /// `<i> ψ (k rotate a) = <((i + k) mod n)> ψ a`
    pub(super) fn rotate(&mut self, amounts: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let amounts = self.one_for_each_axis("rotate", amounts, a, Timing::OnUse, site)?;
        Ok(a.view(self.facts(), a.shape.clone(), |mut index| {
            for ((i, k), &n) in index.iter_mut().zip(amounts).zip(&a.shape) {
                let is_modest = k.is_tame()
                    && !k.reads_data()
                    && k.monomials().iter().all(|m| m.coefficient.abs() < 1 << 32);
                *i = self.facts().modulo(*i + if is_modest { k } else { Poly::residue(k, n) }, n);
            }
            index
        }))
    }

    /// `<i> ψ rev(a) = <(n - 1 - i)> ψ a`
    pub(super) fn rev(&mut self, a: &Value, site: Site) -> Reduced<Value> {
        self.require_axis("rev", a, site)?;
        Ok(a.view(self.facts(), a.shape.clone(), |mut index| {
            index[0] = a.shape[0] - 1 - index[0];
            index
        }))
    }

    /// `<i> ψ (a cat b)` is `<i> ψ a` if `i < n`, and else `<(i - n)> ψ b`.
    pub(super) fn cat(&mut self, a: &Value, b: &Value, site: Site) -> Reduced<Value> {
        let message =
            Message::new("`cat` needs equal ranks, and equal extents after the first, but has shapes ");
        let message = message.shape(&a.shape).text(" and ").shape(&b.shape);
        if a.rank() != b.rank() || a.rank() == 0 {
            let advice = match a.rank().min(b.rank()) {
                0 => "a scalar joins a vector as `<x>`, and an array must be declared, as in `a: <n>;`",
                _ => "give the one of lower rank a first axis of 1, as in `<1 m> reshape v`",
            };
            return self.error(site, format!("{}; {advice}", message.symbolic()));
        }
        let advice = "join along another axis with `cat@<…>`";
        let mut shape = self.require_same_extents(&a.shape[1..], &b.shape[1..], &message, advice, site)?;
        let n = a.shape[0];
        shape.insert(0, n + b.shape[0]);
        self.require_count(&shape, site)?;
        let index = index_of(&shape);
        let shifted = [&[index[0] - n], &index[1..]].concat();
        let options = alike(vec![a.at(self.facts(), &index), b.at(self.facts(), &shifted)], site);
        Ok(Value::new(shape, Term::select(self.facts().step(shifted[0]), options)))
    }

    pub(super) fn one_for_each_axis(
        &mut self,
        word: &str,
        left: &Value,
        a: &Value,
        timing: Timing,
        site: Site,
    ) -> Reduced<Vec<Poly>> {
        let items = self.integer_list(word, left, timing, site)?;
        if items.len() > a.rank() {
            self.require_axis(word, a, site)?;
            let (items, shape) = (plural(items.len(), "item"), written(&a.shape));
            return self.error(site, format!("`{word}` has {items} on its left, but the array has shape {shape}; give at most one for each axis"));
        }
        Ok(items)
    }

    /// The values of an integer that decides a shape, and may differ from cell to cell.
    pub(super) fn values_over_frame(&mut self, name: &str, poly: Poly, site: Site) -> Reduced<Vec<Poly>> {
        match self.every_value(poly).filter(|_| !poly.reads_data()) {
            Some(values) => Ok(values),
            None if self.binders.iter().any(|binder| poly.depends_on(binder.var)) => self.error(site, format!(
                "the shape that `{name}` gives must not vary with an index; to reduce a part that does, write its range, \
                 as in `sum(k in 0..i; v[k])`"
            )),
            None => self.error(site, format!("under `@`, the shape that `{name}` gives must not vary from cell to cell; give it the same left argument for all")),
        }
    }

    pub(super) fn same_for_all_cells(&mut self, name: &str, extents: &[Poly], site: Site) -> Reduced<Poly> {
        let first = extents.first().copied().unwrap_or(0.into());
        for &other in extents.iter().skip(1) {
            let message = Message::new(format!(
                "under `@`, the shape that `{name}` gives must not vary, but one cell has extent "
            ));
            let message = message.value(first).text(" and another ").value(other);
            self.require_same(first, other, &message, "give it the same left argument for all", site)?;
        }
        Ok(first)
    }
}
