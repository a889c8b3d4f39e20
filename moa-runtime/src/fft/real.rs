//! The plan for a real signal.
//!
//! For an even length, the even and the odd samples are transformed together, as the two parts of one
//! complex signal `z` of half the length. With `r[k] = conj(z[−k])`, bin `k` is then `r + a·(z − r)`,
//! where `a = (1 − i·exp(−2πi·k/n)) / 2`.

use alloc::vec::Vec;
use core::fmt;

use super::FftError;
use super::algorithms::Algorithm;
use super::norm::{Norm, Scaling};
use super::plan::Tuning;
use super::twiddles::Roots;
use crate::fft::formulas::{moa, try_moa};
use crate::simd::lanes::rounded;
use crate::threads::scratch::Scratch;
use crate::threads::team::Team;
use crate::{Complex, Complex64, Real, ShapeError};

/// A plan for transforms between `n` real samples and the `n / 2 + 1` bins that are not redundant.
///
/// ```
/// use moa_runtime::{Complex64, fft::RealFft};
///
/// let plan = RealFft::<f64>::new(4)?;
/// let mut bins = [Complex64::ZERO; 3];
/// plan.forward(&[1.0, 2.0, 3.0, 4.0], &mut bins)?;
/// assert_eq!(bins, [Complex64::new(10.0, 0.0), Complex64::new(-2.0, 2.0), Complex64::new(-2.0, 0.0)]);
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone)]
pub struct RealFft<T: Real> {
    length: usize,
    /// Of half the length if that is even, and else of all of it.
    algorithm: Algorithm<T>,
    /// The `a` of each bin from 1 to just before the last.
    weights: Vec<Complex<T>>,
    scalings: [Scaling<T>; 2],
    scratch: Scratch<T>,
}

impl<T: Real> RealFft<T> {
    /// Plans for any length, odd or even, with the inverse scaled by `1/n`.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFft;
    /// println!("{}", RealFft::<f64>::new(309)?);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the length is over [`MAX_LEN`](super::MAX_LEN), or the tables cannot be allocated.
    pub fn new(length: usize) -> Result<Self, FftError> {
        FftError::check_count::<T>(&[length])?;
        T::__fft_plan_real(length).map_err(FftError::Allocation)
    }

