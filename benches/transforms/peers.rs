//! RustFFT, realfft and PhastFT, each in its native form.

use std::mem;

#[cfg(not(feature = "fftw"))]
use moa_runtime::Real as Linked;
use phastft::planner::{Direction, PlannerDit32, PlannerDit64};
use realfft::{FftError, RealFftPlanner};
use rustfft::{FftNum, FftPlanner};

use super::contender::Buffer;
#[cfg(feature = "fftw")]
use super::fftw::Linked;
use crate::harness::Sample;

/// A precision, with the calls whose names depend on it.
pub trait Precision: Linked + Sample + FftNum {
    fn phastft(n: usize) -> impl FnMut(&mut Buffer<Self>) + Send;
}

macro_rules! precisions {
    ($($real:ty: $planner:ident, $transform:ident;)*) => {$(
        impl Precision for $real {
            fn phastft(n: usize) -> impl FnMut(&mut Buffer<Self>) + Send {
                let planner = $planner::new(n);
                move |data| {
                    let (re, im) = data.split();
                    phastft::$transform(re, im, Direction::Forward, &planner);
                }
            }
        }
    )*};
}
precisions! {
    f64: PlannerDit64, fft_f64_dit_with_planner;
    f32: PlannerDit32, fft_f32_dit_with_planner;
}

/// Transforms each row of length `n`.
pub fn rustfft<T: Precision>(n: usize) -> impl FnMut(&mut Buffer<T>) + Send {
    let plan = FftPlanner::new().plan_fft_forward(n);
    let mut scratch = Buffer::zeros(2 * plan.get_inplace_scratch_len());
    move |data| plan.process_with_scratch(data.complex(), scratch.complex())
}

/// RustFFT has one axis only, so each axis in turn is transformed as the last and then moved to the front.
pub fn rustfft_with_transposes<T: Precision>(shape: &[usize]) -> impl FnMut(&mut Buffer<T>) + Send + use<T> {
    let count = shape.iter().product::<usize>();
    let mut axes = Vec::from_iter(shape.iter().rev().map(|&n| (n, count / n, rustfft(n))));
    let mut spare = Buffer::zeros(2 * count);
    move |data| {
        for (n, lines, rows) in &mut axes {
            rows(data);
            transpose::transpose(data.complex(), spare.complex(), *n, *lines);
            mem::swap(data, &mut spare);
        }
    }
}

/// Transforms each row of `n` samples.
pub fn realfft<T: Precision>(n: usize) -> impl FnMut(&mut Buffer<T>, &mut Buffer<T>) + Send {
    let plan = RealFftPlanner::new().plan_fft_forward(n);
    let mut scratch = Buffer::zeros(2 * plan.get_scratch_len());
    move |samples, bins| {
        let (mut samples, mut bins) = (samples.reals(), bins.complex());
        while let Some((x, y)) = samples.split_off_mut(..n).zip(bins.split_off_mut(..n / 2 + 1)) {
            plan.process_with_scratch(x, y, scratch.complex()).unwrap();
        }
    }
}

pub fn inverse_realfft<T: Precision>(n: usize) -> impl FnMut(&mut Buffer<T>, &mut Buffer<T>) + Send {
    let plan = RealFftPlanner::new().plan_fft_inverse(n);
    let mut scratch = Buffer::zeros(2 * plan.get_scratch_len());
    move |bins, samples| {
        let (mut samples, mut bins) = (samples.reals(), bins.complex());
        while let Some((x, y)) = samples.split_off_mut(..n).zip(bins.split_off_mut(..n / 2 + 1)) {
            // It overwrites the bins, and so reports on later runs that the first is not real, but does all the work.
            let outcome = plan.process_with_scratch(y, x, scratch.complex());
            assert!(matches!(outcome, Ok(()) | Err(FftError::InputValues(..))));
        }
    }
}
