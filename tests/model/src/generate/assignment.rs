//! Assignments through views, and each way in which a right side may read its target.

use super::leaf::parameter_name;
use super::plan::Operand;
use super::rules::VIEWS;
use super::{Builder, MAX_RANK};
use crate::Role;
use crate::extent::Extent;
use crate::formula::TARGET;
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Reduction, Statement};

impl Builder {
    pub(super) fn assignment(&mut self, shape: &[Extent], depth: usize) {
        let (target, reading) = match (self.random.below(10), shape) {
            (0, [_, _, ..]) => self.small_cell_update(shape),
            (1, [_, ..]) => self.disjoint_update(shape),
            _ => {
                let views = self.random.between(0, 3).max(usize::from(shape.is_empty()));
                let target = self.view(shape, views);
                let reading = self.random.percent(55).then(|| self.reading(&target, shape));
                (target, reading)
            }
        };
        let compound = self
            .random
            .percent(40)
            .then(|| self.random.pick(&[Binary::Add, Binary::Add, Binary::Sub, Binary::Mul, Binary::Div]));
        let value_shape = self.itself_or_scalar(shape);
        let (compound, value) = match (compound, reading) {
            (Some(Binary::Div), None) => (compound, self.divisor(value_shape, depth)),
            (_, None) => (compound, self.number(value_shape, depth + 1)),
            (_, Some(reading)) => (
                compound.filter(|&function| function != Binary::Div),
                reading.binary(self.function(), self.number(value_shape, depth)),
            ),
        };
        self.formula.statements.push(Statement::Assign { target, compound, value });
        if self.random.percent(15) {
            self.formula.statements.push(Statement::Result(Operator::Rev.of([Expr::name(TARGET)])));
        }
    }

    /// Declares the target, and gives a view of it in this shape.
    pub(super) fn view(&mut self, shape: &[Extent], views: usize) -> Expr {
        self.add_work(shape);
        if views > 0
            && self.theme.is_some()
            && self.random.percent(50)
            && let Some((subscripts, source)) = self.subscripts(shape)
        {
            return self.view(&source, views - 1).select(subscripts);
        }
        let plan = (views > 0).then(|| std::iter::repeat_with(|| self.plan(shape, VIEWS)).flatten().next());
        let Some(plan) = plan.flatten() else {
            return self.input(Role::Target, shape);
        };
        let operands = plan.operands.into_iter().map(|operand| match operand {
            Operand::Written(expr, _) => expr,
            Operand::Wanted(_, shape) => self.view(&shape, views - 1),
        });
        plan.operator.of(Vec::from_iter(operands))
    }

    /// An expression of the view's shape that reads the target in a way that needs no hidden buffer.
    fn reading(&mut self, view: &Expr, shape: &[Extent]) -> Expr {
        let (itself, rank) = (view.clone(), shape.len());
        let reduction = match self.reduction() {
            Reduction::Product => Operator::Reduction(Reduction::Sum),
            reduction => Operator::Reduction(reduction),
        };
        match self.random.below(6) {
            0 => itself.binary(Binary::Sub, reduction.of([Operator::Ravel.of([Expr::name(TARGET)])])),
            1 | 2 if rank > 1 => {
                let of_rows = reduction.at([1]).of([view.clone()]);
                Operator::Each(self.function()).at([1, 0]).of([itself, of_rows])
            }
            3 if rank > 1 => {
                let body = Operator::Store.of([self.shuffled(Expr::Name(parameter_name(0)))]);
                self.define(1, body).at([self.random.between(1, rank - 1)]).of([itself])
            }
            4 if rank > 0 => Operator::Store.of([self.shuffled(itself)]),
            5 => Expr::If(Box::new([self.condition(shape, 0), itself, self.leaf(shape)])),
            _ => itself,
        }
    }

    /// Each row mixes its own items. It is small if the last extent is a constant, and stored otherwise.
    fn small_cell_update(&mut self, shape: &[Extent]) -> (Expr, Option<Expr>) {
        let target = self.view(shape, 0);
        let row = Expr::Name(parameter_name(0));
        let mixed = self.shuffled(row.clone()).binary(self.function(), row);
        let is_small = shape.last().and_then(Extent::constant).is_some_and(|length| length <= 256);
        let body = if is_small { mixed } else { Operator::Store.of([mixed]) };
        (target.clone(), Some(self.define(1, body).at([1]).of([target])))
    }

    /// Writes one part of the target from another that does not meet it.
    fn disjoint_update(&mut self, shape: &[Extent]) -> (Expr, Option<Expr>) {
        if shape.len() < MAX_RANK && self.random.percent(50) {
            let target = self.view(&[&[2.into()], shape].concat(), 0);
            let written = self.random.below(2);
            let half = |which| Operator::Psi.of([Expr::integers([which]), target.clone()]);
            return (half(written), Some(self.shuffled(half(1 - written))));
        }
        let target = self.view(&[&[&shape[0] + &2.into()], &shape[1..]].concat(), 0);
        let tail = Operator::Drop.of([Expr::Integer(2), target.clone()]);
        let pivot = Operator::Psi.of([Expr::integers([self.random.below(2)]), target]);
        let item_rank = shape.len() - 1;
        (tail.clone(), Some(Operator::Each(Binary::Sub).at([item_rank, item_rank]).of([tail, pivot])))
    }
}
