//! Index notation: `each`, and reductions over ranges of every kind.

use super::Builder;
use super::scan::Reader;
use crate::Role;
use crate::extent::Extent;
use crate::scalar::{Binary, Unary};
use crate::syntax::{Binder, Expr, Range, Reduction, Subscript};

/// An index, whose values are among the `length` that begin at `start`.
#[derive(Clone)]
pub struct Index {
    pub name: String,
    pub start: i64,
    pub length: Extent,
    /// Whether its range is the same for every outer index, and is not from data.
    pub is_rectangular: bool,
    /// How many axes the frame had before this one.
    pub outer_axes: usize,
}

impl Index {
    /// It is named for its depth, so a binder in a `fn` or in an invariant part reuses an outer name.
    pub(super) fn new(builder: &Builder, start: i64, length: Extent) -> Self {
        let (name, outer_axes) = (format!("i{}", builder.indices.len()), builder.frame.len());
        Self { name, start, length, is_rectangular: true, outer_axes }
    }

    pub fn expr(&self) -> Expr {
        Expr::name(&self.name)
    }

    /// Counted from 0.
    pub fn position(&self) -> Expr {
        self.expr().plus(-self.start)
    }
}

type Body<'a> = &'a dyn Fn(&mut Builder) -> Expr;

impl Builder {
    pub(super) fn each(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        shape.first()?;
        let (frame, cell) = shape.split_at(self.binder_count(shape));
        Some(self.each_of(frame, &|builder| builder.body(cell, depth)))
    }

    /// A reduction inside an `each`, where its ranges can depend on an index.
    pub(super) fn contracted(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        if shape.is_empty() || self.spare_axes(shape) == 0 {
            return None;
        }
        let (frame, cell) = shape.split_at(self.binder_count(shape));
        Some(
            self.each_of(frame, &|builder| {
                builder.reduced_over_binders(cell, depth).expect("an axis is spare")
            }),
        )
    }

    /// A bare sum of products, which the compiler may treat as a `dot`.
    pub(super) fn sum_of_products(&mut self, shape: &[Extent], _: usize) -> Option<Expr> {
        let binders = self.random.between(1, 2).min(self.spare_axes(shape));
        if shape.is_empty() || binders == 0 || !self.formula.whole_numbers {
            return None;
        }
        self.formula.fixes_sign_of_zero = false;
        let product = |builder: &mut Self| builder.leaf(&[]).binary(Binary::Mul, builder.leaf(&[]));
        Some(self.read_by(Reader::Forward, |builder| {
            builder
                .each_of(shape, &|builder| builder.reduce_over(Reduction::Sum, binders, Vec::new(), &product))
        }))
    }

    pub(super) fn reduced_over_binders(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let binders = self.random.pick(&[1, 1, 2]).min(self.spare_axes(shape));
        (binders > 0).then_some(())?;
        self.formula.fixes_sign_of_zero = false;
        let one = Expr::Literal(self.formula.kind.number(1.0));
        // The order of a `sum` is free, so it is exact only on whole numbers.
        let reduction = match self.random.below(if self.formula.whole_numbers { 12 } else { 4 }) {
            0 | 1 if self.is_ordered() => self.random.pick(&[Reduction::Min, Reduction::Max]),
            0..3 => self.random.pick(&[Reduction::Any, Reduction::All]),
            3 => Reduction::Product,
            _ => Reduction::Sum,
        };
        let sign = |condition| Expr::If(Box::new([condition, one.clone(), one.clone().unary(Unary::Negate)]));
        let body = |builder: &mut Self| match reduction {
            Reduction::Any | Reduction::All => builder.condition(shape, depth.min(1)),
            Reduction::Product => sign(builder.condition(shape, depth.min(1))),
            _ => builder.body(shape, depth),
        };
        let reduced = self
            .read_by(Reader::Forward, |builder| builder.reduce_over(reduction, binders, Vec::new(), &body));
        Some(if matches!(reduction, Reduction::Any | Reduction::All) { sign(reduced) } else { reduced })
    }

    pub(super) fn with_index<T>(&mut self, index: Index, build: impl FnOnce(&mut Self) -> T) -> T {
        let axis = [index.length.clone()];
        self.indices.push(index);
        let built = self.within_frame(&axis, build);
        self.indices.pop();
        built
    }

