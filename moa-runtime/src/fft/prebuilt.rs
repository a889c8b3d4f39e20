//! The entries to all of the FFT's loops. They are not generic, so a `prebuilt-fft-*` feature can compile them here.

use super::algorithms::Algorithm;
use super::nd::Axis;
use super::norm::Scaling;
use super::plan::Tuning;
use super::{Fft, FftError, FftNd, RealFft};
use crate::{Complex, Real, ShapeError};

macro_rules! entries {
    ($($real:ty: $prebuilt:ident),*; $entries:tt) => {
        entries!(@trait $entries);
        $(entries!(@impl $real, $prebuilt, $entries);)*
    };
    (@trait { $(fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty = $generic:path;)* }) => {
        /// Other crates cannot name this trait, but see its functions on any `T: Real`. The prefix keeps those from theirs.
        pub trait Prebuilt: Sized {
            $(#[doc(hidden)] fn $name($($argument: $type),*) -> $output where Self: Real;)*
        }
    };
    (@impl $real:ty, $prebuilt:ident, { $(fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty = $generic:path;)* }) => {
        impl Prebuilt for $real {$(
            // An inline function is compiled only in a crate that calls it.
            #[cfg_attr(not($prebuilt), inline)]
            #[cfg_attr($prebuilt, inline(never))]
            fn $name($($argument: $type),*) -> $output {
                $generic($($argument),*)
            }
        )*}
    };
}

entries!(f32: prebuilt_fft_f32, f64: prebuilt_fft_f64; {
    fn __fft_plan(length: usize, tuning: &Tuning) -> Result<Algorithm<Self>, ShapeError> = Algorithm::new;
    fn __fft_transform(plan: &Fft<Self>, signal: &mut [Complex<Self>], scaling: Scaling<Self>, scratch: Option<&mut [Complex<Self>]>)
        -> Result<(), FftError> = Fft::run;
    fn __fft_plan_axis(shape: &[usize], number: usize) -> Result<Axis<Self>, ShapeError> = Axis::new;
    fn __fft_transform_axes(plan: &FftNd<Self>, data: &mut [Complex<Self>], scaling: Scaling<Self>) -> Result<(), FftError>
        = FftNd::transform;
    fn __fft_plan_real(length: usize) -> Result<RealFft<Self>, ShapeError> = RealFft::planned;
    fn __fft_forward_real(plan: &RealFft<Self>, samples: &[Self], bins: &mut [Complex<Self>]) -> Result<(), FftError>
        = RealFft::run_forward;
    fn __fft_inverse_real(plan: &RealFft<Self>, bins: &[Complex<Self>], samples: &mut [Self]) -> Result<(), FftError>
        = RealFft::run_inverse;
});
