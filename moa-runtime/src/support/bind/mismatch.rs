//! Saying why an operand does not fit its declaration.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::pattern::{Extent, Pattern, fixed};
use super::{Words, vector_axis};
use crate::operand::Layout;
use crate::shape::{Angled, checked_count};
use crate::support::pointer::MAX_COUNT;
use crate::{ShapeError, ShapeErrorKind};

/// The copies let the successful path keep the originals in registers.
#[cfg_attr(inlined, inline(always))]
pub(super) fn error<L: Layout, P: Pattern<R>, const R: usize>(
    axes: L::Axes<'_>,
    pattern: P,
    words: &Words,
) -> ShapeError {
    #[cold]
    #[inline(never)]
    fn of<L: Layout, P: Pattern<R>, const R: usize>(
        (axes, pattern): &(L::Axes<'_>, P),
        (name, declared): &Words,
    ) -> ShapeError {
        explain(L::split(axes).0, &pattern.extents(), name, declared, L::FLAT, L::MAY_BE_VECTOR)
    }
    of::<L, P, R>(&(axes, pattern), words)
}

#[cold]
pub(super) fn changed((name, _): &Words, read: usize, written: usize) -> ShapeError {
    let message =
        format!("`{name}` has a count of {read} in `as_operand`, but of {written} in `as_operand_mut`");
    ShapeError::new(ShapeErrorKind::Mismatch, message)
}

#[cold]
#[inline(never)]
fn explain(
    shape: &[usize],
    pattern: &[Extent],
    name: &str,
    declared: &str,
    flat: bool,
    may_be_vector: bool,
) -> ShapeError {
    let required = Vec::from_iter((0..pattern.len()).map(|axis| fixed(pattern, axis)));
    let (kind, reason) = if required.iter().flatten().any(|&extent| extent < 0) {
        (ShapeErrorKind::OutOfRange, ": an extent cannot be negative".into())
    } else if flat {
        length_reason(shape[0], &required)
    } else {
        shape_reason(shape, pattern, may_be_vector)
    };
    let actual = match shape {
        [1] if flat => "1 element".into(),
        [length] if flat => format!("{length} elements"),
        _ => format!("shape {}", Angled(shape)),
    };
    let values = with_values(&required, declared);
    ShapeError::new(kind, format!("`{name}` has {actual}, but is declared {declared}{values}{reason}"))
}

/// The declaration with its known extents as numbers, if that says more than the declaration does.
fn with_values(required: &[Option<i64>], declared: &str) -> String {
    let literals = declared.split(['<', '>', ' ', ',']).filter_map(|word| word.parse::<i64>().ok());
    if literals.eq(required.iter().flatten().copied()) {
        return String::new();
    }
    let extents = Vec::from_iter(required.iter().map(|extent| extent.map_or("_".into(), |n| n.to_string())));
    format!(", here {}", Angled(&extents))
}

fn length_reason(length: usize, required: &[Option<i64>]) -> (ShapeErrorKind, String) {
    let known = Vec::from_iter(required.iter().flatten().map(|&n| usize::try_from(n).unwrap_or(usize::MAX)));
    let Some(count) = checked_count(&known).filter(|_| length <= MAX_COUNT as usize) else {
        return overflow();
    };
    let needs = match (count, required.len() - known.len()) {
        (0, _) | (_, 0) => count.to_string(),
        (_, 1) => format!("a multiple of {count}"),
        (1, power) => format!("a whole number to the power {power}"),
        (_, power) => format!("{count} times a whole number to the power {power}"),
    };
    (ShapeErrorKind::Mismatch, format!(", which needs {needs}"))
}

fn shape_reason(shape: &[usize], pattern: &[Extent], may_be_vector: bool) -> (ShapeErrorKind, String) {
    if checked_count(shape).is_none() {
        return overflow();
    }
    let unequal = |(axis, extent): (usize, &Extent)| match *extent {
        Extent::SameAs(earlier) if shape[earlier] != shape[axis] => {
            Some(format!(", which needs axes {earlier} and {axis} to be equal"))
        }
        _ => None,
    };
    let reason = if shape.len() == pattern.len() {
        pattern.iter().enumerate().find_map(unequal).unwrap_or_default()
    } else if !may_be_vector {
        format!(", which needs rank {}", pattern.len())
    } else if vector_axis(shape).is_none() {
        ", which needs a single row or column".into()
    } else {
        String::new()
    };
    (ShapeErrorKind::Mismatch, reason)
}

fn overflow() -> (ShapeErrorKind, String) {
    (ShapeErrorKind::Overflow, format!(": nonzero extents may multiply to at most {MAX_COUNT}"))
}
