//! Which part of an axis each process holds.

use alloc::vec::Vec;
use core::ops::Range;

use bytemuck::Zeroable;

use crate::{Element, ShapeError, try_moa};

/// The bytes that are packed and sent at once, where there is a choice. They stay in the second cache.
pub const PIECE_BYTES: usize = 256 << 10;

/// One of `count` blocks of an axis. Their lengths differ by one at most.
pub fn block(extent: usize, count: usize, number: usize) -> Range<usize> {
    let edge = |number: usize| (extent as u128 * number as u128 / count as u128) as usize;
    edge(number)..edge(number + 1)
}

/// The offsets of those items, if each has `pitch` elements.
pub fn scaled(items: Range<usize>, pitch: usize) -> Range<usize> {
    items.start * pitch..items.end * pitch
}

/// One of the pieces that a range is cut into. Past its end they are empty.
pub fn piece(range: &Range<usize>, length: usize, number: usize) -> Range<usize> {
    let edge = |number: usize| range.end.min(range.start + number * length);
    edge(number)..edge(number + 1)
}

/// The part of `own` that is in `other` too, counted from its own start.
pub fn overlap(own: &Range<usize>, other: &Range<usize>) -> Range<usize> {
    let edge = |at: usize| at.clamp(own.start, own.end) - own.start;
    edge(other.start)..edge(other.end)
}

pub fn zeros<E: Element + Zeroable>(count: usize) -> Result<Vec<E>, ShapeError> {
    Ok(try_moa!(#![inline] count reshape { E::zeroed() })?.into_vec())
}
