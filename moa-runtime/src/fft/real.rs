//! The plan for a real signal.

use core::fmt;

use super::FftError;
use super::algorithms::RealAlgorithm;
use super::norm::{Norm, Scaling};
use super::passes::Form;
use crate::threads::ends::Ends;
use crate::threads::scratch::{Needs, Scratch};
use crate::{Complex, Real};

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
    algorithm: RealAlgorithm<T>,
    needs: Needs,
    scalings: [Scaling<T>; 2],
    /// Those of each scaling, which a short transform has no time to work out.
    forms: [[Form<T>; 2]; 2],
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
        let algorithm = T::__fft_plan_real(length).map_err(FftError::Allocation)?;
        let (needs, scalings) = (algorithm.needs(), Norm::default().scalings(length));
        let forms = scalings.map(|scaling| algorithm.forms(scaling));
        Ok(RealFft { length, algorithm, needs, scalings, forms, scratch: Scratch::default() })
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
        let scalings = norm.scalings(self.length);
        Self { scalings, forms: scalings.map(|scaling| self.algorithm.forms(scaling)), ..self }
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
    #[inline]
    pub fn forward(&self, samples: &[T], bins: &mut [Complex<T>]) -> Result<(), FftError> {
        self.transform([samples.len(), bins.len()], &mut Ends::apart(samples, bins), false)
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
    #[inline]
    pub fn inverse(&self, bins: &[Complex<T>], samples: &mut [T]) -> Result<(), FftError> {
        self.transform([samples.len(), bins.len()], &mut Ends::apart(bins, samples), true)
    }

    #[inline]
    fn transform(
        &self,
        [samples, bins]: [usize; 2],
        ends: &mut Ends<'_, T>,
        is_inverse: bool,
    ) -> Result<(), FftError> {
        FftError::check_length("signal", self.length, samples)?;
        // An empty signal has no transform to fill a bin with, so it need not have one.
        if self.length == 0 && bins <= 1 {
            return Ok(());
        }
        FftError::check_length("spectrum", self.bins_len(), bins)?;
        if self.algorithm.try_small(ends, is_inverse, &self.forms[usize::from(is_inverse)]) {
            Ok(())
        } else {
            T::__fft_transform_real(self, ends, self.scalings[usize::from(is_inverse)])
        }
    }

    #[inline]
    pub(super) fn run(&self, ends: &mut Ends<'_, T>, scaling: Scaling<T>) -> Result<(), FftError> {
        self.scratch
            .with(self.needs, self.length / 2, |shared, team| {
                self.algorithm.run(ends, 1, scaling, shared, team)
            })
            .map_err(FftError::Allocation)
    }
}

impl<T: Real> fmt::Display for RealFft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "real FFT of length {}:\n{}", self.length, self.algorithm)
    }
}

impl<T: Real> fmt::Debug for RealFft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("RealFft").field("length", &self.length).finish_non_exhaustive()
    }
}
