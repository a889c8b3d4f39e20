//! An index is evaluated once for its check and its use, and its arithmetic is signed.

use std::cell::Cell;

use moa_runtime::{DynArray, ShapeErrorKind, moa, try_moa};

use crate::support::{assert_vector, counting};

/// Gives each of the answers in turn, for ever.
fn fickle<const N: usize>(answers: [usize; N]) -> impl Fn(usize) -> usize {
    let turn = Cell::new(0);
    move |_| answers[turn.replace(turn.get() + 1) % N]
}

#[test]
fn the_index_that_chooses_a_side_of_cat_is_the_one_that_reads_it() {
    let (a, b, w, u) = (vec![1.0; 100_000], vec![1.0; 40], vec![true; 40], vec![0_u8; 4]);
    let pick = fickle([100_000, 0]);
    let items = moa! {
        a: <n>, w: <k>, b: <p k>, u: <q>;
        fn f(r) = sum(if w { r } else { 0.0 });
        (a cat f@<1>(b))[map(pick, map(usize::from, u))]
    };
    assert_vector(items, &[40.0, 1.0, 40.0, 1.0]);
}

#[test]
fn so_it_is_under_any_view_and_in_any_branch() {
    let (a, b, w, u) = (vec![7_i64; 1000], counting([2, 30]), vec![true; 30], vec![0_usize; 6]);
    let pick = fickle([1001, 3]);
    let expected = [1335, 7, 1335, 7, 1335, 7];
    macro_rules! check {
        ($($formula:tt)*) => {
            assert_vector(moa!($($formula)*), &expected);
        };
    }
    check!(a: <n>, w: <k>, b: <p k>, u: <q>;
        fn f(r) = sum(store(if w { r } else { 0 })); (a cat f@<1>(b))[map(pick, map(usize::from, u))]);
    check!(a: <n>, w: <30>, b: <2 30>, u: <6>;
        fn f(r) = reduce(+, 0, if w { r } else { 0 }); (1 rotate -1 rotate (a cat f@<1>(b)))[map(pick, u.max(0))]);
    check!(a: <n>, w: <k>, b: <p k>, u: <q>;
        fn f(r) = sum(if w { r } else { 0 }); if u == 0 { (a cat f@<1>(b))[map(pick, map(usize::from, u))] } else { 0 });
}

#[test]
fn methods_carry_signed_arithmetic_through() {
    let v = [1, 2, 3];
    assert_vector(moa!(v: <n>; v[(iota(n) - 1).clamp(0, n - 1)]), &[1, 1, 2]);
    assert_vector(moa!(v: <3>; v[(iota(3) - 1).max(0)]), &[1, 1, 2]);
    assert_vector(moa!(v: <n>; v[(iota(n) - 2).max(0).min(n - 1)]), &[1, 1, 1]);
    assert_vector(moa!(v: <n>; v[(iota(n) - 1).min(0) + 1]), &[1, 2, 2]);
    assert_vector(moa!(v: <n>; v[iota(n).min(n - 4) + 2]), &[2, 2, 2]);
    assert_vector(moa!(v: <n>; v[(iota(n) - 1).rem_euclid(n)]), &[3, 1, 2]);
    assert_vector(moa!(v: <n>; v[(iota(n) - 1).div_euclid(2) + 1]), &[1, 2, 2]);
    assert_vector(moa!(v: <n>; v[(iota(n) - 1).abs_diff(1)]), &[3, 2, 1]);
    assert_vector(moa!(v: <n>; v[(if v > 1 { iota(n) } else { iota(n) - 5 }).max(0)]), &[1, 2, 3]);
}

#[test]
fn they_do_so_for_scalars_data_lets_and_amounts() {
    let (v, k, u, far) = ([1, 2, 3], 0_usize, [0_u8, 255], &0_usize);
    assert_eq!(moa!(v: <n>; v[(k - 1).clamp(0, n - 1)]), 1);
    assert_eq!(moa!(v: <n>; v[(far - 1).rem_euclid(n)]), 3);
    assert_vector(moa!(v: <n>, u: <p>; v[(u + 2 - 3).rem_euclid(3)]), &[3, 3]);
    assert_vector(moa!(v: <n>; let j = (k - 1).max(1); j drop v), &[2, 3]);
    assert_vector(moa!(v: <n>; fn before(i) = (i - 1).max(0); v[before(iota(n))]), &[1, 1, 2]);
    let (a, i) = (DynArray::from(counting([2, 2])), vec![0_usize, 0]);
    assert_eq!(moa!(a: <..>, i: <r>; (i - 1).rem_euclid(2) psi a).as_slice(), [3]);
}

#[test]
fn what_they_bound_may_pass_isize() {
    let (v, hashes, none) = ([1, 2, 3], [u64::MAX - 1, 0], usize::MAX);
    assert_vector(moa!(v: <n>, hashes: <p>; v[(hashes + 1).rem_euclid(3)]), &[1, 2]);
    assert_vector(moa!(v: <n>; (n - 1).min(none) take v), &[1, 2]);
    assert_eq!(try_moa!(v: <n>; (n - 1).max(none) take v).unwrap_err().kind(), ShapeErrorKind::Overflow);
}

#[test]
fn a_let_of_them_is_one_index() {
    let (mut v, k) = (vec![1, 2, 30, 40], 3_usize);
    moa!(v: <n>; let j = (k - 1).max(0); let rest = j drop v; j take v += j take rest);
    assert_eq!(v, [31, 42, 30, 40]);
}

#[test]
fn as_elements_they_are_plain_rust() {
    let (v, level, x) = ([1.0, 2.0], &3.0_f64, 200_u8);
    assert_vector(moa!(v: <n>; v * (level - 1.0).max(0.0)), &[2.0, 4.0]);
    assert_vector(
        moa!(v: <n>; if v > 1.0 { ([4.0_f64].first().unwrap() - 1.0).min(9.0) } else { v }),
        &[1.0, 3.0],
    );
    assert_eq!(moa!(v: <n>; let y = (x - 100).min(150); sum(v) as u8 + y), 103);
}
