//! The plan for some axes of a real array of any rank.

use alloc::vec::Vec;
use core::fmt;

use super::FftError;
use super::algorithms::RealAlgorithm;
use super::axis::{Axis, Work, checked_axes};
use super::complex_axes::ComplexAxes;
use super::norm::{Norm, Scaling};
use crate::shape::Angled;
use crate::simd::lanes::WIDEST;
use crate::threads::ends::Ends;
use crate::threads::scratch::Scratch;
use crate::{Complex, Real};

/// A plan for transforms between a real row-major array and the bins that are not redundant.
///
/// The last axis that is listed is halved, from `n` samples to `n / 2 + 1` bins. The axes that are not listed are a batch.
///
/// ```
/// use moa_runtime::{Complex64, fft::RealFftNd};
///
/// let plan = RealFftNd::<f64>::new(&[2, 3])?;
/// let mut bins = [Complex64::ZERO; 4];
/// plan.forward(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0], &mut bins)?;
/// assert_eq!([bins[0], bins[2]], [21.0, -9.0].map(Complex64::from));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone)]
pub struct RealFftNd<T: Real> {
    shape: Vec<usize>,
    bins_shape: Vec<usize>,
    /// Of the samples and of the bins.
    counts: [usize; 2],
    /// An empty array has none.
    halved: Option<(Axis, RealAlgorithm<T>)>,
    others: ComplexAxes<T>,
    scalings: [Scaling<T>; 2],
    scratch: Scratch<T>,
}

impl<T: Real> RealFftNd<T> {
    /// Plans for every axis, with the last halved and the inverse scaled by `1/n`.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFftNd;
    /// println!("{}", RealFftNd::<f64>::new(&[48, 64])?);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape has no axis or over [`MAX_LEN`](super::MAX_LEN) elements, or the tables cannot be allocated.
    pub fn new(shape: &[usize]) -> Result<Self, FftError> {
        Self::along(shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans for the chosen axes, of which the last is halved. `n` is then the product of their extents.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFftNd;
    /// assert_eq!(RealFftNd::<f64>::along(&[6, 8], &[1, 0])?.bins_shape(), [4, 8]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no axis, one is repeated or not in the shape, or as [`Self::new`].
    pub fn along(shape: &[usize], axes: &[usize]) -> Result<Self, FftError> {
        let mut others = checked_axes(shape.len(), axes)?;
        let (&last, count) = (axes.last().ok_or(FftError::NoAxis)?, FftError::check_count::<T>(shape)?);
        others.retain(|&axis| axis != last && count > 0);
        let mut bins_shape = shape.to_vec();
        bins_shape[last] = shape[last] / 2 + 1;
        let halved = (count > 0).then(|| {
            let axis = Axis::new::<T>(shape, last, 1).by_lines::<T>();
            Ok((axis, T::__fft_plan_real_rows(axis.length, axis.block)?))
        });
        let plan = RealFftNd {
            shape: shape.to_vec(),
            counts: [count, bins_shape.iter().product()],
            halved: halved.transpose().map_err(FftError::Allocation)?,
            others: T::__fft_plan_axes(&bins_shape, &others).map_err(FftError::Allocation)?,
            bins_shape,
            scalings: Norm::default().scalings(1),
            scratch: Scratch::default(),
        };
        Ok(plan.norm(Norm::default()))
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::{Norm, RealFftNd}};
    /// let mut bins = [Complex64::ZERO; 4];
    /// RealFftNd::new(&[2, 2])?.norm(Norm::Forward).forward(&[1.0, 2.0, 3.0, 6.0], &mut bins)?;
    /// assert_eq!(bins[0].re, 3.0); // the mean
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        let halved = self.halved.as_ref().map_or(1, |(axis, _)| axis.length);
        Self { scalings: norm.scalings(halved * self.others.len()), ..self }
    }

    /// The shape of the samples.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFftNd;
    /// assert_eq!(RealFftNd::<f64>::new(&[2, 7])?.shape(), [2, 7]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The shape of the bins.
    ///
    /// ```
    /// # use moa_runtime::fft::RealFftNd;
    /// assert_eq!(RealFftNd::<f64>::new(&[2, 7])?.bins_shape(), [2, 4]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn bins_shape(&self) -> &[usize] {
        &self.bins_shape
    }

