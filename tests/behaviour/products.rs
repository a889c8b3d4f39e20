//! Large products of each kind, at sizes around the edges of register and cache tiles.
//!
//! The data are small whole numbers, so every order of summation gives the same exact result.

use std::iter::Sum;

use moa_runtime::{Array, Complex, moa};

use crate::support::{assert_each, digits, fractions, on_every_level};

/// Rows, contracted length and columns.
const SIZES: [[usize; 3]; 16] = [
    [0, 5, 3],
    [3, 0, 5],
    [5, 3, 0],
    [1, 1, 1],
    [1, 300, 17],
    [17, 300, 1],
    [33, 1, 31],
    [3, 7, 9],
    [4, 8, 16],
    [15, 17, 33],
    [32, 31, 32],
    [65, 63, 17],
    [7, 257, 65],
    [129, 15, 127],
    [5, 1025, 9],
    [9, 16, 513],
];

fn at_every_size(test: impl Fn(usize, usize, usize)) {
    on_every_level(|| SIZES.into_iter().for_each(|[n, k, m]| test(n, k, m)));
}

fn total<T: Sum>(length: usize, term: impl Fn(usize) -> T) -> T {
    (0..length).map(term).sum()
}

macro_rules! plain_products {
    ($($name:ident: $number:ty),*) => {$(
        #[test]
        fn $name() {
            at_every_size(|n, k, m| {
                let (a, b) = (digits::<$number, 2>([n, k], 1), digits::<$number, 2>([k, m], 2));
                let product = moa!(a: <n k>, b: <k m>; a dot b);
                assert_each(&product, [n, m], |[i, j]| total(k, |p| a[[i, p]] * b[[p, j]]));
            });
        }
    )*};
}
plain_products!(plain_f64: f64, plain_f32: f32, plain_i64: i64, plain_i32: i32);

#[test]
fn complex() {
    fn parts<T: Copy + From<i8>>(shape: [usize; 2], seed: u64) -> Array<Complex<T>, 2> {
        let (re, im) = (digits::<T, 2>(shape, seed), digits::<T, 2>(shape, seed + 10));
        Array::from_fn(shape, |i| Complex::new(re[i], im[i]))
    }
    at_every_size(|n, k, m| {
        let (a, b) = (parts::<f64>([n, k], 1), parts::<f64>([k, m], 2));
        assert_each(&moa!(a: <n k>, b: <k m>; a dot b), [n, m], |[i, j]| total(k, |p| a[[i, p]] * b[[p, j]]));
        let (a, b) = (parts::<f32>([k, n], 1), parts::<f32>([k, m], 2));
        let adjoint = moa!(a: <k n>, b: <k m>; transpose(a).conj() dot b);
        assert_each(&adjoint, [n, m], |[i, j]| total(k, |p| a[[p, i]].conj() * b[[p, j]]));
    });
}

#[test]
fn transposed_operands_and_result() {
    at_every_size(|n, k, m| {
        let (a, b) = (digits::<f64, 2>([k, n], 1), digits::<f64, 2>([m, k], 2));
        let expected = Array::from_fn([n, m], |[i, j]| total(k, |p| a[[p, i]] * b[[j, p]]));
        assert_each(&moa!(a: <k n>, b: <m k>; transpose(a) dot transpose(b)), [n, m], |i| expected[i]);
        assert_each(&moa!(a: <k n>, b: <m k>; transpose(b dot a)), [n, m], |i| expected[i]);
    });
}

#[test]
fn matrix_and_vector() {
    at_every_size(|n, k, m| {
        let (a, v, b) = (digits::<f64, 2>([n, k], 1), digits::<f64, 1>([k], 2), digits::<f64, 2>([k, m], 3));
        assert_each(&moa!(a: <n k>, v: <k>; a dot v), [n], |[i]| total(k, |p| a[[i, p]] * v[[p]]));
        assert_each(&moa!(v: <k>, b: <k m>; v dot b), [m], |[j]| total(k, |p| v[[p]] * b[[p, j]]));
    });
}

#[test]
fn batched() {
    at_every_size(|n, k, m| {
        let (a, b) = (digits::<f64, 3>([2, n, k], 1), digits::<f64, 3>([2, k, m], 2));
        let each = moa!(a: <s n k>, b: <s k m>; a dot@<2 2> b);
        assert_each(&each, [2, n, m], |[s, i, j]| total(k, |p| a[[s, i, p]] * b[[s, p, j]]));
        let shared = moa!(a: <s n k>, b: <s k m>; a dot (<1> psi b));
        assert_each(&shared, [2, n, m], |[s, i, j]| total(k, |p| a[[s, i, p]] * b[[1, p, j]]));
    });
}

#[test]
fn a_batch_of_small_constant_matrices() {
    let (a, b) = (digits::<f32, 3>([130, 3, 4], 1), digits::<f32, 3>([130, 4, 2], 2));
    let each = moa!(a: <s 3 4>, b: <s 4 2>; a dot@<2 2> b);
    assert_each(&each, [130, 3, 2], |[s, i, j]| total(4, |p| a[[s, i, p]] * b[[s, p, j]]));
}

#[test]
fn min_plus() {
    at_every_size(|n, k, m| {
        let (a, b) = (fractions([n, k + 1], 1), fractions([k + 1, m], 2));
        let shortest =
            |[i, j]: [usize; 2]| (0..=k).map(|p| a[[i, p]] + b[[p, j]]).fold(f64::INFINITY, f64::min);
        assert_each(&moa!(a: <n k>, b: <k m>; a inner(f64::min, +) b), [n, m], shortest);
    });
}

