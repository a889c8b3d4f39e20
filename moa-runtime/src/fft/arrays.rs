//! Transforms of an array in one call, with SciPy's names and values.

use super::formulas::moa;
use super::recent::{Plan, with_plan};
use super::{Dct, FftError, FftNd, RealFftNd};
use crate::allocate::try_vec;
use crate::{Array, Complex, Real};

macro_rules! plans {
    ($($plan:ident),*) => {$(
        impl<T: Real> Plan for $plan<T> {
            #[cfg(feature = "std")]
            const NUMBER_BYTES: usize = size_of::<Complex<T>>();

            fn along(shape: &[usize], axes: &[usize]) -> Result<Self, FftError> {
                $plan::along(shape, axes)
            }

            #[cfg(feature = "std")]
            fn scratch_bytes(&mut self) -> usize {
                $plan::scratch_bytes(self)
            }
        }
    )*};
}
plans!(FftNd, RealFftNd, Dct);

/// A new array, which `fill` writes.
fn filled<E: num_traits::Zero + Clone, const R: usize>(
    shape: [usize; R],
    fill: impl FnOnce(&mut [E]) -> Result<(), FftError>,
) -> Result<Array<E, R>, FftError> {
    let mut result = Array::try_zeros(shape).map_err(FftError::Allocation)?;
    fill(result.as_mut_slice()).map(|()| result)
}

/// A copy of an array, after `change`.
fn changed<T: Real, const R: usize>(
    array: &Array<T, R>,
    change: impl FnOnce(&mut [T]) -> Result<(), FftError>,
) -> Result<Array<T, R>, FftError> {
    let mut copy = try_vec(array.as_slice().len()).map_err(FftError::Allocation)?;
    copy.extend_from_slice(array.as_slice());
    change(&mut copy).map(|()| Array::from_parts(array.shape(), copy))
}

/// The Fourier transform along some axes. The others are a batch.
///
/// This function and its kin keep up to 16 recent plans, which take at most 64 MiB in all.
///
/// ```
/// # use moa_runtime::{Array, Complex64, fft};
/// let z = Array::from_fn([2, 2], |[i, j]| Complex64::from((2 * i + j) as f64));
/// assert_eq!(fft::fftn(&z, &[0])?.as_slice(), [2.0, 4.0, -2.0, -2.0].map(Complex64::from));
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// If an axis is repeated or not the array's, or memory cannot be allocated.
pub fn fftn<T: Real, const R: usize>(
    array: &Array<Complex<T>, R>,
    axes: &[usize],
) -> Result<Array<Complex<T>, R>, FftError> {
    with_plan(&array.shape(), axes, |plan: &FftNd<T>| {
        filled(array.shape(), |bins| plan.forward_into(array.as_slice(), bins))
    })
}

/// Undoes [`fftn`].
///
/// ```
/// # use moa_runtime::{Array, Complex64, fft};
/// let z = Array::from_fn([2, 4], |[i, j]| Complex64::new(i as f64, j as f64));
/// assert_eq!(fft::ifftn(&fft::fftn(&z, &[0, 1])?, &[0, 1])?, z);
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// As [`fftn`].
pub fn ifftn<T: Real, const R: usize>(
    bins: &Array<Complex<T>, R>,
    axes: &[usize],
) -> Result<Array<Complex<T>, R>, FftError> {
    with_plan(&bins.shape(), axes, |plan: &FftNd<T>| {
        filled(bins.shape(), |array| plan.inverse_into(bins.as_slice(), array))
    })
}

/// The Fourier transform of real samples along some axes. The last that is listed is halved, from `n` to `n / 2 + 1`.
///
/// ```
/// # use moa_runtime::{Array, fft};
/// let frames = Array::from_fn([3, 8], |[frame, _]| frame as f64);
/// let spectra = fft::rfftn(&frames, &[1])?;
/// assert_eq!((spectra.shape(), spectra[[2, 0]].re), ([3, 5], 16.0));
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// If there is no axis, or as [`fftn`].
pub fn rfftn<T: Real, const R: usize>(
    samples: &Array<T, R>,
    axes: &[usize],
) -> Result<Array<Complex<T>, R>, FftError> {
    with_plan(&samples.shape(), axes, |plan: &RealFftNd<T>| {
        let shape = core::array::from_fn(|axis| plan.bins_shape()[axis]);
        filled(shape, |bins| plan.forward(samples.as_slice(), bins))
    })
}

