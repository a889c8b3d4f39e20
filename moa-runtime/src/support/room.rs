//! Where tiles live: a small one on the stack, a larger one in the [reserve](super::reserve), and failing that on the
//! heap. So no formula needs much of a thread's stack. None of this memory is cleared first.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::failure::or_panic;
use super::reserve::{Loan, SLOT_BYTES};
use crate::ShapeError;
use crate::allocate::try_vec;
use crate::limits::{SMALL, TILE_LENGTH};
use crate::simd::CACHE_LINE;
use crate::support::pointer::{Length, Target};

/// Bytes on the stack, which start a cache line.
#[repr(C, align(64))]
pub struct Stack<const BYTES: usize>([u8; BYTES]);

/// For a `store` that turns out to be small.
pub const SMALL_ROOM: MaybeUninit<Stack<{ SMALL as usize * size_of::<f64>() }>> = MaybeUninit::uninit();

pub const NO_ROOM: MaybeUninit<Stack<0>> = MaybeUninit::uninit();

/// Memory that is not on the stack. It is given back when this is dropped.
pub struct SpareRoom<T> {
    loan: Option<Loan>,
    heap: Vec<T>,
}

#[inline]
pub const fn spare_room<T>() -> SpareRoom<T> {
    SpareRoom { loan: None, heap: Vec::new() }
}

#[inline(always)]
const fn fits<T>(count: i64, bytes: usize) -> bool {
    align_of::<T>() <= CACHE_LINE && (size_of::<T>() == 0 || count as usize <= bytes / size_of::<T>())
}

impl<T> SpareRoom<T> {
    fn allocate(&mut self, count: i64) -> Result<Target<'_, T>, ShapeError> {
        self.heap = try_vec(count as usize)?;
        Ok(Target::of_buffer(self.heap.spare_capacity_mut()))
    }

    /// Memory for a tile.
    pub(super) fn take(&mut self, count: i64) -> Result<Target<'_, T>, ShapeError> {
        match fits::<T>(count, SLOT_BYTES).then(Loan::new).flatten() {
            Some(loan) => Ok(Target::new(self.loan.insert(loan).bytes().as_mut_ptr().cast(), 0..count)),
            None => self.allocate(count),
        }
    }
}

/// Memory for a `store`.
#[inline]
pub fn reserve<'a, T, const BYTES: usize>(
    stack: &'a mut MaybeUninit<Stack<BYTES>>,
    spare: &'a mut SpareRoom<T>,
    count: i64,
) -> Result<Target<'a, T>, ShapeError> {
    match count {
        ..=SMALL if fits::<T>(count, BYTES) => Ok(Target::new(stack.as_mut_ptr().cast(), 0..count)),
        ..=SMALL => spare.take(count),
        _ => spare.allocate(count),
    }
}

/// Likewise for one that the formula does not show, which is on the heap only if it fits no slot.
#[inline]
pub fn reserve_tile<'a, T, const BYTES: usize>(
    stack: &'a mut MaybeUninit<Stack<BYTES>>,
    spare: &'a mut SpareRoom<T>,
    count: i64,
) -> Result<Target<'a, T>, ShapeError> {
    if count <= SMALL { reserve(stack, spare, count) } else { spare.take(count) }
}

/// Lends `work` the memory of a tile no longer than a strip, which takes at most so many bytes of the stack.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn with_tile<T, R, const BYTES: usize>(
    _: Length<BYTES>,
    count: i64,
    work: impl FnOnce(Target<'_, T>) -> R,
) -> R {
    let mut stack = const { MaybeUninit::<Stack<BYTES>>::uninit() };
    let on_stack = Target::new(stack.as_mut_ptr().cast(), 0..count);
    // Known to be on the stack, a tile is known to overlap no operand.
    if const { fits::<T>(TILE_LENGTH as i64, BYTES) } {
        return work(on_stack);
    }
    let mut spare = spare_room();
    work(if fits::<T>(count, BYTES) { on_stack } else { or_panic(spare.take(count)) })
}

/// Likewise for a tile that may be longer than a strip.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn with_long_tile<T, R, const BYTES: usize>(
    _: Length<BYTES>,
    count: i64,
    work: impl FnOnce(Target<'_, T>) -> R,
) -> R {
    let (mut stack, mut spare) = (const { MaybeUninit::<Stack<BYTES>>::uninit() }, spare_room());
    let on_stack = Target::new(stack.as_mut_ptr().cast(), 0..count);
    work(if fits::<T>(count, BYTES) { on_stack } else { or_panic(spare.take(count)) })
}

/// The longest tile of complex numbers that fits a slot of the reserve.
#[inline(always)]
pub const fn long_tile_length() -> i64 {
    (SLOT_BYTES / size_of::<[f64; 2]>()) as i64
}

/// Bytes that have not been given out yet.
pub(super) struct Room<'a>(pub &'a mut [MaybeUninit<u8>]);

/// What [`Room::take`] uses for that many elements, at most.
#[inline]
pub(super) fn bytes_for<T>(count: i64) -> usize {
    count as usize * size_of::<T>() + align_of::<T>().max(CACHE_LINE)
}

impl<'a> Room<'a> {
    /// Memory for `count` elements, which starts a cache line.
    #[inline]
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

/// Lends `work` at least that many bytes.
#[inline(never)]
pub(super) fn with_room(bytes: usize, work: &mut dyn FnMut(Room<'_>)) {
    let mut stack = [const { MaybeUninit::uninit() }; 8 << 10];
    if bytes <= stack.len() {
        return work(Room(&mut stack));
    }
    match (bytes <= SLOT_BYTES).then(Loan::new).flatten() {
        Some(mut loan) => work(Room(loan.bytes())),
        None => work(Room(or_panic(try_vec(bytes)).spare_capacity_mut())),
    }
}

/// Lends `work` that many bytes, of a buffer that this thread keeps for its next large product. If they cannot be
/// had, it does nothing and gives false.
pub(super) fn with_kept_room(bytes: usize, work: &mut dyn FnMut(Room<'_>)) -> bool {
    #[cfg(feature = "std")]
    std::thread_local!(static KEPT: core::cell::Cell<Vec<u8>> = const { core::cell::Cell::new(Vec::new()) });
    // It is taken out, since `work` may run another product.
    #[cfg(feature = "std")]
    let kept = KEPT.try_with(core::cell::Cell::take).ok();
    #[cfg(not(feature = "std"))]
    let kept = None::<Vec<u8>>;
    let Some(mut buffer) = kept.filter(|buffer| buffer.capacity() >= bytes).or_else(|| try_vec(bytes).ok())
    else {
        return false;
    };
    work(Room(buffer.spare_capacity_mut()));
    #[cfg(feature = "std")]
    let _ = KEPT.try_with(|kept| kept.set(buffer));
    true
}
