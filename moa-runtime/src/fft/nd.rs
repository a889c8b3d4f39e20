//! The plan for some axes of an array of any rank.

use alloc::vec::Vec;
use core::fmt;

use super::FftError;
use super::algorithms::{Algorithm, Columns};
use super::norm::{Norm, Scaling};
use super::plan::{Tuning, is_smooth};
use crate::fft::formulas::moa;
use crate::shape::Angled;
use crate::simd::lanes::WIDEST;
use crate::threads::scratch::{Needs, Scratch};
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

/// A longer column leaves no room in the cache for a panel of them.
const LONGEST_COLUMN: usize = 1 << 13;
/// Columns that are gathered at once, so that the cache lines that they share are fetched once.
const GATHERED: usize = 4;
/// With this many independent parts, each thread takes whole ones.
const MANY_PARTS: usize = 16;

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
    /// The last axis first.
    axes: Vec<Axis<T>>,
    scalings: [Scaling<T>; 2],
    scratch: Scratch<T>,
}

/// An axis that is longer than one. The array is a batch of matrices `<length pitch>`.
#[derive(Clone)]
pub struct Axis<T: 'static> {
    number: usize,
    length: usize,
    pitch: usize,
    method: Method<T>,
}

#[derive(Clone)]
enum Method<T: 'static> {
    /// Each SIMD lane takes a column.
    Lanes(Columns<T>),
    /// Each column is a transform of its own, gathered first unless it is contiguous.
    Lines(Algorithm<T>),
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
        let mut is_chosen = alloc::vec![false; shape.len()];
        for &axis in axes {
            let chosen = is_chosen.get_mut(axis).ok_or(FftError::Axis { axis, rank: shape.len() })?;
            if core::mem::replace(chosen, true) {
                return Err(FftError::RepeatedAxis(axis));
            }
        }
        let count = FftError::check_count::<Complex<T>>(shape)?;
        let long =
            (0..shape.len()).rev().filter(|&number| is_chosen[number] && shape[number] > 1 && count > 0);
        let axes = long
            .map(|number| T::__fft_plan_axis(shape, number))
            .collect::<Result<_, _>>()
            .map_err(FftError::Allocation)?;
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
        Self { scalings: norm.scalings(self.axes.iter().map(|axis| axis.length).product()), ..self }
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
        T::__fft_transform_axes(self, data, self.scalings[0])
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
        T::__fft_transform_axes(self, data, self.scalings[1])
    }

    /// Allocates the scratch, so that the next call cannot fail for want of it.
    #[cfg(feature = "mpi")]
    pub(crate) fn reserve(&self) -> Result<(), FftError> {
        self.scratch.with(self.needs(), self.count, |_, _| ()).map_err(FftError::Allocation)
    }

    fn needs(&self) -> Needs {
        let most =
            |all: Needs, one: Needs| Needs { shared: all.shared.max(one.shared), own: all.own.max(one.own) };
        self.axes.iter().map(|axis| axis.needs(self.count)).fold(Needs::default(), most)
    }

    pub(super) fn transform(&self, data: &mut [Complex<T>], scaling: Scaling<T>) -> Result<(), FftError> {
        FftError::check_length("array", self.count, data.len())?;
        let lent = self.scratch.with(self.needs(), self.count, |shared, team| {
            let Some((outermost, inner)) = self.axes.split_last() else { return };
            let unscaled = Scaling::unscaled(scaling.is_inverse);
            // The inner axes of one part are done together, while it is in the cache.
            let together = inner.iter().take_while(|axis| axis.has_many_parts(self.count)).count();
            if let Some(widest) = inner[..together].last() {
                team.each_part(data, widest.length * widest.pitch, |_, part, own| {
                    inner[..together].iter().for_each(|axis| axis.run_alone(part, unscaled, own));
                });
            }
            inner[together..].iter().for_each(|axis| axis.run(data, unscaled, shared, team));
            if outermost.has_many_parts(self.count) {
                team.each_part(data, outermost.length * outermost.pitch, |_, part, own| {
                    outermost.run_alone(part, scaling, own)
                });
            } else {
                outermost.run(data, scaling, shared, team);
            }
        });
        lent.map_err(FftError::Allocation)
    }
}

