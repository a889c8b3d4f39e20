//! The entries to all of the FFT's loops. They are not generic, so a `prebuilt-fft-*` feature can compile them here.

use alloc::vec::Vec;

use super::algorithms::{Algorithm, RealAlgorithm};
use super::complex_axes::ComplexAxes;
use super::dct::CosineAxis;
use super::norm::Scaling;
use super::plan::Tuning;
use super::{Dct, Fft, FftError, FftNd, RealFft, RealFftNd};
use crate::threads::ends::Ends;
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
    fn __fft_plan(length: usize, block: usize, tuning: &Tuning) -> Result<Algorithm<Self>, ShapeError> = Algorithm::new;
    fn __fft_transform(plan: &Fft<Self>, ends: &mut Ends<'_, Self>, scaling: Scaling<Self>, scratch: Option<&mut [Complex<Self>]>)
        -> Result<(), FftError> = Fft::run;
    fn __fft_plan_axes(shape: &[usize], axes: &[usize]) -> Result<ComplexAxes<Self>, ShapeError> = ComplexAxes::new;
    fn __fft_transform_axes(plan: &FftNd<Self>, ends: &mut Ends<'_, Self>, scaling: Scaling<Self>) -> Result<(), FftError>
        = FftNd::run;
    fn __fft_plan_real(length: usize) -> Result<RealAlgorithm<Self>, ShapeError> = RealAlgorithm::new;
    fn __fft_plan_real_rows(length: usize, block: usize) -> Result<RealAlgorithm<Self>, ShapeError> = RealAlgorithm::for_batches;
    fn __fft_transform_real(plan: &RealFft<Self>, ends: &mut Ends<'_, Self>, scaling: Scaling<Self>) -> Result<(), FftError>
        = RealFft::run;
    fn __fft_transform_real_axes(plan: &RealFftNd<Self>, ends: &mut Ends<'_, Self>, scaling: Scaling<Self>) -> Result<(), FftError>
        = RealFftNd::run;
    fn __fft_plan_cosine(shape: &[usize], axes: &[usize]) -> Result<Vec<CosineAxis<Self>>, ShapeError> = CosineAxis::all;
    fn __fft_transform_cosine(plan: &Dct<Self>, data: &mut [Self], is_inverse: bool) -> Result<(), FftError> = Dct::run;
});
