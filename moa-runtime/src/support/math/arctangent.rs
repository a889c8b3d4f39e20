//! `atan2`.

use super::format::Format;
use super::polynomial::odd_terms;

/// The angle is a number of eighth turns, and the arctangent of a ratio of at most a half.
#[cfg_attr(inlined, inline(always))]
pub fn atan2<T: Format>(y: T, x: T) -> T {
    let (zero, one) = (T::of(0.0), T::of(1.0));
    let is_steep = y.abs() > x.abs();
    let (less, more) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };

    // Near the diagonal the angle is taken from there. The difference is exact, and the scale keeps the sum finite.
    let is_diagonal = (less + less > more) | (less == T::of(f64::INFINITY));
    let scale = if more > one { T::of(0.5) } else { one };
    let (low, high) = (less * scale, more * scale);
    let ratio = (if is_diagonal { low - high } else { less }) / (if is_diagonal { low + high } else { more });
    // Two zeros or two infinities have no ratio.
    let ratio = if less == more { zero } else { ratio };
    let eighths = if is_diagonal { one } else { zero };

    // Reflections in the diagonal, and in the vertical axis if x is negative or −0.
    let (eighths, ratio) = if is_steep { (T::of(2.0) - eighths, -ratio) } else { (eighths, ratio) };
    let side = one.copysign(x);
    let (eighths, ratio) = (T::of(2.0) + side * (eighths - T::of(2.0)), side * ratio);

    let lesser = eighths * T::CONSTANTS.quarter_pi[1] + odd_terms(T::CONSTANTS.atan, ratio);
    (eighths * T::CONSTANTS.quarter_pi[0] + ratio + lesser).copysign(y)
}
