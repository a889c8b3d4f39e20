//! `sin` and `cos`, of one argument or of many.

use super::constants::MODERATE;
use super::format::Format;
use super::polynomial::{odd_terms, polynomial};
use super::quadrant::{Reduced, reduce_huge, reduce_moderate};
use crate::support::ranges::dispatch;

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

/// It dispatches by itself, so that all formulas share one copy for each level. Inlining it is no faster.
#[inline(never)]
pub fn sinusoids<T: Format, const PHASE: u64>(values: &mut [T]) {
    let has_huge = dispatch(
        #[inline(always)]
        || replace_moderate::<T, PHASE>(values),
    );
    if has_huge {
        replace_huge::<T, PHASE>(values);
    }
}

/// Leaves huge arguments as they are, and says whether there are any. No result can be taken for one.
#[cfg_attr(inlined, inline(always))]
fn replace_moderate<T: Format, const PHASE: u64>(values: &mut [T]) -> bool {
    let mut has_huge = false;
    for x in values {
        let result = of_moderate::<T, PHASE>(*x);
        has_huge |= is_huge(*x);
        *x = if is_huge(*x) { *x } else { result };
    }
    has_huge
}

#[cold]
#[inline(never)]
fn replace_huge<T: Format, const PHASE: u64>(values: &mut [T]) {
    for x in values {
        if is_huge(*x) {
            *x = of_huge::<T, PHASE>(*x);
        }
    }
}
