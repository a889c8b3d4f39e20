//! What safe code can do to lead the loops outside an array. Debug builds check each offset, and so would
//! panic with another message.

use std::cell::Cell;

use moa_runtime::operand::{Flat, Operand, OperandMut, View, ViewMut};
use moa_runtime::{Array, DynArray, ShapeErrorKind, moa, try_moa};

use crate::support::{assert_vector, counting, panic_of};

#[track_caller]
fn assert_out_of_bounds<T>(extent: usize, index: i64, body: impl FnOnce() -> T) {
    let expected = format!("index out of bounds: the extent is {extent} but the index is {index}");
    assert_eq!(panic_of(body).message, expected);
}

#[test]
fn an_index_is_checked_even_if_the_items_do_not_depend_on_it() {
    let (one, column, n) = ([5], [[5], [6]], 2);
    let (good, bad) = ([0, 0], [0, 7]);
    assert_vector(moa!(one: <1>, good: <p>; one[good]), &[5, 5]);
    assert_vector(moa!(good: <p>; (<n> reshape 3)[good]), &[3, 3]);
    assert_out_of_bounds(1, 7, || moa!(one: <1>, bad: <p>; one[bad]));
    assert_out_of_bounds(2, 7, || moa!(bad: <p>; (<n> reshape 3)[bad]));
    assert_out_of_bounds(2, 7, || moa!(bad: <p>; <4 4>[bad]));
    assert_out_of_bounds(1, 7, || moa!(column: <p 1>, bad: <p 1>; bad psi@<1 1> column));
    assert_out_of_bounds(1, 7, || moa!(bad: <p>; gamma_inv@<1 0>(<1>, bad)));
    assert_out_of_bounds(1, 2, || moa!(one: <1>, bad: <p>; if bad > 0 { one[n] } else { 0 }));
}

