//! RustFFT, realfft and PhastFT, each in its native form.

use std::mem;

use moa_runtime::Real;
use phastft::planner::{Direction, PlannerDit32, PlannerDit64};
use realfft::RealFftPlanner;
use rustfft::{FftNum, FftPlanner};

use super::contender::{Buffer, Contender, Layout};
use crate::harness::Sample;

/// A precision, with the calls whose names depend on it.
pub trait Precision: Real + Sample + FftNum {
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
pub fn rustfft_with_transposes(side: usize, rank: u32) -> impl FnMut(&mut Buffer<f64>) + Send {
    let (mut rows, mut spare) = (rustfft(side), Buffer::zeros(2 * side.pow(rank)));
    move |data| {
        for _ in 0..rank {
            rows(data);
            transpose::transpose(data.complex(), spare.complex(), side, side.pow(rank - 1));
            mem::swap(data, &mut spare);
        }
    }
}

pub fn realfft(samples: &[f64]) -> Contender<'static, f64> {
    let plan = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut scratch = Buffer::zeros(2 * plan.get_scratch_len());
    Contender::real(samples, Layout::Interleaved, move |samples, bins| {
        plan.process_with_scratch(samples, bins.complex(), scratch.complex()).unwrap();
    })
}
