//! Threads never change a bit of the result.

use std::sync::Barrier;
use std::thread;

use moa_runtime::Complex;
use moa_runtime::fft::{Dct, Fft, FftNd, RealFft, RealFftNd};
use moa_runtime::simd::Level;

use crate::support::{
    Known, Precision, RADICES, after, bits, complex, in_both_precisions, on_threads, samples, signal,
};

/// The fewest elements that are split among threads.
const THREADED: usize = 1 << 16;

/// Returns the result, which pools of 1, 2 and 3 threads all gave.
#[track_caller]
fn same_on_every_pool<T: Precision>(
    case: &str,
    work: impl Fn() -> Vec<Complex<T>> + Sync,
) -> Vec<Complex<T>> {
    let alone = on_threads(1, &work);
    for threads in [2, 3] {
        assert!(bits(&on_threads(threads, &work)) == bits(&alone), "{threads} threads, {case}");
    }
    alone
}

in_both_precisions!(every_radix_gives_the_same_bits_on_every_pool);

/// Each radix takes the next level and the next block. `settings` tries every combination, at smaller sizes.
fn every_radix_gives_the_same_bits_on_every_pool<T: Precision>() {
    let (known, levels) = (Known::<T>::new(THREADED), Vec::from_iter(Level::available()));
    let blocks = [256, THREADED, 1024, 4096, 1 << 14, 256];
    for ((radix, block), level) in RADICES.into_iter().zip(blocks).zip(levels.iter().rev().cycle()) {
        let plan = level.run(|| Fft::builder(THREADED).radix(radix).block(block).build().unwrap());
        let case = format!("{level}, {plan}");
        let found = same_on_every_pool(&case, || level.run(|| after(&known.signal, |x| plan.forward(x))));
        known.assert_forward(&found, format_args!("{case}"));
    }
}

#[test]
fn other_lengths_give_the_same_bits_on_every_pool() {
    for n in [70_000, 65_537] {
        let (known, plan) = (Known::<f64>::new(n), Fft::new(n).unwrap());
        let found = same_on_every_pool(&plan.to_string(), || {
            let mut scratch = vec![Complex::default(); plan.scratch_len()];
            after(&known.signal, |x| plan.forward_with_scratch(x, &mut scratch))
        });
        known.assert_forward(&found, format_args!("{plan}"));
    }
}

#[test]
fn several_axes_give_the_same_bits_on_every_pool() {
    for shape in [&[260, 253][..], &[34, 45, 43], &[2, 1 << 15]] {
        let (x, plan) = (signal::<f64>(shape.iter().product()), FftNd::new(shape).unwrap());
        same_on_every_pool(&plan.to_string(), || after(&x, |x| plan.inverse(x)));
    }
}

#[test]
fn real_samples_give_the_same_bits_on_every_pool() {
    let samples: Vec<f64> = signal(2 * THREADED).iter().map(|z| z.re).collect();
    let plan = RealFft::new(samples.len()).unwrap();
    let bins = vec![Complex::default(); plan.bins_len()];
    same_on_every_pool(&plan.to_string(), || after(&bins, |bins| plan.forward(&samples, bins)));
}

/// The columns are gathered, and the rows are not.
#[test]
fn real_arrays_give_the_same_bits_on_every_pool() {
    let (shape, x) = ([64, 2 * THREADED / 64], samples::<f32>(2 * THREADED));
    let (plan, cosine) = (RealFftNd::along(&shape, &[0]).unwrap(), Dct::along(&shape, &[1]).unwrap());
    let bins = vec![Complex::default(); plan.bins_shape().iter().product()];
    same_on_every_pool(&plan.to_string(), || after(&bins, |bins| plan.forward(&x, bins)));
    same_on_every_pool(&cosine.to_string(), || {
        let mut y = x.clone();
        cosine.forward(&mut y).unwrap();
        complex(&y)
    });
}

#[test]
fn four_threads_share_one_plan() {
    for n in [64, 1000, 1009, 1 << 14] {
        let (plan, start, all) = (Fft::<f64>::new(n).unwrap(), Barrier::new(4), signal(4 * n));
        let thrice = |x: &[_]| bits(&after(x, |x| (0..3).try_for_each(|_| plan.forward(x))));
        let together: Vec<_> = thread::scope(|scope| {
            let spawn = |x| {
                let start = &start;
                scope.spawn(move || {
                    start.wait();
                    thrice(x)
                })
            };
            let threads: Vec<_> = all.chunks(n).map(spawn).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        assert!(all.chunks(n).map(thrice).eq(together), "{plan}");
    }
}

#[test]
fn a_clone_works_on_another_thread() {
    let (x, plan) = (signal::<f64>(1009), Fft::new(1009).unwrap());
    let (expected, clone) = (after(&x, |x| plan.forward(x)), plan.clone());
    drop(plan);
    assert_eq!(thread::spawn(move || after(&x, |x| clone.forward(x))).join().unwrap(), expected);
}
