//! What a transform allocates, and where its buffers may lie.

use std::slice;

use moa_runtime::Complex;
use moa_runtime::fft::Fft;

use crate::counting::peak_bytes;
use crate::support::{Precision, after, bits, in_both_precisions, on_threads, signal};

in_both_precisions! {
    the_callers_scratch_is_all_that_one_thread_needs,
    a_plan_and_its_scratch_are_not_much_larger_than_the_data,
    buffers_need_only_the_alignment_of_their_parts,
}

/// One of each algorithm.
fn plans<T: Precision>() -> Vec<Fft<T>> {
    let by_default = [0, 1, 16, 19, 60, 97, 256, 359, 514, 1000].map(Fft::new);
    by_default.into_iter().chain([Fft::builder(2048).block(256).build()]).map(Result::unwrap).collect()
}

fn the_callers_scratch_is_all_that_one_thread_needs<T: Precision>() {
    on_threads(1, || {
        for plan in plans::<T>().into_iter().chain([Fft::new(1 << 16).unwrap()]) {
            let (mut x, mut scratch) = (signal(plan.len()), signal(plan.scratch_len()));
            assert_eq!(peak_bytes(|| plan.forward_with_scratch(&mut x, &mut scratch).unwrap()), 0, "{plan}");
            assert_eq!(peak_bytes(|| plan.inverse_with_scratch(&mut x, &mut scratch).unwrap()), 0, "{plan}");
        }
    });
}

fn a_plan_and_its_scratch_are_not_much_larger_than_the_data<T: Precision>() {
    let mut x = signal::<T>(1 << 16);
    // The default block follows the CPU's cache.
    let plan = Fft::builder(x.len()).block(1 << 14);
    let bytes = on_threads(1, || peak_bytes(|| plan.build().unwrap().forward(&mut x).unwrap()));
    assert!((1..=size_of_val(x.as_slice()) * 5 / 4).contains(&bytes), "{bytes}");
}

/// Lends `work` a copy of `x` that starts `offset` real numbers into a buffer, and checks those around it.
fn at_offset<T: Precision>(x: &[Complex<T>], offset: usize, work: impl FnOnce(&mut [Complex<T>])) {
    let (guard, end) = (T::max_value(), offset + 2 * x.len());
    let mut buffer = vec![guard; end + 32];
    // SAFETY: `Complex<T>` is `repr(C)` with two fields of type `T`, and the range holds two for each element.
    let window = unsafe { slice::from_raw_parts_mut(buffer[offset..end].as_mut_ptr().cast(), x.len()) };
    window.copy_from_slice(x);
    work(window);
    assert!(buffer[..offset].iter().chain(&buffer[end..]).all(|&value| value == guard), "offset {offset}");
}

fn buffers_need_only_the_alignment_of_their_parts<T: Precision>() {
    for plan in plans::<T>() {
        let (x, nans) = (signal(plan.len()), vec![Complex::new(T::nan(), T::nan()); plan.scratch_len()]);
        let expected = bits(&after(&x, |x| plan.forward(x)));
        for offset in 0..16 {
            at_offset(&x, offset, |x| {
                at_offset(&nans, 15 - offset, |scratch| plan.forward_with_scratch(x, scratch).unwrap());
                assert!(bits(x) == expected, "offset {offset}, {plan}");
            });
        }
    }
}
