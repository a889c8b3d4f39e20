//! Matching an operand with its declaration, once, before any loop runs.
//!
//! The work is in functions of a layout and a kind of pattern, which all formulas share. The optimiser simplifies each
//! once, and what it then inlines is small.

mod dynamic;
mod fitted;
mod mismatch;
mod mode;
mod overlap;
mod pattern;
#[cfg(test)]
pub(crate) mod tests;
mod update;

use core::marker::PhantomData;

pub use dynamic::{bind_ravel, bind_ravel_mut};
pub use mode::{Columns, Dense, Mode, Open, Rows};
pub use overlap::overlap;
#[cfg(test)]
pub(crate) use pattern::Extent;
pub use pattern::{Any, Constant, Pattern, SameAs};
pub use update::update_all;

use self::fitted::vector_axis;
use crate::ShapeError;
use crate::operand::{HasRank, Layout, Operand, OperandMut};
use crate::support::pointer::{Source, Target};

/// An operand that fits its declaration. Its nonzero extents multiply to at most `MAX_COUNT`.
pub struct Bound<H, L, const R: usize> {
    /// The handle to the element at index zero.
    pub data: H,
    /// The extent of each axis.
    pub shape: [i64; R],
    /// In elements. Where a strided layout never steps along an axis, its stride is 0.
    pub strides: [i64; R],
    /// Whether every element has its dense row-major offset.
    pub row_major: bool,
    /// Whether every element has its dense column-major offset.
    pub column_major: bool,
    /// The operand's layout.
    pub layout: PhantomData<L>,
}

/// An operand's name and its declared shape in the user's words, for the error.
type Words = (&'static str, &'static str);

/// Checks an operand that is read.
#[cfg_attr(inlined, inline(always))]
pub fn bind<'a, O: Operand + ?Sized, M: Mode<O::Layout>, P: Pattern<R>, const R: usize>(
    operand: &'a O,
    _mode: M,
    pattern: P,
    words: &Words,
) -> Result<Bound<Source<'a, O::Element>, O::Layout, R>, ShapeError>
where
    O::Layout: HasRank<R>,
{
    let (origin, axes) = operand.as_operand().into_raw();
    match pattern.fit::<O::Layout, M>(axes) {
        Some(fitted) => Ok(fitted.with(Source::new(origin, fitted.span::<O::Layout>()))),
        None => Err(mismatch::error::<O::Layout, P, R>(axes, pattern, words)),
    }
}

/// Checks an operand that is written.
#[cfg_attr(inlined, inline(always))]
pub fn bind_mut<'a, O: OperandMut + ?Sized, M: Mode<O::Layout>, P: Pattern<R>, const R: usize>(
    operand: &'a mut O,
    _mode: M,
    pattern: P,
    words: &Words,
) -> Result<Bound<Target<'a, O::Element>, O::Layout, R>, ShapeError>
where
    O::Layout: HasRank<R>,
{
    let seen = if M::IS_CALLERS { count_seen(operand) } else { 0 };
    let (origin, axes) = operand.as_operand_mut().into_raw();
    match pattern.fit::<O::Layout, M>(axes) {
        Some(fitted) if M::IS_CALLERS && fitted.count != seen => {
            Err(mismatch::changed(words, seen, fitted.count))
        }
        Some(fitted) => Ok(fitted.with(Target::new(origin, fitted.span::<O::Layout>()))),
        None => Err(mismatch::error::<O::Layout, P, R>(axes, pattern, words)),
    }
}

/// How many elements it shows to a reader. A type of the caller's that shows a writer others has a fault.
#[inline]
fn count_seen<O: Operand<Layout = L> + ?Sized, L: Layout>(operand: &O) -> usize {
    let (axes, mut count) = (operand.as_operand().into_raw().1, 1_usize);
    for &extent in L::split(&axes).0 {
        count = count.wrapping_mul(extent);
    }
    count
}
