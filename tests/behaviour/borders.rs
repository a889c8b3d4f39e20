//! `windows`, `pad` and `extend`.

use moa_runtime::{ShapeErrorKind, moa, try_moa};

use crate::support::{assert_each, assert_vector, counting, digits};

#[test]
fn each_mode_goes_on_for_any_amount() {
    for (n, k) in (1..5_usize).flat_map(|n| [0, 1, 3, 11].map(|k| (n, k))) {
        let v = counting([n]);
        // One period of each mode, from the first item.
        let periodic = |period: Vec<usize>| {
            Vec::from_iter((0..n + 2 * k).map(|i| period[(i + k * (period.len() - 1)) % period.len()] as i64))
        };
        assert_vector(moa!(v: <n>; k extend(wrap) v), &periodic((0..n).collect()));
        assert_vector(moa!(v: <n>; k extend(symmetric) v), &periodic((0..n).chain((0..n).rev()).collect()));
        assert_vector(moa!(v: <n>; k extend(reflect) v), &periodic((0..n).chain((1..n - 1).rev()).collect()));
        assert_each(&moa!(v: <n>; k extend(edge) v), [n + 2 * k], |[i]| {
            i.saturating_sub(k).min(n - 1) as i64
        });
    }
}

#[test]
fn a_padded_stencil_is_right_in_its_border_and_its_interior() {
    let w = digits::<i64, 2>([3, 5], 1);
    for [n, m] in [[1, 1], [2, 3], [3, 5], [9, 40]] {
        let a = digits::<i64, 2>([n, m], 2);
        let stencil = |at: &dyn Fn(usize, usize) -> i64, [i, j]: [usize; 2]| {
            (0..15).map(|k| w[[k / 5, k % 5]] * at(i + k / 5, j + k % 5)).sum::<i64>()
        };
        let zeros = |i: usize, j: usize| {
            if (1..=n).contains(&i) && (2..m + 2).contains(&j) { a[[i - 1, j - 2]] } else { 0 }
        };
        let edges = |i: usize, j: usize| a[[i.clamp(1, n) - 1, j.clamp(2, m + 1) - 2]];
        let fixed = moa!(a: <n m>, w: <3 5>; sum@<1>(sum@<1>((<3 5> windows <1 2> pad(0) a) *@<2 2> w)));
        assert_each(&fixed, [n, m], |index| stencil(&zeros, index));
        let any_size = moa! {
            a: <n m>, w: <p q>;
            let b = <(p / 2) (q / 2)> extend(edge) a;
            each(i in 0..n, j in 0..m; sum(k in 0..p, l in 0..q; w[k, l] * b[i + k, j + l]))
        };
        assert_each(&any_size, [n, m], |index| stencil(&edges, index));
    }
}

#[test]
fn amounts_are_checked() {
    let (v, none) = ([1, 2, 3], [0; 0]);
    let windows =
        |k: i32| try_moa!(v: <n>; k windows v).map(|runs| runs.shape()).map_err(|error| error.kind());
    let beyond = Err(ShapeErrorKind::OutOfRange);
    assert_eq!([-1, 0, 4, 5].map(windows), [beyond, Ok([4, 0]), Ok([0, 4]), beyond]);
    let extended = |k: i32| {
        try_moa!(none: <n>; k extend(wrap) none).map(|items| items.shape()).map_err(|error| error.kind())
    };
    assert_eq!([0, 1].map(extended), [Ok([0]), Err(ShapeErrorKind::Empty)]);
    assert_vector(moa!(none: <n>; 1 pad(7) none), &[7, 7]);
    assert_eq!(try_moa!(v: <n>; {i64::MAX} pad(0) v).unwrap_err().kind(), ShapeErrorKind::Overflow);
}
