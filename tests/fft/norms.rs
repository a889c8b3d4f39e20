//! The four scalings, for each kind of plan.

use moa_fft_reference::{dft, dft_along};
use moa_runtime::Complex;
use moa_runtime::fft::{Fft, FftNd, Norm, RealFft};

use crate::support::{Precision, after, assert_close, in_both_precisions, scaled, signal, widened};

in_both_precisions!(one_axis_is_scaled, only_the_chosen_axes_count, real_samples_are_scaled);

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
    for n in [1, 2, 16, 60, 97, 256, 1024] {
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
    let complex = |samples: &[T]| samples.iter().map(Complex::from).collect::<Vec<Complex<T>>>();
    for n in [1, 2, 15, 34, 64] {
        let samples: Vec<T> = signal(n).iter().map(|z| z.re).collect();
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
