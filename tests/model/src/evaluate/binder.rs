//! Index notation: the body is evaluated afresh for each value of the indices.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::{Failure, Scope, Value, fold};
use crate::scalar::{Binary, Unary};
use crate::syntax::{Binder, Expr, Operator, Range, Reduction};
use crate::{Scalar, Tensor};

/// What a part sees beside the formula's own names.
#[derive(Clone, Copy)]
pub struct Locals<'a> {
    /// The parameters and `let`s of a `fn`.
    values: &'a [(&'a str, Tensor)],
    indices: &'a [Index<'a>],
    invariants: Option<&'a Invariants>,
    /// False where only the shape is wanted: under an empty range, or in a branch that the indices rule out.
    pub is_reached: bool,
}

/// By the address of the part, and whether its branch is taken, which its sites must learn.
type Invariants = RefCell<HashMap<(*const Expr, bool), Rc<Tensor>>>;

#[derive(Clone, Copy)]
struct Index<'a> {
    name: &'a str,
    value: i64,
    dependence: Dependence,
}

/// How an integer depends on the indices, which says when it is checked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dependence {
    None,
    Linear,
    /// It is not linear, or it rests on data.
    Other,
}

impl<'a> Locals<'a> {
    pub fn of(values: &'a [(&'a str, Tensor)]) -> Self {
        Self { values, indices: &[], invariants: None, is_reached: true }
    }

    pub fn get(&self, name: &str) -> Option<Tensor> {
        let index = self.index(name).map(|index| Tensor::scalar(Scalar::Int(index.value)));
        index.or_else(|| self.values.iter().rfind(|(own, _)| *own == name).map(|(_, value)| value.clone()))
    }

    fn index(&self, name: &str) -> Option<&Index<'a>> {
        self.indices.iter().rfind(|index| index.name == name)
    }

    pub fn in_branch(self, condition: &Expr, truths: &Tensor, taken_on: bool) -> Self {
        let tests_an_index = matches!(condition, Expr::Apply(Operator::Each(Binary::Less), sides)
            if sides.iter().map(|side| self.dependence(side)).max() == Some(Dependence::Linear));
        let is_ruled_out = tests_an_index && truths.data == [Scalar::Truth(!taken_on)];
        Self { is_reached: self.is_reached && !is_ruled_out, ..self }
    }

    pub fn dependence(&self, expr: &Expr) -> Dependence {
        match expr {
            Expr::Integer(_) => Dependence::None,
            Expr::Name(name) => self.index(name).map_or(Dependence::None, |index| index.dependence),
            Expr::Unary(Unary::Negate, operand) => self.dependence(operand),
            Expr::Apply(Operator::Each(function), operands) => {
                let [x, y] = [0, 1].map(|side| self.dependence(&operands[side]));
                match function {
                    Binary::Add | Binary::Sub => x.max(y),
                    Binary::Mul if x.min(y) == Dependence::None => x.max(y),
                    _ if x.max(y) == Dependence::None => Dependence::None,
                    _ => Dependence::Other,
                }
            }
            _ => Dependence::Other,
        }
    }

    pub fn range_dependence(&self, range: &Range) -> Dependence {
        let ends = range.start.iter().chain(&range.end);
        ends.map(|end| self.dependence(end)).max().unwrap_or(Dependence::None)
    }
}

/// The values of a body, in the order of its indices.
#[derive(Default)]
struct Items {
    count: usize,
    data: Vec<Scalar>,
    item_shape: Vec<usize>,
    has_range_from_data: bool,
}

impl Scope<'_> {
    pub(super) fn bound(
        &self,
        reduction: Option<Reduction>,
        binders: &[Binder],
        body: &Expr,
        locals: Locals<'_>,
    ) -> Value {
        let own = Invariants::default();
        let locals = Locals { invariants: locals.invariants.or(Some(&own)), ..locals };
        let mut items = Items::default();
        self.collect(binders, body, locals, true, &mut items)?;
        let Items { count, data, item_shape, has_range_from_data } = items;
        let Some(reduction) = reduction else {
            let length = |binder: &Binder| {
                self.limits(&binder.range, 0, locals).map(|[start, end, _]| (end - start).max(0) as usize)
            };
            let frame: Vec<_> = binders.iter().map(length).collect::<Result<_, _>>()?;
            return Ok(Tensor { shape: [frame, item_shape].concat(), data });
        };
        let items = Tensor { shape: [vec![count], item_shape].concat(), data };
        let value = fold::in_any_order(reduction, self.kind, &items);
        value.map_err(|failure| if has_range_from_data { Failure::Unspecified } else { failure })
    }

    /// An empty range takes its start all the same, for the body's shape. That item is not kept.
    fn collect(
        &self,
        binders: &[Binder],
        body: &Expr,
        locals: Locals<'_>,
        is_kept: bool,
        items: &mut Items,
    ) -> Result<(), Failure> {
        let Some((Binder { name, range }, inner)) = binders.split_first() else {
            let item = self.value_in(body, locals)?;
            items.item_shape = item.shape;
            if is_kept {
                items.count += 1;
                items.data.extend(item.data);
            }
            return Ok(());
        };
        let [start, end, _] = self.limits(range, 0, locals)?;
        let dependence = locals.range_dependence(range).max(Dependence::Linear);
        items.has_range_from_data |= dependence == Dependence::Other;
        let mut indices = [locals.indices, &[Index { name, value: start, dependence }]].concat();
        if end <= start {
            let locals = Locals { indices: &indices, is_reached: false, ..locals };
            return self.collect(inner, body, locals, false, items).map_err(|_| Failure::Unspecified);
        }
        for value in start..end {
            indices[locals.indices.len()].value = value;
            self.collect(inner, body, Locals { indices: &indices, ..locals }, is_kept, items)?;
        }
        Ok(())
    }

    /// The value of a part, which is not copied or computed again if it is invariant.
    pub(super) fn shared(&self, expr: &Expr, locals: Locals<'_>) -> Result<Rc<Tensor>, Failure> {
        let Expr::Invariant(part) = expr else { return self.value_in(expr, locals).map(Rc::new) };
        let evaluate = || self.value_in(part, Locals::of(locals.values)).map(Rc::new);
        let Some(invariants) = locals.invariants else { return evaluate() };
        let (mut invariants, key) = (invariants.borrow_mut(), (&raw const **part, self.tracker.is_taken()));
        if let Some(value) = invariants.get(&key) {
            return Ok(value.clone());
        }
        Ok(invariants.entry(key).or_insert(evaluate()?).clone())
    }
}
