//! Roots of unity, `exp(−2πi·k/n)`. Each is computed on its own, never by a recurrence.

use alloc::vec::Vec;

use crate::fft::formulas::try_moa;
use crate::simd::lanes::rounded;
use crate::{Complex, Complex64, Real, ShapeError};

/// Fixed point with 62 bits after the point. It is exact enough to round correctly, and runs while compiling.
const ONE: i64 = 1 << 62;
const QUARTER_PI: i128 = 0x3243_f6a8_885a_308d;

const fn product(x: i64, y: i64) -> i64 {
    ((x as i128 * y as i128) >> 62) as i64
}

/// The cosine and the sine of `2π·k/n`, in fixed point.
const fn cosine_and_sine(k: u64, n: u64) -> (i64, i64) {
    let eighths = (k % n) as i128 * 8;
    let (octant, rest) = (eighths / n as i128, eighths % n as i128);
    let angle = ((if octant % 2 == 0 { rest } else { n as i128 - rest }) * QUARTER_PI / n as i128) as i64;
    // Taylor's series, from its last term that matters.
    let (square, mut cosine, mut sine, mut power) = (product(angle, angle), ONE, ONE, 18);
    while power > 0 {
        cosine = ONE - product(square, cosine) / (power * (power - 1));
        sine = ONE - product(square, sine) / (power * (power + 1));
        power -= 2;
    }
    let sine = product(angle, sine);
    let (x, y) = if (octant + 1) & 2 == 0 { (cosine, sine) } else { (sine, cosine) };
    (if (octant + 2) & 4 == 0 { x } else { -x }, if octant < 4 { y } else { -y })
}

const fn from_fixed(re: i64, im: i64) -> Complex64 {
    Complex::new(re as f64 / ONE as f64, im as f64 / ONE as f64)
}

pub const fn root(k: usize, n: usize) -> Complex64 {
    let (cosine, sine) = cosine_and_sine(k as u64, n as u64);
    from_fixed(cosine, -sine)
}

/// All the roots of a small order, for the constants of a butterfly.
pub const fn all_roots<const N: usize>() -> [Complex64; N] {
    let (mut roots, mut k) = ([Complex::new(1.0, 0.0); N], 1);
    while k < N {
        roots[k] = root(k, N);
        k += 1;
    }
    roots
}

/// Every root of one order, from two tables of about its square root.
#[derive(Clone)]
pub struct Roots {
    coarse: Vec<Complex64>,
    /// Each is a root less one, so that its own rounding hardly shows in a product.
    fine: Vec<Complex64>,
    fine_bits: u32,
}

impl Roots {
    pub fn new(n: usize) -> Result<Roots, ShapeError> {
        let fine_bits = if n <= 64 { 0 } else { n.ilog2() / 2 - 1 };
        let step = 1_usize << fine_bits;
        let less_one = |k: usize| {
            let (cosine, sine) = cosine_and_sine(k as u64, n as u64);
            from_fixed(cosine - ONE, -sine)
        };
        let coarse = try_moa!(map(|k| root(k * step, n), iota({ n.div_ceil(step) })))?.into_vec();
        Ok(Roots { coarse, fine: try_moa!(map(less_one, iota(step)))?.into_vec(), fine_bits })
    }

    /// The root for `k`, which is less than the order.
    #[inline(always)]
    pub fn at<T: Real>(&self, k: usize) -> Complex<T> {
        let coarse = self.coarse[k >> self.fine_bits];
        rounded(coarse + coarse * self.fine[k & (self.fine.len() - 1)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_eighth_roots_are_exact() {
        let half = core::f64::consts::FRAC_1_SQRT_2;
        let expected = [
            (1.0, 0.0),
            (half, -half),
            (0.0, -1.0),
            (-half, -half),
            (-1.0, 0.0),
            (-half, half),
            (0.0, 1.0),
            (half, half),
        ];
        assert_eq!(all_roots::<8>(), expected.map(|(re, im)| Complex::new(re, im)));
    }

    #[test]
    fn two_tables_give_every_root() {
        for n in [1, 2, 63, 65, 1000, 4099] {
            let roots = Roots::new(n).unwrap();
            for k in 0..n {
                let expected = Complex64::cis(-core::f64::consts::TAU * k as f64 / n as f64);
                assert!((root(k, n) - expected).norm() < 2e-15, "{k} of {n}");
                assert!((roots.at::<f64>(k) - root(k, n)).norm() < 2e-16, "{k} of {n}");
            }
        }
    }
}
