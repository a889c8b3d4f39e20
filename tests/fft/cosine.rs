//! Cosine transforms.

use moa_fft_reference::{Spectrum, bound_at, dct_along};
use moa_runtime::Complex64;
use moa_runtime::fft::Dct;
use moa_runtime::simd::Level;

use crate::support::{Precision, assert_close, complex, in_both_precisions, samples, subsets, widened};

in_both_precisions! {
    every_length_agrees_with_the_definition,
    every_subset_of_axes_agrees_with_the_definition,
    long_signals_meet_the_bound,
}

fn assert_agrees<T: Precision>(shape: &[usize], axes: &[usize]) {
    let x = samples::<T>(shape.iter().product());
    let (original, expected) = (widened(&complex(&x)), dct_along(&widened(&complex(&x)), shape, axes));
    for level in Level::available() {
        level.run(|| {
            let (plan, mut y) = (Dct::along(shape, axes).unwrap(), x.clone());
            plan.forward(&mut y).unwrap();
            assert_close(&complex(&y), &expected, format_args!("{level}, {plan}"));
            plan.inverse(&mut y).unwrap();
            assert_close(&complex(&y), &original, format_args!("and back, {level}, {plan}"));
        });
    }
}

fn every_length_agrees_with_the_definition<T: Precision>() {
    (0..=300).for_each(|n| assert_agrees::<T>(&[n], &[0]));
}

fn every_subset_of_axes_agrees_with_the_definition<T: Precision>() {
    let shapes: [&[usize]; 9] =
        [&[], &[3, 0], &[1, 1], &[8, 8], &[5, 19], &[70, 18], &[17, 4, 4], &[2, 37, 3], &[3, 1, 2, 9]];
    shapes.iter().for_each(|shape| subsets(shape.len()).for_each(|axes| assert_agrees::<T>(shape, &axes)));
}

/// It is a quarter of the Fourier transform of the samples and their mirror images, with zeros between them.
fn long_signals_meet_the_bound<T: Precision>() {
    for n in [1000, 1009, 2048, 1155] {
        let mut y = samples::<T>(n);
        let mut spread = vec![Complex64::ZERO; 4 * n];
        for (j, &x) in widened(&complex(&y)).iter().enumerate() {
            (spread[2 * j + 1], spread[4 * n - 2 * j - 1]) = (x, x);
        }
        Dct::new(&[n]).unwrap().forward(&mut y).unwrap();
        let y = [&widened(&complex(&y))[..], &[Complex64::ZERO]].concat();
        let bin = |k: usize| if k <= n { y[k] } else { -y[2 * n - k] };
        let error =
            Spectrum::of(&spread).error_of(&Vec::from_iter((0..4 * n).map(|k| bin(k.min(4 * n - k)))));
        assert!(error <= bound_at(n, T::BOUND), "{n}: {error:e}");
    }
}
