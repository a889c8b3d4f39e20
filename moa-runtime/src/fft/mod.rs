//! Fourier and cosine transforms of any length and rank, in single or double precision.
//!
//! [`fftn`], [`rfftn`], [`dctn`] and their inverses take an array and give a new one. [`Fft`], [`FftNd`], [`RealFft`],
//! [`RealFftNd`] and [`Dct`] are plans, which work in your buffers.
//!
//! The conventions are SciPy's: natural order in and out, the forward transform with `exp(−2πi·jk/n)`
//! and unscaled, and the inverse scaled by `1/n`. Nothing is ever padded, and length 0 does nothing.
//!
//! ```
//! use moa_runtime::{Complex64, fft};
//!
//! let mut x = [1.0, 2.0, 3.0].map(Complex64::from);
//! fft::forward(&mut x)?;
//! assert!((x[1] - Complex64::new(-1.5, 0.75_f64.sqrt())).norm() < 1e-15);
//! # Ok::<(), fft::FftError>(())
//! ```
//!
//! Large transforms use the current rayon pool, and give the same bits as on one thread.

mod algorithms;
mod arrays;
mod axis;
mod complex;
mod complex_axes;
mod dct;
mod error;
mod nd;
mod norm;
mod paired;
mod passes;
mod plan;
mod prebuilt;
mod real;
mod real_nd;
mod recent;
mod twiddles;

mod formulas {
    crate::macros::dense_macros!($ fft);
}

pub use self::arrays::{dctn, fftfreq, fftn, idctn, ifftn, irfftn, rfftfreq, rfftn};
pub use self::complex::{Fft, FftBuilder};
pub use self::dct::Dct;
pub use self::error::{FftError, MAX_LEN};
pub use self::nd::FftNd;
pub use self::norm::Norm;
pub(crate) use self::prebuilt::Prebuilt;
pub use self::real::RealFft;
pub use self::real_nd::RealFftNd;
#[cfg(feature = "mpi")]
pub(crate) use self::twiddles::Roots;
use crate::{Complex, Real};

/// Transforms a signal once. For many of one length, keep an [`Fft`].
///
/// ```
/// # use moa_runtime::{Complex64, fft};
/// let mut x = [3.0, 1.0].map(Complex64::from);
/// fft::forward(&mut x)?;
/// assert_eq!(x, [4.0, 2.0].map(Complex64::from));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
///
/// # Errors
/// If the tables or the scratch cannot be allocated.
pub fn forward<T: Real>(signal: &mut [Complex<T>]) -> Result<(), FftError> {
    Fft::new(signal.len())?.forward(signal)
}

/// Undoes [`forward`].
///
/// ```
/// # use moa_runtime::{Complex64, fft};
/// let mut x = [4.0, 2.0].map(Complex64::from);
/// fft::inverse(&mut x)?;
/// assert_eq!(x, [3.0, 1.0].map(Complex64::from));
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
///
/// # Errors
/// If the tables or the scratch cannot be allocated.
pub fn inverse<T: Real>(signal: &mut [Complex<T>]) -> Result<(), FftError> {
    Fft::new(signal.len())?.inverse(signal)
}
