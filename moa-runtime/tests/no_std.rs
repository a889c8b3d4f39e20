//! The macro and the kernels in a crate without `std`. It is also run with the runtime's own `std` turned off.
#![no_std]
#![forbid(unsafe_code)]

use moa_runtime::fft::Fft;
use moa_runtime::{Array, Complex64, ShapeErrorKind, moa, try_moa};

#[test]
fn formulas_run() {
    let a = Array::from_fn([40, 30], |[i, j]| (i + j) as i64);
    let gram = moa!(a: <n m>; transpose(a) dot a);
    assert_eq!(gram[[0, 0]], 39 * 40 * 79 / 6);
    assert_eq!(moa!(a: <n m>; sum(sum(a -@<1 1> min(a)))), 30 * 39 * 40 / 2);
}

#[test]
fn square_roots_are_exact() {
    use moa_runtime::__private::sqrt;
    assert_eq!(sqrt(2.0), core::f32::consts::SQRT_2);
    assert_eq!(sqrt(2.0), core::f64::consts::SQRT_2);
    assert!(sqrt(-1.0_f32).is_nan() && sqrt(-0.0_f64).is_sign_negative());
}

#[test]
fn errors_are_returned() {
    let (v, k) = ([1, 2, 3], 4);
    assert_eq!(try_moa!(v: <n>; k drop v).unwrap_err().kind(), ShapeErrorKind::OutOfRange);
}

#[test]
fn a_constant_has_only_its_first_bin() {
    for n in [17, 64, 1000] {
        let mut x = moa!(n reshape Complex64::ONE).into_vec();
        Fft::new(n).unwrap().forward(&mut x).unwrap();
        assert!((x[0] - n as f64).norm_sqr() < 1e-20 && moa!(x: <_>; max((1 drop x).norm_sqr())) < 1e-20);
    }
}
