//! Each error names the offending values, and leaves the buffers as they were.

use std::fmt::Debug;

use moa_runtime::fft::{self, Dct, Fft, FftError, FftNd, MAX_LEN, RealFft, RealFftNd};
use moa_runtime::{Array, Complex64};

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
fn an_input_or_an_output_of_another_length_is_refused() {
    let (line, array) = (Fft::new(12).unwrap(), FftNd::new(&[3, 4]).unwrap());
    for (input, output, phrase) in
        [(11, 12, "the input has 11 elements, but the plan takes 12"), (12, 13, "output has 13")]
    {
        assert_refuses(output, phrase, |y| line.forward_into(&signal(input), y));
        assert_refuses(output, phrase, |y| line.inverse_into(&signal(input), y));
        assert_refuses(output, phrase, |y| array.forward_into(&signal(input), y));
        assert_refuses(output, phrase, |y| array.inverse_into(&signal(input), y));
    }
}

#[test]
fn real_arrays_of_other_counts_are_refused() {
    let (plan, cosine) = (RealFftNd::new(&[3, 4]).unwrap(), Dct::new(&[3, 5]).unwrap());
    for (samples, bins, phrase) in [
        (11, 9, "array has 11 elements, but the plan takes 12"),
        (12, 12, "spectrum has 12 elements, but the plan takes 9"),
    ] {
        let mut samples = vec![0.5; samples];
        assert_refuses(bins, phrase, |bins| plan.forward(&samples, bins));
        assert_refuses(bins, phrase, |bins| plan.inverse(bins, &mut samples));
        assert_says(cosine.forward(&mut samples), "but the plan takes 15");
        assert_says(cosine.inverse(&mut samples), "but the plan takes 15");
        assert!(samples.iter().all(|&sample| sample == 0.5));
    }
}

#[test]
fn a_real_length_must_have_the_bins() {
    let bins = Array::<Complex64, 2>::zeros([3, 5]);
    assert_says(fft::irfftn(&bins, &[0, 1], 10), "axis 1 has 5 bins, but a real length of 10 has 6");
    assert_says(fft::irfftn(&bins, &[1, 0], 8), "axis 0 has 3 bins, but a real length of 8 has 5");
    assert_says(fft::irfftn(&bins, &[1], usize::MAX), &format!("a real length of {}", usize::MAX));
    assert_says(fft::irfftn(&Array::<Complex64, 1>::zeros([0]), &[0], 0), "axis 0 has 0 bins");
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
    let (x, z) = (Array::<f64, 2>::zeros([2, 3]), Array::<Complex64, 2>::zeros([2, 2]));
    for (axes, phrase) in [([0, 2], "no axis 2 in a shape of rank 2"), ([1, 1], "axis 1 is listed twice")] {
        assert_says(fft::fftn(&z, &axes), phrase);
        assert_says(fft::ifftn(&z, &axes), phrase);
        assert_says(fft::rfftn(&x, &axes), phrase);
        assert_says(fft::irfftn(&z, &axes, 3), phrase);
        assert_says(fft::dctn(&x, &axes), phrase);
        assert_says(fft::idctn(&x, &axes), phrase);
    }
    assert_says(fft::rfftn(&x, &[]), "needs an axis to halve");
    assert_says(fft::irfftn(&z, &[], 3), "needs an axis to halve");
    assert_says(RealFftNd::<f64>::new(&[]), "needs an axis to halve");
}

#[test]
fn a_length_too_large_to_plan_states_its_bytes() {
    for n in [MAX_LEN + 1, usize::MAX / 2 + 1, usize::MAX] {
        let bytes = |each: u128| format!("needs {} bytes", n as u128 * each);
        assert_says(Fft::<f64>::new(n), &bytes(16));
        assert_says(Fft::<f32>::new(n), &bytes(8));
        assert_says(RealFft::<f64>::new(n), &bytes(8));
        assert_says(FftNd::<f64>::new(&[n, 3]), &bytes(48));
        assert_says(RealFftNd::<f64>::new(&[n, 3]), &bytes(24));
        assert_says(Dct::<f32>::new(&[n, 3]), &bytes(12));
    }
    assert!(matches!(FftNd::<f64>::new(&[usize::MAX; 3]), Err(FftError::TooLarge { .. })));
}
