//! `sin` and `cos`, of one argument or of many.

use super::constants::MODERATE;
use super::format::Format;
use super::polynomial::{odd_terms, polynomial};
use super::quadrant::{Reduced, reduce_huge, reduce_moderate};

/// The cosine is the sine a quarter turn later.
pub const SINE: u64 = 0;
pub const COSINE: u64 = 1;

#[cfg_attr(inlined, inline(always))]
fn is_huge<T: Format>(x: T) -> bool {
    x.abs() > T::of(MODERATE)
}

/// The result for `x`, given the reduction of its size.
#[cfg_attr(inlined, inline(always))]
fn of_reduced<T: Format, const PHASE: u64>(x: T, reduced: Reduced) -> T {
    let (quadrant, r) = (T::low_bits(reduced.quadrant) + T::low_bits(PHASE), T::of(reduced.remainder));
    let square = r * r;
    let sine = r + odd_terms(T::CONSTANTS.sin, r);
    let cosine = T::of(1.0) + (square * square * polynomial(T::CONSTANTS.cos, square) - T::of(0.5) * square);

    // A mask, since SSE2 cannot compare integers of 64 bits.
    let if_odd = T::low_bits(0) - (quadrant & T::low_bits(1));
    let value = sine.bits() ^ ((sine.bits() ^ cosine.bits()) & if_odd);
    let half_turn = quadrant << (T::WIDTH - 2);
    let sign = if PHASE == SINE { half_turn ^ x.bits() } else { half_turn };
    T::of_bits(value ^ (sign & T::of(-0.0).bits()))
}

#[cfg_attr(inlined, inline(always))]
fn of_moderate<T: Format, const PHASE: u64>(x: T) -> T {
    of_reduced::<T, PHASE>(x, reduce_moderate(x.abs()))
}

#[cold]
#[inline(never)]
fn of_huge<T: Format, const PHASE: u64>(x: T) -> T {
    of_reduced::<T, PHASE>(x, reduce_huge(x.abs().widened()))
}

#[cfg_attr(inlined, inline(always))]
pub fn sinusoid<T: Format, const PHASE: u64>(x: T) -> T {
    if is_huge(x) { of_huge::<T, PHASE>(x) } else { of_moderate::<T, PHASE>(x) }
}

#[cfg_attr(inlined, inline(always))]
pub fn sinusoids<T: Format, const PHASE: u64>(values: &mut [T]) {
    let mut has_huge = false;
    for &x in &*values {
        has_huge |= is_huge(x);
    }
    if has_huge {
        return one_by_one::<T, PHASE>(values);
    }
    for x in values {
        *x = of_moderate::<T, PHASE>(*x);
    }
}

#[cold]
#[inline(never)]
fn one_by_one<T: Format, const PHASE: u64>(values: &mut [T]) {
    for x in values {
        *x = sinusoid::<T, PHASE>(*x);
    }
}
