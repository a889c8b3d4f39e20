//! The roots of unity in double-double.

use num_complex::Complex64;

use crate::wide::{Wide, WideComplex};

/// The next term of the series is below 1e-33 for any angle up to 2π.
const TERMS: u32 = 64;

/// `exp(−2πi·k/n)` for `k < n`, as the product of entries from two short tables.
pub struct Roots {
    fine: Vec<WideComplex>,
    coarse: Vec<WideComplex>,
}

impl Roots {
    pub fn new(n: usize) -> Self {
        let step = n.isqrt().max(1);
        let root = |k: usize| {
            exp(WideComplex { re: Wide::default(), im: -Wide::TAU * Wide::from(k as f64) / n as f64 })
        };
        Roots { fine: (0..step).map(root).collect(), coarse: (0..n).step_by(step).map(root).collect() }
    }

    pub fn at(&self, k: usize) -> WideComplex {
        self.coarse[k / self.fine.len()] * self.fine[k % self.fine.len()]
    }
}

fn exp(z: WideComplex) -> WideComplex {
    let one = WideComplex::from(Complex64::ONE);
    (1..=TERMS).rev().fold(one, |rest, term| one + z * rest / f64::from(term))
}
