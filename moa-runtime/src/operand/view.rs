//! Borrowed elements together with their axes.
//!
//! Every view keeps these invariants, on which the handles of generated loops rest:
//!
//! 1. Each index inside the shape gives an offset from `origin` to an initialised element, and all of
//!    them lie in one allocation that is borrowed for `'a`.
//! 2. In a mutable view, the borrow is exclusive and no two indices give the same offset.

use core::fmt;
use core::marker::PhantomData;

use super::{Flat, Layout, Operand, OperandMut, RowMajor, Strided, strides};
use crate::{Element, ShapeError, shape};

/// Elements to read, checked to lie inside their buffer. A view is itself an operand.
///
/// ```
/// use moa_runtime::operand::View;
///
/// let data = [1, 2, 3, 4, 5, 6];
/// let odd_ones_backwards = View::strided(&data, 4, [3], [-2])?;
/// assert_eq!(odd_ones_backwards.shape(), [3]);
/// assert!(View::strided(&data, 4, [4], [-2]).is_err());
/// # Ok::<(), moa_runtime::ShapeError>(())
/// ```
pub struct View<'a, T, L: Layout> {
    origin: *const T,
    axes: L::Axes<'a>,
    borrow: PhantomData<&'a [T]>,
}

/// Elements to write, checked to lie inside their buffer and apart. A view is itself a target.
///
/// ```
/// use moa_runtime::operand::ViewMut;
///
/// let mut data = [0.0; 9];
/// let diagonal = ViewMut::strided(&mut data, 0, [3], [4])?;
/// assert_eq!(diagonal.shape(), [3]);
/// assert!(ViewMut::strided(&mut data, 0, [3], [0]).is_err());
/// # Ok::<(), moa_runtime::ShapeError>(())
/// ```
pub struct ViewMut<'a, T, L: Layout> {
    origin: *mut T,
    axes: L::Axes<'a>,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: a view gives the access that `&[T]` gives.
unsafe impl<T: Sync, L: Layout> Send for View<'_, T, L> {}
// SAFETY: likewise.
unsafe impl<T: Sync, L: Layout> Sync for View<'_, T, L> {}
// SAFETY: a mutable view gives the access that `&mut [T]` gives.
unsafe impl<T: Send, L: Layout> Send for ViewMut<'_, T, L> {}
// SAFETY: likewise.
unsafe impl<T: Sync, L: Layout> Sync for ViewMut<'_, T, L> {}

