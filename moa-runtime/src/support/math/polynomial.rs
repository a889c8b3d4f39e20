//! The value of a polynomial.

use super::format::Format;

/// Horner's rule on groups of four terms, which shortens the chain of dependent steps. The constant term comes first
/// in `coefficients`.
#[cfg_attr(inlined, inline(always))]
pub fn polynomial<T: Format>(coefficients: &[T], x: T) -> T {
    let square = x * x;
    let (mut rest, highest) = coefficients.split_at((coefficients.len() - 1) / 4 * 4);
    let mut sum = match *highest {
        [a] => a,
        [a, b] => a + b * x,
        [a, b, c] => a + b * x + c * square,
        [a, b, c, d] => a + b * x + (c + d * x) * square,
        _ => unreachable!("the highest group has one to four terms"),
    };
    while let [ref lower @ .., a, b, c, d] = *rest {
        (sum, rest) = (a + b * x + (c + d * x) * square + sum * (square * square), lower);
    }
    sum
}

/// x³ P(x²): what an odd function of slope one adds to its argument.
#[cfg_attr(inlined, inline(always))]
pub fn odd_terms<T: Format>(coefficients: &[T], x: T) -> T {
    let square = x * x;
    x * square * polynomial(coefficients, square)
}
