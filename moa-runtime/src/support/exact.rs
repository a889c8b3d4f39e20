//! Arithmetic for the checks, which must not be fooled by overflow. All of it can run while compiling.

use crate::support::pointer::MAX_COUNT;

/// An integer, or `None` if it has overflowed even this. Every test of `None` fails.
type Exact = Option<i128>;

#[inline(always)]
pub const fn exact(x: i64) -> Exact {
    Some(x as i128)
}

#[inline]
pub const fn exact_abs(x: i64) -> Exact {
    Some(x.unsigned_abs() as i128)
}

#[inline]
pub const fn exact_quotient(x: i64, y: i64) -> Exact {
    Some(if y == -1 { -(x as i128) } else { super::index::quotient(x, y) as i128 })
}

#[inline]
pub const fn exact_product(x: Exact, y: Exact) -> Exact {
    match (x, y) {
        (_, Some(0)) | (Some(0), _) => Some(0),
        (Some(x), Some(y)) => x.checked_mul(y),
        _ => None,
    }
}

#[inline]
pub const fn exact_sum(x: Exact, y: Exact) -> Exact {
    match (x, y) {
        (Some(x), Some(y)) => x.checked_add(y),
        _ => None,
    }
}

#[inline]
pub const fn is_equal(x: Exact, y: Exact) -> bool {
    matches!((x, y), (Some(x), Some(y)) if x == y)
}

#[inline]
pub const fn is_at_most(x: Exact, y: Exact) -> bool {
    matches!((x, y), (Some(x), Some(y)) if x <= y)
}

#[inline]
pub const fn is_nonzero(x: Exact) -> bool {
    matches!(x, Some(x) if x != 0)
}

#[inline]
pub const fn fits(x: Exact) -> bool {
    matches!(x, Some(x) if isize::MIN as i128 <= x && x <= isize::MAX as i128)
}

/// A count, or more than can be allocated if it is too large for one.
#[inline]
pub const fn saturated(count: Exact) -> i64 {
    match count {
        Some(count) if count <= MAX_COUNT as i128 => count as i64,
        _ => isize::MAX as i64,
    }
}

/// Whether the extents that are not zero have a product that an array may have.
#[inline]
pub const fn is_countable<const N: usize>(extents: [Exact; N]) -> bool {
    let (mut count, mut axis) = (1_i64, 0);
    while axis < N {
        count = match extents[axis] {
            Some(0) => count,
            Some(extent) if 0 < extent && extent <= MAX_COUNT as i128 => {
                match count.checked_mul(extent as i64) {
                    Some(count) => count,
                    None => return false,
                }
            }
            _ => return false,
        };
        axis += 1;
    }
    count <= MAX_COUNT
}