/// `min` and `max` of floats ignore a NaN, wherever in the fold it comes, unless there is nothing else.
#[test]
fn extremes_pass_over_nans() {
    let (n, k, m) = (19, 300, 37);
    let is_nan = |i: usize, p: usize| match i {
        0 => true,
        1 => p == 0,
        2 => p < 280,
        3 => p % 3 == 1,
        _ => false,
    };
    let (finite, b) = (fractions([n, k], 1), fractions([k, m], 2));
    let a = Array::from_fn([n, k], |[i, p]| if is_nan(i, p) { f64::NAN } else { finite[[i, p]] });
    let (a, b) = (&a, &b);
    let terms = |[i, j]: [usize; 2]| (0..k).map(move |p| a[[i, p]] + b[[p, j]]);
    let number = |x: f64| (!x.is_nan()).then_some(x);
    let least = moa!(a: <n k>, b: <k m>; a inner(f64::min, +) b);
    let greatest = moa!(a: <n k>, b: <k m>; a inner(f32::max, |x: f64, y: f64| (x + y) as f32) b);
    for at in (0..n).flat_map(|i| (0..m).map(move |j| [i, j])) {
        assert_eq!(number(least[at]), number(terms(at).fold(f64::NAN, f64::min)), "{at:?}");
        let expected = terms(at).fold(f64::NAN, f64::max) as f32;
        assert_eq!(number(greatest[at].into()), number(expected.into()), "{at:?}");
    }
}

#[test]
fn tiles_keep_the_order_of_a_fold() {
    at_every_size(|n, k, m| {
        let (a, b) = (fractions([n, k + 1], 1), fractions([k + 1, m], 2));
        let terms = |[i, j]: [usize; 2]| Vec::from_iter((0..=k).map(|p| a[[i, p]] - b[[p, j]]));
        let from_left = moa!(a: <n k>, b: <k m>; a inner(-, -) b);
        assert_each(&from_left, [n, m], |i| terms(i).into_iter().reduce(|x, y| x - y).unwrap());
        let blocked = moa!(a: <n k>, b: <k m>; a inner(+, -) b);
        assert_each(&blocked, [n, m], |i| moa_model::blocked_fold(&terms(i), &|x, y| x + y).unwrap());
    });
}

#[test]
fn fused_operands_and_result() {
    at_every_size(|n, k, m| {
        let (a, b, c) =
            (digits::<f64, 2>([n, k], 1), digits::<f64, 2>([k, m], 2), digits::<f64, 2>([n, m], 3));
        let result = moa!(a: <n k>, b: <k m>, c: <n m>; 2.0 * ((a * a - 1.0) dot (1 rotate rev@<1>(b))) - c);
        let term = |i, j, p| (a[[i, p]].powi(2) - 1.0) * b[[(p + 1) % k, m - 1 - j]];
        assert_each(&result, [n, m], |[i, j]| 2.0 * total(k, |p| term(i, j, p)) - c[[i, j]]);
    });
}

#[test]
fn assigned_and_accumulated() {
    at_every_size(|n, k, m| {
        let (a, b) = (digits::<f64, 2>([n, k], 1), digits::<f64, 2>([k, m], 2));
        let mut c = Array::from_fn([n + 1, m], |_| f64::NAN);
        moa!(a: <n k>, b: <k m>, c: <_ m>; 1 drop c = a dot b; 1 drop c += a dot b; 1 drop c -= 5.0 * (a dot b));
        assert!(c.as_slice()[..m].iter().all(|untouched| untouched.is_nan()));
        assert_each(&moa!(c: <r m>; 1 drop c), [n, m], |[i, j]| -3.0 * total(k, |p| a[[i, p]] * b[[p, j]]));
    });
}

#[test]
fn fractions_agree_to_rounding() {
    let (a, b) = (fractions([33, 600], 1), fractions([600, 35], 2));
    on_every_level(|| {
        let product = moa!(a: <n k>, b: <k m>; a dot b);
        for [i, j] in Array::from_fn([33, 35], |index| index) {
            let bound = 600.0 * f64::EPSILON * total(600, |p| (a[[i, p]] * b[[p, j]]).abs());
            assert!((product[[i, j]] - total(600, |p| a[[i, p]] * b[[p, j]])).abs() <= bound);
        }
    });
}

/// These extents are just large enough for the GEMM library.
#[test]
fn large_plain_products_with_any_strides() {
    let (n, k, m) = (66, 257, 64);
    let (a, b) = (digits::<f64, 2>([n, k], 1), digits::<f64, 2>([m, k], 2));
    let expected = |i: usize, j: usize| total(k, |p| a[[n - 1 - i, p]] * b[[j, p]]);
    let product = moa!(a: <n k>, b: <m k>; rev(a) dot transpose(b));
    assert_each(&product, [n, m], |[i, j]| expected(i, j));

    let mut framed = Array::from_fn([m + 1, n], |_| f32::NAN);
    let (a, b) = (digits::<f32, 2>([n, k], 1), digits::<f32, 2>([m, k], 2));
    moa!(a: <n k>, b: <m k>, framed: <_ n>; transpose(1 drop framed) = rev(a) dot transpose(b));
    assert!(moa!(framed: <_ _>; all(framed[0].is_nan())));
    assert_each(&moa!(framed: <_ _>; 1 drop framed), [m, n], |[j, i]| expected(i, j) as f32);
}

#[test]
fn threads_do_not_change_a_large_plain_product() {
    let (a, b) = (fractions([70, 300], 1), fractions([300, 65], 2));
    let alone: Array<f64, 2> = moa!(a: <n k>, b: <k m>; a dot b);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert_eq!(pool.install(|| moa!(#![parallel] a: <n k>, b: <k m>; a dot b)), alone);
}
