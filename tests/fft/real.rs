//! Transforms of real samples.

use moa_fft_reference::dft;
use moa_runtime::Complex;
use moa_runtime::fft::RealFft;
use moa_runtime::simd::Level;

use crate::support::{Precision, after, assert_close, bits, in_both_precisions, signal, widened};

in_both_precisions! {
    odd_and_even_lengths_agree_with_the_definition,
    the_inverse_ignores_only_the_imaginary_parts_that_must_be_zero,
}

/// The samples, as complex numbers.
fn inverse<T: Precision>(plan: &RealFft<T>, bins: &[Complex<T>]) -> Vec<Complex<T>> {
    let mut samples = vec![T::nan(); plan.len()];
    plan.inverse(bins, &mut samples).unwrap();
    samples.into_iter().map(Complex::from).collect()
}

fn odd_and_even_lengths_agree_with_the_definition<T: Precision>() {
    for n in (1..=70).chain([127, 128, 309, 1000, 1024, 2018]) {
        let samples: Vec<T> = signal(n).iter().map(|z| z.re).collect();
        let x = widened::<T>(&samples.iter().map(Complex::from).collect::<Vec<_>>());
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
