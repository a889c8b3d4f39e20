//! Counting the elements of a shape, and writing it as MoA does.

use alloc::format;
use core::fmt;

use crate::support::pointer::MAX_COUNT;
use crate::{ShapeError, ShapeErrorKind};

/// Displays a vector as `<2 3>`.
pub(crate) struct Angled<'a, T>(pub &'a [T]);

impl<T: fmt::Display> fmt::Display for Angled<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        for (position, item) in self.0.iter().enumerate() {
            write!(f, "{}{item}", if position == 0 { "" } else { " " })?;
        }
        f.write_str(">")
    }
}

/// The number of elements, unless the nonzero extents multiply to more than [`MAX_COUNT`].
///
/// A zero does not excuse the other extents, since strides are products of some of them.
#[cfg_attr(inlined, inline(always))]
pub(crate) const fn checked_count(mut shape: &[usize]) -> Option<usize> {
    let (mut product, mut empty) = (1_usize, false);
    while let [extent, rest @ ..] = shape {
        let Some(larger) = product.checked_mul(if *extent == 0 { 1 } else { *extent }) else { return None };
        (product, empty, shape) = (larger, empty | (*extent == 0), rest);
    }
    if product > MAX_COUNT as usize { None } else { Some(if empty { 0 } else { product }) }
}

/// The number of elements of an array of `T`.
#[inline]
pub(crate) fn count<T>(shape: &[usize]) -> Result<usize, ShapeError> {
    checked_count(shape).ok_or_else(|| too_large(shape, size_of::<T>()))
}

/// The shape, if it has rank `R`.
pub(crate) fn of_rank<const R: usize>(shape: &[usize]) -> Result<[usize; R], ShapeError> {
    shape.try_into().map_err(|_| {
        ShapeError::new(ShapeErrorKind::Mismatch, format!("shape {} does not have rank {R}", Angled(shape)))
    })
}

/// Checks that `length` elements fill `shape` exactly.
#[inline]
pub(crate) fn check_length<T>(shape: &[usize], length: usize) -> Result<(), ShapeError> {
    let count = count::<T>(shape)?;
    if count == length { Ok(()) } else { Err(wrong_length(shape, count, length)) }
}

#[cold]
#[inline(never)]
fn wrong_length(shape: &[usize], count: usize, length: usize) -> ShapeError {
    let message = format!("shape {} holds {count} elements, but the data has {length}", Angled(shape));
    ShapeError::new(ShapeErrorKind::Mismatch, message)
}

#[cold]
#[inline(never)]
fn too_large(shape: &[usize], element_size: usize) -> ShapeError {
    let bytes = shape.iter().try_fold(element_size as u128, |bytes, &n| bytes.checked_mul(n as u128));
    let reason = match bytes {
        _ if shape.contains(&0) || element_size == 0 => {
            format!("its nonzero extents multiply to more than {MAX_COUNT}")
        }
        Some(bytes) => format!("it needs {bytes} bytes"),
        None => format!("it needs more than {} bytes", u128::MAX),
    };
    ShapeError::new(ShapeErrorKind::Overflow, format!("shape {} is too large: {reason}", Angled(shape)))
}