impl<T: Real> Axis<T> {
    pub(super) fn new(shape: &[usize], number: usize) -> Result<Self, ShapeError> {
        let (length, pitch, tuning) =
            (shape[number], shape[number + 1..].iter().product(), Tuning::default());
        let method =
            if is_smooth(length) && length <= LONGEST_COLUMN && (pitch >= WIDEST / 2 || length < WIDEST) {
                Method::Lanes(Columns::new([length, pitch], shape.iter().product(), &tuning)?)
            } else {
                Method::Lines(Algorithm::new(length, &tuning)?)
            };
        Ok(Axis { number, length, pitch, method })
    }

    fn has_many_parts(&self, count: usize) -> bool {
        count >= MANY_PARTS * self.length * self.pitch
    }

    /// For one matrix, which the whole team works on.
    fn matrix_needs(&self) -> Needs {
        match &self.method {
            Method::Lanes(columns) => Needs { shared: 0, own: columns.work_len() },
            Method::Lines(algorithm) if self.pitch == 1 => algorithm.needs(),
            Method::Lines(algorithm) => {
                Needs { shared: 0, own: algorithm.needs().len(1) + GATHERED * self.length }
            }
        }
    }

    fn needs(&self, count: usize) -> Needs {
        if self.has_many_parts(count) {
            Needs { shared: 0, own: self.matrix_needs().len(1) }
        } else {
            self.matrix_needs()
        }
    }

    fn run_alone(&self, data: &mut [Complex<T>], scaling: Scaling<T>, own: &mut [Complex<T>]) {
        self.matrix_needs().lend(own, 1, |shared, alone| self.run(data, scaling, shared, alone));
    }

    fn run(
        &self,
        data: &mut [Complex<T>],
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let pitch = self.pitch;
        for matrix in data.chunks_exact_mut(self.length * pitch) {
            match &self.method {
                Method::Lanes(columns) => columns.in_place((matrix, pitch), scaling.forms(), team),
                Method::Lines(algorithm) if pitch == 1 => algorithm.run(matrix, scaling, shared, team),
                Method::Lines(algorithm) => self.gathering(algorithm, matrix, scaling, team),
            }
        }
    }

    fn gathering(
        &self,
        algorithm: &Algorithm<T>,
        matrix: &mut [Complex<T>],
        scaling: Scaling<T>,
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (length, pitch, matrix) = (self.length, self.pitch, &Shared::new(matrix));
        team.each(pitch.div_ceil(GATHERED), |number, own| {
            let (start, width) = (number * GATHERED, GATHERED.min(pitch - number * GATHERED));
            let (lines, scratch) = own.split_at_mut(width * length);
            // SAFETY: each task reads and writes only its own columns.
            let mut matrix = unsafe { matrix.alias() };
            moa!(matrix: <{length} {pitch}>; lines = width take start drop transpose(matrix));
            for line in lines.chunks_exact_mut(length) {
                algorithm.needs().lend(scratch, 1, |shared, alone| algorithm.run(line, scaling, shared, alone));
            }
            moa!(matrix: <{length} {pitch}>, lines: <{width} {length}>; width take start drop transpose(matrix) = lines);
        });
    }
}

impl<T: Real> fmt::Display for FftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "FFT of shape {}:", Angled(&self.shape))?;
        self.axes.iter().try_for_each(|axis| match &axis.method {
            Method::Lanes(columns) => {
                writeln!(formatter, "axis {}, a column in each lane: {columns}", axis.number)
            }
            Method::Lines(algorithm) => {
                write!(formatter, "axis {}, a line at a time:\n{algorithm}", axis.number)
            }
        })
    }
}

impl<T: Real> fmt::Debug for FftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("FftNd").field("shape", &self.shape).finish_non_exhaustive()
    }
}
