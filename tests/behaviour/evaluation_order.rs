//! What runs once, and what runs only if its branch is taken.

use moa_runtime::moa;

use crate::support::{Counter, assert_vector, counting};

#[test]
fn a_braced_expression_runs_once() {
    let (v, calls) = (counting([300]), Counter::default());
    assert_eq!(moa!(v: <n>; sum(v * { calls.pass(2) })), 300 * 299);
    assert_eq!(calls.take(), 1);
    assert_eq!(moa!(v: <n>; count({ calls.pass(2) } drop v + -2 drop v)), 298);
    assert_eq!(calls.take(), 1);
}

#[test]
fn a_braced_expression_may_change_the_callers_variables() {
    let (v, mut stack) = (counting([3]), vec![1, 10]);
    assert_vector(moa!(v: <n>; v * { stack.pop().unwrap() } + { stack.pop().unwrap() }), &[1, 11, 21]);
    assert!(stack.is_empty());
}

#[test]
fn a_braced_expression_may_leave_the_callers_function() {
    fn scaled(v: &[i64], factor: Option<i64>) -> Option<i64> {
        Some(moa!(v: <n>; sum(v * { factor? })))
    }
    assert_eq!((scaled(&[1, 2], Some(2)), scaled(&[1, 2], None)), (Some(6), None));
}

#[test]
fn a_part_with_no_array_is_plain_rust() {
    struct Settings {
        rate: i64,
        name: String,
    }
    let (v, w, settings) = (counting([3]), vec![100, 200], Settings { rate: 10, name: "four".to_owned() });
    assert_vector(moa!(v: <n>; v * settings.rate + w[1] + settings.name.len() as i64), &[204, 214, 224]);
    assert_eq!((w.len(), settings.name.as_str()), (2, "four"));
}

#[test]
fn a_part_with_no_array_runs_once_for_each_statement() {
    let (mut v, calls) = (counting([300]), Counter::default());
    moa!(v: <n>; v += calls.pass(1); v *= calls.pass(1) + 1);
    assert_eq!((v[[299]], calls.take()), (600, 2));
}

#[test]
fn a_branch_runs_only_for_its_own_elements() {
    let (v, table) = ([0_i64, 2, 50], [7, 8, 9]);
    assert_vector(moa!(v: <n>; if v != 0 { 100 / v } else { -1 }), &[-1, 50, 2]);
    assert_vector(moa!(v: <n>, table: <k>; if v < 3 { table[v] } else { 0 }), &[7, 9, 0]);
}

#[test]
fn the_right_of_a_connective_runs_only_when_needed() {
    let v = [0_i64, 2, 50];
    assert_vector(moa!(v: <n>; v != 0 && 100 / v > 10), &[false, true, false]);
    assert_vector(moa!(v: <n>; v == 0 || 100 / v > 10), &[true, true, false]);
}

#[test]
fn a_scalar_that_can_panic_stays_in_its_branch() {
    let (v, zero, empty, nothing) = (counting([3]), 0_i64, Vec::<i64>::new(), None::<i64>);
    assert_vector(moa!(v: <n>; if zero != 0 { v + 1 / zero } else { v }), &[0, 1, 2]);
    assert_vector(moa!(v: <n>; if v < 0 { empty[0] } else { v }), &[0, 1, 2]);
    assert_vector(moa!(v: <n>; if v < 0 { { nothing.unwrap() } } else { v }), &[0, 1, 2]);
    assert_vector(moa!(v: <n>; v < 0 && v > nothing.unwrap()), &[false; 3]);
}

#[test]
fn a_reduction_that_can_panic_stays_in_its_branch() {
    let a = [[0_i64, 5], [2, 5]];
    assert_vector(moa!(a: <n m>; if all@<1>(a != 0) { sum@<1>(10 / a) } else { -1 }), &[-1, 7]);

    let v = [0_i64, 5];
    assert_vector(moa!(v: <n>; if v > 9 { sum(10 / v) } else { v }), &[0, 5]);
}

#[test]
fn a_value_used_in_two_branches_stays_in_them() {
    let v = [0_i64, 2, -5];
    assert_vector(moa!(v: <n>; if v > 0 { 10 / v } else if v < 0 { -(10 / v) } else { 0 }), &[0, 5, 2]);
}

#[test]
fn each_side_of_cat_is_read_only_inside_its_range() {
    let (v, empty) = ([1_i64, 2], Vec::<i64>::new());
    assert_vector(moa!(v: <n>, empty: <k>; (10 / empty) cat (10 / v) cat (10 / empty)), &[10, 5]);
}

#[test]
fn only_the_selected_elements_are_read() {
    let (a, reads) = (counting([3, 5, 4]), Counter::default());
    assert_vector(moa!(a: <3 5 4>; <1 2> psi 2 take rev(map(|x| reads.pass(x), a))), &[28, 29, 30, 31]);
    assert_eq!(reads.take(), 4);
}
