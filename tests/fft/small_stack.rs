//! Every method runs on threads with 128 KiB of stack. An overflow aborts all of these tests.

use moa_runtime::Complex;
use moa_runtime::fft::{Dct, Fft, FftNd, RealFft, RealFftNd};
use moa_runtime::simd::Level;

use crate::support::{Known, Precision, after, assert_close, complex, in_both_precisions, signal, widened};

in_both_precisions! {
    every_method_and_radix,
    real_signals_and_several_axes,
}

fn on_every_level(test: impl Fn(Level) + Sync) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(128 << 10).build().unwrap();
    Level::available().for_each(|level| pool.install(|| level.run(|| test(level))));
}

fn every_method_and_radix<T: Precision>() {
    for n in [8, 16, 27, 30, 32, 64, 97, 128, 13 * 16, 256, 257 * 2, 359, 630, 1000, 1024, 11 * 11 * 13 * 13]
    {
        let known = Known::<T>::new(n);
        on_every_level(|level| known.assert_meets_bound(&Fft::new(n).unwrap(), format_args!("{level}")));
    }
    let known = Known::<T>::new(4096);
    for (radix, block) in [(2, 256), (16, 1 << 20), (32, 1024), (64, 1024), (64, 1 << 20)] {
        on_every_level(|level| {
            let plan = Fft::builder(4096).radix(radix).block(block).build().unwrap();
            known.assert_meets_bound(&plan, format_args!("{level}"));
        });
    }
}

fn real_signals_and_several_axes<T: Precision>() {
    let x = signal::<T>(6 * 17 * 20);
    on_every_level(|level| {
        let plan = FftNd::new(&[6, 17, 20]).unwrap();
        let back = after(&after(&x, |x| plan.forward(x)), |x| plan.inverse(x));
        assert_close(&back, &widened(&x), format_args!("{level}"));

        let (plan, samples) = (RealFft::new(x.len()).unwrap(), Vec::from_iter(x.iter().map(|z| z.re)));
        let (mut bins, mut back) = (vec![Complex::default(); plan.bins_len()], vec![T::zero(); x.len()]);
        plan.forward(&samples, &mut bins).and_then(|()| plan.inverse(&bins, &mut back)).unwrap();
        assert_close(&complex(&back), &widened(&complex(&samples)), format_args!("{level}"));

        for shape in [[6, 17, 20], [8, 17, 15], [1, 8, 255]] {
            let (plan, cosine) = (RealFftNd::new(&shape).unwrap(), Dct::new(&shape).unwrap());
            let mut bins = vec![Complex::default(); plan.bins_shape().iter().product()];
            plan.forward(&samples, &mut bins).and_then(|()| plan.inverse(&bins, &mut back)).unwrap();
            cosine.forward(&mut back).and_then(|()| cosine.inverse(&mut back)).unwrap();
            assert_close(&complex(&back), &widened(&complex(&samples)), format_args!("{level}"));
        }
    });
}
