//! Integers as extents, indices and offsets.
//!
//! The functions that take no data never fail, since they may be evaluated for a branch that is not taken.

use alloc::format;
use core::fmt::Display;

use self::sealed::Sealed;
use super::wide::Wide;
use crate::{ShapeError, ShapeErrorKind};

/// A type of extents, indices and amounts.
#[diagnostic::on_unimplemented(
    message = "an extent, index or amount is an integer, but this is `{Self}`",
    label = "not an integer",
    note = "a float becomes an integer by `as isize`, which rounds towards zero",
    note = "`bool`s do not select items: keep those that pass a test with `test compress a`, or replace the others \
            with `if test {{ a }} else {{ 0 }}`"
)]
pub trait Integer: Copy + Display + TryInto<isize> + Sealed {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {}
        impl Sealed for $integer {}
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, Wide);

/// Whether a named constant surely needs no [`try_index`].
pub const fn is_index(value: u128) -> bool {
    value <= isize::MAX as u128
}

#[inline]
pub fn try_index<I: Integer>(value: I, source: &str) -> Result<i64, ShapeError> {
    #[cold]
    fn too_large(value: &dyn Display, source: &str) -> ShapeError {
        let name = if source == "_" { "an extent or index".into() } else { format!("`{source}`") };
        ShapeError::new(ShapeErrorKind::Overflow, format!("{name} is {value}, which overflows `isize`"))
    }
    match value.try_into() {
        Ok(value) => Ok(value as i64),
        Err(_) => Err(too_large(&{ value }, source)),
    }
}

/// An index that is read from data.
#[inline(always)]
#[track_caller]
pub fn index<I: Integer>(value: I) -> i64 {
    match value.try_into() {
        Ok(value) => value as i64,
        Err(_) => overflow(),
    }
}

#[cold]
#[track_caller]
pub(super) fn overflow() -> ! {
    panic!("index out of bounds: it overflows `isize`, or is divided by zero")
}

macro_rules! arithmetic_on_data {
    ($($name:ident: $method:ident),*) => {$(
        #[inline(always)]
        #[track_caller]
        pub fn $name(x: i64, y: i64) -> i64 {
            match x.$method(y) {
                Some(result) => index(result),
                None => overflow(),
            }
        }
    )*};
}
arithmetic_on_data!(
    index_sum: checked_add, index_difference: checked_sub, index_product: checked_mul,
    index_quotient: checked_div, index_remainder: checked_rem
);

#[inline(always)]
#[track_caller]
pub fn bounded(index: i64, extent: i64) -> i64 {
    if (index as u64) < (extent as u64) { index } else { out_of_bounds(index, extent) }
}

#[cold]
#[track_caller]
fn out_of_bounds(index: i64, extent: i64) -> ! {
    panic!("index out of bounds: the extent is {extent} but the index is {index}")
}

/// [`bounded`] of an [`index`], in one comparison.
#[inline(always)]
#[track_caller]
pub fn bounded_index<I: Integer>(value: I, extent: i64) -> i64 {
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn outside<I: Integer>(value: I, extent: i64) -> ! {
        out_of_bounds(index(value), extent)
    }
    // No extent passes `isize::MAX`, which spares an unsigned index its own test.
    match value.try_into() {
        Ok(at) if (at as u64) < (extent as u64 & i64::MAX as u64) => at as i64,
        _ => outside(value, extent),
    }
}

/// The index that is `steps` into a range.
#[inline(always)]
pub const fn onwards(start: i64, steps: i64) -> i64 {
    start.wrapping_add(steps)
}

/// An index of a range from data, as an element.
#[inline(always)]
#[track_caller]
pub fn natural(index: i64) -> usize {
    usize::try_from(index).expect("as an element an index is a `usize`, but its range starts below zero")
}

/// A value that does not depend on an index, which was evaluated only to be checked.
#[inline(always)]
pub fn after_check<T>(_index: i64, value: T) -> T {
    value
}

#[inline(always)]
pub const fn position(index: i64) -> usize {
    index as usize
}

/// `⌊x / q⌋`. A rotation leaves `x` within a period of `0..q`, where no division is needed.
#[inline(always)]
pub const fn floor(x: i64, q: i64) -> i64 {
    if q <= 0 {
        0
    } else if (x.wrapping_add(q) as u64) < (q as u64).wrapping_mul(3) && q <= i64::MAX / 4 {
        (x >= q) as i64 - (x < 0) as i64
    } else {
        x.div_euclid(q)
    }
}

/// `⌊x / q⌋`, where the compiler turns the division into a shift or a product.
#[inline(always)]
pub const fn floor_by_constant(x: i64, q: i64) -> i64 {
    if q <= 0 { 0 } else { x.div_euclid(q) }
}

#[inline(always)]
pub const fn residue(x: i64, q: i64) -> i64 {
    if q <= 0 { 0 } else { x.wrapping_sub(floor(x, q).wrapping_mul(q)) }
}

#[inline(always)]
pub const fn quotient(x: i64, y: i64) -> i64 {
    if y == 0 { 0 } else { x.wrapping_div(y) }
}

#[inline(always)]
pub const fn is_positive(x: i64) -> bool {
    x > 0
}

#[inline(always)]
pub const fn step(x: i64) -> i64 {
    (x >= 0) as i64
}

#[inline(always)]
pub const fn abs(x: i64) -> i64 {
    x.wrapping_abs()
}

#[inline(always)]
pub const fn pick<const N: usize>(index: i64, options: [i64; N]) -> i64 {
    options[if (index as u64) < N as u64 { index as usize } else { 0 }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floor_and_residue_are_euclids_at_every_size() {
        let sizes = [1, 2, 3, 7, 1 << 56, i64::MAX / 4, i64::MAX / 3, i64::MAX];
        for q in sizes {
            let near = [-2_i64, -1, 0, 1, 2]
                .into_iter()
                .flat_map(|k| [-1, 0, 1].map(|d| q.saturating_mul(k).saturating_add(d)));
            for x in near.chain([i64::MIN, i64::MAX]) {
                assert_eq!((floor(x, q), residue(x, q)), (x.div_euclid(q), x.rem_euclid(q)), "{x} / {q}");
            }
        }
    }
}
