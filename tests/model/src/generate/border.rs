//! `pad`, `extend` and `windows`, on several axes at once.

use super::Builder;
use super::scan::Reader;
use crate::extent::{Extent, Shape, count};
use crate::syntax::{Expr, Mode, Operator};

impl Builder {
    /// An array with a border, brought back to its own shape by a stencil or by cutting one end.
    pub(super) fn bordered(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let (frame, cell) = self.frame_and_cell(shape, 1)?;
        let axes = self.random.between(1, cell.len());
        let is_stencil = axes <= self.spare_axes(shape) && self.random.percent(50);
        let margins: Shape = (0..axes).map(|_| self.margin()).collect();
        let added = Vec::from_iter(margins.iter().map(|margin| margin + margin));
        let widths = Vec::from_iter(added.iter().map(|added| added + &1.into()));
        let leading = cell.iter().zip(&added).map(|(extent, added)| extent + added).collect::<Shape>();
        self.add_work(&[frame, &leading, &cell[axes..]].concat());

        let border = self.border();
        let (reader, fan_in) =
            if is_stencil { (Reader::Scattered, count(&widths)) } else { (Reader::of(&border), 1.into()) };
        self.add_work(&[shape, std::slice::from_ref(&fan_in)].concat());
        let items = self.with_demand(&self.demand * &fan_in, |builder| {
            builder.read_by(reader, |builder| builder.number(shape, depth))
        });
        let bordered = self.on_leading_axes(border, &margins, false, (frame, cell.len()), items);
        if !is_stencil {
            let from_end = self.random.percent(50);
            return Some(self.on_leading_axes(
                Operator::Drop,
                &added,
                from_end,
                (frame, cell.len()),
                bordered,
            ));
        }
        let windows = self.on_leading_axes(Operator::Windows, &widths, false, (frame, cell.len()), bordered);
        if cell.len() == 1 && self.formula.whole_numbers && self.random.percent(50) {
            self.formula.fixes_sign_of_zero = false;
            return Some(Operator::Dot.of([windows, self.leaf(&widths)]));
        }
        let ranks = (cell.len() - axes + 1..=cell.len()).rev();
        Some(ranks.fold(windows, |windows, rank| self.summary().at([rank]).of([windows])))
    }

    pub(super) fn windowed(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let (frame, cell) = self.frame_and_cell(shape, 2)?;
        let axes = self.random.between(1, cell.len() / 2);
        let (runs, widths, rank) = (&cell[..axes], &cell[axes..2 * axes], cell.len() - axes);
        // An extent cannot be written with a subtraction, so the operand has an item too many.
        let leading: Shape = runs.iter().zip(widths).map(|(runs, width)| runs + width).collect();
        let source = [frame, &leading, &cell[2 * axes..]].concat();
        let items = self.read_by(Reader::Scattered, |builder| builder.number(&source, depth));
        let items = self.on_leading_axes(Operator::Drop, &vec![1.into(); axes], false, (frame, rank), items);
        Some(self.on_leading_axes(Operator::Windows, widths, false, (frame, rank), items))
    }

    pub(super) fn border(&mut self) -> Operator {
        if self.random.percent(40) {
            return Operator::Pad(self.constant_scalar());
        }
        Operator::Extend(self.random.pick(&[Mode::Edge, Mode::Reflect, Mode::Symmetric, Mode::Wrap]))
    }

    /// Applies an operator with an amount for each leading axis of the cells of this rank.
    fn on_leading_axes(
        &mut self,
        operator: Operator,
        magnitudes: &[Extent],
        negative: bool,
        (frame, rank): (&[Extent], usize),
        items: Expr,
    ) -> Expr {
        let mut amounts = Vec::from_iter(magnitudes.iter().map(|magnitude| self.amount(magnitude, negative)));
        let is_vector = amounts.len() > 1 || self.random.percent(20);
        let left = if is_vector { Expr::Vector(amounts) } else { amounts.remove(0) };
        operator.under(frame, [usize::from(is_vector), rank]).of([left, items])
    }
}
