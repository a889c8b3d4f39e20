//! Square brackets: an index, an array of indices or a range for each leading axis.

use proc_macro2::{Delimiter, TokenTree};

use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Facts, Function, Poly, Rewrite, Role, Term, TermKind, Var};
use crate::parse::ast::{Expr, ExprKind, Range, Subscript};
use crate::reduce::expression::plural;
use crate::reduce::index::Timing;
use crate::reduce::value::{Value, axes, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::{Site, spelling};

/// What one subscript makes of its axis.
struct Selected {
    /// The axes that take its place.
    shape: Vec<Poly>,
    /// The position on the axis, at the index of that shape.
    position: Poly,
}

impl Reducer {
    pub(in crate::reduce) fn subscript(&mut self, array: &Expr, index: &Expr, site: Site) -> Reduced<Value> {
        if self.is_plain(array) {
            let index = self.expression(index)?;
            if index.rank() > 0 {
                let name = array.text();
                return self.error(array.site(), format!("`{name}` is indexed by an array, so it must be declared with its shape, as in `{}: <_>;`", if matches!(*array.kind, ExprKind::Name(_)) { &name } else { "a" }));
            }
            return Ok(Value::scalar(Term::apply(
                Function::Subscript(array.fragment()),
                &[index.term],
                site,
            )));
        }
        let a = self.expression(array);
        let (u, a) = (self.index_operand(index, array)?, a?);
        self.require_known_ranks("`[…]`", [&a, &u], site)?;
        self.gather(&a, &u, site)
    }

    /// `(i ++ j) ψ a[u] = (<(i ψ u)> ++ j) ψ a`
    pub(super) fn gather(&mut self, a: &Value, u: &Value, site: Site) -> Reduced<Value> {
        self.require_axis("[…]", a, site)?;
        self.require_count(&[&u.shape[..], &a.shape[1..]].concat(), site)?;
        let selected = self.at_indices(a, 0, u, site)?;
        self.selection(a, &[selected], u.rank() > 0, site)
    }

    pub(in crate::reduce) fn slice(
        &mut self,
        array: &Expr,
        subscripts: &[Subscript],
        site: Site,
    ) -> Reduced<Value> {
        let (a, name) = (self.expression(array)?, array.text());
        self.require_known_ranks("`[…]`", [&a], site)?;
        self.require_axis("[…]", &a, site)?;
        if subscripts.len() > a.rank() {
            let (given, shape) = (plural(subscripts.len(), "subscript"), written(&a.shape));
            return self.error(
                site,
                format!("this has {given}, but `{name}` has shape {shape}; give at most one for each axis"),
            );
        }
        let (mut all, mut gathers) = (Vec::new(), false);
        for (axis, subscript) in subscripts.iter().enumerate() {
            all.push(match subscript {
                Subscript::Range(range) => self.in_range(&a, axis, range)?,
                Subscript::Index(index) => {
                    let u = self.index_operand(index, array)?;
                    self.require_known_ranks("`[…]`", [&u], site)?;
                    if u.rank() > 0 && std::mem::replace(&mut gathers, true) {
                        return self.refuse_two_index_arrays(&name, subscripts, &u.shape, site);
                    }
                    self.at_indices(&a, axis, &u, index.site())?
                }
            });
        }
        let items = self.selection(&a, &all, gathers, site)?;
        if gathers {
            self.require_count(&items.shape, site)?;
        } else {
            self.known.counted.push(items.shape.clone());
        }
        Ok(items)
    }

    fn index_operand(&mut self, index: &Expr, array: &Expr) -> Reduced<Value> {
        if let ExprKind::Foreign(error) = &*index.kind {
            if let [TokenTree::Group(list)] = index.tokens()
                && list.delimiter() == Delimiter::Bracket
            {
                let (name, list) = (array.text(), spelling(&Vec::from_iter(list.stream())));
                let message = format!(
                    "write `{name}[{list}]` for one element, or `{name}[<{list}>]` for several items"
                );
                return self.error(index.site(), message);
            }
            return self.error(error.site, &error.message);
        }
        let u = self.expression(index)?;
        let is_test = match &*u.term.kind() {
            TermKind::Apply(Function::Infix(symbol), ..) => symbol.is_comparison(),
            TermKind::If(_, yes, no) => {
                [yes, no].into_iter().any(|&arm| arm == Term::boolean(true) || arm == Term::boolean(false))
            }
            _ => false,
        };
        if !is_test || u.rank() == 0 {
            return Ok(u);
        }
        let (mask, name) = (index.without_parentheses().text(), array.text());
        let kept = match u.rank() {
            1 => format!("({mask}) compress {name}"),
            _ => format!("ravel({mask}) compress ravel({name})"),
        };
        let message = format!(
            "a subscript is an integer, but this is a test; the items that pass it are `{kept}`, and `{name} = if {mask} {{ x }} \
             else {{ {name} }}` replaces them"
        );
        self.error(index.site(), message)
    }

    fn refuse_two_index_arrays<T>(
        &mut self,
        name: &str,
        subscripts: &[Subscript],
        shape: &[Poly],
        site: Site,
    ) -> Reduced<T> {
        let mut indices = subscripts.iter().filter_map(|subscript| match subscript {
            Subscript::Index(index) => Some(index.text()),
            Subscript::Range(_) => None,
        });
        let [u, v] = [(); 2].map(|()| indices.next().unwrap_or_default());
        let length =
            Some(shape[0].to_string()).filter(|length| length != "_").unwrap_or(format!("count({v})"));
        let message = format!(
            "two arrays of indices can be read two ways; write `each(at in 0..{length}; {name}[{u}[at], {v}[at]])` to pair them, as NumPy \
             does, or `{name}[{u}][.., {v}]` for every combination"
        );
        self.error(site, message)
    }

    fn at_indices(&mut self, a: &Value, axis: usize, u: &Value, site: Site) -> Reduced<Selected> {
        let position = self.integers(u, site)?;
        self.checked(a, axis, Selected { shape: u.shape.clone(), position }, site)
    }

    fn checked(
        &mut self,
        a: &Value,
        axis: usize,
        Selected { shape, position }: Selected,
        site: Site,
    ) -> Reduced<Selected> {
        let position = self.within(position, (&a.shape, axis), &shape, site)?;
        let indices = self.binders.iter().map(|binder| binder.var).filter(|&var| position.depends_on(var));
        let reads = indices.fold(Poly::product(&shape), |reads, var| reads * var.extent());
        if reads.degree() > a.shape[axis].degree().max(1) {
            self.refuse_repeating(a, axis, &format!("each of {} indices", reads.as_item()), site)?;
        }
        Ok(Selected { shape, position })
    }

    /// `<i> ψ a[start..end;step] = <(start + step·i)> ψ a`
    fn in_range(&mut self, a: &Value, axis: usize, range: &Range) -> Reduced<Selected> {
        let (n, site) = (a.shape[axis], range.site);
        let mut part = |expr: &Option<Expr>, otherwise: Poly| {
            expr.as_ref().map_or(Ok(otherwise), |expr| {
                self.scalar_integer(expr, "a part of a range", Timing::Beforehand)
            })
        };
        let [start, last, step] =
            [part(&range.start, 0.into()), part(&range.end, n), part(&range.step, 1.into())];
        let (start, last, step) = (start?, last?, step?);
        let end = last + i128::from(range.is_inclusive);
        if !(end - start).is_closed() || !step.is_closed() {
            let message = "the length of a slice must not vary from cell to cell or with an index; to reduce a part that \
                           does, write its range, as in `sum(k in 0..i; v[k])`";
            return self.error(site, message);
        }
        let message = Message::new("the step of a slice must be positive, but is ").value(step);
        self.require(
            Check::new(Test::AtMost(1.into(), step), Fault::OutOfRange, message, site),
            "`rev` turns an axis round",
        )?;

        let (tests, text) = match start.is_closed() {
            true => {
                let text = Message::new("the slice ")
                    .value(start)
                    .text(if range.is_inclusive { "..=" } else { ".." })
                    .value(last);
                (vec![(0.into(), start), (start, end), (end, n)], text)
            }
            false => {
                (vec![(0.into(), end - start)], Message::new("a slice of ").value(end - start).text(" items"))
            }
        };
        let message = text.text(format!(" does not lie along axis {axis} of shape ")).shape(&a.shape);
        for (low, high) in tests {
            let check = Check::new(Test::AtMost(low, high), Fault::OutOfRange, message.clone(), site);
            self.require(
                check,
                "it runs forwards, and nothing counts from the end, so the last item is `n - 1`",
            )?;
        }
        let length = self.facts().floor(end - start - 1, step) + 1;
        self.known.facts.assume(length);
        let selected = Selected { shape: vec![length], position: start + step * index_of(&[length])[0] };
        if start.is_closed() { Ok(selected) } else { self.checked(a, axis, selected, site) }
    }

    /// The items of `a` at all the subscripts. It is as good a target as `a`, unless it `gathers` indices that may repeat.
    fn selection(&mut self, a: &Value, all: &[Selected], gathers: bool, site: Site) -> Reduced<Value> {
        let (mut shape, mut positions) = (Vec::new(), Vec::new());
        for selected in all {
            let moved = axes(&selected.shape).into_iter().zip(shape.len()..);
            let moved = moved.map(|(var, axis)| (var, Var::new(Role::Axis(axis), var.extent()).index()));
            positions.push(Rewrite::of_vars(&Facts::inert(), moved).poly(selected.position));
            shape.extend(&selected.shape);
        }
        let is_long = gathers && Poly::product(&shape).constant().is_none();
        let (a, own) = (if is_long { self.computed_once(a.clone()) } else { a.clone() }, shape.len());
        shape.extend(&a.shape[all.len()..]);
        let items = a.view(self.facts(), shape, |index| [&positions, &index[own..]].concat());
        let items = self.checked_items(&a, items, &positions, site)?;
        Ok(if gathers { items.read_only() } else { items })
    }
}
