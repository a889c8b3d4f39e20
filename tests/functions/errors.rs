//! Comparisons of results with an oracle, and with each other.

use std::fmt::Debug;

use moa_runtime::Real;
use moa_runtime::simd::Level;

/// The same bits, or both NaN.
fn is_same<T: Real>(a: T, b: T) -> bool {
    a == b && a.is_sign_negative() == b.is_sign_negative() || a.is_nan() && b.is_nan()
}

#[track_caller]
pub fn assert_same<T: Real>(found: &[T], expected: &[T]) {
    assert_eq!(found.len(), expected.len());
    for (index, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        assert!(is_same(found, expected), "element {index} is {found:?}, not {expected:?}");
    }
}

/// The results, which every level must agree on.
#[track_caller]
pub fn on_every_level<T: Real>(compute: impl Fn() -> Vec<T>) -> Vec<T> {
    let results = compute();
    for level in Level::available().filter(|&level| level != Level::current()) {
        println!("on {level}");
        assert_same(&level.run(&compute), &results);
    }
    results
}

/// The distance in units in the last place. A wrong sign, infinity or NaN is infinitely far.
fn ulps<T: Real>(found: T, expected: f64) -> f64 {
    let rounded = T::from(expected).unwrap();
    if !found.is_finite() || !rounded.is_finite() || found.is_sign_negative() != rounded.is_sign_negative() {
        return if is_same(found, rounded) { 0.0 } else { f64::INFINITY };
    }
    let [found, normal, epsilon] =
        [found, T::min_positive_value(), T::epsilon()].map(|x| x.to_f64().unwrap());
    let power_below = f64::from_bits(expected.to_bits() & f64::INFINITY.to_bits());
    (found - expected).abs() / (power_below.max(normal) * epsilon)
}

/// An `f64` from the oracle is itself up to half an ulp out, so a distance of 2 could hide an error above 2. It takes
/// an error of at least 1.5, which must therefore be rare.
#[track_caller]
pub fn assert_accurate<T: Real, A: Debug>(
    found: &[T],
    expected: impl ExactSizeIterator<Item = f64>,
    argument: impl Fn(usize) -> A,
) {
    assert_eq!(found.len(), expected.len());
    let mut marginal = 0;
    for (index, (&found, expected)) in found.iter().zip(expected).enumerate() {
        let error = ulps(found, expected);
        assert!(
            error <= 2.0,
            "{:?} gives {found:?}, which is {error} ulp from {expected:?}",
            argument(index)
        );
        marginal += usize::from(error > 1.5);
    }
    assert!(marginal * 1000 <= found.len(), "{marginal} of {} results are over 1.5 ulp out", found.len());
}
