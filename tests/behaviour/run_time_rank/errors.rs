use moa_runtime::ShapeErrorKind::{self, Allocation, Mismatch, OutOfRange, Overflow};
use moa_runtime::{ShapeError, try_moa};

use super::{Tensor, counting};

#[track_caller]
fn assert_fails<T>(outcome: Result<T, ShapeError>, kind: ShapeErrorKind, words: &str) {
    let error = outcome.err().expect("an error");
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn a_bad_view_writes_nothing() {
    let mut a = counting(&[2, 3, 2]);
    let mut fill = |t: &[i128], i: &[i32]| try_moa!(a: <..>, t: <r>, i: <k>; i psi t transpose a = 0);
    assert_fails(fill(&[0, 1], &[]), Mismatch, "each axis of shape <2 3 2>, but has <0 1>");
    assert_fails(fill(&[0, 1, 3], &[]), OutOfRange, "<0 1 3> has a gap");
    assert_fails(fill(&[0, -1, 1], &[]), OutOfRange, "or a negative");
    assert_fails(fill(&[0, 0, 1], &[]), Mismatch, "<0 0 1> joins unequal axes of shape <2 3 2>");
    assert_fails(fill(&[0, 1, i128::MAX], &[]), Overflow, "item 2 on the left of `transpose`");
    assert_fails(
        fill(&[1, 0, 2], &[2, 2]),
        OutOfRange,
        "index 2 is out of range for axis 1 of shape <3 2 2>",
    );
    assert_fails(fill(&[1, 0, 2], &[-1]), OutOfRange, "index -1");
    assert_fails(fill(&[1, 0, 1], &[0; 3]), Mismatch, "index of length 3, but the array has shape <3 2>");
    assert_fails(fill(&[0; 65], &[]), OutOfRange, "at most 64 items");
    assert_eq!(a, counting(&[2, 3, 2]));
}

#[test]
fn shapes_must_be_equal_and_not_only_counts() {
    let (a, b, mut out) = (counting(&[2, 3]), counting(&[3, 2]), Tensor::zeros(&[6]));
    assert_eq!(
        try_moa!(a, b: <..>; a + b).unwrap_err().to_string(),
        "`+` needs equal shapes, but has <2 3> and <3 2>; `a` has shape <2 3>, `b` has shape <3 2>"
    );
    assert_fails(try_moa!(a: <..>, b: <n m>; b * a), Mismatch, "but has <3 2> and <2 3>");
    assert_fails(try_moa!(a: <..>; a + <1 1> psi a), Mismatch, "but has <2 3> and <>");
    assert_fails(try_moa!(a, out: <..>; out = a), Mismatch, "an assignment needs equal shapes");
    assert_fails(try_moa!(a: <..>; out = a), Mismatch, "`out` has shape <6>, but must have shape <2 3>");
    assert_fails(try_moa!(a: <n>; a), Mismatch, "needs rank 1");
    assert_eq!(out, Tensor::zeros(&[6]));
}

#[test]
fn a_target_that_changes_shape_between_statements_is_refused() {
    let mut a = counting(&[2, 3]);
    let outcome = try_moa!(a: <..>; a += 1; a += { a = Tensor::zeros(&[2]); 1 });
    assert_fails(outcome, Mismatch, "`a` has shape <2>, but must have shape <2 3>");
}

#[test]
fn a_new_shape_is_checked() {
    let a = counting(&[2, 3]);
    let reshape = |s: &[i64]| try_moa!(a: <..>, s: <r>; s reshape a);
    assert_fails(reshape(&[2, 2]), Mismatch, "has 6 elements and the new shape has 4");
    assert_fails(reshape(&[-2, -3]), OutOfRange, "cannot be negative, but `reshape` has <-2 -3>");
    assert_fails(reshape(&[1 << 32, 1 << 32]), Overflow, "may multiply to at most");
    assert_fails(reshape(&[0, 1 << 32, 1 << 32]), Overflow, "may multiply to at most");
    assert_fails(try_moa!(a: <..>; <4 2> reshape a), Mismatch, "has 6 elements and <4 2> has 8");
    let hypercube = |r: usize| try_moa!((r reshape 2) reshape 0.0);
    assert_fails(hypercube(56), Allocation, "bytes");
    assert_fails(hypercube(1 << 50), OutOfRange, "at most 64 items");
}

#[test]
fn the_rank_is_at_most_64() {
    let reversed = |a: Tensor| try_moa!(a: <..>; transpose(a));
    assert_eq!(reversed(counting(&[1; 64])), Ok(counting(&[1; 64])));
    assert_fails(reversed(counting(&[1; 65])), OutOfRange, "`a` has 65 axes, but the limit is 64");
}
