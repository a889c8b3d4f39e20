//! The axes of an operand that fits its declaration.

use core::marker::PhantomData;
use core::ops::Range;

use super::pattern::{self, Pattern};
use super::{Bound, Mode};
use crate::operand::Layout;
use crate::shape::checked_count;

#[derive(Clone, Copy)]
pub struct Fitted<const R: usize> {
    shape: [i64; R],
    strides: [i64; R],
    pub(super) count: usize,
    row_major: bool,
    column_major: bool,
}

#[inline]
pub(super) fn fit<L: Layout, M: Mode<L>, P: Pattern<R>, const R: usize>(
    axes: L::Axes<'_>,
    pattern: P,
) -> Option<Fitted<R>> {
    let (pattern, (mut extents, mut strides)) = (pattern.extents(), L::split(&axes));
    if L::FLAT {
        let shape = pattern::infer(&pattern, extents[0])?;
        return (checked_count(&shape)? == extents[0]).then(|| Fitted::dense(shape, M::COLUMN_MAJOR));
    }
    if const { L::MAY_BE_VECTOR && R == 1 } {
        let along = vector_axis(extents)?;
        extents = &extents[along..along + 1];
        strides = Some(&strides?[along..along + 1]);
    }
    let shape = <[usize; R]>::try_from(extents).ok()?;
    if !pattern::matches(&pattern, &shape) {
        return None;
    }
    checked_count(&shape)?;
    Some(if L::STRIDED { Fitted::strided(shape, strides?) } else { Fitted::dense(shape, M::COLUMN_MAJOR) })
}

/// The axis along which a matrix of one column or one row lies.
#[inline]
pub(super) fn vector_axis(extents: &[usize]) -> Option<usize> {
    match extents {
        [_, 1] => Some(0),
        [1, _] => Some(1),
        _ => None,
    }
}

impl<const R: usize> Fitted<R> {
    /// The extents have a count.
    #[cfg_attr(inlined, inline(always))]
    pub(super) const fn dense(extents: [usize; R], column_major: bool) -> Self {
        let (mut shape, mut strides) = ([0; R], [0; R]);
        let (mut count, mut long_axes, mut step) = (1, 0, 0);
        while step < R {
            let axis = if column_major { step } else { R - 1 - step };
            shape[axis] = extents[axis] as i64;
            strides[axis] = count;
            count *= shape[axis];
            long_axes += (shape[axis] > 1) as usize;
            step += 1;
        }
        let either = count == 0 || long_axes <= 1;
        Self {
            shape,
            strides,
            count: count as usize,
            row_major: !column_major || either,
            column_major: column_major || either,
        }
    }

    #[cfg_attr(inlined, inline(always))]
    fn strided(extents: [usize; R], given: &[isize]) -> Self {
        let (rows, columns) = (Self::dense(extents, false), Self::dense(extents, true));
        let mut fitted = Self { strides: [0; R], column_major: true, ..rows };
        for axis in 0..R {
            // A stride that is never taken may be anything, and could overflow the loops' arithmetic.
            if rows.count > 0 && extents[axis] > 1 {
                let stride = given[axis] as i64;
                fitted.strides[axis] = stride;
                fitted.row_major &= stride == rows.strides[axis];
                fitted.column_major &= stride == columns.strides[axis];
            }
        }
        fitted
    }

    /// Only debug builds look at it.
    #[inline(always)]
    pub(super) fn span<L: Layout>(&self) -> Range<i64> {
        if const { cfg!(inlined) || !L::STRIDED } { 0..self.count as i64 } else { self.strided_span() }
    }

    fn strided_span(&self) -> Range<i64> {
        let (shape, strides) = (self.shape.map(|n| n as usize), self.strides.map(|n| n as isize));
        let span = crate::operand::strides::span(&shape, &strides);
        span.start as i64..span.end as i64
    }

    #[inline(always)]
    pub(super) fn with<H, L>(&self, data: H) -> Bound<H, L, R> {
        let Self { shape, strides, row_major, column_major, .. } = *self;
        Bound { data, shape, strides, row_major, column_major, layout: PhantomData }
    }
}
