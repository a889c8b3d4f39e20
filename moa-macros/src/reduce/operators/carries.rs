//! Operators that take a state through the items of an axis.

use super::Written;
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{
    Binary, Carry, Function, Items, Operation, Order, Poly, Primitive, Start, Term, TermKind, Var,
};
use crate::reduce::value::{Value, index_of};
use crate::reduce::{Reduced, Reducer, Reported};
use crate::source::Site;

type WithInit<'a> = dyn FnMut(&mut Reducer, Option<&Value>, &[Value]) -> Reduced<Value> + 'a;

/// The reductions that have names.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    Sum,
    Product,
    Min,
    Max,
    Any,
    All,
}

impl Fold {
    pub(super) fn operation(self, site: Site) -> Operation {
        let function = match self {
            Fold::Sum => Function::Infix(Binary::Add),
            Fold::Product => Function::Infix(Binary::Multiply),
            Fold::Min => Function::Primitive(Primitive::Min),
            Fold::Max => Function::Primitive(Primitive::Max),
            Fold::Any => Function::Primitive(Primitive::Any),
            Fold::All => Function::Primitive(Primitive::All),
        };
        Operation::new(function, site)
    }
}

/// What a reduction of no items gives, if it has a meaning.
pub(super) fn identity(f: &Operation) -> Option<Term> {
    match f.function {
        Function::Infix(Binary::Add) => Some(Term::primitive(Primitive::Zero, &[], f.site)),
        Function::Infix(Binary::Multiply) => Some(Term::primitive(Primitive::One, &[], f.site)),
        Function::Primitive(test @ (Primitive::Any | Primitive::All)) => {
            Some(Term::boolean(test == Primitive::All))
        }
        _ => None,
    }
}

impl Reducer {
    pub(super) fn named_fold(&mut self, name: &str, fold: Fold, a: &Value, site: Site) -> Reduced<Value> {
        self.fold(name, &fold.operation(site), Order::Blocked, None, a, site)
    }

    /// `mean(a) = sum(a) / n`
    pub(super) fn mean(&mut self, a: &Value, site: Site) -> Reduced<Value> {
        let sum = self.named_fold("mean", Fold::Sum, a, site)?;
        let count = TermKind::Position(a.shape[0]).into();
        Ok(Value::new(sum.shape, Term::primitive(Primitive::Mean, &[sum.term, count], site)))
    }

    /// `argmin` and `argmax` reduce pairs of an item and its position.
    pub(super) fn position_of(
        &mut self,
        name: &str,
        first: Primitive,
        a: &Value,
        site: Site,
    ) -> Reduced<Value> {
        self.require_axis(name, a, site)?;
        let position = TermKind::Position(index_of(&a.shape)[0]).into();
        let pairs = Value::new(a.shape.clone(), Term::primitive(Primitive::Keyed, &[a.term, position], site));
        let best = self.fold(
            name,
            &Operation::new(Function::Primitive(first), site),
            Order::Selecting,
            None,
            &pairs,
            site,
        )?;
        Ok(Value::new(best.shape, Term::primitive(Primitive::PositionOf, &[best.term], site)))
    }

    pub(super) fn reduce(&mut self, call: &Written<'_>) -> Reduced<Value> {
        let (f, operands) =
            (self.function(call.arguments[0], 2), self.expressions(call.arguments[1..].iter().copied()));
        let f = f?;
        self.with_init("`reduce`", call, operands?, &mut |this, init, cells| {
            this.fold("reduce", &f, Order::Left, init, &cells[0], call.site)
        })
    }

