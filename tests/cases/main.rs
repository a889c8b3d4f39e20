//! One test for each line of `language.jsonl` and `idioms.jsonl`, whose results were computed with NumPy.
//!
//! A line has a `source` for `try_moa!`, its `inputs` and run-time `scalars`, and either `error` or the
//! `shape` and row-major `data` of the result. With `target`, the result is that input afterwards.

use moa_runtime::{Array, Element, try_moa};

fn input<const R: usize>(shape: [usize; R], data: &[i64]) -> Array<i64, R> {
    Array::from_vec(shape, data.to_vec()).unwrap()
}

/// Operators such as `shape` and `iota` give `usize`, where the data is `i64`.
fn widen(element: impl TryInto<i64>) -> i64 {
    element.try_into().ok().expect("the element fits in an i64")
}

#[track_caller]
fn assert_array<T, const R: usize>(actual: &Array<T, R>, shape: [usize; R], data: &[i64])
where
    T: Element + TryInto<i64>,
{
    assert_eq!(actual.shape(), shape);
    assert_eq!(actual.as_slice().iter().copied().map(widen).collect::<Vec<_>>(), data);
}

mod language {
    use super::*;

    include!(concat!(env!("OUT_DIR"), "/language.rs"));
}

mod idioms {
    use super::*;

    include!(concat!(env!("OUT_DIR"), "/idioms.rs"));
}
