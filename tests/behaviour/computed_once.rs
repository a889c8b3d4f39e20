//! Fusing never multiplies the work: shared values are computed once for each index.

use moa_runtime::moa;

use crate::support::{Counter, assert_each, counting, digits};

#[test]
fn scaling_by_the_minimum_and_maximum_runs_each_once() {
    let (v, reads) = (counting([1001]), Counter::default());
    let seen = |x: i64| reads.pass(x);
    let scaled = moa!(v: <n>; 500 * (v - min(map(seen, v))) / (max(map(seen, v)) - min(map(seen, v))));
    assert_each(&scaled, [1001], |[i]| i as i64 / 2);
    assert!(reads.take() <= 3 * 1001);

    moa!(v: <n>; let low = min(map(seen, v)); let high = max(map(seen, v)); (v - low) / (high - low));
    assert_eq!(reads.take(), 2 * 1001);
}

#[test]
fn a_reduction_of_each_row_runs_once_for_that_row() {
    let (a, reads) = (counting([40, 300]), Counter::default());
    let result = moa!(a: <n m>; a -@<1 0> max@<1>(map(|x| reads.pass(x), a)));
    assert_each(&result, [40, 300], |[_, j]| j as i64 - 299);
    assert_eq!(reads.take(), 40 * 300);
}

#[test]
fn a_reduction_of_each_column_runs_once_for_that_column() {
    for shape @ [rows, columns] in [[40, 7], [300, 33], [5, 5000]] {
        let (a, reads) = (counting(shape), Counter::default());
        let result = moa!(a: <n m>; a -@<1 1> min(map(|x| reads.pass(x), a)));
        assert_each(&result, shape, |[i, _]| (i * columns) as i64);
        assert_eq!(reads.take(), rows * columns);
    }
}

#[test]
fn a_reduction_inside_another_runs_once() {
    let (a, reads) = (digits::<i64, 2>([50, 30], 1), Counter::default());
    let spread = moa!(a: <n m>; let gaps = a -@<1 1> sum(map(|x| reads.pass(x), a)); sum(gaps * gaps));
    let column = |j| Vec::from_iter((0..50).map(|i| a[[i, j]]));
    assert_each(&spread, [30], |[j]| {
        column(j).iter().map(|x| (x - column(j).iter().sum::<i64>()).pow(2)).sum()
    });
    assert_eq!(reads.take(), 50 * 30);
}

#[test]
fn a_let_is_computed_once_for_each_index() {
    let (v, calls) = (counting([300]), Counter::default());
    let cubes = moa!(v: <n>; let w = map(|x| calls.pass(x), v); w * w * w);
    assert_each(&cubes, [300], |[i]| i.pow(3) as i64);
    assert_eq!(calls.take(), 300);
}

#[test]
fn an_argument_of_a_fn_is_computed_once() {
    let (v, calls) = (counting([50]), Counter::default());
    let result = moa!(v: <n>; fn twice(x) = x + x; twice(twice(twice(map(|x| calls.pass(x), v)))));
    assert_each(&result, [50], |[i]| 8 * i as i64);
    assert_eq!(calls.take(), 50);
}

#[test]
fn a_chain_of_lets_does_not_double_at_each_link() {
    let v = [1_i64, 3];
    let result = moa! {
        v: <n>;
        fn times_4(x) = (x + x) + (x + x);
        fn times_256(x) = times_4(times_4(times_4(times_4(x))));
        times_256(times_256(times_256(times_256(times_256(v)))))
    };
    assert_eq!(result.as_slice(), [1 << 40, 3 << 40]);
}

#[test]
fn a_small_value_is_computed_once_for_all_rows() {
    let (a, w, calls) = (counting([500, 3]), [1, 10, 100], Counter::default());
    let result = moa!(a: <n 3>, w: <3>; a *@<1 1> map(|x| calls.pass(x), w));
    assert_each(&result, [500, 3], |[i, j]| a[[i, j]] * w[j]);
    assert_eq!(calls.take(), 3);
}

#[test]
fn a_small_inner_product_is_computed_once() {
    let (a, calls) = (digits::<i64, 2>([4, 4], 1), Counter::default());
    let cube = moa!(a: <4 4>; a dot (a inner(+, |x, y| calls.pass(x * y)) a));
    assert_eq!(cube, moa!(a: <n n>; a dot store(a dot a)));
    assert_eq!(calls.take(), 4 * 4 * 4);
}

#[test]
fn a_store_is_filled_once() {
    let (v, calls) = (counting([300]), Counter::default());
    let table = moa!(v: <n>; let w = store(map(|x| calls.pass(x), v)); w outer(-) rev(w));
    assert_each(&table, [300, 300], |[i, j]| (i + j) as i64 - 299);
    assert_eq!(calls.take(), 300);
}

#[test]
fn call_runs_once_for_each_cell() {
    let (a, calls) = (counting([100, 2]), Counter::default());
    let swapped = moa!(a: <n 2>; call@<1>(|[x, y]: [i64; 2]| calls.pass([y, x]), <2>, a));
    assert_each(&swapped, [100, 2], |[i, j]| a[[i, 1 - j]]);
    assert_eq!(calls.take(), 100);
}
