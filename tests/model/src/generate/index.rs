//! Expressions whose elements are indices: in gathers, and cast to numbers.

use super::Builder;
use super::plan::{Content, Operand, Plan};
use crate::Role;
use crate::extent::{Extent, Shape, count};
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator};

impl Builder {
    /// How much is cut from an axis, or how far it turns.
    pub(super) fn margin(&mut self) -> Extent {
        if self.random.percent(25) { self.extent() } else { self.random.pick(&[0, 1, 1, 1, 2, 3]).into() }
    }

    /// An index and an extent that holds it, at all but perhaps the smallest sizes.
    pub(super) fn index_and_extent(&mut self) -> (Extent, Extent) {
        let extent = self.extent();
        match extent.constant() {
            Some(length) => (self.random.below(length).into(), extent),
            None if self.random.percent(50) => (self.random.below(2).into(), extent),
            None => (extent.clone(), &extent + &self.random.between(1, 2).into()),
        }
    }

    pub(super) fn gather(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        if !shape.is_empty() && self.spare_axes(shape) > 0 && self.random.percent(10) {
            let every_index = Operator::Iota.of([self.amounts(shape)]);
            return Some(Operator::Psi.at([1, shape.len()]).of([every_index, self.number(shape, depth)]));
        }
        let (frame, rest) = shape.split_at(self.random.between(0, shape.len()).max(shape.len().min(1)));
        (self.spare_axes(rest) > 0).then(|| {
            let (indices, bound) = self.indices(frame, depth);
            Expr::Gather(Box::new([self.number(&[&[bound], rest].concat(), depth), indices]))
        })
    }

    /// Indices in this shape, and an extent that holds them all.
    pub(super) fn indices(&mut self, shape: &[Extent], depth: usize) -> (Expr, Extent) {
        self.add_work(shape);
        if self.theme.is_some() && self.random.percent(20) && self.spare_axes(shape) > 0 {
            let bound = self.extent();
            return (self.position(&bound, shape, depth), bound);
        }
        match (self.random.below(4), shape) {
            (0, [length]) => (self.grade(length, depth), length.clone()),
            (1, [length]) => {
                let bound = self.extent();
                let spread = self.iota(length).binary(Binary::Mul, Expr::Integer(3));
                (spread.binary(Binary::Rem, bound.expr()), bound)
            }
            (2, [length]) if length.constant().is_some_and(|length| (1..=6).contains(&length)) => {
                let items = (0..length.value([0; 3])).map(|_| self.random.below(3));
                (Expr::integers(items), &self.margin() + &3.into())
            }
            (0 | 1, [rows, columns]) => {
                (Operator::Outer(Binary::Add).of([self.iota(rows), self.iota(columns)]), rows + columns)
            }
            _ => {
                let bound = self.extent();
                (self.input(Role::Indices(bound.clone()), shape), bound)
            }
        }
    }

    /// `argmin` or `argmax` of this many items.
    pub(super) fn position(&mut self, length: &Extent, shape: &[Extent], depth: usize) -> Expr {
        let (frame, rest) = self.frame_and_cell(shape, 0).expect("a cell may be a scalar");
        let operator = self.random.pick(&[Operator::ArgMin, Operator::ArgMax]).under(frame, [rest.len() + 1]);
        let items = Operand::Wanted(Content::Reals, [frame, std::slice::from_ref(length), rest].concat());
        self.carry_out(Plan { operator, operands: vec![items], fan_in: length.clone() }, shape, depth)
    }

    pub(super) fn cast_index(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let indices = match shape {
            [] => return Some(self.measurement(shape)),
            [length] if self.random.percent(40) => self.grade(length, depth),
            [length] => self.iota(length),
            _ if self.spare_axes(shape) == 0 => return None,
            _ => {
                let axis = Expr::integers([self.random.below(shape.len())]);
                Operator::Psi.at([1, 1]).of([axis, Operator::Iota.of([self.amounts(shape)])])
            }
        };
        Some(indices.unary(Unary::Cast(self.formula.kind)))
    }

    /// A scalar, or a vector of constant length, that is computed from extents alone.
    pub(super) fn measurement(&mut self, shape: &[Extent]) -> Expr {
        let indices = match (self.random.below(4), shape.first().and_then(Extent::constant)) {
            (0, None) => Operator::Count.of([self.measured(2)]),
            (1, None) => Operator::Dim.of([self.measured(2)]),
            (_, None) => {
                let (index, extents): (Shape, Shape) = (0..3).map(|_| self.index_and_extent()).unzip();
                Operator::Gamma.of([self.amounts(&extents), self.amounts(&index)])
            }
            (0 | 1, Some(rank)) => Operator::Shape.of([self.measured(rank)]),
            (_, Some(rank)) => {
                let extents = self.shape(rank);
                let twice = count(&extents).expr().binary(Binary::Mul, Expr::Integer(2));
                Operator::GammaInv.of([self.amounts(&extents), twice.binary(Binary::Div, Expr::Integer(3))])
            }
        };
        indices.unary(Unary::Cast(self.formula.kind))
    }

    /// An input of which only the shape is asked.
    fn measured(&mut self, rank: usize) -> Expr {
        let shape = self.shape(rank);
        self.add_work(&shape);
        self.input(Role::Numbers, &shape)
    }

    fn iota(&mut self, length: &Extent) -> Expr {
        Operator::Iota.of([self.amount(length, false)])
    }

    fn grade(&mut self, length: &Extent, depth: usize) -> Expr {
        let demand = &self.demand + length;
        let keys = self.with_demand(demand, |builder| builder.real(std::slice::from_ref(length), depth));
        Operator::Grade.of([keys])
    }
}