    fn binder_count(&mut self, shape: &[Extent]) -> usize {
        if self.random.percent(60) { shape.len() } else { self.random.between(1, shape.len()) }
    }

    fn each_of(&mut self, frame: &[Extent], body: Body<'_>) -> Expr {
        self.each_after(frame, Vec::new(), body)
    }

    fn each_after(&mut self, frame: &[Extent], mut binders: Vec<Binder>, body: Body<'_>) -> Expr {
        let Some((length, inner)) = frame.split_first() else {
            return Expr::Bound(None, binders, Box::new(body(self)));
        };
        let (index, range) = self.rectangular(length.clone());
        binders.push(Binder { name: index.name.clone(), range });
        self.with_index(index, |builder| builder.each_after(inner, binders, body))
    }

    fn reduce_over(
        &mut self,
        reduction: Reduction,
        count: usize,
        mut binders: Vec<Binder>,
        body: Body<'_>,
    ) -> Expr {
        if binders.len() == count {
            return Expr::Bound(Some(reduction), binders, Box::new(body(self)));
        }
        let (index, range) = self.any_range();
        binders.push(Binder { name: index.name.clone(), range });
        self.with_demand(&self.demand * &index.length, |builder| {
            builder.with_index(index, |builder| builder.reduce_over(reduction, count, binders, body))
        })
    }

    fn body(&mut self, shape: &[Extent], depth: usize) -> Expr {
        match self.random.below(5) {
            0 | 1 => self.leaf(shape).binary(Binary::Mul, self.number(shape, depth.saturating_sub(1))),
            2 => self.leaf(shape).binary(Binary::Sub, self.number(shape, depth.saturating_sub(1))),
            _ => self.number(shape, depth),
        }
    }

    fn rectangular(&mut self, length: Extent) -> (Index, Range) {
        let (start, is_inclusive) = (self.random.pick(&[0, 0, 0, 0, 0, 1, 2, -1]), self.random.percent(10));
        let end = self.amount(&length, false).plus(start - i64::from(is_inclusive));
        (Index::new(self, start, length), Range { is_inclusive, ..Range::new(Expr::Integer(start), end) })
    }

    fn any_range(&mut self) -> (Index, Range) {
        let length = self.extent();
        // An index that may be negative stands only in subscripts.
        let outer = Vec::from_iter(self.indices.iter().filter(|index| index.start >= 0).cloned());
        let outer = (!outer.is_empty()).then(|| self.random.pick(&outer));
        let (index, range) = match (self.random.below(10), outer) {
            (0..4, Some(outer)) => self.triangular(outer),
            (4 | 5, outer) => (Index::new(self, 0, length.clone()), self.range_from_data(&length, outer)),
            (6, _) => {
                // At some sizes it ends before it starts.
                let start = self.margin();
                let range = Range::new(self.amount(&start, false), self.amount(&length, false));
                return (Index::new(self, 0, length), range);
            }
            _ => return self.rectangular(length),
        };
        (Index { is_rectangular: false, ..index }, range)
    }

    fn triangular(&mut self, outer: Index) -> (Index, Range) {
        let (first, end) = (Expr::Integer(outer.start), outer.length.expr().plus(outer.start));
        let (range, beyond) = match self.random.below(4) {
            0 => (Range::new(first, outer.expr()), 0),
            1 => (Range { is_inclusive: true, ..Range::new(first, outer.expr()) }, 0),
            2 => (Range::new(outer.expr().plus(self.random.pick(&[0, 1, 3])), end), 0),
            _ => (Range::new(outer.expr(), outer.expr().plus(3)), 2),
        };
        (Index::new(self, outer.start, &outer.length + &beyond.into()), range)
    }

    /// The ends are in no order, so about half of the ranges are reversed.
    fn range_from_data(&mut self, length: &Extent, outer: Option<Index>) -> Range {
        let (position, ranges) =
            outer.map_or((Expr::Integer(0), 1.into()), |outer| (outer.position(), outer.length));
        let ends = self.invariant_input(Role::Indices(length + &1.into()), &ranges + &1.into());
        let [start, end] =
            [0, 1].map(|next| ends.clone().select([Subscript::At(position.clone().plus(next))]));
        Range::new(start, end)
    }
}
