//! The four scalings, for each kind of plan.

use moa_fft_reference::{dft, dft_along};
use moa_runtime::fft::{Fft, FftNd, Norm, RealFft, RealFftNd};

use crate::support::{
    Precision, after, assert_close, complex, in_both_precisions, samples, scaled, signal, widened,
};

in_both_precisions!(
    one_axis_is_scaled,
    only_the_chosen_axes_count,
    real_samples_are_scaled,
    real_arrays_are_scaled
);

/// Each norm, with the factor of the forward transform and that of the round trip.
fn factors(n: usize) -> [(Norm, f64, f64); 4] {
    let n = n as f64;
    [
        (Norm::Backward, 1.0, 1.0),
        (Norm::Ortho, 1.0 / n.sqrt(), 1.0),
        (Norm::Forward, 1.0 / n, 1.0),
        (Norm::None, 1.0, n),
    ]
}

fn one_axis_is_scaled<T: Precision>() {
    for n in [1, 2, 16, 60, 97, 256, 257, 359, 514, 1024] {
        let x = signal::<T>(n);
        let unscaled = dft(&widened(&x));
        for (norm, there, and_back) in factors(n) {
            let plan = Fft::builder(n).block(256).norm(norm).build().unwrap();
            let spectrum = after(&x, |x| plan.forward(x));
            assert_close(&spectrum, &scaled(&unscaled, there), format_args!("{norm:?}, {plan}"));
            let back = after(&spectrum, |x| plan.inverse(x));
            assert_close(&back, &scaled(&widened(&x), and_back), format_args!("{norm:?} and back, {plan}"));
        }
    }
}

fn only_the_chosen_axes_count<T: Precision>() {
    let (shape, axes, x) = ([6, 5, 17], [2, 0], signal::<T>(6 * 5 * 17));
    let unscaled = dft_along(&widened(&x), &shape, &axes);
    for (norm, there, and_back) in factors(6 * 17) {
        let plan = FftNd::along(&shape, &axes).unwrap().norm(norm);
        let spectrum = after(&x, |x| plan.forward(x));
        assert_close(&spectrum, &scaled(&unscaled, there), format_args!("{norm:?}"));
        let back = after(&spectrum, |x| plan.inverse(x));
        assert_close(&back, &scaled(&widened(&x), and_back), format_args!("{norm:?} and back"));
    }
}

fn real_samples_are_scaled<T: Precision>() {
    for n in [1, 2, 15, 19, 34, 64, 105, 257] {
        let samples = samples::<T>(n);
        let x = widened(&complex(&samples));
        for (norm, there, and_back) in factors(n) {
            let (plan, mut back) = (RealFft::new(n).unwrap().norm(norm), vec![T::nan(); n]);
            let bins = after(&signal(plan.bins_len()), |bins| plan.forward(&samples, bins));
            assert_close(&bins, &scaled(&dft(&x)[..=n / 2], there), format_args!("{norm:?}, {plan}"));
            plan.inverse(&bins, &mut back).unwrap();
            assert_close(&complex(&back), &scaled(&x, and_back), format_args!("{norm:?} and back, {plan}"));
        }
    }
}

fn real_arrays_are_scaled<T: Precision>() {
    let (shape, axes, samples) = ([6, 5, 4], [2, 0], samples::<T>(6 * 5 * 4));
    let x = widened(&complex(&samples));
    let unscaled = &dft_along(&x, &shape, &axes)[..4 * 5 * 4];
    for (norm, there, and_back) in factors(6 * 4) {
        let (plan, mut back) = (RealFftNd::along(&shape, &axes).unwrap().norm(norm), vec![T::nan(); x.len()]);
        let bins = after(&signal(unscaled.len()), |bins| plan.forward(&samples, bins));
        assert_close(&bins, &scaled(unscaled, there), format_args!("{norm:?}"));
        plan.inverse(&bins, &mut back).unwrap();
        assert_close(&complex(&back), &scaled(&x, and_back), format_args!("{norm:?} and back"));
    }
}
