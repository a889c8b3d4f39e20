//! `let`, `fn` and `store`, and statements in sequence.

use moa_runtime::moa;

use crate::support::{assert_each, assert_matrix, assert_vector, counting, fractions};

#[test]
fn let_names_a_value_and_may_shadow() {
    let v = counting([3]);
    assert_vector(moa!(v: <n>; let w = v + 1; let w = w * rev(w); let v = w - v; v), &[3, 3, 1]);
}

#[test]
fn let_names_shapes_and_permutations() {
    let v = counting([6]);
    let result = moa!(v: <n>; let half = n / 2; let s = <2 half>; let t = <1 0>; t transpose s reshape v);
    assert_matrix(result, [[0, 3], [1, 4], [2, 5]]);
}

#[test]
fn a_fn_serves_every_rank_and_type() {
    let (v, a) = ([1.0, 2.0, 4.0], counting([3, 2]));
    let total = moa! {
        v: <n>, a: <n m>;
        fn step(x) = 1 drop x - -1 drop x;
        step(a) as f64 *@<1 0> step(v)
    };
    assert_matrix(total, [[2.0, 2.0], [4.0, 4.0]]);
}

#[test]
fn a_fn_sees_the_names_at_its_definition() {
    let (v, k) = (counting([3]), 100);
    let result = moa! {
        v: <n>;
        let w = v + k;
        fn shifted(x) = x + w;
        fn twice(w, v) = shifted(w) + shifted(v);
        let w = twice(1, 2);
        w
    };
    assert_vector(result, &[203, 205, 207]);
}

#[test]
fn each_statement_sees_the_writes_before_it() {
    let (mut v, mut w) = (counting([3]), counting([3]));
    let total = moa!(v, w: <n>; v += 1; w = rev(v) * 10; v = v + w; sum(v));
    assert_eq!((v.into_vec(), w.into_vec(), total), (vec![31, 22, 13], vec![30, 20, 10], 66));
}

#[test]
fn a_scalar_let_keeps_its_value_across_a_write() {
    let mut v = [1, 2, 3];
    let before = moa!(v: <n>; let total = sum(v); let first = <0> psi v; v = 0; v += total; total + first);
    assert_eq!((before, v), (7, [6; 3]));
}

#[test]
fn a_stored_let_keeps_its_value_across_a_write() {
    let (mut v, mut w) = (vec![1, 2], vec![3, 4]);
    moa!(v, w: <n>; let old = store(v); v = w; w = old);
    assert_eq!((v, w), (vec![3, 4], vec![1, 2]));
}

#[test]
fn a_fn_reads_an_operand_as_it_is_when_called() {
    let mut v = [1, 2];
    assert_eq!(
        moa!(v: <n>; fn scaled(k) = k * sum(v); let before = scaled(1); v *= 10; before + scaled(1)),
        33
    );
}

#[test]
fn a_heat_step_reads_as_its_formula() {
    let (u, rate) = (fractions([9, 20], 1), 0.1);
    let mut next = fractions([9, 20], 2);
    moa! {
        #![parallel]
        u: <n m>;
        fn around(x) = 1 rotate x + -1 rotate x;
        next = u + rate * (around(u) + around@<1>(u) - 4.0 * u)
    }
    assert_each(&next, [9, 20], |[i, j]| {
        let around =
            (u[[(i + 1) % 9, j]] + u[[(i + 8) % 9, j]]) + (u[[i, (j + 1) % 20]] + u[[i, (j + 19) % 20]]);
        u[[i, j]] + rate * (around - 4.0 * u[[i, j]])
    });
}
