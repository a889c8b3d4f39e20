//! The handles through which generated loops reach memory.
//!
//! Every unchecked access rests on these invariants:
//!
//! 1. A handle comes from a checked view or a buffer, and borrows it for `'a`.
//! 2. No count exceeds [`MAX_COUNT`], so arithmetic on offsets is exact.
//! 3. Generated code checks all shapes first, and then forms only offsets of elements.
//! 4. An element of a buffer is written before it is read.
//! 5. While one thread writes an element, no other thread touches it.
//!
//! Builds with debug assertions check each offset against the span of the elements.

use core::marker::PhantomData;
use core::ops::Range;

/// The greatest product of an array's nonzero extents. It leaves room to add offsets in `i64`.
pub const MAX_COUNT: i64 = if isize::BITS < 64 { isize::MAX as i64 } else { 1 << 56 };

/// An address, and in debug builds the offsets that may be added to it.
struct Origin<T> {
    address: *mut T,
    #[cfg(debug_assertions)]
    span: (i64, i64),
}

impl<T> Origin<T> {
    #[inline(always)]
    fn new(address: *mut T, _span: Range<i64>) -> Self {
        Self {
            address,
            #[cfg(debug_assertions)]
            span: (_span.start, _span.end),
        }
    }

    /// # Safety
    /// `offset` is that of an element.
    #[inline(always)]
    unsafe fn at(self, offset: i64) -> *mut T {
        #[cfg(debug_assertions)]
        check_span(offset, self.span);
        // SAFETY: the element lies in the same allocation as the origin.
        unsafe { self.address.offset(offset as isize) }
    }
}

#[cfg(debug_assertions)]
fn check_span(offset: i64, (start, end): (i64, i64)) {
    assert!(start <= offset && offset < end, "bug in moa: offset {offset} is outside {start}..{end}");
}

/// Elements that a loop reads.
pub struct Source<'a, T>(Origin<T>, PhantomData<&'a [T]>);

/// Elements that a loop writes, and may read.
pub struct Target<'a, T>(Origin<T>, PhantomData<&'a mut [T]>);

macro_rules! copy_for_any_element {
    ($($handle:ty),*) => {$(
        impl<T> Clone for $handle {
            #[inline(always)]
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<T> Copy for $handle {}
    )*};
}
copy_for_any_element!(Origin<T>, Source<'_, T>, Target<'_, T>);

// SAFETY: a source only reads, as `&[T]` does.
unsafe impl<T: Sync> Sync for Source<'_, T> {}
// SAFETY: every access is unsafe, and its caller upholds invariant 5.
unsafe impl<T: Send + Sync> Sync for Target<'_, T> {}

impl<T> Source<'_, T> {
    /// `origin` is the element at index zero, and `span` covers the offsets of all elements.
    #[inline(always)]
    pub(crate) fn new(origin: *const T, span: Range<i64>) -> Self {
        Self(Origin::new(origin.cast_mut(), span), PhantomData)
    }

    /// # Safety
    /// `offset` is that of an element.
    #[inline(always)]
    pub unsafe fn read(self, offset: i64) -> T
    where
        T: Copy,
    {
        // SAFETY: the caller names an element, which is borrowed and initialised.
        unsafe { *self.0.at(offset) }
    }
}

impl<T> Target<'_, T> {
    /// `origin` is the element at index zero, and `span` covers the offsets of all elements.
    #[inline(always)]
    pub(crate) fn new(origin: *mut T, span: Range<i64>) -> Self {
        Self(Origin::new(origin, span), PhantomData)
    }

    /// # Safety
    /// `offset` is that of an initialised element, which no other thread is writing.
    #[inline(always)]
    pub unsafe fn read(self, offset: i64) -> T
    where
        T: Copy,
    {
        // SAFETY: as the caller promises.
        unsafe { *self.0.at(offset) }
    }

    /// # Safety
    /// `offset` is that of an element, which no other thread is touching.
    #[inline(always)]
    pub unsafe fn write(self, offset: i64, value: T) {
        // SAFETY: as the caller promises.
        unsafe { self.0.at(offset).write(value) }
    }
}
