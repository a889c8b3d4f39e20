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
//! No behaviour of the caller's code, which is never inside an `unsafe` block, can break one:
//!
//! 1. The borrow checker refuses Rust that moves or changes an operand while its handle lives. A target is borrowed
//!    anew where such Rust may have run, and its shape is checked again. A view is checked when it is made, so an
//!    `Operand` of the caller's can lie about nothing.
//! 2. Each count is checked as its view or buffer is made. Named constants are read in `const` blocks.
//! 3. An extent or amount is evaluated once, into a variable that the caller cannot name, and the check and the loops
//!    both read that variable. An index that comes from data is checked at the access, on the very value that is
//!    used; where a test chose the access, it is checked against that array again. So a function may answer
//!    differently each time, and `Integer` is sealed.
//! 4. A buffer is read only after its loops have run to their end. Each loop's body is a block with a label, where rustc
//!    refuses a bare `break` or `continue`. Each closure that writes must give a [`Finished`], which safe code
//!    cannot make, so rustc refuses a `return` or `?` there, and a result takes one too. Any other exit, and a panic,
//!    leave the whole formula, which frees its buffers unread. Elements are `Copy`, so none is dropped.
//! 5. Threads take ranges of a loop that names no element twice, and a scatter is refused under `#![parallel]`. The
//!    caller's code has no handle. If it waits in rayon, a part that starts meanwhile has its own range and buffers.
//!
//! Debug builds check each offset against the span of the elements, unless they have optimised, prebuilt kernels.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;

pub use crate::limits::MAX_COUNT;

/// An address, and in debug builds the offsets that may be added to it.
struct Origin<T> {
    address: *mut T,
    #[cfg(not(inlined))]
    span: (i64, i64),
}

impl<T> Origin<T> {
    #[inline(always)]
    fn new(address: *mut T, _span: Range<i64>) -> Self {
        Self {
            address,
            #[cfg(not(inlined))]
            span: (_span.start, _span.end),
        }
    }

    /// # Safety
    /// `offset` is that of an element.
    #[inline(always)]
    unsafe fn at(self, offset: i64) -> *mut T {
        #[cfg(not(inlined))]
        if offset < self.span.0 || offset >= self.span.1 {
            outside_span(offset, self.span);
        }
        // Debug assertions would make `offset` check itself, even in an optimised kernel.
        #[cfg(debug_assertions)]
        return self.address.wrapping_offset(offset as isize);
        #[cfg(not(debug_assertions))]
        // SAFETY: the element lies in the same allocation as the origin.
        unsafe {
            self.address.offset(offset as isize)
        }
    }
}

#[cfg(not(inlined))]
#[cold]
fn outside_span(offset: i64, (start, end): (i64, i64)) -> ! {
    panic!("bug in moa: offset {offset} is outside {start}..{end}")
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
// SAFETY: likewise.
unsafe impl<T: Sync> Send for Source<'_, T> {}
// SAFETY: every access is unsafe, and its caller upholds invariant 5.
unsafe impl<T: Send + Sync> Sync for Target<'_, T> {}
// SAFETY: likewise.
unsafe impl<T: Send + Sync> Send for Target<'_, T> {}

impl<T> Source<'_, T> {
    /// `origin` is the element at index zero, and `span` covers the offsets of all elements.
    #[inline(always)]
    pub(crate) fn new(origin: *const T, span: Range<i64>) -> Self {
        Self(Origin::new(origin.cast_mut(), span), PhantomData)
    }
}

impl<'a, T> Target<'a, T> {
    /// `origin` is the element at index zero, and `span` covers the offsets of all elements.
    #[inline(always)]
    pub(crate) fn new(origin: *mut T, span: Range<i64>) -> Self {
        Self(Origin::new(origin, span), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn of_buffer(buffer: &'a mut [MaybeUninit<T>]) -> Self {
        Self::new(buffer.as_mut_ptr().cast(), 0..buffer.len().min(MAX_COUNT as usize) as i64)
    }

    /// The same memory, with offsets counted from `offset`.
    #[inline(always)]
    pub(crate) fn from(mut self, offset: i64) -> Self {
        self.0.address = self.0.address.wrapping_offset(offset as isize);
        #[cfg(not(inlined))]
        {
            self.0.span = (self.0.span.0 - offset, self.0.span.1 - offset);
        }
        self
    }

    /// # Safety
    /// The `count` elements from `offset` are initialised, and nothing else touches them while the slice lives.
    #[inline(always)]
    pub(crate) unsafe fn slice<'s>(self, offset: i64, count: usize) -> &'s mut [T] {
        if count == 0 {
            return &mut [];
        }
        // SAFETY: as the caller promises. The last element is named for the check of debug builds.
        unsafe {
            self.0.at(offset + count as i64 - 1);
            core::slice::from_raw_parts_mut(self.0.at(offset), count)
        }
    }

    /// # Safety
    /// There is room for `values` from `offset`, where nothing else is reading or writing.
    #[inline(always)]
    pub(crate) unsafe fn copy_in(self, offset: i64, values: &[T]) {
        // SAFETY: as the caller promises. The last element is named for the check of debug builds.
        unsafe {
            self.0.at(offset + values.len() as i64 - 1);
            self.0.at(offset).copy_from_nonoverlapping(values.as_ptr(), values.len());
        }
    }

    /// The same memory as elements of `U`, of which `parts` make one `T`.
    #[inline(always)]
    pub(crate) fn cast<U>(self, _parts: i64) -> Target<'a, U> {
        #[cfg(not(inlined))]
        let span = self.0.span.0 * _parts..self.0.span.1 * _parts;
        #[cfg(inlined)]
        let span = 0..0;
        Target::new(self.0.address.cast(), span)
    }
}

/// A [`Source`] or a [`Target`].
pub trait Handle: Copy {
    /// The type of its elements.
    type Element;

