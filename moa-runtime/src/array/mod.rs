//! The owned array that `moa!` returns.

mod common;
pub(crate) mod display;
mod dynamic;
pub(crate) mod index;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use self::common::{array_api, indexing};
pub use self::dynamic::DynArray;
use crate::ShapeError;

/// An owned array of rank `R`, held in row-major order.
///
/// ```
/// use moa_runtime::Array;
///
/// let mut a = Array::from_fn([2, 3], |[i, j]| 10 * i + j);
/// a[[0, 0]] = 7;
/// assert_eq!(a.shape(), [2, 3]);
/// assert_eq!(a.as_slice(), [7, 1, 2, 10, 11, 12]);
/// assert_eq!(a.to_string(), "[[ 7  1  2]\n [10 11 12]]");
/// ```
///
/// `Display` aligns the columns and passes a precision on to the elements. It leaves out the middle of
/// an array of more than 1000 elements, unless written `{:#}`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Array<T, const R: usize> {
    shape: [usize; R],
    data: Vec<T>,
}

impl<T: Clone, const R: usize> Clone for Array<T, R> {
    fn clone(&self) -> Self {
        Array { shape: self.shape, data: crate::allocate::cloned(&self.data) }
    }
}

array_api! {
    impl[const R: usize] Array<T, R>;
    vector: Array<T, 1>;
    axes: [usize; R];
    name: "Array";
    matrix: "Array::<f64, 2>";
    bad_index: "lies outside the shape";
}

indexing! {
    impl[const R: usize] Index<[usize; R]> for Array<T, R>;
}

/// A vector takes `v[i]` as well as `v[[i]]`.
impl<T> Index<usize> for Array<T, 1> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        &self[[index]]
    }
}

impl<T> IndexMut<usize> for Array<T, 1> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self[[index]]
    }
}

/// Every extent is zero; at rank 0, the one element is the default.
impl<T: Default, const R: usize> Default for Array<T, R> {
    fn default() -> Self {
        Self::from_fn([0; R], |_| T::default())
    }
}
