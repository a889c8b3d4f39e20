//! Checked signed arithmetic for the methods in an index, with room for any `u64`.

use core::fmt;
use core::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::index::overflow;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wide(i128);

#[diagnostic::on_unimplemented(
    message = "an extent, index or amount is an integer, but this is `{Self}`",
    label = "not an integer"
)]
pub trait Widen {
    fn widen(self) -> Option<i128>;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Widen for $integer {
            #[inline(always)]
            fn widen(self) -> Option<i128> {
                i128::try_from(self).ok()
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

#[diagnostic::do_not_recommend]
impl<I: Widen + Copy> Widen for &I {
    #[inline(always)]
    fn widen(self) -> Option<i128> {
        (*self).widen()
    }
}

#[inline(always)]
#[track_caller]
pub fn wide(integer: impl Widen) -> Wide {
    Wide::checked(integer.widen())
}

/// Dividing 128 bits is a call, so it is left to operands that need them.
macro_rules! divided {
    ($x:ident . $method:ident($y:ident)) => {
        Wide::checked(match (i64::try_from($x.0), i64::try_from($y.0)) {
            (Ok(x), Ok(y @ 1..)) => x.$method(y).map(i128::from),
            _ => $x.0.$method($y.0),
        })
    };
}

impl Wide {
    #[inline(always)]
    #[track_caller]
    fn checked(value: Option<i128>) -> Wide {
        let Some(value) = value else { overflow() };
        Wide(value)
    }

    /// A bound is mostly fixed and natural. Knowing that, the optimiser compares an unsigned index in 64 bits.
    #[inline(always)]
    pub fn min(self, bound: Wide) -> Wide {
        match (u64::try_from(self.0), u64::try_from(bound.0)) {
            (Ok(value), Ok(bound)) => Wide(value.min(bound).into()),
            _ => {
                core::hint::cold_path();
                Ord::min(self, bound)
            }
        }
    }

    #[inline]
    #[track_caller]
    pub fn abs(self) -> Wide {
        Wide::checked(self.0.checked_abs())
    }

    #[inline]
    #[track_caller]
    pub fn abs_diff(self, other: Wide) -> Wide {
        (self - other).abs()
    }

    #[inline]
    #[track_caller]
    pub fn rem_euclid(self, other: Wide) -> Wide {
        let x = self;
        divided!(x.checked_rem_euclid(other))
    }

    #[inline]
    #[track_caller]
    pub fn div_euclid(self, other: Wide) -> Wide {
        let x = self;
        divided!(x.checked_div_euclid(other))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident |$x:ident, $y:ident| $result:expr;)*) => {$(
        impl $trait for Wide {
            type Output = Wide;

            #[inline]
            #[track_caller]
            fn $method(self, $y: Wide) -> Wide {
                let $x = self;
                $result
            }
        }
    )*};
}
operators! {
    Add add |x, y| Wide::checked(x.0.checked_add(y.0));
    Sub sub |x, y| Wide::checked(x.0.checked_sub(y.0));
    Mul mul |x, y| Wide::checked(x.0.checked_mul(y.0));
    Div div |x, y| divided!(x.checked_div(y));
    Rem rem |x, y| divided!(x.checked_rem(y));
}

impl Neg for Wide {
    type Output = Wide;

    #[inline]
    #[track_caller]
    fn neg(self) -> Wide {
        Wide(0) - self
    }
}

impl TryFrom<Wide> for isize {
    type Error = core::num::TryFromIntError;

    #[inline(always)]
    fn try_from(wide: Wide) -> Result<isize, Self::Error> {
        wide.0.try_into()
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