    pub(super) fn planned(length: usize) -> Result<Self, ShapeError> {
        let count = if length.is_multiple_of(2) { (length / 2).saturating_sub(1) } else { 0 };
        let roots = Roots::new(length.max(1))?;
        let weight = |k: usize| rounded((1.0 - Complex64::I * roots.at::<f64>(k)) / 2.0);
        let weights = try_moa!(map(weight, iota(count) + 1))?.into_vec();
        let algorithm = Algorithm::new(complex_len(length), &Tuning::default())?;
        Ok(RealFft {
            length,
            algorithm,
            weights,
            scalings: Norm::default().scalings(length),
            scratch: Scratch::default(),
        })
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::{Norm, RealFft}};
    /// let mut bins = [Complex64::ZERO; 2];
    /// RealFft::new(2)?.norm(Norm::Forward).forward(&[3.0, 1.0], &mut bins)?;
    /// assert_eq!(bins.map(|z| z.re), [2.0, 1.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { scalings: norm.scalings(self.length), ..self }
    }

    /// The number of samples.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFft;
    /// assert_eq!(RealFft::<f64>::new(7)?.len(), 7);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether that number is zero.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFft;
    /// assert!(RealFft::<f64>::new(0)?.is_empty());
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The number of bins, `n / 2 + 1`.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFft;
    /// assert_eq!(RealFft::<f64>::new(7)?.bins_len(), 4);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn bins_len(&self) -> usize {
        self.length / 2 + 1
    }

    /// Writes the first bins of the samples' transform. The others are their conjugates.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::RealFft};
    /// let mut bins = [Complex64::ZERO; 2];
    /// RealFft::new(2)?.forward(&[3.0, 1.0], &mut bins)?;
    /// assert_eq!(bins.map(|z| z.re), [4.0, 2.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer has another length, or the scratch cannot be allocated.
    pub fn forward(&self, samples: &[T], bins: &mut [Complex<T>]) -> Result<(), FftError> {
        T::__fft_forward_real(self, samples, bins)
    }

    pub(super) fn run_forward(&self, samples: &[T], bins: &mut [Complex<T>]) -> Result<(), FftError> {
        let (weights, scaling, zero) = (&self.weights, self.scalings[0], T::zero());
        self.with_signal(samples.len(), bins.len(), |z, shared, team| {
            if self.length % 2 == 1 {
                moa!(samples: <n>; z = Complex::new(samples, zero));
                self.algorithm.run(z, scaling, shared, team);
                moa!(z: <n>, bins: <m>; bins = m take z);
                bins[0].im = zero;
                return;
            }
            moa!(samples: <h 2>; z = call@<1>(|[re, im]: [T; 2]| Complex::new(re, im), <>, samples));
            self.algorithm.run(z, scaling, shared, team);
            moa! {
                z: <h>, weights: <_>, bins: <{h + 1}>;
                let r = rev(1 drop z).conj();
                1 drop -1 drop bins = r + weights * (1 drop z - r);
                <0> psi bins = Complex::new(z[0].re + z[0].im, zero);
                <h> psi bins = Complex::new(z[0].re - z[0].im, zero)
            }
        })
    }

    /// Undoes [`Self::forward`]. It ignores the imaginary parts of the first bin and, for an even length, the last.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::RealFft};
    /// let mut samples = [0.0; 2];
    /// RealFft::new(2)?.inverse(&[4.0, 2.0].map(Complex64::from), &mut samples)?;
    /// assert_eq!(samples, [3.0, 1.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer has another length, or the scratch cannot be allocated.
    pub fn inverse(&self, bins: &[Complex<T>], samples: &mut [T]) -> Result<(), FftError> {
        T::__fft_inverse_real(self, bins, samples)
    }

    pub(super) fn run_inverse(&self, bins: &[Complex<T>], samples: &mut [T]) -> Result<(), FftError> {
        let (weights, scaling, half) = (&self.weights, self.scalings[1], T::rounded(0.5));
        self.with_signal(samples.len(), bins.len(), |z, shared, team| {
            if self.length % 2 == 1 {
                moa!(bins: <m>; z = <(Complex::from(bins[0].re))> cat (1 drop bins) cat rev(1 drop bins).conj());
                self.algorithm.run(z, scaling, shared, team);
                return moa!(z: <n>; samples = z.re);
            }
            moa! {
                z: <h>, weights: <_>, bins: <{h + 1}>;
                let x = 1 drop -1 drop bins;
                let r = rev(x).conj();
                1 drop z = r + weights.conj() * (x - r);
                <0> psi z = Complex::new(bins[0].re + bins[h].re, bins[0].re - bins[h].re) * half
            }
            self.algorithm.run(z, Scaling { scale: scaling.scale / half, ..scaling }, shared, team);
            moa!(z: <h>, samples: <h 2>; samples = call@<0>(|z: Complex<T>| [z.re, z.im], <2>, z));
        })
    }

    /// Checks the lengths, and lends `work` the complex signal and the scratch of its transform.
    fn with_signal(
        &self,
        samples: usize,
        bins: usize,
        work: impl FnOnce(&mut [Complex<T>], &mut [Complex<T>], &mut Team<'_, Complex<T>>),
    ) -> Result<(), FftError> {
        FftError::check_length("signal", self.length, samples)?;
        // An empty signal has no transform to fill a bin with, so it need not have one.
        if self.length == 0 && bins <= 1 {
            return Ok(());
        }
        FftError::check_length("spectrum", self.bins_len(), bins)?;
        let (length, needs) = (complex_len(self.length), self.algorithm.needs());
        let lent = self.scratch.with(needs.and_shared(length), length, |shared, team| {
            let (z, shared) = shared.split_at_mut(length.next_multiple_of(crate::simd::lanes::WIDEST));
            work(&mut z[..length], shared, team);
        });
        lent.map_err(FftError::Allocation)
    }
}

fn complex_len(length: usize) -> usize {
    if length.is_multiple_of(2) { length / 2 } else { length }
}

impl<T: Real> fmt::Display for RealFft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "real FFT of length {}, by a complex one of length {}:\n{}",
            self.length,
            complex_len(self.length),
            self.algorithm
        )
    }
}

impl<T: Real> fmt::Debug for RealFft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("RealFft").field("length", &self.length).finish_non_exhaustive()
    }
}
