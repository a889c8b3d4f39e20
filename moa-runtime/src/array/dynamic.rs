//! The owned array whose rank is known only at run time.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use num_traits::Zero;

use super::{Array, advance, offset, outside};
use crate::allocate::try_vec;
use crate::support::failure::or_panic;
use crate::{ShapeError, shape};

/// An owned array of any rank, held in row-major order: an [`Array`] whose shape is a slice.
///
/// `moa!` returns one for a value of run-time rank, and reads one under `<..>` or a declaration of its rank.
///
/// ```
/// use moa_runtime::{Array, DynArray, moa};
///
/// let a = DynArray::from_fn(&[2, 3], |index| 10 * index[0] + index[1]);
/// let order = vec![1, 0];
/// let b = moa!(a: <..>, order: <r>; order transpose a);
/// assert_eq!((b.shape(), b[[2, 1]]), (&[3, 2][..], 12));
/// assert_eq!(Array::try_from(b)?, moa!(a: <n m>; transpose(a)));
/// # Ok::<(), moa_runtime::ShapeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DynArray<T> {
    shape: Box<[usize]>,
    pub(super) data: Vec<T>,
}

impl<T> DynArray<T> {
    /// For callers that have already checked the count.
    pub(crate) fn from_parts(shape: &[usize], data: Vec<T>) -> Self {
        debug_assert_eq!(shape::checked_count(shape), Some(data.len()));
        Self { shape: shape.into(), data }
    }

    /// Gives a shape to elements in row-major order, without copying them.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::from_vec(&[2, 2], vec![1, 2, 3, 4])?[[1, 0]], 3);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape's count is not the length of `data`.
    pub fn from_vec(shape: &[usize], data: Vec<T>) -> Result<Self, ShapeError> {
        shape::check_length::<T>(shape, data.len())?;
        Ok(Self::from_parts(shape, data))
    }

    /// Calls `element` with each index, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::from_fn(&[2, 2], |index| 10 * index[0] + index[1]).as_slice(), [0, 1, 10, 11]);
    /// ```
    ///
    /// # Panics
    /// If the array is too large to count or allocate.
    #[track_caller]
    pub fn from_fn(shape: &[usize], element: impl FnMut(&[usize]) -> T) -> Self {
        or_panic(Self::try_from_fn(shape, element))
    }

    /// [`from_fn`](Self::from_fn), for a shape that may be too large.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert!(DynArray::try_from_fn(&[usize::MAX, 2], |_| 1.0).is_err());
    /// ```
    ///
    /// # Errors
    /// If the array is too large to count or allocate. The error states the bytes needed.
    pub fn try_from_fn(shape: &[usize], mut element: impl FnMut(&[usize]) -> T) -> Result<Self, ShapeError> {
        let mut index = vec![0; shape.len()];
        Self::try_filled(shape, || {
            let value = element(&index);
            advance(&mut index, shape);
            value
        })
    }

    /// An array of zeros.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::<f64>::zeros(&[1, 2]).as_slice(), [0.0, 0.0]);
    /// ```
    ///
    /// # Panics
    /// If the array is too large to count or allocate.
    #[track_caller]
    pub fn zeros(shape: &[usize]) -> Self
    where
        T: Zero,
    {
        or_panic(Self::try_zeros(shape))
    }

    /// [`zeros`](Self::zeros), for a shape that may be too large.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert!(DynArray::<f64>::try_zeros(&[usize::MAX, 2]).is_err());
    /// ```
    ///
    /// # Errors
    /// If the array is too large to count or allocate. The error states the bytes needed.
    pub fn try_zeros(shape: &[usize]) -> Result<Self, ShapeError>
    where
        T: Zero,
    {
        Self::try_filled(shape, T::zero)
    }

    fn try_filled(shape: &[usize], next: impl FnMut() -> T) -> Result<Self, ShapeError> {
        let count = shape::count::<T>(shape)?;
        let mut data = try_vec(count)?;
        data.resize_with(count, next);
        Ok(Self::from_parts(shape, data))
    }

    /// The extent of each axis.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::<f64>::zeros(&[2, 3]).shape(), [2, 3]);
    /// ```
    #[inline]
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The elements in row-major order.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::from_iter(1..4).as_slice(), [1, 2, 3]);
    /// ```
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.data
    }

    /// The elements in row-major order, to be changed in place.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// let mut a = DynArray::from(vec![3, 1, 2]);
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
    /// # use moa_runtime::DynArray;
    /// assert_eq!(DynArray::from_iter(1..4).into_vec(), vec![1, 2, 3]);
    /// ```
    #[inline]
    pub fn into_vec(self) -> Vec<T> {
        self.data
    }

    /// The element at `index`, or `None` if that has another rank or lies outside the shape.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// let a = DynArray::from(vec![7, 8]);
    /// assert_eq!((a.get(&[1]), a.get(&[2])), (Some(&8), None));
    /// ```
    #[inline]
    pub fn get(&self, index: &[usize]) -> Option<&T> {
        self.data.get(offset(index, &self.shape)?)
    }

    /// The element at `index`, to be changed in place, or `None` if that has another rank or lies outside the shape.
    ///
    /// ```
    /// # use moa_runtime::DynArray;
    /// let mut a = DynArray::from(vec![7, 8]);
    /// *a.get_mut(&[1]).unwrap() += 1;
    /// assert_eq!(a[[1]], 9);
    /// ```
    #[inline]
    pub fn get_mut(&mut self, index: &[usize]) -> Option<&mut T> {
        self.data.get_mut(offset(index, &self.shape)?)
    }
}

/// A blanket over `AsRef<[usize]>` would rule out any other kind of index for good.
macro_rules! indices {
    ($($index:ty $(where $R:ident)?;)*) => {$(
        /// An index has an item for each axis.
        impl<T $(, const $R: usize)?> Index<$index> for DynArray<T> {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, index: $index) -> &T {
                let Some(offset) = offset(&index[..], &self.shape) else { outside(&index[..], &self.shape) };
                &self.data[offset]
            }
        }

        impl<T $(, const $R: usize)?> IndexMut<$index> for DynArray<T> {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, index: $index) -> &mut T {
                let Some(offset) = offset(&index[..], &self.shape) else { outside(&index[..], &self.shape) };
                &mut self.data[offset]
            }
        }
    )*};
}
indices! {
    [usize; R] where R;
    &[usize; R] where R;
    &[usize];
    Vec<usize>;
    &Vec<usize>;
}

/// An empty vector.
impl<T> Default for DynArray<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for DynArray<T> {
    #[track_caller]
    fn from(data: Vec<T>) -> Self {
        Array::from(data).into()
    }
}

impl<T> FromIterator<T> for DynArray<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}

/// Never copies.
impl<T, const R: usize> From<Array<T, R>> for DynArray<T> {
    fn from(array: Array<T, R>) -> Self {
        Self::from_parts(&array.shape, array.data)
    }
}

/// Fails if the rank is not `R`. Never copies.
impl<T, const R: usize> TryFrom<DynArray<T>> for Array<T, R> {
    type Error = ShapeError;

    fn try_from(array: DynArray<T>) -> Result<Self, ShapeError> {
        Ok(Self::from_parts(shape::of_rank(&array.shape)?, array.data))
    }
}
