//! Threads for the kernels: each takes tasks in turn, with a buffer of its own.

use core::marker::PhantomData;
use core::ops::Range;

use crate::Element;
use crate::operand::{Flat, Operand, OperandMut, View, ViewMut};
use crate::support::pointer::Target;

/// Fewer elements than this for each thread are done before the threads have woken.
#[cfg(feature = "rayon")]
pub(crate) const LEAST_SHARE: usize = 1 << 15;

/// How many threads should share work on this many elements.
pub(crate) fn threads_for(_elements: usize) -> usize {
    #[cfg(feature = "rayon")]
    if _elements >= 2 * LEAST_SHARE {
        #[cfg(feature = "mpi")]
        if crate::dist::forbids_threads() {
            return 1;
        }
        return rayon_core::current_num_threads().min(_elements / LEAST_SHARE);
    }
    1
}

/// Buffers of one length, one for each thread that may work.
pub struct Team<'a, T> {
    buffers: &'a mut [T],
    threads: usize,
}

impl<'a, T: Send + Sync> Team<'a, T> {
    pub fn new(buffers: &'a mut [T], threads: usize) -> Self {
        Team { buffers, threads }
    }

    /// The first thread's buffer.
    pub fn alone(&mut self) -> &mut [T] {
        let length = if self.threads == 1 { self.buffers.len() } else { self.buffers.len() / self.threads };
        &mut self.buffers[..length]
    }

    /// Runs `task` on each number below `count`, in any order.
    #[inline]
    pub fn each(&mut self, count: usize, task: impl Fn(usize, &mut [T]) + Sync) {
        #[cfg(feature = "rayon")]
        if self.threads > 1 && count > 1 {
            return self.share(count, &task);
        }
        let buffer = self.alone();
        (0..count).for_each(|number| task(number, buffer));
    }

    #[cfg(feature = "rayon")]
    fn share(&mut self, count: usize, task: &(dyn Fn(usize, &mut [T]) + Sync)) {
        let (length, buffers) = (self.buffers.len() / self.threads, &Shared::new(self.buffers));
        crate::threads::split(self.threads, count, &crate::threads::Gate::new(), &|number, seat| {
            // SAFETY: the buffer lies among the team's, and no other task has its seat.
            task(number, unsafe { buffers.slice(seat * length, length) });
        });
    }

    /// Runs `task` on each part of `data`, with its number. The parts have one length, which is not zero.
    pub fn each_part<E: Element + Send + Sync>(
        &mut self,
        data: &mut [E],
        length: usize,
        task: impl Fn(usize, &mut [E], &mut [T]) + Sync,
    ) {
        let (count, shared) = (data.len() / length, &Shared::new(data));
        self.each(count, |number, buffer| {
            // SAFETY: the part lies inside the data, and each number is given out once.
            task(number, unsafe { shared.slice(number * length, length) }, buffer);
        });
    }
}

/// An operand that several threads write, each in parts that slices cannot express, such as columns.
pub struct Shared<'a, T> {
    origin: *mut T,
    length: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: through a reference it is only read, or passed to `alias`, whose caller keeps the threads apart.
unsafe impl<T: Send + Sync> Sync for Shared<'_, T> {}

impl<'a, T> Shared<'a, T> {
    #[inline(always)]
    pub fn new(data: &'a mut [T]) -> Self {
        Shared { origin: data.as_mut_ptr(), length: data.len(), borrow: PhantomData }
    }

    /// # Safety
    /// The elements are borrowed for `'a`, on the terms of [`Self::alias`].
    #[inline(always)]
    pub(super) unsafe fn from_raw(origin: *mut T, length: usize) -> Self {
        Shared { origin, length, borrow: PhantomData }
    }

    /// # Safety
    /// While the alias lives, no element that is written through it is touched on another thread, and
    /// none that is read through it is written there.
    #[inline(always)]
    pub unsafe fn alias(&self) -> Shared<'_, T> {
        Shared { origin: self.origin, length: self.length, borrow: PhantomData }
    }

    /// # Safety
    /// The elements lie inside the whole, and nothing else touches them while the slice lives.
    #[inline]
    #[expect(clippy::mut_from_ref, reason = "each thread takes its own part of what all share")]
    unsafe fn slice(&self, start: usize, length: usize) -> &mut [T] {
        // SAFETY: as the caller promises.
        unsafe { core::slice::from_raw_parts_mut(self.origin.add(start), length) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    /// All of the elements, on the same terms.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Shared<'_, T> {
        self.part(0..self.length)
    }

    /// Some of the elements, on the same terms.
    #[inline(always)]
    pub fn part(&mut self, range: Range<usize>) -> Shared<'_, T> {
        assert!(range.start <= range.end && range.end <= self.length, "a part lies inside the whole");
        Shared { origin: self.origin.wrapping_add(range.start), length: range.len(), borrow: PhantomData }
    }

    /// Where the elements lie, for prefetching.
    #[inline(always)]
    pub fn bytes(&self) -> Target<'static, u8> {
        Target::new(self.origin.cast(), 0..0)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for Shared<'_, T> {
    type Element = T;
    type Layout = Flat;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, Flat> {
        // SAFETY: the elements are borrowed, and a view touches only those that a formula names.
        unsafe { View::from_raw(self.origin, [self.length]) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> OperandMut for Shared<'_, T> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, Flat> {
        // SAFETY: likewise.
        unsafe { ViewMut::from_raw(self.origin, [self.length]) }
    }
}