/// Writes the methods and traits that both views have. Each constructor is given the docs that differ.
macro_rules! view_api {
    (
        $view:ident borrows $slice:ty, by $as_ptr:ident as $pointer:ty;
        example: $example:literal;
        $(#[$flat_example:meta])* fn flat;
        $(#[$row_major_example:meta])* fn row_major;
        $(#[$strided_docs:meta])* fn strided $(, which also calls $check_axes:path)?;
    ) => {
        impl<'a, T, L: Layout> $view<'a, T, L> {
            /// # Safety
            /// `origin` and `axes` keep invariant 1, and for a mutable view invariant 2.
            #[inline(always)]
            pub(crate) unsafe fn from_raw(origin: $pointer, axes: L::Axes<'a>) -> Self {
                Self { origin, axes, borrow: PhantomData }
            }

            #[inline(always)]
            pub(crate) fn into_raw(self) -> ($pointer, L::Axes<'a>) {
                (self.origin, self.axes)
            }

            /// The extent of each axis; for a flat buffer, its length.
            ///
            /// ```
            #[doc = concat!("assert_eq!(moa_runtime::operand::", $example, ".shape(), [2]);")]
            /// ```
            pub fn shape(&self) -> &[usize] {
                L::split(&self.axes).0
            }
        }

        impl<'a, T> $view<'a, T, Flat> {
            /// A buffer that takes its shape from the declaration.
            ///
            $(#[$flat_example])*
            #[inline(always)]
            pub fn flat(data: $slice) -> Self {
                // SAFETY: the offsets are those of the slice.
                unsafe { Self::from_raw(data.$as_ptr(), [data.len()]) }
            }
        }

        impl<'a, T, const R: usize> $view<'a, T, RowMajor<R>> {
            /// All of `data`, with the last axis varying fastest.
            ///
            $(#[$row_major_example])*
            ///
            /// # Errors
            /// If the shape's count is not the length of `data`.
            #[inline]
            pub fn row_major(data: $slice, shape: [usize; R]) -> Result<Self, ShapeError> {
                shape::check_length::<T>(&shape, data.len())?;
                // SAFETY: with that count, the row-major offsets are those of the slice.
                Ok(unsafe { Self::from_raw(data.$as_ptr(), shape) })
            }
        }

        impl<'a, T, const R: usize> $view<'a, T, Strided<R>> {
            $(#[$strided_docs])*
            #[inline]
            pub fn strided(
                data: $slice,
                origin: usize,
                shape: [usize; R],
                strides: [isize; R],
            ) -> Result<Self, ShapeError> {
                strides::check_bounds::<T>(data.len(), origin, &shape, &strides)?;
                $($check_axes(shape, strides)?;)?
                let origin = origin.min(data.len());
                // SAFETY: every element lies in the slice, and a mutable view has checked that they lie apart.
                // Without elements, the origin is never used.
                Ok(unsafe { Self::from_raw(data.$as_ptr().add(origin), (shape, strides)) })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Element, L: Layout> Operand for $view<'_, T, L> {
            type Element = T;
            type Layout = L;

            #[inline(always)]
            fn as_operand(&self) -> View<'_, T, L> {
                // SAFETY: the same elements, which nothing can write while `self` is borrowed.
                unsafe { View::from_raw(self.origin, L::reborrow(&self.axes)) }
            }
        }

        impl<T, L: Layout> fmt::Debug for $view<'_, T, L> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($view)).field("shape", &self.shape()).finish_non_exhaustive()
            }
        }
    };
}

view_api! {
    View borrows &'a [T], by as_ptr as *const T;
    example: "View::flat(&[7, 8])";

    /// ```
    /// # use moa_runtime::{moa, operand::View};
    /// let a = View::flat(&[1, 2, 3, 4]);
    /// assert_eq!(moa!(a: <n 2>; sum(a)).as_slice(), [4, 6]);
    /// ```
    fn flat;

    /// ```
    /// # use moa_runtime::{moa, operand::View};
    /// let a = View::row_major(&[1, 2, 3, 4], [2, 2])?;
    /// assert_eq!(moa!(a: <n m>; sum(a)).as_slice(), [4, 6]);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    fn row_major;

    /// The element at index `i` is `data[origin + Σ i[k] * strides[k]]`. Strides may be negative or zero.
    ///
    /// ```
    /// # use moa_runtime::{moa, operand::View};
    /// let a = View::strided(&[1, 2, 3, 4], 3, [2], [-2])?;
    /// assert_eq!(moa!(a: <n>; a).as_slice(), [4, 2]);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    ///
    /// # Errors
    /// If an element would lie outside `data`, or the count overflows.
    fn strided;
}

view_api! {
    ViewMut borrows &'a mut [T], by as_mut_ptr as *mut T;
    example: "ViewMut::flat(&mut [7, 8])";

    /// ```
    /// # use moa_runtime::{moa, operand::ViewMut};
    /// let mut data = [0; 4];
    /// moa!(a: <n 2> = ViewMut::flat(&mut data); 1 drop a = 7);
    /// assert_eq!(data, [0, 0, 7, 7]);
    /// ```
    fn flat;

    /// ```
    /// # use moa_runtime::{moa, operand::ViewMut};
    /// let mut data = [0; 4];
    /// let mut a = ViewMut::row_major(&mut data, [2, 2])?;
    /// moa!(a: <n n>; <0 0> transpose a = 7);
    /// assert_eq!(data, [7, 0, 0, 7]);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    fn row_major;

    /// The element at index `i` is `data[origin + Σ i[k] * strides[k]]`. Strides may be negative.
    ///
    /// ```
    /// # use moa_runtime::{moa, operand::ViewMut};
    /// let mut data = [0; 4];
    /// let mut a = ViewMut::strided(&mut data, 1, [2], [2])?;
    /// moa!(a = 7);
    /// assert_eq!(data, [0, 7, 0, 7]);
    /// # Ok::<(), moa_runtime::ShapeError>(())
    /// ```
    ///
    /// # Errors
    /// If an element would lie outside `data`, or the axes overlap: each must step over all that the
    /// axes with smaller strides reach.
    fn strided, which also calls strides::check_disjoint;
}

#[diagnostic::do_not_recommend]
impl<T: Element, L: Layout> OperandMut for ViewMut<'_, T, L> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, L> {
        // SAFETY: the same elements, which nothing else can reach while `self` is borrowed.
        unsafe { ViewMut::from_raw(self.origin, L::reborrow(&self.axes)) }
    }
}

impl<T, L: Layout> Clone for View<'_, T, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, L: Layout> Copy for View<'_, T, L> {}
