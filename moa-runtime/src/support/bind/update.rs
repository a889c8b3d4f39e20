//! Changing every element of a target whose rank the macro does not know.

use core::slice;

use crate::operand::layout::Geometry;
use crate::operand::{OperandMut, strides};

/// Replaces each element by `update` of it, in no particular order.
#[inline(always)]
pub fn update_all<O: OperandMut + ?Sized>(target: &mut O, mut update: impl FnMut(O::Element) -> O::Element) {
    let (origin, axes) = target.as_operand_mut().into_raw();
    let (shape, strides) = O::Layout::split(&axes);
    // Elements that lie apart in memory cannot be too many to count, unless they have no size.
    if shape.contains(&0) || size_of::<O::Element>() == 0 {
        return;
    }
    let count: usize = shape.iter().product();

    let span = strides.map_or(0..count as i128, |strides| strides::span(shape, strides));
    let Some(strides) = strides.filter(|_| span.end - span.start != count as i128) else {
        // SAFETY: as many distinct elements as the span has offsets fill it, and the view lends them all.
        let elements = unsafe { slice::from_raw_parts_mut(origin.offset(span.start as isize), count) };
        for element in elements {
            *element = update(*element);
        }
        return;
    };

    let long_axes = (0..shape.len()).filter(|&axis| shape[axis] > 1);
    let inner = long_axes.min_by_key(|&axis| strides[axis].unsigned_abs()).unwrap_or(0);
    for line in 0..count / shape[inner] {
        let start = line_start(line, inner, shape, strides);
        for position in 0..shape[inner] as isize {
            // SAFETY: the index lies inside the shape, and the view lends its element.
            let element = unsafe { &mut *origin.offset(start + position * strides[inner]) };
            *element = update(*element);
        }
    }
}

/// The offset of a line along `inner`, lines being numbered in row-major order of the other axes.
#[inline]
fn line_start(mut line: usize, inner: usize, shape: &[usize], strides: &[isize]) -> isize {
    let mut offset = 0;
    for axis in (0..shape.len()).rev().filter(|&axis| axis != inner) {
        offset += (line % shape[axis]) as isize * strides[axis];
        line /= shape[axis];
    }
    offset
}