    /// Writes the bins of the samples' transform.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::RealFftNd};
    /// let mut bins = [Complex64::ZERO; 4];
    /// RealFftNd::along(&[2, 2], &[1])?.forward(&[3.0, 1.0, 5.0, 4.0], &mut bins)?; // each row
    /// assert_eq!(bins.map(|z| z.re), [4.0, 2.0, 9.0, 1.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer does not have its shape's count, or the scratch cannot be allocated.
    pub fn forward(&self, samples: &[T], bins: &mut [Complex<T>]) -> Result<(), FftError> {
        self.check([samples.len(), bins.len()])?;
        T::__fft_transform_real_axes(self, &mut Ends::apart(samples, bins), self.scalings[0])
    }

    /// Undoes [`Self::forward`]. With more than one axis it keeps a copy of the bins in its scratch.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::RealFftNd};
    /// let mut samples = [0.0; 4];
    /// RealFftNd::new(&[2, 2])?.inverse(&[Complex64::ONE; 4], &mut samples)?;
    /// assert_eq!(samples, [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer does not have its shape's count, or the scratch cannot be allocated.
    pub fn inverse(&self, bins: &[Complex<T>], samples: &mut [T]) -> Result<(), FftError> {
        self.check([samples.len(), bins.len()])?;
        T::__fft_transform_real_axes(self, &mut Ends::apart(bins, samples), self.scalings[1])
    }

    fn check(&self, [samples, bins]: [usize; 2]) -> Result<(), FftError> {
        FftError::check_length("array", self.counts[0], samples)?;
        FftError::check_length("spectrum", self.counts[1], bins)
    }

    #[cfg(feature = "std")]
    pub(super) fn scratch_bytes(&mut self) -> usize {
        self.scratch.bytes()
    }

    pub(super) fn run(&self, ends: &mut Ends<'_, T>, scaling: Scaling<T>) -> Result<(), FftError> {
        let Some((axis, algorithm)) = &self.halved else { return Ok(()) };
        let (own, unscaled) = (algorithm.needs(), Scaling::unscaled(scaling.is_inverse));
        let copied = if scaling.is_inverse && !self.others.is_empty() { self.counts[1] } else { 0 };
        let needs = axis.needs(own).or(self.others.needs()).and_shared(copied);
        let lent = self.scratch.with(needs, self.counts[1], |shared, team| {
            let (n, bins) = (axis.length, axis.length / 2 + 1);
            let work: Work<'_, T> =
                &|cells, count, shared, team| algorithm.run(cells, count, scaling, shared, team);
            if !scaling.is_inverse {
                axis.run::<T, T, Complex<T>>((ends, axis.matrices), [n, bins], (own, work), shared, team);
                return self.others.run(&mut Ends::in_place(ends.target::<T>()), unscaled, shared, team);
            }
            let (copy, shared) = shared.split_at_mut(copied.next_multiple_of(WIDEST));
            let ends = &mut if copied > 0 {
                self.others.run(
                    &mut Ends::apart(ends.source::<T>(), &mut copy[..copied]),
                    unscaled,
                    shared,
                    team,
                );
                Ends::apart(&copy[..copied], ends.target::<T>())
            } else {
                ends.reborrow()
            };
            axis.run::<T, Complex<T>, T>((ends, axis.matrices), [bins, n], (own, work), shared, team);
        });
        lent.map_err(FftError::Allocation)
    }
}

impl<T: Real> fmt::Display for RealFftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "real FFT of shape {}:", Angled(&self.shape))?;
        self.halved
            .iter()
            .try_for_each(|(axis, algorithm)| write!(formatter, "{axis}, halved:\n{algorithm}"))?;
        self.others.fmt(formatter)
    }
}

impl<T: Real> fmt::Debug for RealFftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("RealFftNd").field("shape", &self.shape).finish_non_exhaustive()
    }
}
