//! Updates that accumulate at indices, and updates under `@`.

use super::Builder;
use super::scan::Reader;
use crate::Kind;
use crate::extent::Extent;
use crate::scalar::Binary;
use crate::syntax::{Expr, Statement};

impl Builder {
    /// Indices repeat, so the rounding of fractions shows any change of order.
    pub(super) fn accumulation(&mut self, shape: &[Extent], depth: usize) -> Option<Statement> {
        shape.first()?;
        self.reader = Reader::Forward;
        let views = usize::from(self.random.percent(20));
        let target = if shape.len() > 1 && self.random.percent(25) {
            let (subscripts, source) = self.subscripts_with_array(shape, depth.min(1));
            self.view(&source, views).select(subscripts)
        } else {
            let (frame, rest) = shape.split_at(self.random.between(1, shape.len()));
            let (indices, bound) = self.indices(frame, depth.min(1));
            Expr::Gather(Box::new([self.view(&[&[bound], rest].concat(), views), indices]))
        };
        if shape.len() > 1 && self.random.percent(20) {
            return Some(self.update_of(target, shape, depth));
        }
        let value_shape = self.itself_or_scalar(shape);
        let (function, value) = self.change(value_shape, depth);
        Some(Statement::Assign { target, compound: Some(function), value })
    }

    pub(super) fn update(&mut self, shape: &[Extent], depth: usize) -> Option<Statement> {
        shape.get(1)?;
        let views = self.random.between(0, 2);
        let target = self.view(shape, views);
        Some(self.update_of(target, shape, depth))
    }

    fn update_of(&mut self, target: Expr, shape: &[Extent], depth: usize) -> Statement {
        let (frame, cell) = shape.split_at(self.random.between(1, shape.len() - 1));
        let own_cell = if self.random.percent(50) { cell } else { &[] };
        let own_frame = &frame[self.random.below(frame.len() + own_cell.len().min(1))..];
        let (function, value) = self.change(&[own_frame, own_cell].concat(), depth);
        Statement::Update { target, function, ranks: [cell.len(), own_cell.len()], value }
    }

    /// An operator and its right side, which may be applied to one element many times.
    fn change(&mut self, shape: &[Extent], depth: usize) -> (Binary, Expr) {
        let function = self.random.pick(&[Binary::Add, Binary::Add, Binary::Sub, Binary::Mul, Binary::Div]);
        let value = match function {
            Binary::Div if self.formula.kind != Kind::Complex => self.divisor(shape, depth),
            Binary::Mul | Binary::Div => self.factors(shape, depth),
            _ => self.number(shape, depth),
        };
        (function, value)
    }
}
