//! The plan for some axes of an array of any rank.

use alloc::vec::Vec;
use core::fmt;

use super::FftError;
use super::axis::checked_axes;
use super::complex_axes::ComplexAxes;
use super::norm::{Norm, Scaling};
use crate::shape::Angled;
use crate::threads::ends::Ends;
use crate::threads::scratch::Scratch;
use crate::{Complex, Real};

/// A plan for transforms along some axes of a row-major array. The other axes are a batch.
///
/// ```
/// use moa_runtime::{Complex64, fft::FftNd};
///
/// let mut x = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(Complex64::from);
/// FftNd::<f64>::along(&[2, 3], &[0])?.forward(&mut x)?;
/// assert_eq!(x, [5.0, 7.0, 9.0, -3.0, -3.0, -3.0].map(Complex64::from));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone)]
pub struct FftNd<T: Real> {
    shape: Vec<usize>,
    count: usize,
    axes: ComplexAxes<T>,
    scalings: [Scaling<T>; 2],
    scratch: Scratch<T>,
}

impl<T: Real> FftNd<T> {
    /// Plans for every axis, with the inverse scaled by `1/n`.
    ///
    /// ```
    /// # use moa_runtime::fft::FftNd;
    /// println!("{}", FftNd::<f64>::new(&[48, 64])?);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape has over [`MAX_LEN`](super::MAX_LEN) elements, or the tables cannot be allocated.
    pub fn new(shape: &[usize]) -> Result<Self, FftError> {
        Self::along(shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans for the chosen axes, in any order. `n` is then the product of their extents.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::FftNd};
    /// let mut x = [Complex64::ONE; 4];
    /// FftNd::along(&[2, 2], &[1])?.forward(&mut x)?; // each row
    /// assert_eq!(x.map(|z| z.re), [2.0, 0.0, 2.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If an axis is repeated or not in the shape, or as [`Self::new`].
    pub fn along(shape: &[usize], axes: &[usize]) -> Result<Self, FftError> {
        let axes = checked_axes(shape.len(), axes)?;
        let count = FftError::check_count::<Complex<T>>(shape)?;
        let axes = T::__fft_plan_axes(shape, &axes).map_err(FftError::Allocation)?;
        let scalings = Norm::default().scalings(1);
        Ok(FftNd { shape: shape.to_vec(), count, axes, scalings, scratch: Scratch::default() }
            .norm(Norm::default()))
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::{FftNd, Norm}};
    /// let mut x = [Complex64::ONE; 4];
    /// FftNd::new(&[2, 2])?.norm(Norm::Ortho).forward(&mut x)?;
    /// assert_eq!(x[0].re, 2.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { scalings: norm.scalings(self.axes.len()), ..self }
    }

    /// The shape of the array.
    ///
    /// ```
    /// # use moa_runtime::fft::FftNd;
    /// assert_eq!(FftNd::<f64>::along(&[2, 3], &[1])?.shape(), [2, 3]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// Transforms the array's elements in place.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::FftNd};
    /// let mut x = [Complex64::ONE; 4];
    /// FftNd::new(&[2, 2])?.forward(&mut x)?;
    /// assert_eq!(x.map(|z| z.re), [4.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If their number is not the shape's count, or the scratch cannot be allocated.
    pub fn forward(&self, data: &mut [Complex<T>]) -> Result<(), FftError> {
        FftError::check_length("array", self.count, data.len())?;
        T::__fft_transform_axes(self, &mut Ends::in_place(data), self.scalings[0])
    }

    /// Undoes [`Self::forward`].
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::FftNd};
    /// let mut x = [Complex64::ONE; 4];
    /// FftNd::new(&[2, 2])?.inverse(&mut x)?;
    /// assert_eq!(x.map(|z| z.re), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the number of elements is not the shape's count, or the scratch cannot be allocated.
    pub fn inverse(&self, data: &mut [Complex<T>]) -> Result<(), FftError> {
        FftError::check_length("array", self.count, data.len())?;
        T::__fft_transform_axes(self, &mut Ends::in_place(data), self.scalings[1])
    }

    /// [`Self::forward`] from an input that is only read.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::FftNd};
    /// let mut bins = [Complex64::ZERO; 4];
    /// FftNd::new(&[2, 2])?.forward_into(&[Complex64::ONE; 4], &mut bins)?;
    /// assert_eq!(bins.map(|z| z.re), [4.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer does not have the shape's count, or the scratch cannot be allocated.
    pub fn forward_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), FftError> {
        T::__fft_transform_axes(self, &mut FftError::check_ends(self.count, input, output)?, self.scalings[0])
    }

    /// [`Self::inverse`] from an input that is only read.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, fft::FftNd};
    /// let mut x = [Complex64::ZERO; 4];
    /// FftNd::new(&[2, 2])?.inverse_into(&[Complex64::ONE; 4], &mut x)?;
    /// assert_eq!(x.map(|z| z.re), [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer does not have the shape's count, or the scratch cannot be allocated.
    pub fn inverse_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), FftError> {
        T::__fft_transform_axes(self, &mut FftError::check_ends(self.count, input, output)?, self.scalings[1])
    }

    /// Allocates the scratch, so that the next call cannot fail for want of it.
    #[cfg(feature = "mpi")]
    pub(crate) fn reserve(&self) -> Result<(), FftError> {
        self.scratch.with(self.axes.needs(), self.count, |_, _| ()).map_err(FftError::Allocation)
    }

    #[cfg(feature = "std")]
    pub(super) fn scratch_bytes(&mut self) -> usize {
        self.scratch.bytes()
    }

    pub(super) fn run(&self, ends: &mut Ends<'_, T>, scaling: Scaling<T>) -> Result<(), FftError> {
        self.scratch
            .with(self.axes.needs(), self.count, |shared, team| self.axes.run(ends, scaling, shared, team))
            .map_err(FftError::Allocation)
    }
}

impl<T: Real> fmt::Display for FftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "FFT of shape {}:\n{}", Angled(&self.shape), self.axes)
    }
}

impl<T: Real> fmt::Debug for FftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("FftNd").field("shape", &self.shape).finish_non_exhaustive()
    }
}
