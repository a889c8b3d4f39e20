//! Updates at indices that may repeat, and updates with `@`.

use moa_runtime::{Array, moa};

use crate::support::{assert_matrix, counting, digits, fractions, panic_of};

#[test]
fn repeated_indices_accumulate_in_row_major_order() {
    let (u, e) = (digits::<i64, 2>([300, 200], 1), fractions([300, 200], 2));
    let (mut h, mut expected) = ([0.0; 19], [0.0; 19]);
    // In memory, both run the other way.
    moa!(#![parallel] h: <k>, u, e: <n m>; h[transpose(u) + 9] -= transpose(e));
    for [j, i] in Array::from_fn([200, 300], |index| index) {
        expected[(u[[i, j]] + 9) as usize] -= e[[i, j]];
    }
    assert_eq!(h, expected);
}

#[test]
fn any_axis_and_any_view_accumulates() {
    let (a, u, v) = (counting([2, 3]), [1, 1, 0], [0, 0, 1]);
    let mut h = Array::<i64, 2>::zeros([2, 2]);
    moa!(#![parallel] h: <n k>, a: <n m>, u: <m>; h[.., u] += a);
    assert_matrix(h.clone(), [[2, 1], [5, 7]]);
    moa!(h: <n n>, u, v: <3>; each(k in 0..3; h[u[k], v[k]]) *= 10);
    assert_matrix(h.clone(), [[2, 10], [500, 7]]);
    moa!(h: <n n>, u: <m>; h[u] +=@<1 1> iota(n) as i64);
    assert_matrix(h, [[2, 11], [500, 9]]);
}

#[test]
fn an_index_out_of_range_panics() {
    let (mut h, u) = ([0; 2], [1, 2]);
    assert!(panic_of(|| moa!(h: <n>, u: <k>; h[u] += 1)).message.contains("out of bounds"));
}

#[test]
fn an_update_takes_omega_and_may_read_its_cell() {
    let mut a = [[1.0, 3.0], [2.0, 6.0]];
    moa!(a: <n m>; a /=@<1 0> sum@<1>(a); a[1..] +=@<1 1> a[0]);
    assert_eq!(a, [[0.25, 0.75], [0.5, 1.5]]);
}
