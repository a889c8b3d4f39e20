//! The owned array that `moa!` returns.

mod display;
mod dynamic;
#[cfg(test)]
mod tests;

use alloc::vec::{self, Vec};
use core::ops::{Index, IndexMut};
use core::slice;

use num_traits::Zero;

pub use self::dynamic::DynArray;
use crate::ShapeError;
use crate::allocate::try_vec;
use crate::shape::{self, Angled};
use crate::support::failure::or_panic;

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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Array<T, const R: usize> {
    shape: [usize; R],
    data: Vec<T>,
}

impl<T, const R: usize> Array<T, R> {
    /// For callers that have already checked the count.
    #[inline]
    pub(crate) fn from_parts(shape: [usize; R], data: Vec<T>) -> Self {
        debug_assert_eq!(shape::checked_count(&shape), Some(data.len()));
        Self { shape, data }
    }

    /// Gives a shape to elements in row-major order, without copying them.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::from_vec([2, 2], vec![1, 2, 3, 4])?[[1, 0]], 3);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape's count is not the length of `data`.
    pub fn from_vec(shape: [usize; R], data: Vec<T>) -> Result<Self, ShapeError> {
        shape::check_length::<T>(&shape, data.len())?;
        Ok(Self::from_parts(shape, data))
    }

    /// Calls `element` with each index, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::from_fn([2, 2], |[i, j]| 10 * i + j).as_slice(), [0, 1, 10, 11]);
    /// ```
    ///
    /// # Panics
    /// If the array is too large to count or allocate.
    #[track_caller]
    pub fn from_fn(shape: [usize; R], element: impl FnMut([usize; R]) -> T) -> Self {
        or_panic(Self::try_from_fn(shape, element))
    }

    /// [`from_fn`](Self::from_fn), for a shape that may be too large.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert!(Array::try_from_fn([usize::MAX, 2], |_| 1.0).is_err());
    /// ```
    ///
    /// # Errors
    /// If the array is too large to count or allocate. The error states the bytes needed.
    pub fn try_from_fn(
        shape: [usize; R],
        mut element: impl FnMut([usize; R]) -> T,
    ) -> Result<Self, ShapeError> {
        let count = shape::count::<T>(&shape)?;
        let mut data = try_vec(count)?;
        let mut index = [0; R];
        data.extend((0..count).map(|_| {
            let value = element(index);
            advance(&mut index, &shape);
            value
        }));
        Ok(Self::from_parts(shape, data))
    }

    /// An array of zeros.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::<f64, 2>::zeros([1, 2]).as_slice(), [0.0, 0.0]);
    /// ```
    ///
    /// # Panics
    /// If the array is too large to count or allocate.
    #[track_caller]
    pub fn zeros(shape: [usize; R]) -> Self
    where
        T: Zero,
    {
        or_panic(Self::try_zeros(shape))
    }

    /// [`zeros`](Self::zeros), for a shape that may be too large.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert!(Array::<f64, 2>::try_zeros([usize::MAX, 2]).is_err());
    /// ```
    ///
    /// # Errors
    /// If the array is too large to count or allocate. The error states the bytes needed.
    pub fn try_zeros(shape: [usize; R]) -> Result<Self, ShapeError>
    where
        T: Zero,
    {
        let count = shape::count::<T>(&shape)?;
        let mut data = try_vec(count)?;
        data.resize_with(count, T::zero);
        Ok(Self::from_parts(shape, data))
    }

    /// The extent of each axis.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::<f64, 2>::zeros([2, 3]).shape(), [2, 3]);
    /// ```
    #[inline]
    pub fn shape(&self) -> [usize; R] {
        self.shape
    }

