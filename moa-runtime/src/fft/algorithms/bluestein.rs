//! Bluestein's algorithm, for a length with a large prime factor.
//!
//! Since `2jk = j² + k² − (k − j)²`, the transform is a convolution with the chirp `exp(πi·j²/n)`, and a
//! convolution may be done by transforms of any length from `2n − 1` up.

use alloc::vec::Vec;
use core::fmt;

use super::Algorithm;
use crate::fft::formulas::{moa, try_moa};
use crate::fft::norm::Scaling;
use crate::fft::plan::{Tuning, quick_length};
use crate::fft::twiddles::Roots;
use crate::threads::scratch::Scratch;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Bluestein<T: 'static> {
    /// `exp(−πi·j²/n)`
    chirp: Vec<Complex<T>>,
    /// The transform of the conjugate chirp, divided by its length.
    filter: Vec<Complex<T>>,
    inner: Algorithm<T>,
}

impl<T: Real> Bluestein<T> {
    pub fn new(n: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        let m = quick_length(2 * n - 1);
        let mut filter = try_moa!(m reshape { Complex::<T>::default() })?.into_vec();
        let roots = Roots::new(2 * n)?;
        let square = |j: usize| (j as u128 * j as u128 % (2 * n) as u128) as usize;
        let chirp = try_moa!(map(|j| roots.at::<T>(square(j)), iota(n)))?.into_vec();
        moa! {
            chirp: <n>, filter: <m>;
            n take filter = chirp.conj();
            (1 - n) take filter = rev(1 drop chirp).conj()
        }
        let inner = Algorithm::new(m, tuning)?;
        let scaling = Scaling { is_inverse: false, scale: T::rounded(1.0 / m as f64) };
        Scratch::default()
            .with(inner.needs(), m, |shared, team| inner.run(&mut filter, scaling, shared, team))?;
        Ok(Bluestein { chirp, filter, inner })
    }

    pub fn padded_len(&self) -> usize {
        self.filter.len()
    }

    pub fn inner(&self) -> &Algorithm<T> {
        &self.inner
    }

    pub fn run(
        &self,
        signal: &mut [Complex<T>],
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (Bluestein { chirp, filter, inner }, [sign, re, im]) = (self, scaling.factors());
        let (padded, shared) = shared.split_at_mut(filter.len());
        moa! {
            signal, chirp: <n>, padded: <m>;
            n take padded = Complex::new(signal.re, sign * signal.im) * chirp;
            n drop padded = Complex::<T>::default()
        }
        inner.run(padded, Scaling::unscaled(false), shared, team);
        moa!(padded, filter: <m>; padded *= filter);
        inner.run(padded, Scaling::unscaled(true), shared, team);
        moa! {
            signal, chirp: <n>, padded: <m>;
            let z = n take padded * chirp;
            signal = Complex::new(re * z.re, im * z.im)
        }
    }
}

impl<T> fmt::Display for Bluestein<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "  Bluestein's convolution, by two transforms of length {}:", self.filter.len())?;
        self.inner.fmt(formatter)
    }
}
