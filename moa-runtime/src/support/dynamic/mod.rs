//! Run-time rank: the shape rules that the macro cannot apply while expanding, and loops over any number of axes.
//!
//! Generated code sees a value of run-time rank as its ravel, together with its [`Axes`].

mod itinerary;
mod walk;

use alloc::format;
use alloc::string::String;

pub use self::itinerary::{itinerary, tiles_of, travel};
use self::walk::Walk;
pub use self::walk::{walk_divided, walk_of_loop, walk_sum};
use super::index::{Integer, try_index};
use crate::limits::MAX_RANK;
use crate::shape::{Angled, checked_count};
use crate::support::pointer::MAX_COUNT;
use crate::{ShapeError, ShapeErrorKind};

/// A left argument. Generated code has checked that it is not longer than `MAX_RANK`.
#[derive(Clone, Copy)]
pub struct Items {
    length: usize,
    values: [i64; MAX_RANK],
    /// The position of an item that is no `isize`.
    overflow: Option<usize>,
}

#[inline]
pub fn empty_items() -> Items {
    Items { length: 0, values: [0; MAX_RANK], overflow: None }
}

#[inline]
pub fn with_item<I: Integer>(mut items: Items, item: I) -> Items {
    match try_index(item, "_") {
        Ok(value) => items.values[items.length] = value,
        Err(_) => items.overflow = items.overflow.or(Some(items.length)),
    }
    items.length += 1;
    items
}

pub fn listed<const N: usize>(values: [i64; N]) -> Items {
    let mut items = Items { length: N, ..empty_items() };
    items.values[..N].copy_from_slice(&values);
    items
}

impl Items {
    fn get(&self, who: &str) -> Result<&[i64], ShapeError> {
        let Some(at) = self.overflow else { return Ok(&self.values[..self.length]) };
        fail(ShapeErrorKind::Overflow, format!("item {at} on the left of {who} overflows `isize`"))
    }
}

fn fail<T>(kind: ShapeErrorKind, message: String) -> Result<T, ShapeError> {
    Err(ShapeError::new(kind, message))
}

/// A shape whose count is not too large.
#[derive(Clone, Copy)]
pub struct Axes {
    rank: usize,
    extents: [usize; MAX_RANK],
    count: usize,
    /// Where each element lies: in an operand's memory, or in the ravel of what was transposed.
    places: Walk,
}

impl Axes {
    /// Without strides, the elements are in row-major order. `who` begins the message of an error.
    pub(crate) fn new(shape: &[usize], strides: Option<&[isize]>, who: &str) -> Result<Axes, ShapeError> {
        let rank = shape.len();
        if rank > MAX_RANK {
            return fail(
                ShapeErrorKind::OutOfRange,
                format!("{who} has {rank} axes, but the limit is {MAX_RANK}"),
            );
        }
        let Some(count) = checked_count(shape) else {
            let limit = format!("nonzero extents may multiply to at most {MAX_COUNT}");
            return fail(ShapeErrorKind::Overflow, format!("{who} has shape {}, but {limit}", Angled(shape)));
        };
        let mut axes = Axes { rank, extents: [0; MAX_RANK], count, places: Walk::from(0) };
        axes.extents[..rank].copy_from_slice(shape);
        match strides {
            _ if count == 0 => {}
            None => axes.places.push(count as i64, 1),
            Some(strides) => shape
                .iter()
                .zip(strides)
                .rev()
                .for_each(|(&n, &step)| axes.places.push(n as i64, step as i64)),
        }
        Ok(axes)
    }

    pub(crate) fn shape(&self) -> &[usize] {
        &self.extents[..self.rank]
    }

    pub(crate) fn is_row_major(&self) -> bool {
        self.places.is_identity()
    }

    /// Axis `k` becomes axis `order[k]`, for an order that uses every number below `rank`.
    fn permuted(&self, order: &[i64], rank: usize, who: &str) -> Result<Axes, ShapeError> {
        let (mut extents, mut strides, mut stride) = ([None; MAX_RANK], [0_isize; MAX_RANK], 1);
        for (&axis, &extent) in order.iter().zip(self.shape()).rev() {
            if *extents[axis as usize].get_or_insert(extent) != extent {
                let (order, shape) = (Angled(order), Angled(self.shape()));
                let message = format!(
                    "a diagonal needs equal extents, but {order} joins unequal axes of shape {shape}"
                );
                return fail(ShapeErrorKind::Mismatch, message);
            }
            // Only the strides of axes that are never stepped along can add up to an overflow.
            strides[axis as usize] = strides[axis as usize].wrapping_add(stride);
            stride *= extent as isize;
        }
        Axes::new(&extents.map(Option::unwrap_or_default)[..rank], Some(&strides[..rank]), who)
    }
}

