//! Complex transforms with the default settings.

use moa_fft_reference::dft;
use moa_runtime::fft::{self, Fft};
use moa_runtime::simd::Level;
use moa_runtime::{Complex, Complex64};

use crate::support::{Known, Precision, after, assert_close, in_both_precisions, signal, widened};

in_both_precisions! {
    every_length_agrees_with_the_definition,
    every_level_meets_the_bound,
    the_input_may_be_another_buffer,
    long_signals_meet_the_bound,
    a_nan_reaches_every_bin_and_no_later_call,
}

fn every_length_agrees_with_the_definition<T: Precision>() {
    for n in 0..=300 {
        let x = signal::<T>(n);
        let forward = dft(&widened(&x));
        let inverse: Vec<_> = (0..n).map(|k| forward[(n - k) % n] / n as f64).collect();
        for level in Level::available() {
            let plan = level.run(|| Fft::new(n).unwrap());
            assert_eq!((plan.len(), plan.is_empty()), (n, n == 0));
            assert_close(&after(&x, |x| plan.forward(x)), &forward, format_args!("forward, {level}, {plan}"));
            assert_close(&after(&x, |x| plan.inverse(x)), &inverse, format_args!("inverse, {level}, {plan}"));
        }
    }
}

fn every_level_meets_the_bound<T: Precision>() {
    let smooth = [100, 121, 128, 169, 210, 243, 256, 343, 480, 512, 625, 1000, 1001, 1024, 2048];
    // Direct sums, Rader's method and Bluestein's: alone, and as the first of several passes.
    let rough = [97, 139, 257, 359, 17 * 19, 31 * 12, 257 * 3, 359 * 2];
    for n in (0..=66).chain(smooth).chain(rough) {
        let known = Known::<T>::new(n);
        for level in Level::available() {
            level.run(|| known.assert_meets_bound(&Fft::new(n).unwrap(), format_args!("{level}")));
        }
    }
}

fn the_input_may_be_another_buffer<T: Precision>() {
    let by_default = [0, 1, 7, 19, 60, 64, 97, 257, 359, 514, 1024].map(Fft::builder);
    let tuned = [Fft::builder(2048).block(256), Fft::builder(600).radix(4)];
    for builder in by_default.into_iter().chain(tuned) {
        let plan = builder.build().unwrap();
        let (x, nans) = (signal::<T>(plan.len()), vec![Complex::new(T::nan(), T::nan()); plan.len()]);
        assert!(after(&nans, |y| plan.forward_into(&x, y)) == after(&x, |x| plan.forward(x)), "{plan}");
        assert!(after(&nans, |y| plan.inverse_into(&x, y)) == after(&x, |x| plan.inverse(x)), "{plan}");
    }
}

fn long_signals_meet_the_bound<T: Precision>() {
    let smooth = [3_usize.pow(9), 5_usize.pow(6), 7_usize.pow(5), 30030, 44100, 3 << 13];
    let with_a_large_prime = [4099, 7681, 10007, 17 << 8];
    for n in (12..=17).map(|power| 1 << power).chain(smooth).chain(with_a_large_prime) {
        Known::<T>::new(n).assert_meets_bound(&Fft::new(n).unwrap(), format_args!("the default"));
    }
}

fn a_nan_reaches_every_bin_and_no_later_call<T: Precision>() {
    for n in [16, 60, 97, 1024] {
        let (known, plan) = (Known::<T>::new(n), Fft::new(n).unwrap());
        let mut x = known.signal.clone();
        x[n / 3] = Complex::new(T::nan(), T::nan());
        assert!(after(&x, |x| plan.forward(x)).iter().all(|bin| bin.norm_sqr().is_nan()), "{plan}");
        known.assert_meets_bound(&plan, format_args!("after a NaN"));
    }
}

#[test]
fn one_two_three_goes_there_and_back() {
    let x = [1.0, 2.0, 3.0].map(Complex64::from);
    let (spectrum, second) = (after(&x, fft::forward), Complex64::new(-1.5, 0.75_f64.sqrt()));
    assert_close(&spectrum, &[6.0.into(), second, second.conj()], format_args!("forward"));
    assert_close(&after(&spectrum, fft::inverse), &x, format_args!("inverse"));
}
