//! Scaling.

use super::passes::Form;
use crate::Real;

/// Which direction of a transform of `n` elements is divided by `n`. The names are NumPy's, except `None`.
///
/// ```
/// use moa_runtime::{Complex64, fft::{Fft, Norm}};
///
/// let mut x = [Complex64::ONE; 4];
/// Fft::new(4)?.norm(Norm::Forward).forward(&mut x)?;
/// assert_eq!(x[0].re, 1.0); // the mean
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Norm {
    /// The inverse. NumPy's `norm=None` means this too.
    #[default]
    Backward,
    /// Both, by `√n`, which keeps the sum of squares.
    Ortho,
    /// The forward transform.
    Forward,
    /// Neither, so that the two together multiply by `n`. This is not NumPy's `norm=None`.
    None,
}

impl Norm {
    /// For the forward transform and for the inverse.
    pub(super) fn scalings<T: Real>(self, n: usize) -> [Scaling<T>; 2] {
        [false, true].map(|is_inverse| {
            let divisor = match (self, is_inverse) {
                (Norm::Backward, true) | (Norm::Forward, false) => n as f64,
                (Norm::Ortho, _) => num_traits::Float::sqrt(n as f64),
                _ => 1.0,
            };
            Scaling { is_inverse, scale: T::rounded(1.0 / divisor) }
        })
    }
}

/// The inverse transform is the conjugate of the forward transform of the conjugate, so one set of kernels serves.
#[derive(Clone, Copy)]
pub struct Scaling<T> {
    pub is_inverse: bool,
    pub scale: T,
}

impl<T: Real> Scaling<T> {
    pub fn unscaled(is_inverse: bool) -> Self {
        Scaling { is_inverse, scale: T::one() }
    }

    /// The factor of the imaginary parts on the way in, and those of both parts on the way out.
    #[inline]
    pub fn factors(self) -> [T; 3] {
        let sign = if self.is_inverse { -T::one() } else { T::one() };
        [sign, self.scale, sign * self.scale]
    }

    /// For the way in and for the way out.
    #[inline]
    pub fn forms(self) -> [Form<T>; 2] {
        let [sign, re, im] = self.factors();
        [
            Form::Callers(self.is_inverse.then_some([T::one(), sign])),
            Form::Callers((im != T::one()).then_some([re, im])),
        ]
    }
}
