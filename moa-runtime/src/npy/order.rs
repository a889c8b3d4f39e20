//! From Fortran order, in which the first axis varies fastest, to row-major order.
//!
//! These are plain loops, since a formula of run-time rank would be compiled for each SIMD level and each
//! element type, in every crate that reads a file.

use alloc::vec;
use alloc::vec::Vec;

use crate::ShapeError;
use crate::allocate::try_vec;
use crate::array::index::advance;

/// The side of a tile of the first and last axes, so that both orders use whole cache lines.
const TILE: usize = 16;

pub(super) fn to_row_major<T: Copy>(shape: &[usize], mut elements: Vec<T>) -> Result<Vec<T>, ShapeError> {
    let shape = Vec::from_iter(shape.iter().copied().filter(|&extent| extent != 1));
    if shape.len() < 2 || elements.is_empty() {
        return Ok(elements);
    }
    // If the shape reads the same backwards, as a square does, elements only trade places.
    if shape.iter().eq(shape.iter().rev()) {
        for_each_offset(&shape, |row_major, fortran| {
            if row_major < fortran {
                elements.swap(row_major, fortran);
            }
        });
        return Ok(elements);
    }
    let mut reordered = try_vec(elements.len())?;
    reordered.resize(elements.len(), elements[0]);
    for_each_offset(&shape, |row_major, fortran| reordered[row_major] = elements[fortran]);
    Ok(reordered)
}

/// Gives the offsets of each element in both orders.
fn for_each_offset(shape: &[usize], mut visit: impl FnMut(usize, usize)) {
    let &[first, ref middle @ .., last] = shape else { return };
    let planes: usize = middle.iter().product();
    let mut index = vec![0; middle.len()];
    for top in (0..first).step_by(TILE) {
        for plane in 0..planes {
            let fortran_plane = index.iter().zip(middle).rfold(0, |offset, (i, extent)| offset * extent + i);
            for left in (0..last).step_by(TILE) {
                for i in top..first.min(top + TILE) {
                    for j in left..last.min(left + TILE) {
                        visit((i * planes + plane) * last + j, (j * planes + fortran_plane) * first + i);
                    }
                }
            }
            advance(&mut index, middle);
        }
    }
}
