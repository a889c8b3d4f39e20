//! `argmin`, `argmax`, `mean` and `compress`.

use moa_runtime::{Complex, Real, moa};

use crate::support::{Counter, assert_each, assert_matrix, assert_vector, counting, digits, on_every_level};

/// NumPy's rule.
fn first_max(items: impl Iterator<Item = f64> + Clone) -> usize {
    let most = items.clone().fold(f64::NEG_INFINITY, f64::max);
    items.clone().position(f64::is_nan).or(items.clone().position(|x| x == most)).unwrap()
}

#[test]
fn the_first_of_equals_wins_and_the_first_nan_beats_all() {
    assert_eq!(moa!((argmax(<3.0 7.0 7.0 1.0>), argmax(<3.0 {f64::NAN} 9.0 {f64::NAN}>))), (1, 1));
    for [n, m] in [[1, 1], [5, 31], [33, 300], [2, 70_000]] {
        let mut a = digits::<f64, 2>([n, m], 1);
        a[[n - 1, m - 1]] = 10.0;
        (a[[0, m * 2 / 3]], a[[0, m * 3 / 4]], a[[n / 2, m * 3 / 4]]) = (f64::NAN, f64::NAN, f64::NAN);
        on_every_level(|| {
            let (down, across, all) =
                moa!(#![parallel] a: <n m>; (argmax(a), argmin@<1>(-a), argmax(ravel(a[n - 1..]))));
            assert_each(&down, [m], |[j]| first_max((0..n).map(|i| a[[i, j]])));
            assert_each(&across, [n], |[i]| first_max((0..m).map(|j| a[[i, j]])));
            assert_eq!(all, across[[n - 1]]);
        });
    }
}

#[test]
fn a_mean_takes_floats_and_complex_numbers_in_generic_code() {
    fn means<T: Real>(z: &[Complex<T>]) -> (Complex<T>, T) {
        moa!(z: <n>; (mean(z), mean(z.im)))
    }
    assert_eq!(means(&[Complex::new(1.0_f32, 2.0), Complex::new(2.0, 6.0)]), (Complex::new(1.5, 4.0), 4.0));
    assert!(means::<f64>(&[]).1.is_nan());
    let a = [[1.0, 2.0], [4.0, 8.0]];
    assert_vector(moa!(a: <n m>; mean@<1>(a)), &[1.5, 6.0]);
}

#[test]
fn compress_asks_its_mask_once_and_evaluates_only_what_it_keeps() {
    let (v, tests) = (digits::<i64, 1>([1000], 2), Counter::default());
    let kept = moa!(v: <n>; map(|x| tests.pass(x != 0), v) compress (100 / v));
    assert_vector(kept, &Vec::from_iter(v.as_slice().iter().filter_map(|&x| 100_i64.checked_div(x))));
    assert_eq!(tests.take(), 1000);
}

#[test]
fn compress_takes_any_axis_and_is_a_store() {
    let (mut a, mask) = (counting([2, 3]), [true, false, true]);
    let (columns, count) =
        moa!(a: <n m>, mask: <m>; let kept = mask compress@<1 1> a; a = 0; (kept, shape(kept)[1]));
    assert_matrix(columns, [[0, 2], [3, 5]]);
    assert_eq!((count, moa!(a: <n m>; (a[.., 0] > 0) compress a).shape()), (2, [0, 3]));
}
