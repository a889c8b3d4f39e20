//! One buffer under two names. Two names for the very same place are among the compile errors.

use std::ops::{Deref, DerefMut};

use moa_runtime::{ShapeErrorKind, moa, try_moa};

struct Inner {
    data: Vec<i32>,
    other: Vec<i32>,
}

struct Outer {
    inner: Inner,
}

impl Deref for Outer {
    type Target = Inner;

    fn deref(&self) -> &Inner {
        &self.inner
    }
}

impl DerefMut for Outer {
    fn deref_mut(&mut self) -> &mut Inner {
        &mut self.inner
    }
}

fn outer() -> Outer {
    Outer { inner: Inner { data: vec![1, 2, 3], other: vec![4, 5, 6] } }
}

#[test]
fn a_let_is_refused_once_its_elements_are_written_by_another_path() {
    let mut s = outer();
    let error =
        try_moa!(v: <n> = s.data, w: <n> = s.inner.data; let old = v * 10; w = 0; v = old).unwrap_err();
    assert_eq!((error.kind(), &s.data[..]), (ShapeErrorKind::Layout, &[0, 0, 0][..]));
    assert!(
        error.to_string().starts_with("`old` is a formula of `v`, whose elements have been assigned"),
        "{error}"
    );

    let mut s = outer();
    moa!(v: <n> = s.data, w: <n> = s.inner.data; let old = store(v * 10); w = 0; v = old);
    assert_eq!(s.data, [10, 20, 30]);
}

#[test]
fn other_fields_of_the_variable_are_apart() {
    let mut s = outer();
    moa!(v: <n> = s.data, w: <n> = s.other; let old = v * 10; w = 0; v = old);
    assert_eq!((&s.data[..], &s.other[..]), (&[10, 20, 30][..], &[0, 0, 0][..]));
}

#[test]
fn so_are_views_that_interleave() {
    let mut a = ndarray::array![[1, 2], [3, 4]];
    let mut columns = a.view_mut().split_at(ndarray::Axis(1), 1);
    moa!(v: <n 1> = columns.0, w: <n 1> = columns.1; let old = v * 10; w = 0; v = old);
    assert_eq!(a, ndarray::array![[10, 0], [30, 0]]);
}

#[test]
fn an_amount_is_read_again_after_a_write_under_the_other_name() {
    let (mut v, mut a, mut b) = ([1_usize], [0; 3], [0; 3]);
    moa!(v: <n>, w: <n> = v, a, b: <m>; v += 0; (v[0] + 0) take a = 1; w = 2; (v[0] + 0) take b = 1);
    assert_eq!((a, b), ([1, 0, 0], [1, 1, 0]));
}
