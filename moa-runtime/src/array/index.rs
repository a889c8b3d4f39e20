//! Indices into a row-major array of any rank.

use crate::shape::Angled;

/// The row-major offset of an index that lies inside the shape.
#[inline]
pub(super) fn offset(index: &[usize], shape: &[usize]) -> Option<usize> {
    let offset = index.iter().zip(shape).try_fold(0, |offset, (&i, &n)| (i < n).then(|| offset * n + i));
    offset.filter(|_| index.len() == shape.len())
}

/// Likewise, and panics for any other index.
#[inline]
#[track_caller]
pub(crate) fn offset_or_panic(index: &[usize], shape: &[usize]) -> usize {
    let Some(offset) = offset(index, shape) else { outside(index, shape) };
    offset
}

/// Steps to the next index in row-major order.
#[inline]
pub(crate) fn advance(index: &mut [usize], shape: &[usize]) {
    for (i, &extent) in index.iter_mut().zip(shape).rev() {
        *i += 1;
        if *i < extent {
            return;
        }
        *i = 0;
    }
}

#[cold]
#[track_caller]
fn outside(index: &[usize], shape: &[usize]) -> ! {
    panic!("index {} is outside shape {}", Angled(index), Angled(shape))
}
