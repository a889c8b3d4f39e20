//! A declared shape as a pattern, held against a shape or a length.

/// What a declaration asks of one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Exactly this extent.
    Is(i64),
    /// Whatever the operand has.
    Any,
    /// The extent of this earlier axis of the same declaration.
    SameAs(usize),
}

/// The extent that the pattern fixes for `axis`, if it does.
#[inline(always)]
pub(super) fn fixed(pattern: &[Extent], mut axis: usize) -> Option<i64> {
    loop {
        match pattern[axis] {
            Extent::Is(extent) => return Some(extent),
            Extent::SameAs(earlier) if earlier < axis => axis = earlier,
            Extent::Any | Extent::SameAs(_) => return None,
        }
    }
}

#[inline(always)]
pub(super) fn matches<const R: usize>(pattern: &[Extent; R], shape: &[usize; R]) -> bool {
    let mut matches = true;
    for axis in 0..R {
        matches &= match pattern[axis] {
            Extent::Is(extent) => usize::try_from(extent) == Ok(shape[axis]),
            Extent::Any => true,
            Extent::SameAs(earlier) => shape[earlier] == shape[axis],
        };
    }
    matches
}

/// The only shape that could fit a flat buffer. The caller checks that its count is `length`.
#[inline(always)]
pub(super) fn infer<const R: usize>(pattern: &[Extent; R], length: usize) -> Option<[usize; R]> {
    let (mut shape, mut unknown) = ([1; R], [false; R]);
    let (mut known, mut power) = (1_usize, 0);
    for axis in 0..R {
        (shape[axis], unknown[axis]) = match pattern[axis] {
            Extent::Is(extent) => (usize::try_from(extent).ok()?, false),
            Extent::Any => (1, true),
            Extent::SameAs(earlier) => (shape[earlier], unknown[earlier]),
        };
        known = known.wrapping_mul(shape[axis]);
        power += u32::from(unknown[axis]);
    }
    if power > 0 {
        let quotient = length.checked_div(known).unwrap_or(0);
        let extent = if power == 1 { quotient } else { root(quotient, power) };
        for axis in 0..R {
            if unknown[axis] {
                shape[axis] = extent;
            }
        }
    }
    Some(shape)
}

/// The greatest number whose `power` is at most `value`.
#[inline]
fn root(value: usize, power: u32) -> usize {
    if power == 2 {
        return value.isqrt();
    }
    let bits = (usize::BITS - value.leading_zeros()).div_ceil(power);
    (0..bits).rev().fold(0, |root, bit| {
        let larger: usize = root | 1 << bit;
        if larger.checked_pow(power).is_some_and(|raised| raised <= value) { larger } else { root }
    })
}