#[inline]
pub fn rank_of(axes: &Axes) -> usize {
    axes.rank
}

#[inline]
pub fn count_of(axes: &Axes) -> usize {
    axes.count
}

#[inline]
pub fn extent_of(axes: &Axes, axis: i64) -> usize {
    axes.shape()[axis as usize]
}

/// Where the element at this position of the ravel lies. Any other position gives some number.
#[inline]
pub fn locate(axes: &Axes, position: i64) -> i64 {
    axes.places.at(position)
}

/// [`locate`] of each value of a walk.
pub fn walk_located(axes: &Axes, positions: &Option<Walk>) -> Option<Walk> {
    axes.places.after(positions.as_ref()?)
}

pub fn copied_axes(axes: &Axes, _who: &str) -> Result<Axes, ShapeError> {
    Ok(*axes)
}

pub fn shaped_axes(extents: &Items, who: &str) -> Result<Axes, ShapeError> {
    let extents = extents.get(who)?;
    if extents.iter().any(|&extent| extent < 0) {
        let message = format!("an extent cannot be negative, but {who} has {}", Angled(extents));
        return fail(ShapeErrorKind::OutOfRange, message);
    }
    let mut shape = [0; MAX_RANK];
    shape.iter_mut().zip(extents).for_each(|(slot, &extent)| *slot = extent as usize);
    Axes::new(&shape[..extents.len()], None, who)
}

pub fn same_axes(left: &Axes, right: &Axes, who: &str) -> Result<(), ShapeError> {
    if left.shape() == right.shape() {
        return Ok(());
    }
    let (left, right) = (Angled(left.shape()), Angled(right.shape()));
    fail(ShapeErrorKind::Mismatch, format!("{who} needs equal shapes, but has {left} and {right}"))
}

pub fn reversed_axes(axes: &Axes, who: &str) -> Result<Axes, ShapeError> {
    let order: [i64; MAX_RANK] = core::array::from_fn(|axis| axes.rank as i64 - 1 - axis as i64);
    axes.permuted(&order[..axes.rank], axes.rank, who)
}

pub fn permuted_axes(order: &Items, axes: &Axes, who: &str) -> Result<Axes, ShapeError> {
    let order = order.get(who)?;
    if order.len() != axes.rank {
        let (order, shape) = (Angled(order), Angled(axes.shape()));
        let message = format!("{who} needs one item for each axis of shape {shape}, but has {order}");
        return fail(ShapeErrorKind::Mismatch, message);
    }
    let rank = (0..).take_while(|axis| order.contains(axis)).count();
    if order.iter().any(|&axis| axis < 0 || axis >= rank as i64) {
        let rule = "the order of axes must use each number from 0 up to its greatest";
        return fail(
            ShapeErrorKind::OutOfRange,
            format!("{rule}, but {} has a gap or a negative", Angled(order)),
        );
    }
    axes.permuted(order, rank, who)
}

/// The axes of the cell at an index of this length.
pub fn cell_axes(length: &i64, axes: &Axes, who: &str) -> Result<Axes, ShapeError> {
    let Some(shape) = axes.shape().get(*length as usize..) else {
        let shape = Angled(axes.shape());
        let message = format!("{who} has an index of length {length}, but the array has shape {shape}");
        return fail(ShapeErrorKind::Mismatch, message);
    };
    Axes::new(shape, None, who)
}

/// How many cells come before the one at an index whose length has passed [`cell_axes`].
pub fn cell_number(index: &Items, axes: &Axes, who: &str) -> Result<usize, ShapeError> {
    let mut number = 0;
    for (axis, (&position, &extent)) in index.get(who)?.iter().zip(axes.shape()).enumerate() {
        if !(0..extent as i64).contains(&position) {
            let shape = Angled(axes.shape());
            let message = format!("index {position} is out of range for axis {axis} of shape {shape}");
            return fail(ShapeErrorKind::OutOfRange, message);
        }
        number = number * extent + position as usize;
    }
    Ok(number)
}

/// Adds the shape of an operand to an error, after `text`.
#[cold]
pub fn with_operand_axes(mut error: ShapeError, text: &str, axes: &Axes) -> ShapeError {
    *error.message_mut() += &format!("{text}{}", Angled(axes.shape()));
    error
}
