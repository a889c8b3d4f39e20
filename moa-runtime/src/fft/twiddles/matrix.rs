//! The twiddle factors between the two axes of a signal that is viewed as a matrix.

use super::Roots;
use crate::fft::formulas::moa;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::zipped_place;
use crate::{Real, ShapeError};

/// The twiddle factors `root(row·column)` of a matrix, as the vectors that multiply it: `<groups rows 2 lanes>`, with the
/// real parts and then the imaginary ones.
pub fn twiddles<T: Real>(
    roots: &Roots,
    [rows, columns]: [usize; 2],
    lanes: usize,
) -> Result<Aligned<T>, ShapeError> {
    let groups = columns.div_ceil(lanes);
    let column =
        |group: usize, lane: usize| first_column(group, lanes, columns) + zipped_place::<T>(lanes, lane);
    let parts = |k: usize| [roots.at::<T>(k).re, roots.at::<T>(k).im];
    Aligned::new(groups * rows * 2 * lanes, |table| {
        moa! {
            #![inline]
            let exponents = iota(rows) outer(*) (iota(groups) outer(column) iota(lanes));
            table = <1 0 3 2> transpose call@<0>(parts, <2>, exponents)
        }
    })
}

/// Where a group of `lanes` columns starts. The last may overlap the one before.
#[inline(always)]
fn first_column(group: usize, lanes: usize, columns: usize) -> usize {
    (group * lanes).min(columns - lanes)
}

/// The twiddle factors, in the order of the transposed array: `<columns (rows / lanes) 2 lanes>`.
pub fn opening_twiddles<T: Real>(
    roots: &Roots,
    [rows, columns]: [usize; 2],
    lanes: usize,
) -> Result<Aligned<T>, ShapeError> {
    let by_groups = twiddles::<T>(roots, [columns, rows], lanes)?;
    Aligned::new(2 * rows * columns, |table| {
        moa! {
            #![inline]
            by_groups: <g {columns} {2 * lanes}> = by_groups.as_slice();
            table = <1 0 2> transpose by_groups
        }
    })
}
