//! A `dot` is as accurate as a blocked sum, whichever loops it runs in.

use moa_runtime::operand::View;
use moa_runtime::{Array, Complex32, moa};

use crate::support::on_every_level;

/// A running total of so many tenths is out by a few in a hundred, and one of their blocks by more than the bound.
const LENGTH: usize = 1 << 19;

#[track_caller]
fn assert_total(found: &[f32]) {
    let exact = f64::from(0.1_f32) * LENGTH as f64;
    assert!(found.iter().all(|&x| (f64::from(x) / exact - 1.0).abs() < 4e-6), "{found:?} for {exact}");
}

#[test]
fn along_and_across_the_rows() {
    let (w, x) = (vec![0.1_f32; LENGTH], vec![1.0_f32; 2 * LENGTH]);
    on_every_level(|| {
        assert_total(moa!(w: <n>, x: <n 2>; w dot x).as_slice());
        assert_total(moa!(w: <n>, x: <n m>; w dot x).as_slice());
        assert_total(moa!(w: <n>, x: <m n>; x dot w).as_slice());
    });
}

#[test]
fn in_tiles() {
    let a = View::strided(&[0.1_f32], 0, [4, LENGTH], [0, 0]).unwrap();
    let b = View::strided(&[1.0_f32], 0, [LENGTH, 1], [0, 0]).unwrap();
    on_every_level(|| assert_total(moa!(a: <n k>, b: <k m>; a dot b).as_slice()));
    assert_total(moa!(a: <n k>, b: <k m>; (map(Complex32::from, a) dot b).re).as_slice());
}

/// Only the baseline of x86-64 has no fused multiply-add, and so loses the last bit of this product.
#[test]
#[cfg(all(target_arch = "x86_64", not(target_feature = "fma")))]
fn a_large_product_runs_at_the_level_in_force() {
    let tiny = 2.0_f64.powi(-30);
    let a = Array::from_fn([200, 200], |[_, k]| [-1.0, 1.0 + tiny, 0.0][k.min(2)]);
    let b = Array::from_fn([200, 200], |[k, _]| [1.0, 1.0 - tiny, 0.0][k.min(2)]);
    for (number, level) in moa_runtime::simd::Level::available().enumerate() {
        let product = level.run(|| moa!(a, b: <n n>; a dot b));
        assert_eq!(product[[7, 9]], if number == 0 { 0.0 } else { -tiny * tiny }, "{level}");
    }
}
