//! The plan for a complex signal of one axis.

use core::fmt;
use core::marker::PhantomData;

use super::FftError;
use super::algorithms::Algorithm;
use super::norm::{Norm, Scaling};
use super::passes::{Form, LARGEST_RADIX};
use super::plan::Tuning;
use crate::threads::ends::Ends;
use crate::threads::scratch::{Needs, Scratch};
use crate::threads::team::threads_for;
use crate::{Complex, Real};

/// A plan for transforms of one length. It is made without trial runs, and any number of threads may share it.
///
/// ```
/// use moa_runtime::{Complex64, fft::Fft};
///
/// let plan = Fft::<f64>::new(4)?;
/// let mut x = [1.0, 2.0, 3.0, 4.0].map(Complex64::from);
/// plan.forward(&mut x)?;
/// assert_eq!(x[1], Complex64::new(-2.0, 2.0));
/// plan.inverse(&mut x)?;
/// assert_eq!(x[3], Complex64::from(4.0));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
///
/// Its `Display` lists its passes.
#[derive(Clone)]
pub struct Fft<T: Real> {
    length: usize,
    algorithm: Algorithm<T>,
    needs: Needs,
    scalings: [Scaling<T>; 2],
    /// Those of each scaling, which a short transform has no time to work out.
    forms: [[Form<T>; 2]; 2],
    scratch: Scratch<T>,
}

impl<T: Real> Fft<T> {
    /// Plans for any length up to [`MAX_LEN`](super::MAX_LEN), with the inverse scaled by `1/n`.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// println!("{}", Fft::<f64>::new(1000)?);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the length is over that, or the tables cannot be allocated.
    pub fn new(length: usize) -> Result<Self, FftError> {
        Self::builder(length).build()
    }

    /// Starts a plan with another scaling, radix or block.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert_eq!(Fft::<f64>::builder(1024).radix(4).build()?.len(), 1024);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn builder(length: usize) -> FftBuilder<T> {
        FftBuilder { length, radix: None, block: None, norm: Norm::default(), precision: PhantomData }
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::{Fft, Norm}};
    /// let mut x = [Complex64::ONE; 4];
    /// Fft::new(4)?.norm(Norm::Ortho).forward(&mut x)?;
    /// assert_eq!(x[0].re, 2.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        let scalings = norm.scalings(self.length);
        Self { scalings, forms: scalings.map(Scaling::forms), ..self }
    }

    /// Allocates the scratch, so that the next call cannot fail for want of it.
    #[cfg(feature = "mpi")]
    pub(crate) fn reserve(&self) -> Result<(), FftError> {
        self.scratch.with(self.needs, self.length, |_, _| ()).map_err(FftError::Allocation)
    }

    /// The length of the signal.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert_eq!(Fft::<f64>::new(12)?.len(), 12);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether that length is zero.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert!(Fft::<f64>::new(0)?.is_empty());
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Replaces `x[k]` by `Σ x[j]·exp(−2πi·jk/n)`. The plan keeps its scratch for the next call.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let mut x = [Complex64::ONE; 4];
    /// Fft::new(4)?.forward(&mut x)?;
    /// assert_eq!(x.map(|z| z.re), [4.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the signal has another length, or the scratch cannot be allocated.
    #[inline]
    pub fn forward(&self, signal: &mut [Complex<T>]) -> Result<(), FftError> {
        self.transform(signal, false, None)
    }

    /// Undoes [`Self::forward`].
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let mut x = [Complex64::ONE; 4];
    /// Fft::new(4)?.inverse(&mut x)?;
    /// assert_eq!(x.map(|z| z.re), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the signal has another length, or the scratch cannot be allocated.
    #[inline]
    pub fn inverse(&self, signal: &mut [Complex<T>]) -> Result<(), FftError> {
        self.transform(signal, true, None)
    }

    /// [`Self::forward`] from an input that is only read.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let mut bins = [Complex64::ZERO; 4];
    /// Fft::new(4)?.forward_into(&[Complex64::ONE; 4], &mut bins)?;
    /// assert_eq!(bins.map(|z| z.re), [4.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer has another length, or the scratch cannot be allocated.
    #[inline]
    pub fn forward_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), FftError> {
        self.dispatch(&mut FftError::check_ends(self.length, input, output)?, false, None)
    }

    /// [`Self::inverse`] from an input that is only read.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let mut x = [Complex64::ZERO; 4];
    /// Fft::new(4)?.inverse_into(&[Complex64::ONE; 4], &mut x)?;
    /// assert_eq!(x.map(|z| z.re), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer has another length, or the scratch cannot be allocated.
    #[inline]
    pub fn inverse_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), FftError> {
        self.dispatch(&mut FftError::check_ends(self.length, input, output)?, true, None)
    }

    /// The least length of the scratch for [`Self::forward_with_scratch`].
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert!(Fft::<f64>::new(1000)?.scratch_len() >= 1000);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn scratch_len(&self) -> usize {
        self.needs.len(1)
    }

    /// [`Self::forward`] in the caller's scratch, whose contents do not matter. On one thread it allocates nothing.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let (plan, mut x) = (Fft::new(4)?, [Complex64::ONE; 4]);
    /// plan.forward_with_scratch(&mut x, &mut vec![Complex64::ZERO; plan.scratch_len()])?;
    /// assert_eq!(x[0].re, 4.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the signal has another length, or the scratch is too short.
    #[inline]
    pub fn forward_with_scratch(
        &self,
        signal: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), FftError> {
        self.transform(signal, false, Some(scratch))
    }

    /// [`Self::inverse`] in the caller's scratch, likewise.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::Fft};
    /// let (plan, mut x) = (Fft::new(4)?, [Complex64::ONE; 4]);
    /// plan.inverse_with_scratch(&mut x, &mut vec![Complex64::ZERO; plan.scratch_len()])?;
    /// assert_eq!(x[0].re, 1.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the signal has another length, or the scratch is too short.
    #[inline]
    pub fn inverse_with_scratch(
        &self,
        signal: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), FftError> {
        self.transform(signal, true, Some(scratch))
    }

    #[inline]
    fn transform(
        &self,
        signal: &mut [Complex<T>],
        is_inverse: bool,
        scratch: Option<&mut [Complex<T>]>,
    ) -> Result<(), FftError> {
        FftError::check_length("signal", self.length, signal.len())?;
        self.dispatch(&mut Ends::in_place(signal), is_inverse, scratch)
    }

    #[inline]
    fn dispatch(
        &self,
        ends: &mut Ends<'_, T>,
        is_inverse: bool,
        scratch: Option<&mut [Complex<T>]>,
    ) -> Result<(), FftError> {
        if self.algorithm.try_small(ends, &self.forms[usize::from(is_inverse)]) {
            Ok(())
        } else {
            T::__fft_transform(self, ends, self.scalings[usize::from(is_inverse)], scratch)
        }
    }

    #[inline]
    pub(super) fn run(
        &self,
        ends: &mut Ends<'_, T>,
        scaling: Scaling<T>,
        scratch: Option<&mut [Complex<T>]>,
    ) -> Result<(), FftError> {
        let Some(scratch) = scratch else {
            return self
                .scratch
                .with(self.needs, self.length, |shared, team| {
                    self.algorithm.run(ends, 1, scaling, shared, team)
                })
                .map_err(FftError::Allocation);
        };
        if scratch.len() < self.scratch_len() {
            return Err(FftError::Scratch { needed: self.scratch_len(), found: scratch.len() });
        }
        self.needs.lend(scratch, 1, |shared, alone| {
            // More threads need buffers of their own. Without those, one thread does it all.
            let is_done = threads_for(self.length) > 1
                && self
                    .scratch
                    .with(Needs { shared: 0, ..self.needs }, self.length, |_, team| {
                        self.algorithm.run(ends, 1, scaling, shared, team)
                    })
                    .is_ok();
            if !is_done {
                self.algorithm.run(ends, 1, scaling, shared, alone);
            }
        });
        Ok(())
    }
}

