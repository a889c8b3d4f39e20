//! `@` applies an operator to cells.

use moa_runtime::{Complex, moa, try_moa};

use crate::support::{assert_each, assert_matrix, assert_vector, counting};

#[test]
fn a_call_acts_on_the_last_axes() {
    let a = counting([2, 3, 4]);
    assert_each(&moa!(a: <p q r>; sum@<1>(a)), [2, 3], |[i, j]| (0..4).map(|k| a[[i, j, k]]).sum());
    assert_each(&moa!(a: <p q r>; rev@<2>(a)), [2, 3, 4], |[i, j, k]| a[[i, 2 - j, k]]);
    assert_each(&moa!(a: <p q r>; transpose@<2>(a)), [2, 4, 3], |[i, j, k]| a[[i, k, j]]);
    assert_eq!(moa!(a: <p q r>; ravel@<2>(a)), counting([2, 12]));
    assert_matrix(moa!(a: <p q r>; shape@<2>(a)), [[3, 4], [3, 4]]);
    assert_eq!(moa!(a: <p q r>; rev@<3>(a)), moa!(a: <p q r>; rev(a)));
}

#[test]
fn a_symbol_pairs_rows_or_items() {
    let (a, v) = (counting([2, 2]), [10, 20]);
    assert_matrix(moa!(a: <n m>, v: <m>; a +@<1 1> v), [[10, 21], [12, 23]]);
    assert_matrix(moa!(a: <n m>, v: <n>; a +@<1 0> v), [[10, 11], [22, 23]]);
    assert_matrix(moa!(a: <n m>, v: <n>; v -@<0 1> a), [[10, 9], [18, 17]]);
    assert_matrix(moa!(a: <n m>, v: <m>; a * 10 <@<1 1> v), [[true, true], [false, false]]);
}

#[test]
fn the_shorter_frame_matches_the_end_of_the_longer() {
    let (a, v) = (counting([2, 3, 4]), [100, 200, 300]);
    assert_each(&moa!(a: <p q r>, v: <q>; a +@<1 0> v), [2, 3, 4], |[i, j, k]| a[[i, j, k]] + v[j]);

    let first = [100, 200];
    assert!(try_moa!(a: <_ _ _>, first: <_>; a +@<1 0> first).is_err());
}

#[test]
fn a_word_takes_its_left_argument_from_each_cell() {
    let (a, amounts, columns) = (counting([2, 4]), vec![-1, 6], [[3], [0]]);
    assert_matrix(moa!(a: <2 m>; <2 1> rotate@<0 1> a), [[2, 3, 0, 1], [5, 6, 7, 4]]);
    assert_matrix(moa!(a: <n m>, amounts: <n>; amounts rotate@<0 1> a), [[3, 0, 1, 2], [6, 7, 4, 5]]);
    assert_vector(moa!(a: <n m>, columns: <n 1>; columns psi@<1 1> a), &[3, 4]);
    assert_matrix(moa!(a: <n m>; (1 take@<0 1> a) cat@<1 1> <8 9>), [[0, 8, 9], [4, 8, 9]]);
}

#[test]
fn the_last_rank_is_the_outermost() {
    let (a, v) = (counting([2, 3]), [1, 10]);
    assert_each(&moa!(a: <n m>, v: <k>; a *@<0 1>@<1 1> v), [2, 3, 2], |[i, j, k]| a[[i, j]] * v[k]);
    assert_each(&moa!(a: <n m>, v: <k>; a *@<1 0>@<1 1> v), [2, 2, 3], |[i, k, j]| a[[i, j]] * v[k]);
}

#[test]
fn operators_that_take_functions_go_under_it() {
    let (a, v) = (counting([2, 3]), [10, 20]);
    assert_vector(moa!(a: <n m>; reduce@<1>(-, a)), &[-3, -6]);
    assert_matrix(moa!(a: <n m>, v: <n>; map@<1 0>(|x, y| y - x, a, v)), [[10, 9, 8], [17, 16, 15]]);
    assert_each(&moa!(a: <n m>; a outer(*)@<1 1> a), [2, 3, 3], |[i, j, k]| a[[i, j]] * a[[i, k]]);
    assert_vector(moa!(a: <n m>; a inner(i64::max, -)@<1 1> rev@<1>(a)), &[2, 2]);
    assert_each(&moa!(a: <n m>, v: <n>; Complex::new@<1 0>(a, v)), [2, 3], |[i, j]| {
        Complex::new(a[[i, j]], v[i])
    });
}

#[test]
fn a_fn_goes_under_it() {
    let (a, v) = ([[3, 1, 2], [0, 9, 5]], [1, 1, 0]);
    assert_vector(moa!(a: <n m>; fn spread(r) = max(r) - min(r); spread@<1>(a)), &[2, 9]);
    assert_matrix(moa!(a: <n m>; fn sorted(r) = r[grade(r)]; sorted@<1>(a)), [[1, 2, 3], [0, 5, 9]]);
    assert_vector(moa!(a: <n m>, v: <m>; fn gap(x, y) = sum((x - y) * (x - y)); gap@<1 1>(a, v)), &[8, 90]);
}

#[test]
fn an_empty_frame_keeps_the_shape_of_a_cell() {
    let a = counting([0, 3, 4]);
    assert_eq!(moa!(a: <p q r>; transpose@<2>(a)).shape(), [0, 4, 3]);
    assert_eq!(moa!(a: <p q r>; max@<2>(a)).shape(), [0, 4]);
}