    /// The elements in row-major order.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::from_iter(1..4).as_slice(), [1, 2, 3]);
    /// ```
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.data
    }

    /// The elements in row-major order, to be changed in place.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// let mut a = Array::from(vec![3, 1, 2]);
    /// a.as_mut_slice().sort();
    /// assert_eq!(a[[0]], 1);
    /// ```
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.data
    }

    /// The elements in row-major order, without a copy.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// assert_eq!(Array::from_iter(1..4).into_vec(), vec![1, 2, 3]);
    /// ```
    #[inline]
    pub fn into_vec(self) -> Vec<T> {
        self.data
    }

    /// The element at `index`, or `None` if that lies outside the shape.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// let a = Array::from(vec![7, 8]);
    /// assert_eq!((a.get([1]), a.get([2])), (Some(&8), None));
    /// ```
    #[inline]
    pub fn get(&self, index: [usize; R]) -> Option<&T> {
        self.data.get(offset(&index, &self.shape)?)
    }

    /// The element at `index`, to be changed in place, or `None` if that lies outside the shape.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// let mut a = Array::from(vec![7, 8]);
    /// *a.get_mut([1]).unwrap() += 1;
    /// assert_eq!(a[[1]], 9);
    /// ```
    #[inline]
    pub fn get_mut(&mut self, index: [usize; R]) -> Option<&mut T> {
        let offset = offset(&index, &self.shape)?;
        self.data.get_mut(offset)
    }
}

/// The row-major offset of an index that lies inside the shape.
#[inline]
fn offset(index: &[usize], shape: &[usize]) -> Option<usize> {
    let offset = index.iter().zip(shape).try_fold(0, |offset, (&i, &n)| (i < n).then(|| offset * n + i));
    offset.filter(|_| index.len() == shape.len())
}

/// Steps to the next index in row-major order.
#[inline]
fn advance(index: &mut [usize], shape: &[usize]) {
    for (i, &extent) in index.iter_mut().zip(shape).rev() {
        *i += 1;
        if *i < extent {
            return;
        }
        *i = 0;
    }
}

#[cold]
#[track_caller]
fn outside(index: &[usize], shape: &[usize]) -> ! {
    panic!("index {} is outside shape {}", Angled(index), Angled(shape))
}

impl<T, const R: usize> Index<[usize; R]> for Array<T, R> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: [usize; R]) -> &T {
        let Some(offset) = offset(&index, &self.shape) else { outside(&index, &self.shape) };
        &self.data[offset]
    }
}

impl<T, const R: usize> IndexMut<[usize; R]> for Array<T, R> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: [usize; R]) -> &mut T {
        let Some(offset) = offset(&index, &self.shape) else { outside(&index, &self.shape) };
        &mut self.data[offset]
    }
}

/// Every extent is zero; at rank 0, the one element is the default.
impl<T: Default, const R: usize> Default for Array<T, R> {
    fn default() -> Self {
        Self::from_fn([0; R], |_| T::default())
    }
}

impl<T> From<Vec<T>> for Array<T, 1> {
    #[track_caller]
    fn from(data: Vec<T>) -> Self {
        or_panic(Self::from_vec([data.len()], data))
    }
}

impl<T> FromIterator<T> for Array<T, 1> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}

/// The traits that see only the elements.
macro_rules! element_traits {
    ($array:ty, $($rank:tt)*) => {
        impl<T, $($rank)*> AsRef<[T]> for $array {
            fn as_ref(&self) -> &[T] {
                &self.data
            }
        }

        impl<T, $($rank)*> AsMut<[T]> for $array {
            fn as_mut(&mut self) -> &mut [T] {
                &mut self.data
            }
        }

        impl<T, $($rank)*> IntoIterator for $array {
            type Item = T;
            type IntoIter = vec::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.into_iter()
            }
        }

        impl<'a, T, $($rank)*> IntoIterator for &'a $array {
            type Item = &'a T;
            type IntoIter = slice::Iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.iter()
            }
        }

        impl<'a, T, $($rank)*> IntoIterator for &'a mut $array {
            type Item = &'a mut T;
            type IntoIter = slice::IterMut<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.iter_mut()
            }
        }
    };
}
element_traits!(Array<T, R>, const R: usize);
element_traits!(DynArray<T>,);
