//! Memory that loops fill: results, and the pairs of `grade`. None of it is cleared first.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::dynamic::{Axes, count_of};
use super::scalars::is_nan;
use crate::allocate::try_vec;
use crate::support::pointer::{Finished, Target};
use crate::{Array, DynArray, ShapeError};

/// Room on the heap.
pub struct Unfilled<T>(Vec<T>);

#[inline]
pub fn unfilled<T>(count: i64) -> Result<Unfilled<T>, ShapeError> {
    try_vec(count as usize).map(Unfilled)
}

#[inline(always)]
pub fn unfilled_memory<T>(buffer: &mut Unfilled<T>) -> Target<'_, T> {
    Target::of_buffer(buffer.0.spare_capacity_mut())
}

/// # Safety
/// The buffer was made for the count of `shape`, and the loops that have finished wrote every element.
#[inline]
pub unsafe fn into_array<T, const R: usize>(
    Unfilled(mut data): Unfilled<T>,
    shape: [i64; R],
    _: Finished,
) -> Array<T, R> {
    let shape = shape.map(|extent| extent as usize);
    // SAFETY: as the caller promises.
    unsafe { data.set_len(shape.iter().product()) };
    Array::from_parts(shape, data)
}

/// # Safety
/// As for [`into_array`], but the buffer may have been made for more.
pub unsafe fn into_trimmed_array<T>(
    Unfilled(mut data): Unfilled<T>,
    [length]: [i64; 1],
    _: Finished,
) -> Array<T, 1> {
    // SAFETY: as the caller promises.
    unsafe { data.set_len(length as usize) };
    data.shrink_to_fit();
    Array::from_parts([length as usize], data)
}

/// # Safety
/// As for [`into_array`].
#[inline]
pub unsafe fn into_dyn_array<T>(Unfilled(mut data): Unfilled<T>, axes: &Axes, _: Finished) -> DynArray<T> {
    // SAFETY: as the caller promises.
    unsafe { data.set_len(count_of(axes)) };
    DynArray::from_parts(axes.shape(), data)
}

/// Sorts pairs of a key and a position, with NaNs last. The positions make it stable without allocating.
///
/// # Safety
/// The first `count` elements have been written, and no other thread touches them.
pub unsafe fn sort<T: PartialOrd>(memory: Target<'_, (T, usize)>, count: i64) {
    // SAFETY: as the caller promises.
    let pairs = unsafe { memory.slice(0, count as usize) };
    let by_key = |x: &T, y: &T| -> Ordering { x.partial_cmp(y).unwrap_or_else(|| is_nan(x).cmp(&is_nan(y))) };
    pairs.sort_unstable_by(|x, y| by_key(&x.0, &y.0).then(x.1.cmp(&y.1)));
}
