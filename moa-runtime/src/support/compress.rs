//! The state of a `compress`: a buffer, and how much of it is filled.

use crate::support::pointer::{Target, write};

#[derive(Clone, Copy)]
pub struct Kept<'a, T> {
    memory: Target<'a, T>,
    count: i64,
}

/// # Safety
/// `memory` has room for every item that this state and those after it are offered, and is used for nothing else meanwhile.
#[inline(always)]
pub unsafe fn nothing_kept<T>(memory: Target<'_, T>) -> Kept<'_, T> {
    Kept { memory, count: 0 }
}

/// An item that fails is written too, where the next will replace it, so that there is no branch to mispredict.
#[inline(always)]
pub fn kept_if<T: Copy>(Kept { memory, count }: Kept<'_, T>, (passes, item): (bool, T)) -> Kept<'_, T> {
    // SAFETY: fewer items have been kept than offered, for which there is room.
    unsafe { write(memory, count, item) };
    Kept { memory, count: count + i64::from(passes) }
}

#[inline(always)]
pub fn kept_some<T: Copy>(kept: Kept<'_, T>, item: Option<T>) -> Kept<'_, T> {
    match item {
        Some(item) => kept_if(kept, (true, item)),
        None => kept,
    }
}

#[inline(always)]
pub fn kept_count<T>(kept: Kept<'_, T>) -> usize {
    kept.count as usize
}
