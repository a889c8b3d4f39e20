//! The value of a polynomial.

use super::format::Format;

/// Horner's rule on pairs of terms, which halves the chain of dependent steps. The constant term comes first in
/// `coefficients`.
#[cfg_attr(inlined, inline(always))]
pub fn polynomial<T: Format>(coefficients: &[T], x: T) -> T {
    let square = x * x;
    let (mut sum, mut rest) = match *coefficients {
        [ref rest @ .., low, high] if rest.len() % 2 == 0 => (low + high * x, rest),
        [ref rest @ .., last] => (last, rest),
        [] => return T::of(0.0),
    };
    while let [ref lower @ .., low, high] = *rest {
        (sum, rest) = (sum * square + (low + high * x), lower);
    }
    sum
}

/// x³ P(x²): what an odd function of slope one adds to its argument.
#[cfg_attr(inlined, inline(always))]
pub fn odd_terms<T: Format>(coefficients: &[T], x: T) -> T {
    let square = x * x;
    x * square * polynomial(coefficients, square)
}