#[test]
fn so_is_the_index_of_a_scatter() {
    let (mut one, good, bad) = ([5], [0], [7]);
    moa!(#![allow(scatter)] one: <1>, good: <p>; one[good] = 6);
    assert_out_of_bounds(1, 7, || moa!(#![allow(scatter)] one: <1>, bad: <p>; one[bad] = 8));
    assert_eq!(one, [6]);
}

#[test]
fn any_view_with_indices_from_data_can_be_scattered_to() {
    let (mut a, places, outside) = ([[0; 3]; 2], [[1, 2], [0, 1]], [[0, 3]]);
    moa!(#![allow(scatter)] a: <2 3>, places: <p 2>; places psi@<1 2> a = 7 + iota(p) as i32);
    assert_eq!(a, [[0, 8, 0], [0, 0, 7]]);
    assert_out_of_bounds(3, 3, || moa!(#![allow(scatter)] a: <2 3>, outside: <p 2>; outside psi@<1 2> a = 1));

    let (mut v, u) = (vec![0; 3], [1, 2, 0]);
    moa!(#![allow(scatter)] v, u: <n>; v[u][u] = <1 2 3>);
    assert_eq!(v, [2, 3, 1]);
    moa!(#![allow(scatter)] v, u: <n>; rev(v[u]) = <4 5 6>);
    assert_eq!(v, [4, 6, 5]);
}

/// The indices inside an empty value are never checked, so none of its reads may run.
#[test]
fn an_empty_value_is_never_read() {
    let (a, u, n, far) = (vec![1, 2, 3], [1], 0, 1000);
    let mut none = Array::<i32, 2>::zeros([4, 0]);
    let errors = [
        try_moa!(a: <m>, u: <p>; a[<n> reshape far][u]).unwrap_err(),
        try_moa!(a: <m>, u: <p>; (a[<n> reshape far] + n take a)[u]).unwrap_err(),
        try_moa!(none: <m 0>, u: <p>; ravel(transpose(none))[u]).unwrap_err(),
        try_moa!(#![allow(scatter)] none: <m 0>, u: <p>; ravel(transpose(none))[u] = 1).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), ShapeErrorKind::OutOfRange);
        assert!(
            error.to_string().starts_with("any index is out of range for axis 0 of shape <0>"),
            "{error}"
        );
    }
    assert_out_of_bounds(
        0,
        0,
        || moa!(a: <m>, u: <p>; let x = a[<n> reshape far]; if u > 0 { <0> psi x } else { 0 }),
    );
    assert_out_of_bounds(
        0,
        1,
        || moa!(a: <m>, u: <p>; let x = a[<n> reshape far]; if u > 0 { x[u] } else { 0 }),
    );
    assert_vector(moa!(a: <m>, u: <p>; let x = a[<n> reshape far]; if u > 1 { x[u] } else { 9 }), &[9]);
    assert_vector(moa!(a: <m>, u: <p>; a[<n> reshape far][n take u]), &[]);
}

/// Gives 0 first, and then `later`.
fn fickle(later: usize) -> impl Fn(usize) -> usize {
    let next = Cell::new(0);
    move |_| next.replace(later)
}

#[test]
fn the_index_that_is_checked_is_the_one_that_is_used() {
    let (a, i, next) = (DynArray::from(counting([2, 3])), [0], fickle(1000));
    assert_eq!(moa!(a: <..>, i: <1>; map(next, i) psi a).as_slice(), [0, 1, 2]);

    let (a, b, next) = (counting([1, 3]), counting([5]), fickle(5));
    assert_vector(moa!(a: <n m>, b: <k>, i: <p>; (sum@<1>(a) cat b)[map(next, i)]), &[3]);
}

#[test]
fn an_amount_is_read_again_in_each_statement() {
    let (mut v, mut a, mut b) = ([1_usize, 0], [0; 4], [0; 4]);
    moa!(v: <n>, a, b: <m>; (v[0] + 1) take a = 1; v = 2; (v[0] + 1) take b = 1);
    assert_eq!((a, b), ([1, 1, 0, 0], [1, 1, 1, 0]));

    let next = fickle(3);
    moa!(v: <n>, a, b: <m>; let x = map(next, v); (x[0] + 1) take a = 7; (x[0] + 1) take b = 7);
    assert_eq!((a, b), ([7, 1, 0, 0], [7; 4]));
}

#[test]
fn a_return_in_the_callers_rust_skips_no_write() {
    let v = vec![1, -2, 3];
    let clamped = moa!(v: <n>; fn f(x) = { if x < 0 { return Default::default(); } x }; f@<0>(v));
    assert_vector(clamped, &[1, 0, 3]);
}

/// Shows all of its elements at first, and after that only one.
struct Shrinking(Vec<i32>, Cell<usize>);

impl Operand for Shrinking {
    type Element = i32;
    type Layout = Flat;

    fn as_operand(&self) -> View<'_, i32, Flat> {
        View::flat(&self.0[..self.1.replace(1)])
    }
}

impl OperandMut for Shrinking {
    fn as_operand_mut(&mut self) -> ViewMut<'_, i32, Flat> {
        ViewMut::flat(&mut self.0[..self.1.replace(1)])
    }
}

#[test]
fn an_operand_that_changes_its_shape_is_refused() {
    let [mut a, mut b, c] = [(); 3].map(|()| Shrinking(vec![1, 2, 3], Cell::new(3)));
    assert_eq!(try_moa!(a: <n>; a += 1).unwrap_err().kind(), ShapeErrorKind::Mismatch);
    assert_eq!(try_moa!(b: <..>; b += 1).unwrap_err().kind(), ShapeErrorKind::Mismatch);
    assert_eq!((a.0, b.0), (vec![1, 2, 3], vec![1, 2, 3]));
    assert_eq!(moa!(c: <n>; let first = sum(c); first + sum(c * c)), 20);
}

#[test]
fn a_panic_on_one_thread_ends_the_statement() {
    let (a, pool) = (counting([300, 400]), rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
    let fail = |x: i64| if x == 70_000 { std::panic::resume_unwind(Box::new(x)) } else { x };
    let run = || pool.install(|| moa!(#![parallel] a: <n m>; rev@<1>(store@<1>(map(fail, a)))));
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&70_000_i64));
}
