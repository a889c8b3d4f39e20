//! The methods and traits that `Array` and `DynArray` both have.
//!
//! They are macros, and not a core that both types wrap, so that each type has the methods as its own, with its
//! own signatures and examples. Each is invoked beside a type that has the fields `shape` and `data`, in a module
//! that imports `Vec` and `ShapeError`.

/// Writes the common methods and traits for one type.
///
/// - `impl[…]` holds the type's parameters after `T`, and `vector` is the type at rank 1.
/// - `axes` is the type in which a shape or an index is passed. `lent by &` says that it is a borrow.
/// - The rest is for the docs: the type's `name`, how to spell a `matrix` of `f64`, and what a `bad_index` does.
macro_rules! array_api {
    (
        impl[$($rank:tt)*] $array:ty;
        vector: $vector:ty;
        axes: $axes:ty $(, lent by $lend:tt)?;
        name: $name:literal;
        matrix: $matrix:literal;
        bad_index: $bad_index:literal;
    ) => {
        impl<T, $($rank)*> $array {
            /// For callers that have already checked the count.
            #[inline]
            pub(crate) fn from_parts(shape: $axes, data: Vec<T>) -> Self {
                debug_assert_eq!($crate::shape::checked_count(&shape[..]), Some(data.len()));
                Self { shape: shape.into(), data }
            }

            /// Calls `next` for each element, in row-major order.
            fn try_filled(shape: $axes, next: impl FnMut() -> T) -> Result<Self, ShapeError> {
                let count = $crate::shape::count::<T>(&shape[..])?;
                let mut data = $crate::allocate::try_vec(count)?;
                data.resize_with(count, next);
                Ok(Self::from_parts(shape, data))
            }

            /// Gives a shape to elements in row-major order, without copying them.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "let a = ", $name, "::from_vec(", $(stringify!($lend),)? "[2, 2], vec![1, 2, 3, 4])?;"
            )]
            /// assert_eq!(a[[1, 0]], 3);
            /// # Ok::<(), ShapeError>(())
            /// ```
            ///
            /// # Errors
            /// If the shape's count is not the length of `data`.
            pub fn from_vec(shape: $axes, data: Vec<T>) -> Result<Self, ShapeError> {
                $crate::shape::check_length::<T>(&shape[..], data.len())?;
                Ok(Self::from_parts(shape, data))
            }

            /// Calls `element` with each index, in row-major order.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "let a = ", $name, "::from_fn(", $(stringify!($lend),)? "[2, 2], |i| 10 * i[0] + i[1]);"
            )]
            /// assert_eq!(a.as_slice(), [0, 1, 10, 11]);
            /// ```
            ///
            /// # Panics
            /// If the array is too large to count or allocate.
            #[track_caller]
            pub fn from_fn(shape: $axes, element: impl FnMut($axes) -> T) -> Self {
                $crate::support::failure::or_panic(Self::try_from_fn(shape, element))
            }

            /// [`from_fn`](Self::from_fn), for a shape that may be too large.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "let huge = ", $name, "::try_from_fn(", $(stringify!($lend),)? "[usize::MAX, 2], |_| 1.0);"
            )]
            /// assert!(huge.is_err());
            /// ```
            ///
            /// # Errors
            /// If the array is too large to count or allocate. The error states the bytes needed.
            pub fn try_from_fn(shape: $axes, mut element: impl FnMut($axes) -> T) -> Result<Self, ShapeError> {
                use alloc::borrow::ToOwned;

                let mut index = shape.to_owned();
                index.fill(0);
                Self::try_filled(shape, || {
                    let value = element($($lend)? index);
                    $crate::array::index::advance(&mut index, &shape[..]);
                    value
                })
            }

            /// An array of zeros.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "assert_eq!(", $matrix, "::zeros(", $(stringify!($lend),)? "[1, 2]).as_slice(), [0.0, 0.0]);"
            )]
            /// ```
            ///
            /// # Panics
            /// If the array is too large to count or allocate.
            #[track_caller]
            pub fn zeros(shape: $axes) -> Self
            where
                T: num_traits::Zero,
            {
                $crate::support::failure::or_panic(Self::try_zeros(shape))
            }

            /// [`zeros`](Self::zeros), for a shape that may be too large.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "assert!(", $matrix, "::try_zeros(", $(stringify!($lend),)? "[usize::MAX, 2]).is_err());"
            )]
            /// ```
            ///
            /// # Errors
            /// If the array is too large to count or allocate. The error states the bytes needed.
            pub fn try_zeros(shape: $axes) -> Result<Self, ShapeError>
            where
                T: num_traits::Zero,
            {
                Self::try_filled(shape, T::zero)
            }

            /// The extent of each axis.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!(
                "assert_eq!(", $matrix, "::zeros(", $(stringify!($lend),)? "[2, 3]).shape(), [2, 3]);"
            )]
            /// ```
            #[inline]
            pub fn shape(&self) -> $axes {
                $($lend)? self.shape
            }

            /// The number of elements, over all axes. That is NumPy's `a.size`, and not its `len(a)`.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("assert_eq!(", $matrix, "::zeros(", $(stringify!($lend),)? "[2, 3]).len(), 6);")]
            /// ```
            #[inline]
            pub fn len(&self) -> usize {
                self.data.len()
            }

            /// Whether an extent is zero. An array of rank 0 is not empty.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("assert!(", $matrix, "::zeros(", $(stringify!($lend),)? "[2, 0]).is_empty());")]
            /// ```
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.data.is_empty()
            }

            /// Visits each element, in row-major order.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("assert_eq!(", $name, "::from_iter(1..4).iter().max(), Some(&3));")]
            /// ```
            #[inline]
            pub fn iter(&self) -> core::slice::Iter<'_, T> {
                self.data.iter()
            }

            /// Visits each element in row-major order, to change it in place.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("let mut a = ", $name, "::from_iter(1..4);")]
            /// a.iter_mut().for_each(|x| *x *= 2);
            /// assert_eq!(a.as_slice(), [2, 4, 6]);
            /// ```
            #[inline]
            pub fn iter_mut(&mut self) -> core::slice::IterMut<'_, T> {
                self.data.iter_mut()
            }

            /// The elements in row-major order.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("assert_eq!(", $name, "::from_iter(1..4).as_slice(), [1, 2, 3]);")]
            /// ```
            #[inline]
            pub fn as_slice(&self) -> &[T] {
                &self.data
            }

            /// The elements in row-major order, to be changed in place.
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("let mut a = ", $name, "::from(vec![3, 1, 2]);")]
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
            /// # use moa_runtime::*;
            #[doc = concat!("assert_eq!(", $name, "::from_iter(1..4).into_vec(), vec![1, 2, 3]);")]
            /// ```
            #[inline]
            pub fn into_vec(self) -> Vec<T> {
                self.data
            }

            #[doc = concat!("The element at `index`, or `None` if that ", $bad_index, ".")]
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("let a = ", $name, "::from(vec![7, 8]);")]
            #[doc = concat!("assert_eq!(a.get(", $(stringify!($lend),)? "[1]), Some(&8));")]
            #[doc = concat!("assert_eq!(a.get(", $(stringify!($lend),)? "[2]), None);")]
            /// ```
            #[inline]
            pub fn get(&self, index: $axes) -> Option<&T> {
                self.data.get($crate::array::index::offset(&index[..], &self.shape)?)
            }

            #[doc = concat!(
                "The element at `index`, to be changed in place, or `None` if that ", $bad_index, "."
            )]
            ///
            /// ```
            /// # use moa_runtime::*;
            #[doc = concat!("let mut a = ", $name, "::from(vec![7, 8]);")]
            #[doc = concat!("*a.get_mut(", $(stringify!($lend),)? "[1]).unwrap() += 1;")]
            /// assert_eq!(a[[1]], 9);
            /// ```
            #[inline]
            pub fn get_mut(&mut self, index: $axes) -> Option<&mut T> {
                self.data.get_mut($crate::array::index::offset(&index[..], &self.shape)?)
            }
        }

        impl<T> From<Vec<T>> for $vector {
            #[track_caller]
            fn from(data: Vec<T>) -> Self {
                $crate::support::failure::or_panic(Self::from_vec($($lend)? [data.len()], data))
            }
        }

        impl<T> FromIterator<T> for $vector {
            fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
                Vec::from_iter(elements).into()
            }
        }

        impl<T: core::fmt::Display, $($rank)*> core::fmt::Display for $array {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::array::display::write_array(f, &self.shape, &self.data)
            }
        }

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
            type IntoIter = alloc::vec::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.into_iter()
            }
        }

        impl<'a, T, $($rank)*> IntoIterator for &'a $array {
            type Item = &'a T;
            type IntoIter = core::slice::Iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.iter()
            }
        }

        impl<'a, T, $($rank)*> IntoIterator for &'a mut $array {
            type Item = &'a mut T;
            type IntoIter = core::slice::IterMut<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.data.iter_mut()
            }
        }
    };
}

/// Writes `Index` and `IndexMut` for each kind of index. `impl[…]` holds the parameters after `T`.
macro_rules! indexing {
    ($(impl[$($rank:tt)*] Index<$index:ty> for $array:ty;)*) => {$(
        /// An index has an item for each axis.
        impl<T, $($rank)*> core::ops::Index<$index> for $array {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, index: $index) -> &T {
                &self.data[$crate::array::index::offset_or_panic(&index[..], &self.shape)]
            }
        }

        impl<T, $($rank)*> core::ops::IndexMut<$index> for $array {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, index: $index) -> &mut T {
                &mut self.data[$crate::array::index::offset_or_panic(&index[..], &self.shape)]
            }
        }
    )*};
}

pub(super) use {array_api, indexing};