    /// # Safety
    /// `offset` is that of an element.
    unsafe fn address(self, offset: i64) -> *const Self::Element;

    /// The same memory in the type that the runtime's own loops take. They must only read through it.
    fn for_reading<'s>(self) -> Target<'s, Self::Element>
    where
        Self: 's;
}

macro_rules! handles {
    ($($handle:ident),*) => {$(
        impl<T> Handle for $handle<'_, T> {
            type Element = T;

            #[inline(always)]
            unsafe fn address(self, offset: i64) -> *const T {
                // SAFETY: as the caller promises.
                unsafe { self.0.at(offset) }
            }

            #[inline(always)]
            fn for_reading<'s>(self) -> Target<'s, T> where Self: 's {
                Target(self.0, PhantomData)
            }
        }
    )*};
}
handles!(Source, Target);

/// Unoptimised, `read` is several calls. Optimised with debug assertions, `*` checks the address.
///
/// # Safety
/// As for [`core::ptr::read`].
#[inline(always)]
unsafe fn load<T: Copy>(address: *const T) -> T {
    // SAFETY: as the caller promises.
    unsafe { if cfg!(inlined) { address.read() } else { *address } }
}

/// # Safety
/// `offset` is that of an initialised element, which no other thread is writing.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn read<H: Handle<Element: Copy>>(memory: H, offset: i64) -> H::Element {
    // SAFETY: as the caller promises.
    unsafe { load(memory.address(offset)) }
}

/// # Safety
/// `offset` is that of an element, which no other thread is touching.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn write<T: Copy>(memory: Target<'_, T>, offset: i64, value: T) {
    // SAFETY: as the caller promises.
    unsafe { memory.0.at(offset).write(value) }
}

/// # Safety
/// The `N` offsets from `offset` are those of initialised elements, which no other thread is writing.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn read_run<H: Handle<Element: Copy>, const N: usize>(
    memory: H,
    offset: i64,
    _length: Length<N>,
) -> [H::Element; N] {
    // SAFETY: as the caller promises. The last element is named for the check of debug builds.
    unsafe {
        #[cfg(not(inlined))]
        memory.address(offset + N as i64 - 1);
        load(memory.address(offset).cast())
    }
}

/// Writes the first `N` values.
///
/// # Safety
/// The `N` offsets from `offset` are those of elements, which no other thread is touching.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn write_run<T: Copy, const N: usize, const M: usize>(
    memory: Target<'_, T>,
    offset: i64,
    _length: Length<N>,
    values: [T; M],
) {
    assert!(N <= M, "the values fill the run");
    // SAFETY: as the caller promises. The last element is named for the check of debug builds.
    unsafe {
        #[cfg(not(inlined))]
        memory.0.at(offset + N as i64 - 1);
        memory.0.at(offset).cast::<[T; N]>().write(load((&raw const values).cast()));
    }
}

/// Asks the CPU to fetch an element ahead of its use. An offset that is no element's does no harm.
#[inline(always)]
pub(crate) fn prefetch<T>(_memory: Target<'_, T>, _offset: i64) {
    #[cfg(target_arch = "x86_64")]
    {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 CPU has SSE, and a prefetch of any address is only a hint.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(_memory.0.address.wrapping_offset(_offset as isize).cast()) }
    }
}

/// The length of a Rust array, as an argument.
pub struct Length<const N: usize>;

/// Stands for a caller's word that it keeps the contract of the function that takes this.
///
/// Those functions also take closures with the user's code, which must stay outside `unsafe` blocks.
pub struct Promise(());

/// # Safety
/// The call that is given the promise meets that function's contract.
#[inline(always)]
pub unsafe fn promise() -> Promise {
    Promise(())
}

/// The proof that some loops have run to their end.
pub struct Finished(());

/// # Safety
/// It is the value of a block of generated code, and comes after all else in it.
#[inline(always)]
pub const unsafe fn finished() -> Finished {
    Finished(())
}
