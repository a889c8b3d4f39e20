//! A declared shape as a pattern, held against a shape or a length.

use super::Mode;
use super::fitted::{Fitted, fit};
use crate::operand::Layout;
use crate::shape::checked_count;

/// A declared shape of rank `R`.
pub trait Pattern<const R: usize>: Copy {
    fn extents(self) -> [Extent; R];

    #[inline(always)]
    fn fit<L: Layout, M: Mode<L>>(self, axes: L::Axes<'_>) -> Option<Fitted<R>> {
        fit::<L, M, Self, R>(axes, self)
    }
}

/// Extents as nested pairs, each an `i64`, [`Any`] or [`SameAs`]. So the type says what is asked of each axis.
pub trait List: Copy {
    fn write(self, extents: &mut [Extent]);
}

/// Whatever extent the operand has.
#[derive(Clone, Copy)]
pub struct Any;

/// The extent of this earlier axis of the same declaration.
#[derive(Clone, Copy)]
pub struct SameAs<const AXIS: usize>;

impl List for () {
    #[inline(always)]
    fn write(self, _: &mut [Extent]) {}
}

macro_rules! lists {
    ($([$($parameter:tt)*] $first:pat_param, $type:ty => $extent:expr;)*) => {$(
        impl<Rest: List, $($parameter)*> List for ($type, Rest) {
            #[cfg_attr(inlined, inline(always))]
            fn write(self, extents: &mut [Extent]) {
                if let (($first, rest), [first, others @ ..]) = (self, extents) {
                    *first = $extent;
                    rest.write(others);
                }
            }
        }
    )*};
}
lists! {
    [] extent, i64 => Extent::Is(extent);
    [] _, Any => Extent::Any;
    [const AXIS: usize] _, SameAs<AXIS> => Extent::SameAs(AXIS);
}

impl<P: List, const R: usize> Pattern<R> for P {
    #[cfg_attr(inlined, inline(always))]
    fn extents(self) -> [Extent; R] {
        let mut extents = [Extent::Any; R];
        self.write(&mut extents);
        extents
    }
}

/// A shape of numbers and named constants, for which rustc has done all but one comparison.
pub struct Constant<const R: usize> {
    shape: [i64; R],
    /// Unless no array can have the shape.
    row_major: Option<Fitted<R>>,
}

impl<const R: usize> Constant<R> {
    pub const fn new(shape: [i64; R]) -> Self {
        let (mut extents, mut axis) = ([usize::MAX; R], 0);
        while axis < R {
            if 0 <= shape[axis] && shape[axis] <= isize::MAX as i64 {
                extents[axis] = shape[axis] as usize;
            }
            axis += 1;
        }
        Constant {
            shape,
            row_major: if checked_count(&extents).is_some() {
                Some(Fitted::dense(extents, false))
            } else {
                None
            },
        }
    }
}

impl<const R: usize> Pattern<R> for &Constant<R> {
    #[cfg_attr(inlined, inline(always))]
    fn extents(self) -> [Extent; R] {
        let mut extents = [Extent::Any; R];
        for (extent, &given) in extents.iter_mut().zip(&self.shape) {
            *extent = Extent::Is(given);
        }
        extents
    }

    #[inline(always)]
    fn fit<L: Layout, M: Mode<L>>(self, axes: L::Axes<'_>) -> Option<Fitted<R>> {
        if const { !L::FLAT || M::COLUMN_MAJOR } {
            return fit::<L, M, Self, R>(axes, self);
        }
        match (self.row_major, L::split(&axes)) {
            (Some(fitted), (&[length], _)) if length == fitted.count => Some(fitted),
            _ => None,
        }
    }
}

#[cfg(test)]
impl<const R: usize> Pattern<R> for [Extent; R] {
    fn extents(self) -> Self {
        self
    }
}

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
pub(super) fn fixed(pattern: &[Extent], mut axis: usize) -> Option<i64> {
    loop {
        match pattern[axis] {
            Extent::Is(extent) => return Some(extent),
            Extent::SameAs(earlier) if earlier < axis => axis = earlier,
            Extent::Any | Extent::SameAs(_) => return None,
        }
    }
}

#[cfg_attr(inlined, inline(always))]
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
#[cfg_attr(inlined, inline(always))]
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
