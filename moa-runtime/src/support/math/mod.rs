//! The mathematical functions, each within 2 ulp.
//!
//! They are scalar code with no branch, table or fused multiply-add. So LLVM vectorises a loop that they are inlined
//! in, and a result has the same bits on every level and in every lane, but for the sign and payload of a NaN.
//! [`sin`] and [`cos`] do branch, for huge arguments: a loop calls [`sines`] or [`cosines`] on a tile instead.
//!
//! All of it is generic or inline, so only a program that calls a function compiles it.

mod arctangent;
mod circular;
mod constants;
mod exponential;
mod format;
mod logarithm;
mod polynomial;
mod quadrant;
mod root;

use bytemuck::{cast, cast_slice_mut};

use self::circular::{COSINE, SINE, sinusoid, sinusoids};
use super::pointer::Target;
use crate::Real;

/// Any [`Real`], with a message of its own.
#[diagnostic::on_unimplemented(
    message = "this function takes `f32` or `f64`, but its argument is `{Self}`",
    label = "not `f32` or `f64`",
    note = "convert an integer with `as f64`, use a method such as `z.exp()` on a complex number, \
            or bound a type parameter by `Real`"
)]
pub trait RealArgument: Real {}

#[diagnostic::do_not_recommend]
impl<T: Real> RealArgument for T {}

/// The size tells the two types of [`Real`] apart. A method would do so too, but users would see it.
const fn is_single<T>() -> bool {
    size_of::<T>() == size_of::<f32>()
}

// It writes only the bodies, since rustc would quote a macro that wrote the bounds in each of its errors.
macro_rules! in_precision {
    ($function:expr; $($argument:ident),*) => { in_precision!($function, $function; $($argument),*) };
    ($single:expr, $double:expr; $($argument:ident),*) => {
        if const { is_single::<T>() } {
            cast::<f32, T>($single($(cast($argument)),*))
        } else {
            cast::<f64, T>($double($(cast($argument)),*))
        }
    };
}

#[cfg_attr(inlined, inline(always))]
pub fn exp<T: RealArgument>(x: T) -> T {
    in_precision!(exponential::exp; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn ln<T: RealArgument>(x: T) -> T {
    in_precision!(logarithm::ln; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn sin<T: RealArgument>(x: T) -> T {
    in_precision!(sinusoid::<_, SINE>; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn cos<T: RealArgument>(x: T) -> T {
    in_precision!(sinusoid::<_, COSINE>; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn tanh<T: RealArgument>(x: T) -> T {
    in_precision!(exponential::tanh; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn erf<T: RealArgument>(x: T) -> T {
    in_precision!(exponential::erf; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn sqrt<T: RealArgument>(x: T) -> T {
    in_precision!(root::single, root::double; x)
}

#[cfg_attr(inlined, inline(always))]
pub fn atan2<T: RealArgument>(y: T, x: T) -> T {
    in_precision!(arctangent::atan2; y, x)
}

/// Replaces each of the first `count` elements by its [`sin`].
///
/// # Safety
/// The tile has that many initialised elements, which nothing else is touching.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn sines<T: RealArgument>(tile: Target<'_, T>, count: i64) {
    // SAFETY: as the caller promises.
    replace::<T, SINE>(unsafe { tile.slice(0, count as usize) })
}

/// Replaces each of the first `count` elements by its [`cos`].
///
/// # Safety
/// The tile has that many initialised elements, which nothing else is touching.
#[cfg_attr(inlined, inline(always))]
pub unsafe fn cosines<T: RealArgument>(tile: Target<'_, T>, count: i64) {
    // SAFETY: as the caller promises.
    replace::<T, COSINE>(unsafe { tile.slice(0, count as usize) })
}

#[cfg_attr(inlined, inline(always))]
fn replace<T: Real, const PHASE: u64>(values: &mut [T]) {
    if const { is_single::<T>() } {
        sinusoids::<f32, PHASE>(cast_slice_mut(values))
    } else {
        sinusoids::<f64, PHASE>(cast_slice_mut(values))
    }
}
