//! Splits an angle that is not negative into quarter turns and a remainder.
//!
//! An `f64` can be within 2⁻⁶¹ of a multiple of π / 2, so the remainder needs far more bits of π than a float has.

use core::f64::consts::FRAC_2_PI;

use super::constants::{HALF_PI_DOUBLE, HALF_PI_FIXED, HALF_PI_SINGLE, TWO_OVER_PI};
use super::format::Format;

pub struct Reduced {
    /// Only its two lowest bits count.
    pub quadrant: u64,
    /// At most π / 4 in size, and as good as rounded once.
    pub remainder: f64,
}

/// Cody and Waite's method, for an angle of at most [`MODERATE`](super::constants::MODERATE).
#[cfg_attr(inlined, inline(always))]
pub fn reduce_moderate<T: Format>(angle: T) -> Reduced {
    let angle = angle.widened();
    let shifted = angle * FRAC_2_PI + f64::SHIFTER;
    let k = shifted - f64::SHIFTER;
    let remainder = if const { T::WIDTH == 32 } {
        angle - k * HALF_PI_SINGLE[0] - k * HALF_PI_SINGLE[1]
    } else {
        let exact = angle - k * HALF_PI_DOUBLE[0] - k * HALF_PI_DOUBLE[1];
        let third = k * HALF_PI_DOUBLE[2];
        let rounded = exact - third;
        rounded + ((exact - rounded) - third - k * HALF_PI_DOUBLE[3])
    };
    Reduced { quadrant: shifted.to_bits(), remainder }
}

/// Payne and Hanek's method, for any greater angle. It multiplies by 2 / π in fixed point, modulo four.
#[inline]
pub fn reduce_huge(angle: f64) -> Reduced {
    if angle == f64::INFINITY {
        return Reduced { quadrant: 0, remainder: f64::NAN };
    }
    let significand = u128::from(angle.to_bits() & ((1 << 52) - 1) | 1 << 52);
    let exponent = (angle.to_bits() >> 52) as isize - 1075;

    // Earlier bits of 2 / π give whole turns, and three words leave an error below 2⁻¹³⁷.
    let first = (exponent + 62) as usize;
    let product = |word: usize| {
        let at = first / 64 + word;
        let pair = u128::from(TWO_OVER_PI[at]) << 64 | u128::from(TWO_OVER_PI[at + 1]);
        significand * (pair << (first % 64) >> 64)
    };
    // In units of 2⁻¹²⁶.
    let quarters = (product(0) << 64).wrapping_add(product(1)).wrapping_add(product(2) >> 64);

    // Read with a sign, the fraction is the distance from the nearest quarter turn.
    let fraction = (quarters << 2) as i128;
    let zeros = fraction.unsigned_abs().leading_zeros();
    let leading = fraction.unsigned_abs() << zeros >> 64;
    let size =
        (leading * u128::from(HALF_PI_FIXED)) as f64 * f64::from_bits(u64::from(1023 - 127 - zeros) << 52);
    let is_short = fraction < 0;
    Reduced {
        quadrant: (quarters >> 126) as u64 + u64::from(is_short),
        remainder: if is_short { -size } else { size },
    }
}
