//! `ln`.

use core::f64::consts::FRAC_1_SQRT_2;

use super::format::Format;
use super::polynomial::polynomial;

/// Splits a positive, finite `x` into 2ᵏ m, with 1 / √2 ≤ m < √2. Gives m and k.
#[cfg_attr(inlined, inline(always))]
fn reduce<T: Format>(x: T) -> (T, T) {
    let is_subnormal = x < T::LEAST_NORMAL;
    let normal = x * T::of(if is_subnormal { (1_u64 << T::FRACTION_BITS) as f64 } else { 1.0 });
    let offset = T::SHIFTER + T::BIAS;
    let offset = if is_subnormal { T::of(offset + T::FRACTION_BITS as f64) } else { T::of(offset) };

    // The sum carries into the exponent just when the significand is at least √2.
    let least = T::of(FRAC_1_SQRT_2).bits();
    let bits = normal.bits() + (T::of(1.0).bits() - least);
    let m = T::of_bits((bits & T::low_bits((1 << T::FRACTION_BITS) - 1)) + least);
    (m, T::of_bits(bits >> T::FRACTION_BITS | T::of(T::SHIFTER).bits()) - offset)
}

#[cfg_attr(inlined, inline(always))]
pub fn ln<T: Format>(x: T) -> T {
    let (m, k) = reduce(x);
    // ln m = 2 atanh s, and 2s = f − sf. As f is exact, the error of s reaches only the lesser term.
    let f = m - T::of(1.0);
    let s = f / (m + T::of(1.0));
    let square = s * s;
    let lesser = s * (f - (square + square) * polynomial(T::CONSTANTS.atanh, square));
    let result = k * T::CONSTANTS.ln_2[0] + (f - (lesser - k * T::CONSTANTS.ln_2[1]));

    let result = if x < T::of(f64::INFINITY) { result } else { x };
    let outside = if x == T::of(0.0) { T::of(f64::NEG_INFINITY) } else { T::of(f64::NAN) };
    if x > T::of(0.0) { result } else { outside }
}
