//! Conversions between `ndarray`'s arrays and ours.

use alloc::vec::Vec;

use ndarray::{ArrayView, ArrayViewMut, Dimension, IxDyn};

use super::Rank;
use crate::allocate::try_vec;
use crate::support::failure::or_panic;
use crate::{Array, DynArray, ShapeError, shape};

const FILLS_SHAPE: &str = "an array's elements fill its shape";

/// `D` must admit the shape's rank.
fn dimension<D: Dimension>(shape: &[usize]) -> D {
    let mut dimension = D::zeros(shape.len());
    for (axis, &extent) in shape.iter().enumerate() {
        dimension[axis] = extent;
    }
    dimension
}

/// Moves one of our arrays into an `ndarray` of that dimension. `[…]` holds the parameters after `T`.
macro_rules! owned {
    ($([$($rank:tt)*] $array:ty => $dimension:ty $(where $bounded:ty: $bound:path)?;)*) => {$(
        /// Never copies.
        impl<T, $($rank)*> From<$array> for ndarray::Array<T, $dimension> $(where $bounded: $bound)? {
            fn from(array: $array) -> Self {
                let shape: $dimension = dimension(&array.shape()[..]);
                Self::from_shape_vec(shape, array.into_vec()).expect(FILLS_SHAPE)
            }
        }
    )*};
}
owned! {
    [const R: usize] Array<T, R> => Rank<R> where Rank<R>: Dimension;
    [const R: usize] Array<T, R> => IxDyn;
    [] DynArray<T> => IxDyn;
}

/// Lends one of our arrays as a view of that dimension.
macro_rules! views {
    ($($array:ty => $dimension:ty;)*) => {$(
        impl<'a, T> From<&'a $array> for ArrayView<'a, T, $dimension> {
            fn from(array: &'a $array) -> Self {
                let shape: $dimension = dimension(&array.shape()[..]);
                Self::from_shape(shape, array.as_slice()).expect(FILLS_SHAPE)
            }
        }

        impl<'a, T> From<&'a mut $array> for ArrayViewMut<'a, T, $dimension> {
            fn from(array: &'a mut $array) -> Self {
                let shape: $dimension = dimension(&array.shape()[..]);
                Self::from_shape(shape, array.as_mut_slice()).expect(FILLS_SHAPE)
            }
        }
    )*};
}
views! {
    Array<T, 0> => Rank<0>;
    // `ndarray` itself makes a view of rank 1 from whatever is `AsRef<[T]>`.
    Array<T, 2> => Rank<2>;
    Array<T, 3> => Rank<3>;
    Array<T, 4> => Rank<4>;
    Array<T, 5> => Rank<5>;
    Array<T, 6> => Rank<6>;
    DynArray<T> => IxDyn;
}

/// Keeps the allocation if the elements are in row-major order, and otherwise moves them to a new one.
///
/// # Panics
/// If the array is too large to count, or that new allocation fails.
impl<T, const R: usize> From<ndarray::Array<T, Rank<R>>> for Array<T, R>
where
    Rank<R>: Dimension,
{
    #[track_caller]
    fn from(array: ndarray::Array<T, Rank<R>>) -> Self {
        or_panic(into_row_major(array))
    }
}

/// Fails if the rank is not `R`. Keeps the allocation if the elements are in row-major order.
impl<T, const R: usize> TryFrom<ndarray::ArrayD<T>> for Array<T, R> {
    type Error = ShapeError;

    fn try_from(array: ndarray::ArrayD<T>) -> Result<Self, ShapeError> {
        into_row_major(array)
    }
}

/// Keeps the allocation if the elements are in row-major order, and otherwise moves them to a new one.
///
/// # Panics
/// If the array is too large to count, or that new allocation fails.
impl<T, D: Dimension> From<ndarray::Array<T, D>> for DynArray<T> {
    #[track_caller]
    fn from(array: ndarray::Array<T, D>) -> Self {
        let shape = array.shape().to_vec();
        Self::from_parts(&shape, or_panic(into_elements(array)))
    }
}

fn into_row_major<T, D: Dimension, const R: usize>(
    array: ndarray::Array<T, D>,
) -> Result<Array<T, R>, ShapeError> {
    Array::from_vec(shape::of_rank(array.shape())?, into_elements(array)?)
}

fn into_elements<T, D: Dimension>(array: ndarray::Array<T, D>) -> Result<Vec<T>, ShapeError> {
    let count = shape::count::<T>(array.shape())?;
    let data = if array.is_standard_layout() {
        // An array sliced in place still owns the elements around its own.
        let (mut data, first) = array.into_raw_vec_and_offset();
        let first = first.unwrap_or(0);
        data.truncate(first + count);
        data.drain(..first);
        data
    } else {
        let mut data = try_vec(count)?;
        data.extend(array);
        data
    };
    Ok(data)
}
