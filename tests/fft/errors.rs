//! Each error names the offending values, and leaves the buffers as they were.

use std::fmt::Debug;

use moa_runtime::Complex64;
use moa_runtime::fft::{Fft, FftError, FftNd, MAX_LEN, RealFft};

use crate::support::signal;

#[track_caller]
fn assert_says<T: Debug>(result: Result<T, FftError>, phrase: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(phrase), "{phrase:?} is not in {message:?}");
}

/// `call` is given `length` elements.
#[track_caller]
fn assert_refuses(length: usize, phrase: &str, call: impl FnOnce(&mut [Complex64]) -> Result<(), FftError>) {
    let mut x = signal(length);
    assert_says(call(&mut x), phrase);
    assert_eq!(x, signal(length));
}

#[test]
fn a_signal_of_another_length_is_refused() {
    for (n, found) in [(0, 1), (1, 0), (16, 15), (16, 32), (97, 98), (1000, 999)] {
        let plan = Fft::new(n).unwrap();
        let mut scratch = signal(plan.scratch_len());
        let phrase = format!("the signal has {found} elements, but the plan takes {n}");
        assert_refuses(found, &phrase, |x| plan.forward(x));
        assert_refuses(found, &phrase, |x| plan.inverse(x));
        assert_refuses(found, &phrase, |x| plan.forward_with_scratch(x, &mut scratch));
        assert_refuses(found, &phrase, |x| plan.inverse_with_scratch(x, &mut scratch));
        assert_eq!(scratch, signal(plan.scratch_len()));
    }
}

#[test]
fn short_scratch_is_refused() {
    for n in [97, 1000, 1 << 14] {
        let plan = Fft::new(n).unwrap();
        let needed = plan.scratch_len();
        for found in [0, needed - 1] {
            let mut scratch = signal(found);
            let phrase = format!("the scratch has {found} elements, but the plan needs {needed}");
            assert_refuses(n, &phrase, |x| plan.forward_with_scratch(x, &mut scratch));
            assert_refuses(n, &phrase, |x| plan.inverse_with_scratch(x, &mut scratch));
            assert_eq!(scratch, signal(found));
        }
    }
}

#[test]
fn real_buffers_of_other_lengths_are_refused() {
    let cases = [
        (8, 7, 5, "signal has 7"),
        (8, 8, 4, "spectrum has 4"),
        (9, 9, 9, "spectrum has 9"),
        (0, 0, 2, "spectrum has 2"),
    ];
    for (n, samples, bins, phrase) in cases {
        let (plan, mut samples) = (RealFft::new(n).unwrap(), vec![0.5; samples]);
        assert_refuses(bins, phrase, |bins| plan.forward(&samples, bins));
        assert_refuses(bins, phrase, |bins| plan.inverse(bins, &mut samples));
        assert!(samples.iter().all(|&sample| sample == 0.5));
    }
}

#[test]
fn an_array_of_another_count_is_refused() {
    for (shape, found) in [(&[3, 4][..], 11), (&[3, 4], 24), (&[3, 0], 3), (&[], 0)] {
        let plan = FftNd::new(shape).unwrap();
        let phrase = format!("has {found} elements, but the plan takes {}", shape.iter().product::<usize>());
        assert_refuses(found, &phrase, |x| plan.forward(x));
        assert_refuses(found, &phrase, |x| plan.inverse(x));
    }
}

#[test]
fn a_bad_radix_or_block_is_refused_at_any_length() {
    for n in [0, 17, 1024] {
        for radix in [0, 1, 3, 12, 128, usize::MAX] {
            assert_says(Fft::<f64>::builder(n).radix(radix).build(), &format!("the radix is {radix},"));
        }
        for block in [0, 3, 1000, usize::MAX] {
            assert_says(Fft::<f64>::builder(n).block(block).build(), &format!("the block is {block},"));
        }
    }
}

#[test]
fn a_bad_axis_is_refused() {
    assert_says(FftNd::<f64>::along(&[2, 3], &[0, 2]), "no axis 2 in a shape of rank 2");
    assert_says(FftNd::<f64>::along(&[], &[0]), "no axis 0 in a shape of rank 0");
    assert_says(FftNd::<f64>::along(&[2, 3], &[1, 0, 1]), "axis 1 is listed twice");
}

#[test]
fn a_length_too_large_to_plan_states_its_bytes() {
    for n in [MAX_LEN + 1, usize::MAX / 2 + 1, usize::MAX] {
        let bytes = |each: u128| format!("needs {} bytes", n as u128 * each);
        assert_says(Fft::<f64>::new(n), &bytes(16));
        assert_says(Fft::<f32>::new(n), &bytes(8));
        assert_says(RealFft::<f64>::new(n), &bytes(8));
        assert_says(FftNd::<f64>::new(&[n, 3]), &bytes(48));
    }
    assert!(matches!(FftNd::<f64>::new(&[usize::MAX; 3]), Err(FftError::TooLarge { .. })));
}
