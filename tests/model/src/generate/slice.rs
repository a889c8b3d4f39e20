//! Slices and several subscripts, as values and as targets.

use super::Builder;
use super::scan::Reader;
use crate::extent::{Extent, Shape};
use crate::scalar::Binary;
use crate::syntax::{Expr, Range, Statement, Subscript};

impl Builder {
    pub(super) fn sliced(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        if shape.len() > 1 && self.random.percent(25) {
            return Some(self.read_by(Reader::Scattered, |builder| {
                let (subscripts, source) = builder.subscripts_with_array(shape, depth);
                builder.number(&source, depth).select(subscripts)
            }));
        }
        let (subscripts, source) = self.subscripts(shape)?;
        Some(self.number(&source, depth).select(subscripts))
    }

    /// Subscripts that give this shape, and the shape that they are applied to.
    pub(super) fn subscripts(&mut self, shape: &[Extent]) -> Option<(Vec<Subscript>, Shape)> {
        let scalars = self.random.pick(&[0, 0, 0, 1, 1, 2]).max(usize::from(shape.is_empty()));
        let sliced = self.random.between(shape.len().min(1), shape.len());
        let mut axes = Vec::from_iter(shape[..sliced].iter().map(|kept| self.slice(kept)));
        for _ in 0..scalars.min(self.spare_axes(shape)) {
            let (index, extent) = self.index_and_extent();
            let at = Subscript::At(self.amount(&index, false));
            axes.insert(self.random.between(0, axes.len()), (at, extent));
        }
        let (subscripts, leading): (Vec<_>, Shape) = axes.into_iter().unzip();
        (!subscripts.is_empty()).then(|| (subscripts, [&leading, &shape[sliced..]].concat()))
    }

    /// Slices, with an array of indices among them. The shape has an axis.
    pub(super) fn subscripts_with_array(
        &mut self,
        shape: &[Extent],
        depth: usize,
    ) -> (Vec<Subscript>, Shape) {
        let start = self.random.below(shape.len());
        let end = self.random.between(start + 1, shape.len());
        let mut axes = Vec::from_iter(shape[..start].iter().map(|kept| self.slice(kept)));
        let (indices, bound) = self.indices(&shape[start..end], depth);
        axes.push((Subscript::At(indices), bound));
        axes.extend(shape[end..].iter().map(|kept| self.slice(kept)));
        axes.into_iter().unzip()
    }

    /// A slice of this length, and an extent that holds it at most sizes.
    fn slice(&mut self, kept: &Extent) -> (Subscript, Extent) {
        if self.random.percent(20) {
            return (Subscript::Slice(Range::default()), kept.clone());
        }
        let (skipped, step) = (self.margin(), self.random.pick(&[1, 1, 1, 2, 2, 3]));
        let mut extent = &skipped + &(kept * &step.into());
        let mut range = Range {
            start: (skipped != 0.into() || self.random.percent(30)).then(|| self.amount(&skipped, false)),
            step: (step > 1 || self.random.percent(10)).then(|| self.amount(&step.into(), false)),
            ..Range::default()
        };
        if self.random.percent(60) {
            // An end that falls short of a whole step makes an empty slice a reversed one.
            let short = self.random.below(step) as i64;
            range.is_inclusive = self.random.percent(20);
            range.end = Some(self.amount(&extent, false).plus(-short - i64::from(range.is_inclusive)));
            extent = if self.random.percent(10) { self.extent() } else { &extent + &self.margin() };
        }
        (Subscript::Slice(range), extent)
    }

    /// The right side may read the slice itself, or one that does not meet it.
    pub(super) fn slice_assignment(&mut self, shape: &[Extent], depth: usize) -> Option<Statement> {
        let (target, read) = if self.random.percent(70) {
            let ((subscripts, source), views) = (self.subscripts(shape)?, self.random.below(2));
            let target = self.view(&source, views).select(subscripts);
            (target.clone(), self.random.percent(40).then_some(target))
        } else {
            let (frame, cell) = self.frame_and_cell(shape, 1)?;
            let whole = self.view(&[frame, &[&cell[0] + &cell[0]], &cell[1..]].concat(), 0);
            let middle = Some(cell[0].expr());
            let mut halves = [
                Range { end: middle.clone(), ..Range::default() },
                Range { start: middle, ..Range::default() },
            ];
            self.random.shuffle(&mut halves);
            let [written, read] = halves.map(|half| whole.clone().along(frame.len(), Subscript::Slice(half)));
            (written, Some(read))
        };
        let value_shape = self.itself_or_scalar(shape);
        let mut value = self.number(value_shape, depth);
        if let Some(read) = read {
            value = read.binary(self.function(), value);
        }
        let compound = self.random.pick(&[None, None, Some(Binary::Add), Some(Binary::Mul)]);
        Some(Statement::Assign { target, compound, value })
    }
}
