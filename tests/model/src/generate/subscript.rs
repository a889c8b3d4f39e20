//! The leaves of a binder's body, which mention its indices.

use super::Builder;
use super::binder::Index;
use super::scan::Reader;
use crate::Role;
use crate::extent::{Extent, Shape};
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator, Range, Subscript};

/// A subscript, and an extent that holds it at most sizes.
struct Axis {
    subscript: Subscript,
    extent: Extent,
    /// Whether it goes forward with one index.
    is_in_order: bool,
}

impl Builder {
    /// Draws no random number outside a binder.
    pub(super) fn indexed(&mut self, shape: &[Extent]) -> Option<Expr> {
        let mut indices = self.indices.clone();
        let innermost = indices.pop()?;
        let spare = self.outside_binders(|builder| builder.spare_axes(shape));
        match self.random.below(20) {
            0 => return None,
            1 | 2 if innermost.start >= 0 => return Some(self.as_element(&innermost, shape)),
            _ if spare == 0 => return None,
            3 | 4 if innermost.start >= 0 => return Some(self.guarded(&innermost, shape)),
            _ => {}
        }
        indices.retain(|_| self.random.percent(60));
        indices.push(innermost);
        self.random.shuffle(&mut indices);
        indices.truncate(spare);

        let mut axes = Vec::from_iter(indices.iter().map(|index| self.axis(index)));
        let mut rest = shape;
        if let [kept, others @ ..] = shape
            && self.random.percent(50)
        {
            let slice = self.moving_slice(kept);
            axes.insert(self.random.between(0, axes.len()), slice);
            rest = others;
        }
        let source = [&axes.iter().map(|axis| axis.extent.clone()).collect::<Shape>(), rest].concat();
        let is_in_order = axes.iter().all(|axis| axis.is_in_order) && self.is_rectangular();
        let array = self.read_by(if is_in_order { Reader::Forward } else { Reader::Scattered }, |builder| {
            builder.invariant(&source)
        });
        Some(array.select(Vec::from_iter(axes.into_iter().map(|axis| axis.subscript))))
    }

    fn as_element(&mut self, index: &Index, shape: &[Extent]) -> Expr {
        let number = index.expr().unary(Unary::Cast(self.formula.kind));
        match shape {
            [] => number,
            _ if self.random.percent(50) => self.input(Role::Numbers, shape).binary(Binary::Sub, number),
            _ => Operator::Rotate.of([index.expr(), self.input(Role::Numbers, shape)]),
        }
    }

    /// The item before this one, in a branch that keeps the subscript inside its axis.
    fn guarded(&mut self, index: &Index, shape: &[Extent]) -> Expr {
        let source = [std::slice::from_ref(&index.length), shape].concat();
        let array = self.read_by(Reader::Scattered, |builder| builder.invariant(&source));
        let before = array.select([Subscript::At(index.position().plus(-1))]);
        let is_later = Expr::Integer(index.start).binary(Binary::Less, index.expr());
        Expr::If(Box::new([is_later, before, Expr::Literal(self.literal())]))
    }

    fn axis(&mut self, index: &Index) -> Axis {
        self.add_work(&[]);
        let (i, length) = (index.position(), &index.length);
        let form = self.random.below(16);
        let (position, extent) = match form {
            0 => (length.expr().plus(-1).binary(Binary::Sub, i), length.clone()),
            1 => {
                let other = self.random.pick(&self.indices);
                (i.binary(Binary::Add, other.position()), length + &other.length)
            }
            2 => {
                let extent = &self.margin() + &1.into();
                (i.plus(1).binary(Binary::Rem, extent.expr()), extent)
            }
            3 => {
                let extent = self.extent();
                let table = self.invariant_input(Role::Indices(extent.clone()), length.clone());
                (table.select([Subscript::At(i)]), extent)
            }
            // The language leaves open whether an empty range of another kind spares the check.
            4 if self.is_rectangular() => (i, self.extent()),
            5 => (Expr::Integer(2).binary(Binary::Mul, i).plus(1), length + length),
            6 => {
                let margin = self.margin();
                (i.binary(Binary::Add, self.amount(&margin, false)), length + &margin)
            }
            _ => (i, length.clone()),
        };
        Axis { subscript: Subscript::At(position), extent, is_in_order: form > 3 }
    }

    /// A whole axis, or a slice whose start goes with an index.
    fn moving_slice(&mut self, kept: &Extent) -> Axis {
        if self.random.percent(50) {
            return Axis {
                subscript: Subscript::Slice(Range::default()),
                extent: kept.clone(),
                is_in_order: true,
            };
        }
        let index = self.random.pick(&self.indices);
        let range = Range::new(index.position(), index.position().binary(Binary::Add, kept.expr()));
        Axis { subscript: Subscript::Slice(range), extent: kept + &index.length, is_in_order: false }
    }

    fn invariant(&mut self, shape: &[Extent]) -> Expr {
        let depth = usize::from(self.random.percent(25));
        Expr::Invariant(Box::new(self.outside_binders(|builder| builder.number(shape, depth))))
    }

    pub(super) fn invariant_input(&mut self, role: Role, length: Extent) -> Expr {
        let shape = [length];
        self.outside_binders(|builder| builder.add_work(&shape));
        Expr::Invariant(Box::new(self.input(role, &shape)))
    }

    fn outside_binders<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let indices = std::mem::take(&mut self.indices);
        let axes = self.frame.split_off(indices.first().map_or(self.frame.len(), |index| index.outer_axes));
        let built = build(self);
        self.frame.extend(axes);
        self.indices = indices;
        built
    }

    fn is_rectangular(&self) -> bool {
        self.indices.iter().all(|index| index.is_rectangular)
    }
}
