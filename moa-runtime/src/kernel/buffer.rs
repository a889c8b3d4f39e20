//! Memory that loops fill: results, `store`s and tiles. None of it is cleared first.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem::{ManuallyDrop, MaybeUninit};

use super::dynamic::{Axes, count_of};
use super::failure::or_panic;
use super::ranges::TILE_LENGTH;
use super::scalars::is_nan;
use crate::allocate::try_vec;
use crate::pointer::Target;
use crate::{Array, DynArray, ShapeError};

/// The most elements of a *small* value, which is kept on the stack.
const SMALL: usize = 256;

/// Room on the heap.
pub struct Unfilled<T>(Vec<T>);

#[inline]
pub fn unfilled<T>(count: i64) -> Result<Unfilled<T>, ShapeError> {
    try_vec(count as usize).map(Unfilled)
}

#[inline(always)]
pub fn unfilled_memory<T>(buffer: &mut Unfilled<T>) -> Target<'_, T> {
    Target::of_buffer(buffer.0.spare_capacity_mut())
}

/// # Safety
/// The buffer was made for the count of `shape`, and every element has been written.
#[inline]
pub unsafe fn into_array<T, const R: usize>(Unfilled(mut data): Unfilled<T>, shape: [i64; R]) -> Array<T, R> {
    let shape = shape.map(|extent| extent as usize);
    // SAFETY: as the caller promises.
    unsafe { data.set_len(shape.iter().product()) };
    Array::from_parts(shape, data)
}

/// # Safety
/// As for [`into_array`].
#[inline]
pub unsafe fn into_dyn_array<T>(Unfilled(mut data): Unfilled<T>, axes: &Axes) -> DynArray<T> {
    // SAFETY: as the caller promises.
    unsafe { data.set_len(count_of(axes)) };
    DynArray::from_parts(axes.shape(), data)
}

/// The room for a `store`: on the stack if it turns out to be small.
pub struct Scratch<T> {
    small: [MaybeUninit<T>; SMALL],
    large: Unfilled<T>,
}

#[inline(always)]
pub fn scratch<T>() -> Scratch<T> {
    Scratch { small: [const { MaybeUninit::uninit() }; SMALL], large: Unfilled(Vec::new()) }
}

#[inline(always)]
pub fn reserve<T>(scratch: &mut Scratch<T>, count: i64) -> Result<Target<'_, T>, ShapeError> {
    if count as usize <= SMALL {
        return Ok(Target::of_buffer(&mut scratch.small));
    }
    scratch.large = unfilled(count)?;
    Ok(unfilled_memory(&mut scratch.large))
}

/// Sorts pairs of a key and a position, with NaNs last. The positions make it stable without allocating.
///
/// # Safety
/// The first `count` elements have been written, and no other thread touches them.
pub unsafe fn sort<T: PartialOrd>(memory: Target<'_, (T, usize)>, count: i64) {
    // SAFETY: as the caller promises.
    let pairs = unsafe { memory.slice(0, count as usize) };
    let by_key = |x: &T, y: &T| -> Ordering { x.partial_cmp(y).unwrap_or_else(|| is_nan(x).cmp(&is_nan(y))) };
    pairs.sort_unstable_by(|x, y| by_key(&x.0, &y.0).then(x.1.cmp(&y.1)));
}

/// Room on the stack for `BYTES` bytes or `LEAST` elements, whichever is more. It starts a cache line.
#[repr(C, align(64))]
pub union Slab<T, const BYTES: usize, const LEAST: usize> {
    bytes: [MaybeUninit<u8>; BYTES],
    elements: ManuallyDrop<[MaybeUninit<T>; LEAST]>,
}

impl<T, const BYTES: usize, const LEAST: usize> Slab<T, BYTES, LEAST> {
    pub(super) const CAPACITY: i64 =
        (size_of::<Self>() / if size_of::<T>() == 0 { 1 } else { size_of::<T>() }) as i64;

    #[inline(always)]
    pub(super) fn memory(slab: &mut MaybeUninit<Self>) -> Target<'_, T> {
        Target::new(slab.as_mut_ptr().cast(), 0..Self::CAPACITY)
    }
}

/// The largest element whose tiles are on the stack.
const LARGEST_ON_STACK: usize = 128;

/// Lends `work` the memory of a tile.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn with_tile<T, R>(work: impl FnOnce(Target<'_, T>) -> R) -> R {
    // A function of its own, so that no frame has room for a tile that is not used.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn on_stack<T, R>(work: impl FnOnce(Target<'_, T>) -> R) -> R {
        let mut tile = const { MaybeUninit::<Slab<T, TILE_LENGTH, TILE_LENGTH>>::uninit() };
        work(Slab::memory(&mut tile))
    }
    if const { size_of::<T>() <= LARGEST_ON_STACK } {
        on_stack(work)
    } else {
        work(unfilled_memory(&mut or_panic(unfilled(TILE_LENGTH as i64))))
    }
}
