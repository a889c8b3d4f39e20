//! `exp`, and the functions that approach one exponentially.

use core::f64::consts::LOG2_E;

use super::format::Format;
use super::polynomial::{odd_terms, polynomial};

/// Splits `x` into k ln 2 + r, with |r| ≤ ln 2 / 2. Gives r, and `k + bias` in the low bits.
#[cfg_attr(inlined, inline(always))]
fn reduce<T: Format>(x: T, bias: f64) -> (T, T::Bits) {
    let shifter = T::of(T::SHIFTER + bias);
    let shifted = x * T::of(LOG2_E) + shifter;
    let k = shifted - shifter;
    (x - k * T::CONSTANTS.ln_2[0] - k * T::CONSTANTS.ln_2[1], shifted.bits())
}

#[cfg_attr(inlined, inline(always))]
fn exp_reduced<T: Format>(r: T) -> T {
    T::of(1.0) + (r + r * r * polynomial(T::CONSTANTS.exp, r))
}

#[cfg_attr(inlined, inline(always))]
pub fn exp<T: Format>(x: T) -> T {
    let (r, exponent) =
        reduce(x.at_least(T::CONSTANTS.exp_least).at_most(T::CONSTANTS.exp_most), 2.0 * T::BIAS);
    // 2ᵏ may be out of range, but its two halves are not. The last product overflows or underflows as it should.
    let half = exponent >> 1;
    exp_reduced(r) * T::power_of_two(half) * T::power_of_two(exponent - half)
}

/// One polynomial serves near zero, and for the remainder of a larger argument.
#[cfg_attr(inlined, inline(always))]
pub fn tanh<T: Format>(x: T) -> T {
    let one = T::of(1.0);
    // The result is one well before this bound.
    let size = x.abs().at_most(T::of(T::FRACTION_BITS as f64 / 2.0));
    let is_near = size < T::CONSTANTS.tanh_near;
    let (twice_r, exponent) = reduce(size + size, T::BIAS);
    let r = if is_near { size } else { T::of(0.5) * twice_r };
    let t = r + odd_terms(T::CONSTANTS.tanh, r);
    // 1 − 2 / (e²ˣ + 1), where e²ˣ = 2ᵏ (1 + t) / (1 − t).
    let power = T::power_of_two(exponent);
    let far = one - (T::of(2.0) - (t + t)) / ((power + one) + (power - one) * t);
    (if is_near { t } else { far }).copysign(x)
}

#[cfg_attr(inlined, inline(always))]
pub fn erf<T: Format>(x: T) -> T {
    let one = T::of(1.0);
    let size = x.abs().at_most(T::CONSTANTS.erf_most);
    let near = size + size * polynomial(T::CONSTANTS.erf, size * size);
    let (r, exponent) = reduce(polynomial(T::CONSTANTS.ln_erfc, size - one), T::BIAS);
    let far = one - exp_reduced(r) * T::power_of_two(exponent);
    (if size < one { near } else { far }).copysign(x)
}
