//! Matching an operand with its declaration, once, before any loop runs.
//!
//! All of the successful path inlines, so that what is constant in a declaration or a type costs nothing.

mod dynamic;
mod mismatch;
mod mode;
mod overlap;
mod pattern;
#[cfg(test)]
pub(crate) mod tests;
mod update;

use core::marker::PhantomData;
use core::ops::Range;

pub use dynamic::{bind_ravel, bind_ravel_mut};
pub use mode::{Columns, Mode, Open, Rows};
pub use overlap::overlap;
pub use pattern::Extent;
pub use update::update_all;

use crate::ShapeError;
use crate::operand::{HasRank, Layout, Operand, OperandMut};
use crate::shape::checked_count;
use crate::support::pointer::{Source, Target};

/// An operand that fits its declaration. Its nonzero extents multiply to at most `MAX_COUNT`.
pub struct Bound<H, L, const R: usize> {
    /// The handle to the element at index zero.
    pub data: H,
    /// The extent of each axis.
    pub shape: [i64; R],
    /// In elements. Where a strided layout never steps along an axis, its stride is 0.
    pub strides: [i64; R],
    /// Whether every element has its dense row-major offset.
    pub row_major: bool,
    /// Whether every element has its dense column-major offset.
    pub column_major: bool,
    /// The operand's layout.
    pub layout: PhantomData<L>,
}

/// Checks an operand that is read. `name` and `declared` are the user's words, for the error.
#[inline(always)]
pub fn bind<'a, O: Operand + ?Sized, M: Mode<O::Layout>, const R: usize>(
    operand: &'a O,
    _mode: M,
    pattern: [Extent; R],
    name: &'static str,
    declared: &'static str,
) -> Result<Bound<Source<'a, O::Element>, O::Layout, R>, ShapeError>
where
    O::Layout: HasRank<R>,
{
    let (origin, axes) = operand.as_operand().into_raw();
    match fit::<O::Layout, R>(&axes, &pattern, M::COLUMN_MAJOR) {
        Some(fitted) => Ok(fitted.with(Source::new(origin, fitted.span()))),
        None => Err(mismatch::error::<O::Layout, R>(&axes, &pattern, name, declared)),
    }
}

/// Checks an operand that is written. `name` and `declared` are the user's words, for the error.
#[inline(always)]
pub fn bind_mut<'a, O: OperandMut + ?Sized, M: Mode<O::Layout>, const R: usize>(
    operand: &'a mut O,
    _mode: M,
    pattern: [Extent; R],
    name: &'static str,
    declared: &'static str,
) -> Result<Bound<Target<'a, O::Element>, O::Layout, R>, ShapeError>
where
    O::Layout: HasRank<R>,
{
    let (origin, axes) = operand.as_operand_mut().into_raw();
    match fit::<O::Layout, R>(&axes, &pattern, M::COLUMN_MAJOR) {
        Some(fitted) => Ok(fitted.with(Target::new(origin, fitted.span()))),
        None => Err(mismatch::error::<O::Layout, R>(&axes, &pattern, name, declared)),
    }
}

/// The axes of a bound operand.
#[derive(Clone, Copy)]
struct Fitted<const R: usize> {
    shape: [i64; R],
    strides: [i64; R],
    row_major: bool,
    column_major: bool,
}

#[inline(always)]
fn fit<L: Layout, const R: usize>(
    axes: &L::Axes<'_>,
    pattern: &[Extent; R],
    column_major: bool,
) -> Option<Fitted<R>> {
    let (mut extents, mut strides) = L::split(axes);
    if L::FLAT {
        let shape = pattern::infer(pattern, extents[0])?;
        return (checked_count(&shape)? == extents[0]).then_some(Fitted::dense(shape, column_major));
    }
    if L::MAY_BE_VECTOR && R == 1 {
        let along = vector_axis(extents)?;
        extents = &extents[along..along + 1];
        strides = Some(&strides?[along..along + 1]);
    }
    let shape = <[usize; R]>::try_from(extents).ok()?;
    if !pattern::matches(pattern, &shape) {
        return None;
    }
    let count = checked_count(&shape)?;
    Some(match strides {
        Some(strides) => Fitted::strided(shape, strides, count == 0),
        None => Fitted::dense(shape, false),
    })
}

/// The axis along which a matrix of one column or one row lies.
#[inline(always)]
fn vector_axis(extents: &[usize]) -> Option<usize> {
    match extents {
        [_, 1] => Some(0),
        [1, _] => Some(1),
        _ => None,
    }
}

impl<const R: usize> Fitted<R> {
    #[inline(always)]
    fn dense(extents: [usize; R], column_major: bool) -> Self {
        let (mut shape, mut strides) = ([0; R], [0; R]);
        let (mut count, mut long_axes) = (1, 0);
        for step in 0..R {
            let axis = if column_major { step } else { R - 1 - step };
            shape[axis] = extents[axis] as i64;
            strides[axis] = count;
            count *= shape[axis];
            long_axes += usize::from(shape[axis] > 1);
        }
        let either = count == 0 || long_axes <= 1;
        Self { shape, strides, row_major: !column_major || either, column_major: column_major || either }
    }

    #[inline(always)]
    fn strided(extents: [usize; R], given: &[isize], empty: bool) -> Self {
        let (rows, columns) = (Self::dense(extents, false), Self::dense(extents, true));
        let mut fitted = Self { shape: rows.shape, strides: [0; R], row_major: true, column_major: true };
        for axis in 0..R {
            // A stride that is never taken may be anything, and could overflow the loops' arithmetic.
            if !empty && extents[axis] > 1 {
                let stride = given[axis] as i64;
                fitted.strides[axis] = stride;
                fitted.row_major &= stride == rows.strides[axis];
                fitted.column_major &= stride == columns.strides[axis];
            }
        }
        fitted
    }

    #[inline(always)]
    fn span(self) -> Range<i64> {
        // Only debug builds look at the span.
        if !cfg!(debug_assertions) {
            return 0..0;
        }
        let (shape, strides) = (self.shape.map(|n| n as usize), self.strides.map(|n| n as isize));
        let span = crate::operand::strides::span(&shape, &strides);
        span.start as i64..span.end as i64
    }

    #[inline(always)]
    fn with<H, L>(self, data: H) -> Bound<H, L, R> {
        let Self { shape, strides, row_major, column_major } = self;
        Bound { data, shape, strides, row_major, column_major, layout: PhantomData }
    }
}
