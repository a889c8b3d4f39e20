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

// The size tells the two types of `Real` apart. A method would do so too, but users would see it.
macro_rules! functions {
    ($($name:ident($($argument:ident),*) = $single:expr, $double:expr;)*) => {$(
        #[cfg_attr(inlined, inline(always))]
        pub fn $name<T: RealArgument>($($argument: T),*) -> T {
            if const { size_of::<T>() == size_of::<f32>() } {
                cast::<f32, T>($single($(cast($argument)),*))
            } else {
                cast::<f64, T>($double($(cast($argument)),*))
            }
        }
    )*};
}
functions! {
    exp(x) = exponential::exp, exponential::exp;
    ln(x) = logarithm::ln, logarithm::ln;
    sin(x) = sinusoid::<_, SINE>, sinusoid::<_, SINE>;
    cos(x) = sinusoid::<_, COSINE>, sinusoid::<_, COSINE>;
    tanh(x) = exponential::tanh, exponential::tanh;
    erf(x) = exponential::erf, exponential::erf;
    sqrt(x) = root::single, root::double;
    atan2(y, x) = arctangent::atan2, arctangent::atan2;
}

macro_rules! tile_functions {
    ($($name:ident = $scalar:ident, $phase:ident;)*) => {$(
        #[doc = concat!("Replaces each of the first `count` elements by its [`", stringify!($scalar), "`].")]
        ///
        /// # Safety
        /// The tile has that many initialised elements, which nothing else is touching.
        #[cfg_attr(inlined, inline(always))]
        pub unsafe fn $name<T: RealArgument>(tile: Target<'_, T>, count: i64) {
            // SAFETY: as the caller promises.
            let values = unsafe { tile.slice(0, count as usize) };
            if const { size_of::<T>() == size_of::<f32>() } {
                sinusoids::<f32, $phase>(cast_slice_mut(values))
            } else {
                sinusoids::<f64, $phase>(cast_slice_mut(values))
            }
        }
    )*};
}
tile_functions! {
    sines = sin, SINE;
    cosines = cos, COSINE;
}
