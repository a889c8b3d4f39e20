//! Arrays with an axis whose length is no polynomial in the sizes, and the ways back to a known shape.

use super::Builder;
use super::binder::Index;
use super::scan::Reader;
use crate::extent::{Extent, count};
use crate::scalar::Binary;
use crate::syntax::{Binder, Expr, Operator, Range, Reduction, Scan, Subscript};

/// Builds an array from a frame, the length to start from, and the shape of an item.
type Loose = fn(&mut Builder, &[Extent], &Extent, &[Extent], usize) -> Expr;

impl Builder {
    pub(super) fn compressed(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        self.fitted(Self::masked, shape, depth)
    }

    pub(super) fn refitted(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        self.fitted(Self::of_loose_length, shape, depth)
    }

    /// Reduces the loose axis away, or takes a known number of its items.
    fn fitted(&mut self, loose: Loose, shape: &[Extent], depth: usize) -> Option<Expr> {
        let length = self.extent();
        if self.spare_axes(shape) > 0 && (shape.is_empty() || self.random.percent(50)) {
            let (frame, item) = self.frame_and_cell(shape, 0)?;
            let items = self.with_demand(&self.demand * &length, |builder| {
                builder.read_by(Reader::Forward, |builder| loose(builder, frame, &length, item, depth))
            });
            return Some(self.summary().under(frame, [item.len() + 1]).of([items]));
        }
        let (frame, cell) = self.frame_and_cell(shape, 1)?;
        let mut items = loose(self, frame, &length, &cell[1..], depth);
        if self.random.percent(85) {
            items = Operator::Cat.under(frame, [cell.len(); 2]).of([items, self.leaf(shape)]);
        }
        Some(Operator::Take.under(frame, [0, cell.len()]).of([self.amount(&cell[0], false), items]))
    }

    /// A reduction that cannot overflow.
    pub(super) fn summary(&mut self) -> Operator {
        match self.reduction() {
            Reduction::Product => Operator::Reduce(Binary::SubFrom, Some(self.literal())),
            reduction => Operator::Reduction(reduction),
        }
    }

    /// Most of these fail, or are empty, at small sizes.
    pub(super) fn of_loose_length(
        &mut self,
        frame: &[Extent],
        length: &Extent,
        item: &[Extent],
        depth: usize,
    ) -> Expr {
        let (shape, rank) = ([frame, std::slice::from_ref(length), item].concat(), item.len() + 1);
        let (margin, cut) = (self.margin(), self.random.between(0, 2) as i64);
        match self.random.below(5) {
            0 => self.masked(frame, length, item, depth),
            1 => {
                self.add_work(&[frame, &[&(length + &margin) + &margin], item].concat());
                let border = self.border();
                let amount =
                    self.amount(&margin, false).plus(if margin.constant().is_some() { 0 } else { -cut });
                let items = self.read_by(Reader::of(&border), |builder| builder.number(&shape, depth));
                border.under(frame, [0, rank]).of([amount, items])
            }
            2 if self.spare_axes(&shape) > 0 => {
                self.add_work(&[shape.as_slice(), &[&margin + &1.into()]].concat());
                let items = self.with_demand(&self.demand * &(&margin + &1.into()), |builder| {
                    builder.read_by(Reader::Scattered, |builder| builder.number(&shape, depth))
                });
                let windows =
                    Operator::Windows.under(frame, [0, rank]).of([self.amount(&margin, false), items]);
                self.summary().at([rank]).of([windows])
            }
            3 if frame.is_empty() => {
                let index = Index::new(self, 0, length.clone());
                let binder =
                    Binder { name: index.name.clone(), range: Range::new(Expr::Integer(cut), length.expr()) };
                Expr::Bound(
                    None,
                    vec![binder],
                    Box::new(self.with_index(index, |builder| builder.number(item, depth))),
                )
            }
            _ => {
                let range = Range::new(self.amount(&margin, false), length.expr().plus(-cut));
                let step = self.random.between(1, 3).into();
                let range = Range { step: Some(self.amount(&step, false)), ..range };
                self.number(&shape, depth).along(frame.len(), Subscript::Slice(range))
            }
        }
    }

    fn masked(&mut self, frame: &[Extent], length: &Extent, item: &[Extent], depth: usize) -> Expr {
        let (axis, rank) = (std::slice::from_ref(length), item.len() + 1);
        let shape = [frame, axis, item].concat();
        self.add_work(&shape);
        // It counts as a `store`, so its own reader does not matter.
        let operands = self.with_demand(&self.demand + &count(&shape), |builder| {
            builder.with_reader(Reader::Forward, |builder| {
                [
                    builder.apart(|builder| builder.condition(axis, depth.min(1))),
                    builder.number(&shape, depth),
                ]
            })
        });
        let kept = Operator::Compress.under(frame, [1, rank]).of(operands);
        match self.random.below(8) {
            0 => Operator::Rev.under(frame, [rank]).of([kept]),
            1 => Operator::Rotate.under(frame, [0, rank]).of([Expr::Integer(1), kept]),
            2 => Operator::Store
                .of([Operator::Scan(Scan::Fold(Binary::SubFrom, None)).under(frame, [rank]).of([kept])]),
            _ => kept,
        }
    }
}
