//! `#![allow(scatter)]` lets a target take its indices from data.

use moa_runtime::{Array, moa};

use crate::support::{counting, digits, panic_of};

#[test]
fn writes_the_named_items_and_no_others() {
    let (mut v, u, x) = ([0; 5], [3, 0], [7, 8]);
    moa!(#![allow(scatter)] v: <n>, u, x: <k>; v[u] = x);
    assert_eq!(v, [8, 0, 0, 7, 0]);
    moa!(#![allow(scatter)] v: <n>, u: <k>; rev(v)[u] = -1);
    assert_eq!(v, [8, -1, 0, 7, -1]);
}

#[test]
fn undoes_a_gather_of_rows() {
    let (a, mut b) = (counting([6, 9]), Array::<i64, 2>::zeros([6, 9]));
    let u = [[4, 1, 5], [0, 3, 2]];
    moa!(#![allow(scatter)] a, b: <n m>, u: <2 3>; b[u] = a[u]);
    assert_eq!(a, b);
}

#[test]
fn a_repeated_index_keeps_one_of_its_values() {
    let (a, mut v) = (digits::<f64, 2>([300, 300], 1), vec![0.0; 599]);
    moa!(#![allow(scatter)] a: <n n>, v: <_>; v[iota(n) outer(+) iota(n)] = a dot a);
    let product = |i: usize, j: usize| (0..300).map(|k| a[[i, k]] * a[[k, j]]).sum::<f64>();
    for sum in [0, 1, 150, 299] {
        assert!((0..=sum).any(|i| product(i, sum - i) == v[sum]), "diagonal {sum}");
    }
}

#[test]
fn an_index_out_of_range_panics() {
    for bad in [3, -1] {
        let (mut v, u) = ([0; 3], [bad]);
        let panic = panic_of(|| moa!(#![allow(scatter)] v: <n>, u: <k>; v[u] = 1));
        assert!(panic.message.contains(&bad.to_string()), "{}", panic.message);
        assert_eq!(v, [0; 3]);
    }
}

/// On an axis of one item, an index simplifies to 0 and only its check is left.
#[test]
fn every_index_is_checked_even_if_it_is_not_needed() {
    let scatter = |places: [[i32; 2]; 1]| {
        let mut a = [[0]];
        moa!(#![allow(scatter)] a: <1 1>, places: <p 2>; places psi@<1 2> a = 1);
        a
    };
    assert_eq!(scatter([[0, 0]]), [[1]]);
    for places in [[[7, 0]], [[0, 7]]] {
        assert!(panic_of(|| scatter(places)).message.contains('7'));
    }
}
