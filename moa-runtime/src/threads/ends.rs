//! The input and the output of a kernel, which may be one buffer.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;

use bytemuck::Pod;

use super::team::{Shared, Team};

/// The most that [`Ends::through_stack`] takes. With more, a frame would need its pages probed.
pub const STACK_BYTES: usize = 3 << 10;

/// A source that is only read and a target, which are the same floats or have none in common.
pub struct Ends<'a, T> {
    origins: [*mut T; 2],
    lengths: [usize; 2],
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: through a reference it is only read, or passed to `views`, whose caller keeps the threads apart.
unsafe impl<T: Send + Sync> Sync for Ends<'_, T> {}

impl<'a, T: Pod + Send + Sync> Ends<'a, T> {
    /// The elements are floats, or pairs of them.
    #[inline(always)]
    pub fn apart<E: Pod, F: Pod>(source: &'a [E], target: &'a mut [F]) -> Self {
        let (source, target): (&[T], &mut [T]) =
            (bytemuck::cast_slice(source), bytemuck::cast_slice_mut(target));
        let lengths = [source.len(), target.len()];
        Ends { origins: [source.as_ptr().cast_mut(), target.as_mut_ptr()], lengths, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn in_place<E: Pod>(data: &'a mut [E]) -> Self {
        let data: &mut [T] = bytemuck::cast_slice_mut(data);
        Ends { origins: [data.as_mut_ptr(); 2], lengths: [data.len(); 2], borrow: PhantomData }
    }

    #[inline(always)]
    pub fn is_in_place(&self) -> bool {
        self.origins[0] == self.origins[1]
    }

    /// Those of the source and of the target, in floats.
    #[inline(always)]
    pub fn lengths(&self) -> [usize; 2] {
        self.lengths
    }

    #[inline(always)]
    pub fn source<E: Pod>(&self) -> &[E] {
        // SAFETY: the floats are borrowed, and nothing is written while `self` is.
        bytemuck::cast_slice(unsafe { slice::from_raw_parts(self.origins[0], self.lengths[0]) })
    }

    #[inline(always)]
    pub fn target<F: Pod>(&mut self) -> &mut [F] {
        // SAFETY: the floats are borrowed mutably, and the source is out of reach while `self` is.
        bytemuck::cast_slice_mut(unsafe { slice::from_raw_parts_mut(self.origins[1], self.lengths[1]) })
    }

    /// The target, with the source's values.
    #[inline]
    pub fn filled<F: Pod>(&mut self) -> &mut [F] {
        assert_eq!(self.lengths[0], self.lengths[1]);
        if !self.is_in_place() {
            // SAFETY: both are borrowed and have this length.
            unsafe { self.origins[1].copy_from(self.origins[0], self.lengths[0]) };
        }
        self.target()
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> Ends<'_, T> {
        Ends { ..*self }
    }

    /// Some of the cells, each of which has these `lengths` in the source and in the target.
    #[inline(always)]
    pub fn cells(&mut self, cells: Range<usize>, lengths: [usize; 2]) -> Ends<'_, T> {
        // SAFETY: `self` is borrowed mutably.
        unsafe { self.shared_cells(cells, lengths) }
    }

    /// # Safety
    /// Nothing else touches those cells while the result lives.
    #[inline(always)]
    unsafe fn shared_cells(&self, cells: Range<usize>, lengths: [usize; 2]) -> Ends<'_, T> {
        let is_inside =
            |end: usize| cells.end.checked_mul(lengths[end]).is_some_and(|all| all <= self.lengths[end]);
        assert!(cells.start <= cells.end && is_inside(0) && is_inside(1), "the cells lie inside the whole");
        let start = |end: usize| self.origins[end].wrapping_add(cells.start * lengths[end]);
        Ends {
            origins: [start(0), start(1)],
            lengths: [cells.len() * lengths[0], cells.len() * lengths[1]],
            borrow: PhantomData,
        }
    }

    /// Runs `task` on the `count` cells, a `block` at a time, with their number and a thread's buffer.
    #[inline]
    pub fn each_block<B: Send + Sync>(
        &mut self,
        team: &mut Team<'_, B>,
        [count, block]: [usize; 2],
        lengths: [usize; 2],
        task: impl Fn(usize, &mut Ends<'_, T>, &mut [B]) + Sync,
    ) {
        assert!(!self.is_in_place() || lengths[0] == lengths[1], "a cell is read where it is written");
        let all = &*self;
        team.each(count.div_ceil(block), |number, buffer| {
            let cells = number * block..count.min((number + 1) * block);
            // SAFETY: each number is given out once, and no two cells overlap.
            task(cells.len(), &mut unsafe { all.shared_cells(cells, lengths) }, buffer)
        });
    }

    /// Runs `first` from the source to so many floats on the stack, and then `second` from those to the target.
    ///
    /// # Safety
    /// `first` writes all of those floats, and takes no slice of them.
    #[inline(always)]
    pub unsafe fn through_stack(
        &mut self,
        floats: usize,
        first: impl FnOnce(&mut Ends<'_, T>),
        second: impl FnOnce(&mut Ends<'_, T>),
    ) {
        #[repr(align(64))]
        struct Buffer(#[expect(dead_code)] [u8; STACK_BYTES]);
        assert!(floats <= STACK_BYTES / size_of::<T>());
        let mut buffer = MaybeUninit::<Buffer>::uninit();
        let (middle, [source, target], [read, written]) =
            (buffer.as_mut_ptr().cast(), self.origins, self.lengths);
        first(&mut Ends { origins: [source, middle], lengths: [read, floats], borrow: PhantomData });
        second(&mut Ends { origins: [middle, target], lengths: [floats, written], borrow: PhantomData });
    }

    /// Both as operands of a formula, which must read an element before it writes there.
    ///
    /// # Safety
    /// The first is only read. While they live, no slice of either is held, no element that is written is touched on
    /// another thread, and none that is read is written there.
    #[inline(always)]
    pub unsafe fn views<E: Pod, F: Pod>(&self) -> (Shared<'_, E>, Shared<'_, F>) {
        const { assert!(align_of::<E>() == align_of::<T>() && align_of::<F>() == align_of::<T>()) };
        let ([source, target], [read, written]) = (self.origins, self.lengths);
        // SAFETY: the elements lie within the borrowed floats, and any bits are a value of theirs.
        unsafe {
            (
                Shared::from_raw(source.cast(), read / (size_of::<E>() / size_of::<T>())),
                Shared::from_raw(target.cast(), written / (size_of::<F>() / size_of::<T>())),
            )
        }
    }
}
