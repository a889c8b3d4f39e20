//! Transforms of real samples.

use moa_fft_reference::{Spectrum, bound_at, dft, dft_along, distance};
use moa_runtime::Complex;
use moa_runtime::fft::{RealFft, RealFftNd};
use moa_runtime::simd::Level;

use crate::support::{
    Precision, after, assert_close, bits, complex, in_both_precisions, samples, signal, subsets, widened,
};

in_both_precisions! {
    odd_and_even_lengths_agree_with_the_definition,
    the_inverse_ignores_only_the_imaginary_parts_that_must_be_zero,
    long_signals_meet_the_bound,
    any_axis_may_be_halved,
    batches_of_short_rows_agree_with_the_definition,
}

/// The samples, as complex numbers.
fn inverse<T: Precision>(plan: &RealFft<T>, bins: &[Complex<T>]) -> Vec<Complex<T>> {
    let mut samples = vec![T::nan(); plan.len()];
    plan.inverse(bins, &mut samples).unwrap();
    samples.into_iter().map(Complex::from).collect()
}

fn odd_and_even_lengths_agree_with_the_definition<T: Precision>() {
    for n in 1..=300 {
        let samples = samples::<T>(n);
        let x = widened(&complex(&samples));
        let expected = dft(&x);
        for level in Level::available() {
            level.run(|| {
                let plan = RealFft::new(n).unwrap();
                assert_eq!(plan.bins_len(), n / 2 + 1);
                let bins = after(&signal(n / 2 + 1), |bins| plan.forward(&samples, bins));
                assert_close(&bins, &expected[..=n / 2], format_args!("{level}, {plan}"));
                assert!(bins[0].im.is_zero() && (n % 2 == 1 || bins[n / 2].im.is_zero()), "{level}, {plan}");
                assert_close(&inverse(&plan, &bins), &x, format_args!("and back, {level}, {plan}"));
            });
        }
    }
}

fn long_signals_meet_the_bound<T: Precision>() {
    for n in [309, 1000, 1001, 1024, 2018, 2187, 3003, 31 * 35] {
        let samples = samples::<T>(n);
        let (x, bound) = (widened(&complex(&samples)), bound_at(n, T::BOUND));
        let exact = Spectrum::of(&x);
        for level in Level::available() {
            let plan = level.run(|| RealFft::new(n).unwrap());
            let bins = after(&signal(n / 2 + 1), |bins| plan.forward(&samples, bins));
            let all = Vec::from_iter((0..n).map(|k| if 2 * k <= n { bins[k] } else { bins[n - k].conj() }));
            assert!(exact.error_of(&widened(&all)) <= bound, "{level}, {plan}");
            assert!(distance(&widened(&inverse(&plan, &bins)), &x) <= bound, "and back, {level}, {plan}");
        }
    }
}

fn assert_agrees<T: Precision>(shape: &[usize], axes: &[usize]) {
    let (samples, last) = (samples::<T>(shape.iter().product()), axes[axes.len() - 1]);
    let (x, n, pitch) =
        (widened(&complex(&samples)), shape[last], shape[last + 1..].iter().product::<usize>());
    let all = dft_along(&x, shape, axes).into_iter().enumerate();
    let expected = Vec::from_iter(all.filter(|(at, _)| at / pitch % n <= n / 2).map(|(_, bin)| bin));
    for level in Level::available() {
        level.run(|| {
            let (plan, mut back) = (RealFftNd::along(shape, axes).unwrap(), vec![T::nan(); x.len()]);
            let bins =
                after(&signal(plan.bins_shape().iter().product()), |bins| plan.forward(&samples, bins));
            assert_close(&bins, &expected, format_args!("{level}, {plan}"));
            plan.inverse(&bins, &mut back).unwrap();
            assert_close(&complex(&back), &x, format_args!("and back, {level}, {plan}"));
        });
    }
}

fn any_axis_may_be_halved<T: Precision>() {
    let shapes: [&[usize]; 9] =
        [&[1], &[45], &[1, 1], &[2, 1], &[8, 6], &[19, 36], &[60, 75], &[18, 5, 4], &[2, 3, 1, 17]];
    for shape in shapes {
        for mut axes in subsets(shape.len()) {
            for _ in 0..axes.len() {
                axes.rotate_left(1);
                assert_agrees::<T>(shape, &axes);
            }
        }
    }
}

fn batches_of_short_rows_agree_with_the_definition<T: Precision>() {
    (1..=36).chain([105, 257]).for_each(|n| assert_agrees::<T>(&[if n < 40 { 19 } else { 3 }, n], &[1]));
}

fn the_inverse_ignores_only_the_imaginary_parts_that_must_be_zero<T: Precision>() {
    for n in [1, 2, 3, 8, 9, 34, 37] {
        let (plan, bins) = (RealFft::new(n).unwrap(), signal::<T>(n / 2 + 1));
        let expected = bits(&inverse(&plan, &bins));
        for k in 0..bins.len() {
            let mut changed = bins.clone();
            changed[k].im = T::nan();
            assert_eq!(bits(&inverse(&plan, &changed)) == expected, k == 0 || 2 * k == n, "bin {k} of {n}");
        }
    }
}

#[test]
fn no_samples_leave_the_bins_alone() {
    let (plan, bin) = (RealFft::<f64>::new(0).unwrap(), signal(1));
    assert_eq!(after(&bin, |bins| plan.forward(&[], bins)), bin);
    assert_eq!(plan.inverse(&bin, &mut []), Ok(()));
}
