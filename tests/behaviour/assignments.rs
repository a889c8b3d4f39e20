//! Assignment to whole arrays and through views.

use moa_runtime::{Array, moa};

use crate::support::{assert_each, assert_matrix, counting};

#[test]
fn each_compound_assignment_updates_its_target() {
    let (mut v, w) = ([10.0, 20.0], [2.0, 4.0]);
    moa!(v, w: <n>; v += w; v *= w; v -= 4.0; v /= w);
    assert_eq!(v, [10.0, 23.0]);
}

#[test]
fn a_scalar_fills_its_target() {
    let (mut declared, mut undeclared) = (counting([2, 2]), counting([2, 2]));
    moa!(declared: <n m>; declared = 7; undeclared = 8);
    assert_matrix(declared, [[7; 2]; 2]);
    assert_matrix(undeclared, [[8; 2]; 2]);
}

#[test]
fn psi_take_and_drop_select_the_part_to_write() {
    let mut a = Array::zeros([3, 4]);
    moa! {
        a: <n m>;
        <0 1> psi a = 1;
        <2> psi a = 2;
        <-2 1> take a += <2 1> reshape <30 40>;
        <1 3> drop -1 drop a = 5;
    }
    assert_matrix(a, [[0, 1, 0, 0], [30, 0, 0, 5], [42, 2, 2, 2]]);
}

#[test]
fn writing_through_a_permutation_applies_its_inverse() {
    let (b, mut a) = (counting([3, 4]), counting([3, 4]));
    moa!(a, b: <n m>; rev(a) = b);
    assert_each(&a, [3, 4], |[i, j]| b[[2 - i, j]]);
    moa!(a, b: <n m>; <1 -1> rotate a = b);
    assert_each(&a, [3, 4], |[i, j]| b[[(i + 2) % 3, (j + 1) % 4]]);
    moa!(a, b: <n m>; ravel(transpose(a)) = ravel(b));
    assert_each(&a, [3, 4], |[i, j]| (3 * j + i) as i64);
    moa!(a, b: <n m>; transpose(<m n> reshape a) = b);
    assert_eq!(a.as_slice(), [0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11]);
}

#[test]
fn a_diagonal_is_a_target() {
    let mut a = Array::zeros([3, 3]);
    moa!(a: <n n>; <0 0> transpose a = iota(n) + 1);
    assert_matrix(a, [[1, 0, 0], [0, 2, 0], [0, 0, 3]]);
}

#[test]
fn a_view_may_act_on_cells() {
    let mut a = counting([2, 3]);
    moa!(a: <n m>; <0> psi@<1 1> a = <8 9>; rev@<1>(1 drop@<0 1> a) *= <2 2> reshape <1 0 0 1>);
    assert_matrix(a, [[8, 0, 2], [9, 4, 0]]);
}

#[test]
fn a_view_may_take_run_time_amounts() {
    for k in -4..=4_i64 {
        let mut v = [0; 4];
        moa!(v: <n>; k take 1 rotate v = 1);
        let taken = |i: i64| if k < 0 { i >= 4 + k } else { i < k };
        assert_eq!(v, [3, 0, 1, 2].map(|i| i32::from(taken(i))), "{k} take");
    }
}

#[test]
fn an_empty_view_writes_nothing() {
    let mut v = [1, 2];
    moa!(v: <n>; 0 take v = 9; n drop v += 9);
    assert_eq!(v, [1, 2]);
}

#[test]
fn one_subscript_is_a_target() {
    let (mut v, mut a, k) = ([1, 2, 3], [[1, 2], [3, 4]], 1);
    moa!(v: <n>, a: <2 2>; v[0] += v[2]; v[k] = sum(v); a[k] = rev(a[0]); a[0][k] *= 10);
    assert_eq!((v, a), ([4, 9, 3], [[1, 20], [2, 1]]));
    assert!(moa_runtime::try_moa!(v: <n>; v[1000] = 0).is_err());
}
