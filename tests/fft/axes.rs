//! Transforms along some axes of an array.

use moa_fft_reference::dft_along;
use moa_runtime::fft::FftNd;
use moa_runtime::simd::Level;
use moa_runtime::{Complex, Complex64};

use crate::support::{Precision, after, assert_close, bits, in_both_precisions, signal, subsets, widened};

const SHAPES: &[&[usize]] = &[
    &[],
    &[0],
    &[1],
    &[17],
    &[48],
    &[0, 5],
    &[5, 0],
    &[1, 1],
    &[1, 19],
    &[17, 1],
    &[17, 17],
    &[32, 3],
    &[16, 16],
    &[20, 9],
    &[64, 21],
    &[3, 35],
    &[70, 37],
    &[20, 4, 4],
    &[4, 0, 3],
    &[2, 17, 5],
    &[18, 4, 11],
    &[8, 1, 33],
    &[1, 1, 1, 1],
    &[2, 3, 0, 17],
    &[3, 1, 17, 2],
    &[4, 5, 3, 7],
];

in_both_precisions!(
    every_subset_of_axes_agrees_with_the_definition,
    batches_of_short_rows_agree_with_the_definition,
    large_arrays_agree_with_the_definition
);

fn assert_agrees<T: Precision>(shape: &[usize], axes: &[usize], levels: impl Iterator<Item = Level>) {
    let x = signal::<T>(shape.iter().product());
    let expected = dft_along(&widened(&x), shape, axes);
    for level in levels {
        let plan = level.run(|| FftNd::along(shape, axes).unwrap());
        assert_eq!(plan.shape(), shape);
        let spectrum = level.run(|| after(&x, |x| plan.forward(x)));
        assert_close(&spectrum, &expected, format_args!("{level}, along {axes:?}, {plan}"));
        let nans = vec![Complex::new(T::nan(), T::nan()); x.len()];
        let back = level.run(|| after(&nans, |back| plan.inverse_into(&spectrum, back)));
        assert_close(&back, &widened(&x), format_args!("and back, {level}, along {axes:?}, {plan}"));
    }
}

fn every_subset_of_axes_agrees_with_the_definition<T: Precision>() {
    for shape in SHAPES {
        subsets(shape.len()).for_each(|axes| assert_agrees::<T>(shape, &axes, Level::available()));
    }
}

/// Some rows are left over when the lanes are full.
fn batches_of_short_rows_agree_with_the_definition<T: Precision>() {
    (2..=36).for_each(|n| assert_agrees::<T>(&[19, n], &[1], Level::available()));
}

/// These are beyond a block, and are split among threads.
fn large_arrays_agree_with_the_definition<T: Precision>() {
    assert_agrees::<T>(&[256, 270], &[0, 1], Level::available().last().into_iter());
    assert_agrees::<T>(&[17, 60, 65], &[0, 1], Level::available().last().into_iter());
}

#[test]
fn the_order_of_the_axes_does_not_matter() {
    let (shape, x) = ([4, 17, 6], signal::<f64>(4 * 17 * 6));
    let by = |plan: FftNd<f64>| bits(&after(&x, |x| plan.forward(x)));
    assert_eq!(by(FftNd::along(&shape, &[1, 2, 0]).unwrap()), by(FftNd::new(&shape).unwrap()));
}

#[test]
fn two_rows_give_their_sum_and_difference() {
    let (x, plan) =
        ([1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(Complex64::from), FftNd::along(&[2, 3], &[0]).unwrap());
    assert_eq!(after(&x, |x| plan.forward(x)), [5.0, 7.0, 9.0, -3.0, -3.0, -3.0].map(Complex64::from));
}