/// Undoes [`rfftn`]. `last_len` is the real length of the last axis that is listed, since an even length and the odd one
/// after it have as many bins.
///
/// ```
/// # use moa_runtime::{Array, fft};
/// let field = Array::from_fn([2, 3], |[i, j]| (i + j) as f64);
/// let back = fft::irfftn(&fft::rfftn(&field, &[0, 1])?, &[0, 1], 3)?;
/// assert!((back[[1, 2]] - 3.0).abs() < 1e-14);
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// If that axis does not have `last_len / 2 + 1` bins, or as [`rfftn`].
pub fn irfftn<T: Real, const R: usize>(
    bins: &Array<Complex<T>, R>,
    axes: &[usize],
    last_len: usize,
) -> Result<Array<T, R>, FftError> {
    let mut shape = bins.shape();
    // The plan reports an axis that is wrong.
    if let Some(&axis) = axes.last().filter(|&&axis| axis < R) {
        if shape[axis] != last_len / 2 + 1 {
            return Err(FftError::RealLength { axis, length: last_len, bins: shape[axis] });
        }
        shape[axis] = last_len;
    }
    with_plan(&shape, axes, |plan: &RealFftNd<T>| {
        filled(shape, |samples| plan.inverse(bins.as_slice(), samples))
    })
}

/// The cosine transform of type II along some axes, as [`Dct`] defines it.
///
/// ```
/// # use moa_runtime::{Array, fft};
/// let block = Array::from_fn([8, 8], |_| 1.0);
/// assert_eq!(fft::dctn(&block, &[0, 1])?[[0, 0]], 256.0);
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// As [`fftn`].
pub fn dctn<T: Real, const R: usize>(samples: &Array<T, R>, axes: &[usize]) -> Result<Array<T, R>, FftError> {
    with_plan(&samples.shape(), axes, |plan: &Dct<T>| changed(samples, |data| plan.forward(data)))
}

/// Undoes [`dctn`].
///
/// ```
/// # use moa_runtime::{Array, fft};
/// assert_eq!(fft::idctn(&Array::from_fn([2], |[k]| [8.0, 0.0][k]), &[0])?.as_slice(), [2.0, 2.0]);
/// # Ok::<(), fft::FftError>(())
/// ```
///
/// # Errors
/// As [`fftn`].
pub fn idctn<T: Real, const R: usize>(
    coefficients: &Array<T, R>,
    axes: &[usize],
) -> Result<Array<T, R>, FftError> {
    with_plan(&coefficients.shape(), axes, |plan: &Dct<T>| changed(coefficients, |data| plan.inverse(data)))
}

/// The frequency of each bin of `n` samples that are `spacing` apart, in cycles for each unit of that. The negative ones
/// come last.
///
/// ```
/// assert_eq!(moa_runtime::fft::fftfreq(4, 0.5).as_slice(), [0.0, 0.5, -1.0, -0.5]);
/// ```
///
/// # Panics
/// If the result cannot be allocated, as [`Array::zeros`] does.
pub fn fftfreq<T: Real>(n: usize, spacing: T) -> Array<T, 1> {
    moa!(#![inline] map(|k| frequency(k as f64 - if k < n.div_ceil(2) { 0.0 } else { n as f64 }, n, spacing), iota(n)))
}

/// The same for the `n / 2 + 1` bins of real samples, of which none is negative.
///
/// ```
/// assert_eq!(moa_runtime::fft::rfftfreq(4, 0.5).as_slice(), [0.0, 0.5, 1.0]);
/// ```
///
/// # Panics
/// If the result cannot be allocated, as [`Array::zeros`] does.
pub fn rfftfreq<T: Real>(n: usize, spacing: T) -> Array<T, 1> {
    moa!(#![inline] map(|k| frequency(k as f64, n.max(1), spacing), iota({ n / 2 + 1 })))
}

fn frequency<T: Real>(cycles: f64, n: usize, spacing: T) -> T {
    T::rounded(cycles) * (T::rounded(n as f64) * spacing).recip()
}
