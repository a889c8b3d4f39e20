//! Branches that hold the caller's Rust, and that often no element takes.

use crate::Role;
use crate::extent::Extent;
use crate::generate::Builder;
use crate::scalar::{Binary, Unary};
use crate::syntax::Expr;

impl Builder {
    pub(super) fn hostile_choice(&mut self, shape: &[Extent], depth: usize) -> Expr {
        // The threshold is often beyond every element.
        let scale = Expr::Literal(self.formula.kind.number(2.0));
        let threshold = self.variable(Role::Numbers).binary(Binary::Mul, scale);
        let numbers = self.number(shape, depth);
        let condition = self.less(numbers, threshold);
        if self.random.percent(75) {
            let scalar_alone = self.random.percent(25);
            let hostile = if scalar_alone { self.hostile_scalar() } else { self.with_scalar(shape, depth) };
            let other = self.number(shape, 0);
            return self.either_way(condition, hostile, other);
        }
        let (numbers, scalar) = (self.number(shape, 0), self.hostile_scalar());
        let condition =
            condition.binary(self.random.pick(&[Binary::And, Binary::Or]), self.less(numbers, scalar));
        Expr::If(Box::new([condition, self.leaf(shape), self.leaf(&[])]))
    }

    /// The condition is plain Rust.
    pub(super) fn plain_choice(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let [x, y] = [(); 2].map(|()| self.variable(Role::Numbers));
        let condition = self.counted(self.less(x, y));
        let hostile = match self.random.below(3) {
            0 => self.with_scalar(shape, depth),
            _ => self.mapped_by_macro(shape, depth),
        };
        let other = self.number(shape, 0);
        self.either_way(condition, hostile, other)
    }

    fn either_way(&mut self, condition: Expr, one: Expr, other: Expr) -> Expr {
        let mut parts = [condition, one, other];
        self.random.shuffle(&mut parts[1..]);
        Expr::If(Box::new(parts))
    }

    fn less(&self, x: Expr, y: Expr) -> Expr {
        let real = |number: Expr| if self.is_ordered() { number } else { number.unary(Unary::Re) };
        real(x).binary(Binary::Less, real(y))
    }
}
