//! Signals, comparisons and pools.

use std::fmt::Arguments;

use moa_fft_reference::{BOUND_F32, BOUND_F64, Spectrum, bound_at, distance, noise};
use moa_runtime::fft::{Fft, FftError};
use moa_runtime::{Complex, Complex64, Real};

pub const RADICES: [usize; 6] = [2, 4, 8, 16, 32, 64];

pub trait Precision: Real + Into<f64> {
    /// For a power of two.
    const BOUND: f64;
}

impl Precision for f64 {
    const BOUND: f64 = BOUND_F64;
}

impl Precision for f32 {
    const BOUND: f64 = BOUND_F32;
}

/// Makes a module of two tests from each function that is generic over the precision.
macro_rules! in_both_precisions {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn double() {
                super::$name::<f64>();
            }

            #[test]
            fn single() {
                super::$name::<f32>();
            }
        }
    )*};
}
pub(crate) use in_both_precisions;

pub fn signal<T: Precision>(n: usize) -> Vec<Complex<T>> {
    noise(n).into_iter().map(|z| Complex::new(T::from(z.re).unwrap(), T::from(z.im).unwrap())).collect()
}

pub fn samples<T: Precision>(n: usize) -> Vec<T> {
    signal(n).iter().map(|z| z.re).collect()
}

pub fn complex<T: Precision>(samples: &[T]) -> Vec<Complex<T>> {
    samples.iter().map(Complex::from).collect()
}

/// Every set of axes of a rank.
pub fn subsets(rank: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1 << rank).map(move |subset| (0..rank).filter(|axis| subset >> axis & 1 == 1).collect())
}

pub fn widened<T: Precision>(x: &[Complex<T>]) -> Vec<Complex64> {
    x.iter().map(|z| Complex64::new(z.re.into(), z.im.into())).collect()
}

pub fn bits<T: Precision>(x: &[Complex<T>]) -> Vec<[u64; 2]> {
    widened(x).iter().map(|z| [z.re.to_bits(), z.im.to_bits()]).collect()
}

pub fn scaled(x: &[Complex64], factor: f64) -> Vec<Complex64> {
    x.iter().map(|z| z * factor).collect()
}

/// A copy of `x` after `transform`.
#[track_caller]
pub fn after<T: Precision>(
    x: &[Complex<T>],
    transform: impl FnOnce(&mut [Complex<T>]) -> Result<(), FftError>,
) -> Vec<Complex<T>> {
    let mut x = x.to_vec();
    transform(&mut x).unwrap();
    x
}

/// Leaves room for the rounding of a direct DFT, which is worse than an FFT's.
#[track_caller]
pub fn assert_close<T: Precision>(found: &[Complex<T>], expected: &[Complex64], case: Arguments) {
    let distance = distance(&widened(found), expected);
    assert!(distance <= 8.0 * T::BOUND, "{case}: off by {distance:e}");
}

/// A signal with both of its transforms in higher precision.
pub struct Known<T> {
    pub signal: Vec<Complex<T>>,
    forward: Spectrum,
    inverse: Spectrum,
}

impl<T: Precision> Known<T> {
    pub fn new(n: usize) -> Self {
        let signal = signal(n);
        let forward = Spectrum::of(&widened(&signal));
        Known { signal, inverse: forward.inverse(), forward }
    }

    #[track_caller]
    pub fn assert_forward(&self, found: &[Complex<T>], case: Arguments) {
        assert_within_bound(found, &self.forward, format_args!("forward, {case}"));
    }

    /// In both directions.
    #[track_caller]
    pub fn assert_meets_bound(&self, plan: &Fft<T>, case: Arguments) {
        self.assert_forward(&after(&self.signal, |x| plan.forward(x)), format_args!("{case}, {plan}"));
        let inverse = after(&self.signal, |x| plan.inverse(x));
        assert_within_bound(&inverse, &self.inverse, format_args!("inverse, {case}, {plan}"));
    }
}

#[track_caller]
fn assert_within_bound<T: Precision>(found: &[Complex<T>], exact: &Spectrum, case: Arguments) {
    let (error, bound) = (exact.error_of(&widened(found)), bound_at(found.len(), T::BOUND));
    assert!(error <= bound, "{case}: the error of {error:e} is over {bound:e}");
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
