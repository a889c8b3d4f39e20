//! Which offsets a shape and its strides reach, and whether a buffer can hold them.

use alloc::format;
use core::ops::Range;

use crate::shape::{self, Angled};
use crate::support::pointer::MAX_COUNT;
use crate::{ShapeError, ShapeErrorKind};

/// The smallest range that holds the offset of every element, from the one at index zero.
///
/// With a count of at most [`MAX_COUNT`], no strides can overflow an `i128`.
#[inline(always)]
pub(crate) fn span(shape: &[usize], strides: &[isize]) -> Range<i128> {
    let mut span = 0..1;
    for (&extent, &stride) in shape.iter().zip(strides) {
        if extent == 0 {
            return 0..0;
        }
        let reach = (extent - 1) as i128 * stride as i128;
        span.start += reach.min(0);
        span.end += reach.max(0);
    }
    span
}

/// Checks that every element lies in a buffer of `length`, when index zero is at `origin`.
#[inline]
pub(super) fn check_bounds<T>(
    length: usize,
    origin: usize,
    shape: &[usize],
    strides: &[isize],
) -> Result<(), ShapeError> {
    let count = shape::count::<T>(shape)?;
    let span = span(shape, strides);
    let (first, last) = (origin as i128 + span.start, origin as i128 + span.end - 1);
    if count == 0 || (0 <= first && last < (length as i128).min(MAX_COUNT.into())) {
        Ok(())
    } else {
        Err(out_of_bounds(length, first, last, shape, strides))
    }
}

/// Checks that no two indices name one element, for strides that passed [`check_bounds`].
///
/// The exact question is a subset sum. This asks instead that each axis steps over all that the axes
/// with smaller strides reach, as holds for any slice or permutation of a dense array.
#[inline]
pub(super) fn check_disjoint<const R: usize>(
    shape: [usize; R],
    strides: [isize; R],
) -> Result<(), ShapeError> {
    if shape.contains(&0) {
        return Ok(());
    }
    let mut axes: [_; R] = core::array::from_fn(|axis| (strides[axis].unsigned_abs(), shape[axis]));
    axes.sort_unstable();
    let mut reach = 0;
    for (step, extent) in axes {
        if extent > 1 && step <= reach {
            return Err(overlapping(&shape, &strides));
        }
        reach += step * (extent - 1);
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn out_of_bounds(length: usize, first: i128, last: i128, shape: &[usize], strides: &[isize]) -> ShapeError {
    let (shape, strides) = (Angled(shape), Angled(strides));
    let message = format!(
        "shape {shape} with strides {strides} reaches offsets {first} to {last}, \
         but the buffer has {length} elements"
    );
    ShapeError::new(ShapeErrorKind::Layout, message)
}

#[cold]
#[inline(never)]
fn overlapping(shape: &[usize], strides: &[isize]) -> ShapeError {
    let (shape, strides) = (Angled(shape), Angled(strides));
    let message =
        format!("shape {shape} with strides {strides} cannot be written: its axes overlap or interleave");
    ShapeError::new(ShapeErrorKind::Layout, message)
}
