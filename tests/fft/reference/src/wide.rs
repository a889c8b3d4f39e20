//! Double-double arithmetic: about 31 digits, as the unevaluated sum of two `f64`s.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

#[derive(Clone, Copy, Default)]
pub struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    /// The low part is what `f64` leaves out of 2π.
    pub const TAU: Wide = Wide { high: std::f64::consts::TAU, low: 2.449_293_598_294_706_4e-16 };

    fn normalised(high: f64, low: f64) -> Wide {
        let sum = high + low;
        Wide { high: sum, low: low - (sum - high) }
    }
}

/// Two parts of 26 bits, whose products are exact. Without a CPU feature, `mul_add` would be a call.
fn halves(value: f64) -> (f64, f64) {
    let spread = value * f64::from((1 << 27) + 1);
    let high = spread - (spread - value);
    (high, value - high)
}

impl From<f64> for Wide {
    fn from(high: f64) -> Wide {
        Wide { high, low: 0.0 }
    }
}

impl Neg for Wide {
    type Output = Wide;

    fn neg(self) -> Wide {
        Wide { high: -self.high, low: -self.low }
    }
}

impl Add for Wide {
    type Output = Wide;

    #[inline(always)]
    fn add(self, other: Wide) -> Wide {
        let sum = self.high + other.high;
        let taken = sum - self.high;
        let lost = (self.high - (sum - taken)) + (other.high - taken);
        Wide::normalised(sum, lost + (self.low + other.low))
    }
}

impl Sub for Wide {
    type Output = Wide;

    #[inline(always)]
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    #[inline(always)]
    fn mul(self, other: Wide) -> Wide {
        let (product, (a, b), (c, d)) = (self.high * other.high, halves(self.high), halves(other.high));
        let lost = (a * c - product) + a * d + b * c + b * d;
        Wide::normalised(product, lost + (self.high * other.low + self.low * other.high))
    }
}

impl Div<f64> for Wide {
    type Output = Wide;

    fn div(self, divisor: f64) -> Wide {
        let quotient = self.high / divisor;
        let remainder = self - Wide::from(quotient) * Wide::from(divisor);
        Wide::normalised(quotient, remainder.high / divisor)
    }
}

#[derive(Clone, Copy, Default)]
pub struct WideComplex {
    pub re: Wide,
    pub im: Wide,
}

impl WideComplex {
    pub fn conj(self) -> Self {
        Self { im: -self.im, ..self }
    }

    pub fn rounded(self) -> Complex64 {
        Complex64::new(self.re.high, self.im.high)
    }
}

impl From<Complex64> for WideComplex {
    fn from(value: Complex64) -> Self {
        Self { re: value.re.into(), im: value.im.into() }
    }
}

impl Add for WideComplex {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for WideComplex {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for WideComplex {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl Div<f64> for WideComplex {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        Self { re: self.re / divisor, im: self.im / divisor }
    }
}
