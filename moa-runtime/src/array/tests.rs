use alloc::string::ToString;
use alloc::{format, vec};

use super::*;
use crate::ShapeErrorKind;

#[test]
fn from_fn_and_indexing_are_row_major() {
    let a = Array::from_fn([2, 3, 4], |[i, j, k]| 12 * i + 4 * j + k);
    assert_eq!(a.as_slice(), Vec::from_iter(0..24));
    assert_eq!(a[[1, 2, 1]], 21);
    assert_eq!(a.get([0, 3, 0]), None);
    assert_eq!(a.get([usize::MAX, 0, 0]), None);
}

#[test]
fn rank_zero_holds_one_element_and_a_zero_extent_none() {
    assert_eq!(Array::from_fn([], |[]| 5)[[]], 5);
    assert_eq!(Array::<i32, 0>::default().into_vec(), [0]);
    assert_eq!(Array::<i32, 2>::zeros([3, 0]).into_vec(), []);
}

#[test]
#[should_panic(expected = "index <0 3> is outside shape <2 3>")]
fn an_index_is_checked_on_each_axis() {
    Array::<i32, 2>::zeros([2, 3])[[0, 3]] = 1;
}

#[test]
#[cfg(target_pointer_width = "64")]
fn sizes_too_large_state_the_bytes() {
    let error = Array::<f64, 2>::try_zeros([1 << 40, 1 << 40]).unwrap_err();
    assert_eq!(error.kind(), ShapeErrorKind::Overflow);
    assert!(error.to_string().contains(&format!("{} bytes", 1_u128 << 83)), "{error}");

    let error = Array::try_from_fn([1 << 28, 1 << 28], |_| 0.0_f64).unwrap_err();
    assert_eq!(error.kind(), ShapeErrorKind::Allocation);
    assert!(error.to_string().contains(&format!("{} bytes", 1_u64 << 59)), "{error}");
}

#[test]
fn a_zero_extent_does_not_hide_an_overflow() {
    let error = Array::<u8, 3>::from_vec([0, usize::MAX, 2], vec![]).unwrap_err();
    assert_eq!(error.kind(), ShapeErrorKind::Overflow);
}

#[test]
#[should_panic(expected = "bytes")]
fn zeros_panics_with_the_error() {
    Array::<f64, 3>::zeros([usize::MAX; 3]);
}

#[test]
fn display_aligns_each_column() {
    let a = Array::from_vec([2, 2], vec![1.0, -20.26, 300.0, 4.0]).unwrap();
    assert_eq!(format!("{a:.1}"), "[[  1.0 -20.3]\n [300.0   4.0]]");
    let b = Array::from_fn([2, 2, 1], |[i, j, _]| 2 * i + j);
    assert_eq!(b.to_string(), "[[[0]\n  [1]]\n\n [[2]\n  [3]]]");
}

#[test]
fn display_of_scalars_and_empty_arrays() {
    assert_eq!(Array::from_fn([], |_| 7).to_string(), "7");
    assert_eq!(Array::<i32, 1>::zeros([0]).to_string(), "[]");
    assert_eq!(Array::<i32, 2>::zeros([3, 0]).to_string(), "[] of shape <3 0>");
}

#[test]
fn display_elides_the_middle() {
    let v = Array::from_iter(0..2000);
    assert_eq!(v.to_string(), "[0 1 2 ... 1997 1998 1999]");
    assert_eq!(format!("{v:#}").split(' ').count(), 2000);

    let tall = Array::from_fn([600, 2], |[i, j]| i * j);
    assert_eq!(tall.to_string(), "[[0   0]\n [0   1]\n [0   2]\n ...\n [0 597]\n [0 598]\n [0 599]]");

    let hypercube = Array::<u8, 14>::zeros([2; 14]);
    assert_eq!(hypercube.to_string().matches('0').count(), 512);
}