    /// `(<i> ++ j) ψ scan(f, a)` is `j ψ reduce(f, (i + 1) take a)`.
    pub(super) fn scan(&mut self, call: &Written<'_>) -> Reduced<Value> {
        let (&[f, ref rest @ ..], site) = (call.arguments, call.site) else { return Err(Reported) };
        let (f, (init, arrays)) =
            (self.function(f, rest.len().max(2)), rest.split_at(usize::from(rest.len() > 1)));
        // A state need not be an element: it may be a tuple that Rust has made.
        let outer = self.admits_references;
        self.admits_references |= init.iter().all(|init| self.is_plain(init));
        let init = self.expressions(init.iter().copied());
        self.admits_references = outer;
        let arrays = self.expressions(arrays.iter().copied())?;
        if init.as_ref().is_ok_and(|init| init.iter().any(|init| init.rank() > 0))
            && arrays.iter().all(|a| a.rank() == 0)
        {
            return self.error(site, "the arrays of `scan` come last, after any `init`; along the last axis it is `scan@<1>(f, a)`");
        }
        let f = Operation { spread: Some(arrays.len()).filter(|&count| count > 1), ..f? };
        self.with_init("`scan`", call, [init?, arrays].concat(), &mut |this, init, cells| {
            let item = |parts: &[Term]| {
                if parts.len() > 1 { Term::apply(Function::Tuple, parts, site) } else { parts[0] }
            };
            let a = this.elementwise("scan", cells, site, item)?;
            this.require_axis("scan", &a, site)?;
            let index = index_of(&a.shape);
            let start = match init {
                Some(init) => {
                    Start::From(this.initial("scan", init, &a, site)?.at(this.facts(), &index[1..]))
                }
                None => Start::Otherwise(Term::primitive(Primitive::NoItems, &[], site)),
            };
            let carry = this.carry(&a, &index[1..], &f, Order::Left, start);
            Ok(Value::new(a.shape, Carry { items: Items::Running(index[0] + 1), ..carry }.into()))
        })
    }

    /// Applies a rule to cells. Of two operands or more the first is an `init`, which all cells share if `@` has no rank for it.
    fn with_init(
        &mut self,
        who: &str,
        call: &Written<'_>,
        mut operands: Vec<Value>,
        rule: &mut WithInit<'_>,
    ) -> Reduced<Value> {
        self.require_known_ranks(who, &operands, call.site)?;
        let has_init = operands.len() > 1;
        let is_shared = has_init && call.omegas.iter().all(|omega| omega.ranks.len() == operands.len() - 1);
        let shared = is_shared.then(|| operands.remove(0));
        self.omega(call.omegas, operands, &mut |this, cells| {
            let (own, cells) = cells.split_at(usize::from(has_init && !is_shared));
            rule(this, own.first().or(shared.as_ref()), cells)
        })
    }

    fn initial<'a>(&mut self, name: &str, init: &'a Value, a: &Value, site: Site) -> Reduced<&'a Value> {
        if init.rank() > 0 {
            self.require_same_shape(
                &format!("`{name}`, for `init` and each item,"),
                &init.shape,
                &a.shape[1..],
                site,
            )?;
        }
        Ok(init)
    }

    /// `f` over `k` of `(<k> ++ index) ψ a`
    fn carry(&mut self, a: &Value, index: &[Poly], f: &Operation, order: Order, start: Start) -> Carry {
        self.parts.items = Some(a.shape[0]);
        let var = Var::binding(&[a.term], a.shape[0]);
        let body = a.at(self.facts(), &[&[var.index()], index].concat());
        Carry { var, items: Items::All, body, combine: f.clone(), order, start }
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
            Some(init) => Start::From(self.initial(name, init, a, site)?.at(self.facts(), &index)),
            None => Start::Otherwise(self.result_if_empty(name, f, a.shape[0], site)?),
        };
        Ok(Value::new(shape, self.carry(a, &index, f, order, start).into()))
    }

    pub(super) fn result_if_empty(
        &mut self,
        name: &str,
        f: &Operation,
        extent: Poly,
        site: Site,
    ) -> Reduced<Term> {
        if let Some(identity) = identity(f) {
            return Ok(identity);
        }
        let message = Message::new(format!("`{name}` needs at least one item, but the axis is empty"));
        let check = Check::new(Test::AtMost(1.into(), extent), Fault::Empty, message, site);
        let has_no_init =
            matches!(f.function, Function::Primitive(Primitive::FirstMin | Primitive::FirstMax));
        self.require_if_reached(
            check,
            if has_no_init { "" } else { "give a value to start from, with `reduce(f, init, a)`" },
        )?;
        Ok(Term::primitive(Primitive::NoItems, &[], site))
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
        let is_batch = a.rank() > 2 && a.rank() == b.rank() && a.shape[0] == b.shape[0];
        let advice = match is_batch {
            true => "for a product of each pair of matrices, put `@<2 2>` after it",
            false => "swap the operands or `transpose` one",
        };
        let extent = self.require_same(a.shape[last], b.shape[0], &message, advice, site)?;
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
        self.parts.items = Some(extent);
        let carry =
            Carry { var, items: Items::All, body: g.apply(&[left, right]), combine: f.clone(), order, start };
        Ok(Value::new(shape, TermKind::Carry(carry).into()))
    }
}
