//! Room on the stack, in a size that is chosen at run time.
//!
//! A function touches each page of its frame on entry, which for a large tile takes longer than a small
//! problem does. So large tiles are in frames of their own, no larger than the problem needs.

use core::mem::MaybeUninit;

use super::failure::or_panic;
use crate::allocate::try_vec;
use crate::pointer::Target;
use crate::simd::CACHE_LINE;

/// Bytes that have not been given out yet.
pub(super) struct Room<'a>(&'a mut [MaybeUninit<u8>]);

/// What [`Room::take`] uses for that many elements, at most.
#[inline(always)]
pub(super) fn bytes_for<T>(count: i64) -> usize {
    count as usize * size_of::<T>() + align_of::<T>().max(CACHE_LINE)
}

impl<'a> Room<'a> {
    /// Memory for `count` elements, which starts a cache line.
    #[inline(always)]
    pub fn take<'s, T>(&mut self, count: i64) -> Target<'s, T>
    where
        'a: 's,
    {
        let (bytes, rest) = core::mem::take(&mut self.0).split_at_mut(bytes_for::<T>(count));
        self.0 = rest;
        let skipped = bytes.as_ptr().addr().wrapping_neg() % align_of::<T>().max(CACHE_LINE);
        Target::new(bytes[skipped..].as_mut_ptr().cast(), 0..count)
    }
}

/// Lends `work` at least that many bytes. Only elements of kilobytes each need more than the stack should give.
pub(super) fn with_room(bytes: usize, work: &mut dyn FnMut(Room<'_>)) {
    #[inline(never)]
    fn on_stack<const BYTES: usize>(work: &mut dyn FnMut(Room<'_>)) {
        let mut bytes = [const { MaybeUninit::uninit() }; BYTES];
        work(Room(&mut bytes));
    }
    match bytes.div_ceil(1024) {
        0..=8 => on_stack::<{ 8 << 10 }>(work),
        9..=32 => on_stack::<{ 32 << 10 }>(work),
        33..=160 => on_stack::<{ 160 << 10 }>(work),
        161..=576 => on_stack::<{ 576 << 10 }>(work),
        _ => work(Room(or_panic(try_vec(bytes)).spare_capacity_mut())),
    }
}
