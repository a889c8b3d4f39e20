//! Binding an operand as a value of run-time rank.

use alloc::format;
use core::marker::PhantomData;
use core::ops::Range;

use super::vector_axis;
use crate::operand::{Layout, Operand, OperandMut, strides};
use crate::shape::Angled;
use crate::support::dynamic::{Axes, count_of};
use crate::support::pointer::{Source, Target};
use crate::{ShapeError, ShapeErrorKind};

/// An operand of any rank, seen as its ravel.
pub struct BoundRavel<H, L> {
    /// The handle to the element at index zero.
    pub data: H,
    /// The shape, and the offset of each element.
    pub axes: Axes,
    /// Whether the offset of each element is its position in the ravel.
    pub row_major: bool,
    /// The same, as a ravel has one axis.
    pub column_major: bool,
    /// The operand's layout.
    pub layout: PhantomData<L>,
}

/// Checks an operand that is read, which must have the shape of `expected` if there is one.
#[inline]
pub fn bind_ravel<'a, O: Operand + ?Sized>(
    operand: &'a O,
    expected: Option<&Axes>,
    name: &'static str,
) -> Result<BoundRavel<Source<'a, O::Element>, O::Layout>, ShapeError> {
    let (origin, axes) = operand.as_operand().into_raw();
    bound(&axes, expected, name, |span| Source::new(origin, span))
}

/// Likewise for an operand that is written.
#[inline]
pub fn bind_ravel_mut<'a, O: OperandMut + ?Sized>(
    operand: &'a mut O,
    expected: Option<&Axes>,
    name: &'static str,
) -> Result<BoundRavel<Target<'a, O::Element>, O::Layout>, ShapeError> {
    let (origin, axes) = operand.as_operand_mut().into_raw();
    bound(&axes, expected, name, |span| Target::new(origin, span))
}

#[inline]
fn bound<H, L: Layout>(
    axes: &L::Axes<'_>,
    expected: Option<&Axes>,
    name: &str,
    handle: impl FnOnce(Range<i64>) -> H,
) -> Result<BoundRavel<H, L>, ShapeError> {
    let (mut shape, mut strides) = L::split(axes);
    match expected.map(|axes| (axes.shape(), count_of(axes))) {
        Some((wanted, count)) if L::FLAT && shape == [count] => shape = wanted,
        Some(([_], _)) if L::MAY_BE_VECTOR => {
            if let Some(along) = vector_axis(shape) {
                (shape, strides) = (&shape[along..=along], strides.map(|all| &all[along..=along]));
            }
        }
        _ => {}
    }
    if let Some(expected) = expected.filter(|expected| expected.shape() != shape) {
        return Err(mismatch(name, shape, expected.shape()));
    }
    let axes = Axes::new(shape, strides, name)?;
    let span = strides.map_or(0..count_of(&axes) as i128, |strides| strides::span(shape, strides));
    let (data, row_major) = (handle(span.start as i64..span.end as i64), axes.is_row_major());
    Ok(BoundRavel { data, axes, row_major, column_major: row_major, layout: PhantomData })
}

#[cold]
fn mismatch(name: &str, shape: &[usize], expected: &[usize]) -> ShapeError {
    let message = format!("{name} has shape {}, but must have shape {}", Angled(shape), Angled(expected));
    ShapeError::new(ShapeErrorKind::Mismatch, message)
}
