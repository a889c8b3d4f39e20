//! An operator with the shapes that its operands must have, and how Ω widens them.

use super::Builder;
use super::rules::Rule;
use super::scan::Reader;
use crate::Role;
use crate::extent::{Extent, Shape, count};
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator};
use crate::{Kind, Scalar};

pub struct Plan {
    pub operator: Operator,
    pub operands: Vec<Operand>,
    /// How many elements of an operand go into one element of the result.
    pub fan_in: Extent,
}

pub enum Operand {
    /// An expression that is already written, and its rank.
    Written(Expr, usize),
    Wanted(Content, Shape),
}

#[derive(Clone)]
pub enum Content {
    Numbers,
    /// Numbers that have an order.
    Reals,
    /// Numbers whose constant extents the macro can see, however the inputs are declared.
    Sized,
    /// Numbers whose long products neither overflow nor vanish.
    Factors,
    /// An input of integers.
    Integers(Role),
}

impl Plan {
    pub fn new(operator: Operator, operands: impl Into<Vec<Operand>>) -> Self {
        Self { operator, operands: operands.into(), fan_in: 1.into() }
    }
}

impl Operand {
    pub fn numbers(shape: impl Into<Shape>) -> Self {
        Self::Wanted(Content::Numbers, shape.into())
    }

    fn rank(&self) -> usize {
        match self {
            Self::Written(_, rank) => *rank,
            Self::Wanted(_, shape) => shape.len(),
        }
    }
}

impl Builder {
    /// One of the `rules` that can give `shape`, under any number of `@`.
    pub(super) fn plan(&mut self, shape: &[Extent], rules: &[Rule]) -> Option<Plan> {
        let least_cell_rank = usize::from(self.random.percent(80));
        if shape.len() <= least_cell_rank || self.random.percent(60) {
            return (0..20).find_map(|_| self.random.pick(rules)(self, shape));
        }
        let (frame, cell) = shape.split_at(self.random.between(1, shape.len() - least_cell_rank));
        let plan = self.within_frame(frame, |builder| builder.plan(cell, rules))?;
        Some(self.lift(plan, frame))
    }

    /// Gives one operand the whole frame, and each other an end of it.
    pub(super) fn lift(&mut self, mut plan: Plan, frame: &[Extent]) -> Plan {
        plan.operator = plan.operator.at(Vec::from_iter(plan.operands.iter().map(Operand::rank)));
        let mut shapes = Vec::from_iter(plan.operands.iter_mut().filter_map(|operand| match operand {
            Operand::Written(..) => None,
            Operand::Wanted(_, shape) => Some(shape),
        }));
        self.random.shuffle(&mut shapes);
        for (position, shape) in shapes.into_iter().enumerate() {
            let start = if position == 0 { 0 } else { self.random.between(0, frame.len()) };
            *shape = [&frame[start..], shape].concat();
        }
        plan
    }

    /// Writes the operands of a plan whose result has this shape.
    pub(super) fn carry_out(&mut self, plan: Plan, shape: &[Extent], depth: usize) -> Expr {
        let Plan { operator, operands, fan_in } = plan;
        let stores = matches!(operator.without_omega(), Operator::Store);
        let demand = if stores { &self.demand + &count(shape) } else { &self.demand * &fan_in };
        let reader = if stores { Reader::EitherWay } else { self.reader.max(Reader::of(&operator)) };
        self.with_demand(demand, |builder| {
            builder.add_work(&[shape, &[fan_in]].concat());
            builder.with_reader(reader, |builder| {
                operator
                    .of(Vec::from_iter(operands.into_iter().map(|operand| builder.operand(operand, depth))))
            })
        })
    }

    pub(super) fn operand(&mut self, operand: Operand, depth: usize) -> Expr {
        let (content, shape) = match operand {
            Operand::Written(expr, _) => return expr,
            Operand::Wanted(content, shape) => (content, shape),
        };
        match content {
            Content::Numbers => self.number(&shape, depth),
            Content::Reals => self.real(&shape, depth),
            Content::Sized => {
                let extents = Expr::Vector(shape.iter().map(Extent::expr).collect());
                Operator::Reshape.of([extents, self.number(&shape, depth)])
            }
            Content::Factors => self.factors(&shape, depth),
            Content::Integers(role) => {
                self.add_work(&shape);
                self.input(role, &shape)
            }
        }
    }

    pub(super) fn factors(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let (kind, numbers) = (self.formula.kind, self.number(shape, depth));
        if kind == Kind::Int {
            return numbers.binary(Binary::BitOr, Expr::Literal(Scalar::Int(1))).unary(Unary::Signum);
        }
        let literal = |value| Expr::Literal(kind.number(value));
        numbers.binary(Binary::Mul, literal(0.01)).binary(Binary::Add, literal(1.0))
    }
}
