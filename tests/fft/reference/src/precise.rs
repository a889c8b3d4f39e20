//! An FFT in double-double, whose own error is far below that of `f64`.

use std::thread;

use num_complex::Complex64;

use crate::roots::Roots;
use crate::wide::WideComplex;

const LEAST_FOR_TWO_THREADS: usize = 1 << 16;

/// The forward transform of a signal, to about 28 digits.
pub struct Spectrum(Vec<WideComplex>);

impl Spectrum {
    /// Takes O(n log n) for any length.
    pub fn of(signal: &[Complex64]) -> Self {
        let signal: Vec<WideComplex> = signal.iter().map(|&value| value.into()).collect();
        Spectrum(match signal.len() {
            0 => signal,
            n if n.is_power_of_two() => radix_2(signal),
            _ => bluestein(&signal),
        })
    }

    /// The inverse transform of the same signal: the bins at `−k`, over `n`.
    pub fn inverse(&self) -> Self {
        let n = self.0.len();
        Spectrum((0..n).map(|k| self.0[(n - k) % n] / n as f64).collect())
    }

    /// The relative L2 error of `found`.
    pub fn error_of(&self, found: &[Complex64]) -> f64 {
        assert_eq!(found.len(), self.0.len());
        let errors = self.0.iter().zip(found).map(|(&exact, &found)| (exact - found.into()).rounded());
        crate::relative_norm(errors, self.0.iter().map(|exact| exact.rounded()))
    }
}

fn radix_2(mut x: Vec<WideComplex>) -> Vec<WideComplex> {
    let n = x.len();
    evaluate(&mut x, 0, n, &Roots::new(n));
    for k in 0..n {
        let reversed = k.reverse_bits().unbounded_shr(usize::BITS - n.ilog2());
        if k < reversed {
            x.swap(k, reversed);
        }
    }
    x
}

/// Replaces a polynomial modulo `z^len − ω^power` by its values at that modulus's roots, in bit-reversed order.
fn evaluate(x: &mut [WideComplex], power: usize, n: usize, roots: &Roots) {
    if x.len() == 1 {
        return;
    }
    let (root, (low, high)) = (roots.at(power / 2), x.split_at_mut(x.len() / 2));
    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
        let turned = root * *b;
        (*a, *b) = (*a + turned, *a - turned);
    }
    let is_shared = 2 * low.len() == n && n >= LEAST_FOR_TWO_THREADS;
    let mut first = || evaluate(low, power / 2, n, roots);
    let mut second = || evaluate(high, (power + n) / 2, n, roots);
    if is_shared {
        thread::scope(|scope| {
            scope.spawn(first);
            second();
        });
    } else {
        first();
        second();
    }
}

/// As `2jk = j² + k² − (k − j)²`, the transform is a convolution between two multiplications by a chirp.
fn bluestein(x: &[WideComplex]) -> Vec<WideComplex> {
    let (n, padded, roots) = (x.len(), (2 * x.len()).next_power_of_two(), Roots::new(2 * x.len()));
    let chirp = |j: usize| roots.at(((j as u64).pow(2) % (2 * n as u64)) as usize);
    let (mut signal, mut filter) =
        (vec![WideComplex::default(); padded], vec![WideComplex::default(); padded]);
    for (j, &value) in x.iter().enumerate() {
        signal[j] = value * chirp(j);
        filter[j] = chirp(j).conj();
        filter[(padded - j) % padded] = filter[j];
    }
    let product = radix_2(signal).into_iter().zip(radix_2(filter)).map(|(a, b)| (a * b).conj());
    let convolution = radix_2(product.collect());
    (0..n).map(|k| chirp(k) * convolution[k].conj() / padded as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{dft, noise};

    #[test]
    fn it_agrees_with_the_definition() {
        for n in 0..70 {
            let x = noise(n);
            assert!(Spectrum::of(&x).error_of(&dft(&x)) < 1e-15, "{n}");
        }
    }

    /// Two transforms reverse a signal and multiply it by `n`, which only exact roots and sums achieve.
    #[test]
    fn it_has_twice_the_digits_of_f64() {
        for (n, transform) in [(1024, radix_2 as fn(_) -> _), (1009, |x: Vec<_>| bluestein(&x))] {
            let x = noise(n);
            let twice = Spectrum(transform(Spectrum::of(&x).0));
            assert!(twice.inverse().error_of(&x) < 1e-27, "{n}");
        }
    }
}
