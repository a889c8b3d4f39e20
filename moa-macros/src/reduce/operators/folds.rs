//! Operators that consume an axis.

use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{
    Binary, Function, Operation, Order, Poly, Primitive, Reduction, Start, Term, TermKind, Var,
};
use crate::parse::ast::{Expr, Omega};
use crate::reduce::value::{Value, index_of};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    pub(super) fn named_reduction(&mut self, name: &'static str, a: &Value, site: Site) -> Reduced<Value> {
        let function = match name {
            "sum" => Function::Infix(Binary::Add),
            "product" => Function::Infix(Binary::Multiply),
            "min" => Function::Primitive(Primitive::Min),
            "max" => Function::Primitive(Primitive::Max),
            "any" => Function::Primitive(Primitive::Any),
            _ => Function::Primitive(Primitive::All),
        };
        self.fold(name, &Operation::new(function, site), Order::Blocked, None, a, site)
    }

    pub(super) fn reduce(&mut self, omegas: &[Omega], arguments: &[Expr], site: Site) -> Reduced<Value> {
        let (f, operands) = (self.function(&arguments[0], 2), self.expressions(&arguments[1..]));
        let (f, mut operands) = (f?, operands?);
        self.require_known_ranks("`reduce`", &operands, site)?;
        // With one rank, `@` is about the array, and every cell starts from the same `init`.
        let is_shared = operands.len() == 2 && omegas.iter().all(|omega| omega.ranks.len() == 1);
        let shared = is_shared.then(|| operands.remove(0));
        self.omega(omegas, operands, &mut |this, mut cells| {
            let a = cells.remove(cells.len() - 1);
            this.fold("reduce", &f, Order::Left, cells.first().or(shared.as_ref()), &a, site)
        })
    }

    /// `i ψ reduce(f, a)` is `f` over `k` of `(<k> ++ i) ψ a`.
    fn fold(
        &mut self,
        name: &str,
        f: &Operation,
        order: Order,
        init: Option<&Value>,
        a: &Value,
        site: Site,
    ) -> Reduced<Value> {
        self.require_axis(name, a, site)?;
        let shape = a.shape[1..].to_vec();
        let index = index_of(&shape);
        let start = match init {
            Some(init) => {
                if init.rank() > 0 {
                    self.require_same_shape(
                        "`reduce`, for `init` and each item,",
                        &init.shape,
                        &shape,
                        site,
                    )?;
                }
                Start::From(init.at(self.facts(), &index))
            }
            None => Start::Otherwise(self.result_if_empty(name, f, a.shape[0], site)?),
        };
        let var = Var::binding(&[a.term], a.shape[0]);
        let body = a.at(self.facts(), &[&[var.index()], &index[..]].concat());
        Ok(Value::new(
            shape,
            TermKind::Reduce(Reduction { var, body, combine: f.clone(), order, start }).into(),
        ))
    }

    fn result_if_empty(&mut self, name: &str, f: &Operation, extent: Poly, site: Site) -> Reduced<Term> {
        Ok(match f.function {
            Function::Infix(Binary::Add) => Term::primitive(Primitive::Zero, &[], site),
            Function::Infix(Binary::Multiply) => Term::primitive(Primitive::One, &[], site),
            Function::Primitive(name @ (Primitive::Any | Primitive::All)) => {
                Term::boolean(name == Primitive::All)
            }
            _ => {
                let message =
                    Message::new(format!("`{name}` needs at least one item, but the axis is empty"));
                let check = Check::new(Test::AtMost(1.into(), extent), Fault::Empty, message, site);
                self.require_if_reached(check, "give a value to start from, with `reduce(f, init, a)`")?;
                Term::primitive(Primitive::NoItems, &[], site)
            }
        })
    }

    pub(super) fn dot(&mut self, a: &Value, b: &Value, site: Site) -> Reduced<Value> {
        let [f, g] =
            [Binary::Add, Binary::Multiply].map(|symbol| Operation::new(Function::Infix(symbol), site));
        self.inner("dot", &f, &g, a, b, site)
    }

    /// `(i ++ j) ψ (a inner(f, g) b)` is `f` over `k` of `g((i ++ <k>) ψ a, (<k> ++ j) ψ b)`.
    pub(super) fn inner(
        &mut self,
        word: &str,
        f: &Operation,
        g: &Operation,
        a: &Value,
        b: &Value,
        site: Site,
    ) -> Reduced<Value> {
        self.require_axis(word, a, site)?;
        self.require_axis(word, b, site)?;
        let last = a.rank() - 1;
        let message = Message::new(format!(
            "`{word}` joins the last axis of its left operand with the first of its right, but has shapes "
        ));
        let message = message.shape(&a.shape).text(" and ").shape(&b.shape);
        let extent = self.require_same(
            a.shape[last],
            b.shape[0],
            &message,
            "swap the operands or `transpose` one",
            site,
        )?;
        let shape = [&a.shape[..last], &b.shape[1..]].concat();
        self.require_count(&shape, site)?;

        let order = match (&f.function, &g.function) {
            (Function::Infix(Binary::Add), Function::Infix(Binary::Multiply)) => Order::Free,
            (Function::Infix(Binary::Add), _) => Order::Blocked,
            _ => Order::Left,
        };
        let start = Start::Otherwise(self.result_if_empty(word, f, extent, site)?);
        let (a, b) = (self.factor(a, b.rank() > 1, site)?, self.factor(b, last > 0, site)?);
        let var = Var::binding(&[&[a.term, b.term], &g.captured[..]].concat(), extent);
        let index = index_of(&shape);
        let left = a.at(self.facts(), &[&index[..last], &[var.index()]].concat());
        let right = b.at(self.facts(), &[&[var.index()], &index[last..]].concat());
        let reduction = Reduction { var, body: g.apply(&[left, right]), combine: f.clone(), order, start };
        Ok(Value::new(shape, TermKind::Reduce(reduction).into()))
    }
}
