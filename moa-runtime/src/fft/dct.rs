//! The plan for cosine transforms along some axes of a real array.

use alloc::vec::Vec;
use core::fmt;

use super::FftError;
use super::algorithms::Cosine;
use super::axis::{Axis, Work, checked_axes};
use super::formulas::moa;
use super::norm::{Norm, Scaling};
use crate::shape::Angled;
use crate::threads::ends::Ends;
use crate::threads::scratch::{Needs, Scratch};
use crate::{Real, ShapeError};

/// A plan for the discrete cosine transform of type II, along some axes of a row-major array. The other axes are a batch.
///
/// Along an axis of length `n` it gives `y[k] = 2·Σ x[j]·cos(π·k·(2j + 1) / 2n)`, as SciPy's `dctn` does.
///
/// ```
/// use moa_runtime::fft::Dct;
///
/// let (plan, mut x) = (Dct::<f64>::new(&[4])?, [1.0; 4]);
/// plan.forward(&mut x)?;
/// assert!((x[0] - 8.0).abs() < 1e-14 && x[1].abs() < 1e-14);
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone)]
pub struct Dct<T: Real> {
    shape: Vec<usize>,
    count: usize,
    /// The last first.
    axes: Vec<CosineAxis<T>>,
    norm: Norm,
    scratch: Scratch<T>,
}

#[derive(Clone)]
pub struct CosineAxis<T: 'static> {
    axis: Axis,
    algorithm: Cosine<T>,
}

impl<T: Real> CosineAxis<T> {
    pub(super) fn all(shape: &[usize], numbers: &[usize]) -> Result<Vec<Self>, ShapeError> {
        let planned = |&number: &usize| {
            let axis = Axis::new::<T>(shape, number, 1);
            Ok(match (Cosine::direct([axis.length, axis.pitch], axis.block)?, axis.by_lines::<T>()) {
                (Some(algorithm), _) => CosineAxis { axis, algorithm },
                (None, axis) => CosineAxis { axis, algorithm: Cosine::new(axis.length, axis.block)? },
            })
        };
        numbers.iter().filter(|_| !shape.contains(&0)).map(planned).collect()
    }

    fn scale_first(&self, data: &mut [T], factor: T) {
        let Axis { matrices, length, pitch, .. } = self.axis;
        moa!(#![inline] data: <{matrices} {length} {pitch}>; data[.., 0] *= factor);
    }
}

impl<T: Real> Dct<T> {
    /// Plans for every axis, with the inverse scaled by `1/2n` along each.
    ///
    /// ```
    /// # use moa_runtime::fft::Dct;
    /// println!("{}", Dct::<f64>::new(&[8, 100])?);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape has over [`MAX_LEN`](super::MAX_LEN) elements, or the tables cannot be allocated.
    pub fn new(shape: &[usize]) -> Result<Self, FftError> {
        Self::along(shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans for the chosen axes, in any order.
    ///
    /// ```
    /// # use moa_runtime::fft::Dct;
    /// let mut blocks = vec![1.0_f32; 100 * 8 * 8];
    /// Dct::along(&[100, 8, 8], &[1, 2])?.forward(&mut blocks)?;
    /// assert_eq!(blocks[64], 256.0);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If an axis is repeated or not in the shape, or as [`Self::new`].
    pub fn along(shape: &[usize], axes: &[usize]) -> Result<Self, FftError> {
        let (axes, count) = (checked_axes(shape.len(), axes)?, FftError::check_count::<T>(shape)?);
        let axes = T::__fft_plan_cosine(shape, &axes).map_err(FftError::Allocation)?;
        Ok(Dct { shape: shape.to_vec(), count, axes, norm: Norm::default(), scratch: Scratch::default() })
    }

    /// The same plan with another scaling, in which an axis counts as twice its length. [`Norm::Ortho`] also divides
    /// the first coefficient along each by `√2`, which makes the transform orthogonal.
    ///
    /// ```
    /// # use moa_runtime::fft::{Dct, Norm};
    /// let mut x = [1.0_f64; 4];
    /// Dct::new(&[4])?.norm(Norm::Ortho).forward(&mut x)?;
    /// assert!((x[0] - 2.0).abs() < 1e-14);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, ..self }
    }

    /// The shape of the array.
    ///
    /// ```
    /// # use moa_runtime::fft::Dct;
    /// assert_eq!(Dct::<f64>::along(&[2, 3], &[1])?.shape(), [2, 3]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// Transforms the array's elements in place.
    ///
    /// ```
    /// # use moa_runtime::fft::Dct;
    /// let mut x = [3.0_f64, 1.0];
    /// Dct::new(&[2])?.forward(&mut x)?;
    /// assert!((x[0] - 8.0).abs() < 1e-14 && (x[1] - 8.0_f64.sqrt()).abs() < 1e-14);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If their number is not the shape's count, or the scratch cannot be allocated.
    pub fn forward(&self, data: &mut [T]) -> Result<(), FftError> {
        T::__fft_transform_cosine(self, data, false)
    }

    /// Undoes [`Self::forward`], by the transform of type III.
    ///
    /// ```
    /// # use moa_runtime::fft::Dct;
    /// let mut x = [8.0, 0.0];
    /// Dct::new(&[2])?.inverse(&mut x)?;
    /// assert_eq!(x, [2.0, 2.0]);
    /// # Ok::<(), moa_runtime::fft::FftError>(())
    /// ```
    ///
    /// # Errors
    /// If the number of elements is not the shape's count, or the scratch cannot be allocated.
    pub fn inverse(&self, data: &mut [T]) -> Result<(), FftError> {
        T::__fft_transform_cosine(self, data, true)
    }

    #[cfg(feature = "std")]
    pub(super) fn scratch_bytes(&mut self) -> usize {
        self.scratch.bytes()
    }

    pub(super) fn run(&self, data: &mut [T], is_inverse: bool) -> Result<(), FftError> {
        FftError::check_length("array", self.count, data.len())?;
        let each = self.axes.iter().map(|each| each.axis.needs(each.algorithm.needs()));
        let lent =
            self.scratch.with(each.fold(Needs::default(), Needs::or), self.count / 2, |shared, team| {
                for each @ CosineAxis { axis, algorithm } in &self.axes {
                    let scaling: Scaling<T> = self.norm.scalings(2 * axis.length)[usize::from(is_inverse)];
                    let work: Work<'_, T> = &|cells, count, shared, team| {
                        algorithm.run(cells.target(), count, scaling, shared, team)
                    };
                    if self.norm == Norm::Ortho && is_inverse {
                        each.scale_first(data, T::SQRT_2());
                    }
                    let all = (&mut Ends::in_place(data), axis.matrices);
                    axis.run::<T, T, T>(all, [axis.length; 2], (algorithm.needs(), work), shared, team);
                    if self.norm == Norm::Ortho && !is_inverse {
                        each.scale_first(data, T::FRAC_1_SQRT_2());
                    }
                }
            });
        lent.map_err(FftError::Allocation)
    }
}

impl<T: Real> fmt::Display for Dct<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "cosine transform of shape {}:", Angled(&self.shape))?;
        self.axes
            .iter()
            .try_for_each(|CosineAxis { axis, algorithm }| write!(formatter, "{axis}:\n{algorithm}"))
    }
}

impl<T: Real> fmt::Debug for Dct<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Dct").field("shape", &self.shape).finish_non_exhaustive()
    }
}