impl<T: Real> fmt::Display for Fft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "FFT of length {}:\n{}", self.length, self.algorithm)
    }
}

impl<T: Real> fmt::Debug for Fft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Fft").field("length", &self.length).finish_non_exhaustive()
    }
}

/// The settings of an [`Fft`].
///
/// ```
/// use moa_runtime::fft::{Fft, Norm};
///
/// let plan = Fft::<f64>::builder(1 << 14).radix(4).block(4096).norm(Norm::Ortho).build()?;
/// assert!(plan.to_string().contains("<64 4 64> into 64 slabs"));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct FftBuilder<T> {
    length: usize,
    radix: Option<usize>,
    block: Option<usize>,
    norm: Norm,
    precision: PhantomData<T>,
}

impl<T: Real> FftBuilder<T> {
    /// The radix for the length's factors of two: 2, 4, 8, 16, 32 or 64. Those left over along an axis take a smaller pass.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert!(Fft::<f64>::builder(4096).radix(4).build()?.to_string().contains("radix 4 × 4"));
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn radix(self, radix: usize) -> Self {
        Self { radix: Some(radix), ..self }
    }

    /// The elements that are worked on while in the cache: a power of two. Less than 256 acts as 256, and the first
    /// passes over a long signal take up to 1024 however small it is.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert!(Fft::<f64>::builder(4096).block(256).build()?.to_string().contains("<16 16 16>"));
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn block(self, block: usize) -> Self {
        Self { block: Some(block), ..self }
    }

    /// The scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::{Fft, Norm}};
    /// let mut x = [Complex64::ONE; 4];
    /// Fft::builder(4).norm(Norm::None).build()?.inverse(&mut x)?;
    /// assert_eq!(x[0].re, 4.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, ..self }
    }

    /// Makes the plan.
    ///
    /// ```
    /// # use moa_runtime::fft::Fft;
    /// assert!(Fft::<f64>::builder(4096).radix(3).build().is_err());
    /// ```
    ///
    /// # Errors
    /// If the radix or the block is not one of those allowed, or as [`Fft::new`].
    pub fn build(self) -> Result<Fft<T>, FftError> {
        let FftBuilder { length, radix, block, norm, .. } = self;
        if let Some(radix) =
            radix.filter(|radix| !radix.is_power_of_two() || !(2..=LARGEST_RADIX).contains(radix))
        {
            return Err(FftError::Radix(radix));
        }
        if let Some(block) = block.filter(|block| !block.is_power_of_two()) {
            return Err(FftError::Block(block));
        }
        FftError::check_count::<Complex<T>>(&[length])?;
        let algorithm = T::__fft_plan(length, 1, &Tuning { radix, block }).map_err(FftError::Allocation)?;
        Ok(Fft {
            length,
            needs: algorithm.needs(),
            algorithm,
            scalings: norm.scalings(length),
            forms: norm.scalings(length).map(Scaling::forms),
            scratch: Scratch::default(),
        })
    }
}
