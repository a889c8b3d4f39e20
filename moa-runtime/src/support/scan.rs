//! The states of scans.

use core::mem::MaybeUninit;

use crate::support::pointer::{Promise, Target, read, write};

/// Room for the state of a lone scan.
#[inline(always)]
pub const fn empty_slot<T>() -> [MaybeUninit<T>; 1] {
    [MaybeUninit::uninit()]
}

#[inline(always)]
pub fn slot<T>(room: &mut [MaybeUninit<T>; 1]) -> Target<'_, T> {
    Target::of_buffer(room)
}

/// Tells rustc that a state has the type of the items, before a closure of the caller's needs to know.
#[inline(always)]
pub fn like_item<T>(_item: T, state: T) -> T {
    state
}

/// How far a scan has come.
#[derive(Clone, Copy)]
pub struct Cursor<S> {
    taken: i64,
    state: Option<S>,
}

#[inline(always)]
pub fn new_cursor<S>() -> Cursor<S> {
    Cursor { taken: 0, state: None }
}

/// The state of a scan after `length` items, which is positive. It starts again only if it has taken more.
///
/// The promise: `cursors` has been written at `slot`, where no other thread touches it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn resume<T, S: Copy>(
    _: Promise,
    cursors: Target<'_, Cursor<S>>,
    slot: i64,
    length: i64,
    mut item: impl FnMut(i64) -> T,
    mut begin: impl FnMut(T) -> S,
    mut combine: impl FnMut(S, T) -> S,
) -> S {
    // SAFETY: as promised.
    let cursor = unsafe { read(cursors, slot) };
    let Cursor { taken, mut state } = if cursor.taken > length { new_cursor() } else { cursor };
    for at in taken..length {
        let item = item(at);
        state = Some(match state {
            Some(state) => combine(state, item),
            None => begin(item),
        });
    }
    // SAFETY: as promised.
    unsafe { write(cursors, slot, Cursor { taken: length, state }) };
    state.expect("a scan is read only after its first item")
}
