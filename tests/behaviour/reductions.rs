//! The value, the order and the accuracy of each reduction.

use moa_model::blocked_fold;
use moa_runtime::{Array, moa, try_moa};

use crate::support::{assert_each, assert_matrix, assert_vector, counting, fractions, on_every_level};

fn fixed_order_sum(items: impl IntoIterator<Item = f64>) -> f64 {
    blocked_fold(&Vec::from_iter(items), &|x, y| x + y).unwrap_or(0.0)
}

#[test]
fn each_reduces_the_first_axis() {
    let a = [[1, -2], [3, 4], [5, 0]];
    assert_vector(moa!(a: <n m>; sum(a) cat product(a)), &[9, 2, 15, 0]);
    assert_vector(moa!(a: <n m>; min(a) cat max(a)), &[1, -2, 5, 4]);
    assert_vector(moa!(a: <n m>; any(a < 0) cat all(a != 0)), &[false, true, true, false]);
}

#[test]
fn an_empty_axis_gives_the_identity_if_there_is_one() {
    let a = counting([0, 1]);
    assert_vector(moa!(a: <n m>; sum(a) cat product(a) cat reduce(+, a) cat reduce(*, a)), &[0, 1, 0, 1]);
    assert_vector(moa!(a: <n m>; any(a > 0) cat all(a > 0)), &[false, true]);
    assert_vector(moa!(a: <n m>; reduce(i64::max, 7, a)), &[7]);
    assert!(try_moa!(a: <n m>; min(a)).is_err());
    assert!(try_moa!(a: <n m>; max(a)).is_err());
    assert!(try_moa!(a: <n m>; reduce(-, a)).is_err());
}

#[test]
fn the_identity_is_not_added_to_other_items() {
    for length in [1, 15, 16, 17, 600] {
        let a = Array::from_fn([length, 3], |_| -0.0_f64);
        assert!(moa!(a: <n m>; all(sum(a).is_sign_negative()) && sum(ravel(a)).is_sign_negative()));
    }
}

#[test]
fn min_and_max_pass_on_a_nan_from_any_position() {
    on_every_level(|| {
        for position in 0..300 {
            let a =
                Array::from_fn([300, 2], |[i, j]| if [i, j] == [position, 0] { f64::NAN } else { i as f64 });
            assert!(moa!(a: <n m>; min(ravel(a)).is_nan() && max(ravel(a)).is_nan()), "at {position}");
            assert_vector(moa!(a: <n m>; (min(a) cat max(a)).is_nan()), &[true, false, true, false]);
        }
    });
}

#[test]
fn reduce_folds_from_the_left() {
    let v = [1_i64, 2, 3, 4];
    assert_eq!(moa!(v: <n>; reduce(-, v)), 1 - 2 - 3 - 4);
    assert_eq!(moa!(v: <n>; reduce(|number, digit| 10 * number + digit, v)), 1234);
    assert_eq!(moa!(v: <n>; reduce(|number, digit| 10 * number + digit, 9, rev(v))), 94321);
    assert_eq!(moa!(v: <n>; reduce(^, v)), 4);
}

#[test]
fn reduce_keeps_its_order_on_long_axes() {
    let a = fractions([1000, 3], 1);
    on_every_level(|| {
        assert_eq!(moa!(a: <n m>; reduce(+, ravel(a))), a.as_slice().iter().sum::<f64>());
        assert_each(&moa!(a: <n m>; reduce(+, a)), [3], |[j]| (0..1000).map(|i| a[[i, j]]).sum());
    });
}

#[test]
fn the_accumulator_of_reduce_may_have_another_type() {
    let v = [200_u8, 200, 200];
    assert_eq!(moa!(v: <n>; reduce(|total: u32, x: u8| total + u32::from(x), 0, v)), 600);
}

#[test]
fn sum_and_product_follow_the_fixed_order_at_every_length() {
    let data = fractions([5000], 1).into_vec();
    on_every_level(|| {
        for length in (0..=290).chain([511, 512, 513, 767, 768, 769, 1024, 1025, 1300, 1793, 5000]) {
            let v = &data[..length];
            assert_eq!(moa!(v: <n>; sum(v)), fixed_order_sum(v.iter().copied()), "{length} items");
            let factors = Vec::from_iter(v.iter().map(|x| 1.0 + x / 64.0));
            let product = blocked_fold(&factors, &|x, y| x * y).unwrap_or(1.0);
            assert_eq!(moa!(v: <n>; product(1.0 + v / 64.0)), product, "{length} items");
        }
    });
}

#[test]
fn the_order_is_the_same_along_any_axis() {
    on_every_level(|| {
        for shape @ [p, q, r] in [[530, 3, 17], [2, 800, 9], [3, 2, 1030], [17, 33, 65]] {
            let a = fractions(shape, 1);
            assert_each(&moa!(a: <p q r>; sum(a)), [q, r], |[j, k]| {
                fixed_order_sum((0..p).map(|i| a[[i, j, k]]))
            });
            assert_each(&moa!(a: <p q r>; sum@<2>(a)), [p, r], |[i, k]| {
                fixed_order_sum((0..q).map(|j| a[[i, j, k]]))
            });
            assert_each(&moa!(a: <p q r>; sum@<1>(a)), [p, q], |[i, j]| {
                fixed_order_sum((0..r).map(|k| a[[i, j, k]]))
            });
        }
    });
}

#[test]
fn the_order_does_not_depend_on_how_the_items_are_reached() {
    let (a, b) = (fractions([37, 19], 1), fractions([41], 2));
    let stored = moa!(a: <n m>, b: <k>; 5 rotate (rev(b) cat ravel(transpose(a))));
    assert_eq!(
        moa!(a: <n m>, b: <k>; sum(5 rotate (rev(b) cat ravel(transpose(a))))),
        fixed_order_sum(stored)
    );
    assert_eq!(moa!(b: <41>; sum(b)), fixed_order_sum(b.clone()));
    assert_eq!(moa!(a: <37 19>; sum(ravel(a))), fixed_order_sum(a.clone()));
}

#[test]
fn a_long_sum_is_as_accurate_as_pairwise_summation() {
    const ROWS: usize = 1 << 20;
    let a = Array::from_fn([ROWS, 2], |_| 0.1_f32);
    let exact = f64::from(0.1_f32) * ROWS as f64;
    for total in moa!(a: <n m>; sum(a)) {
        assert!(
            (f64::from(total) / exact - 1.0).abs() < 20.0 * f64::from(f32::EPSILON),
            "{total} for {exact}"
        );
    }
}

#[test]
fn outer_applies_its_function_to_every_pair() {
    let (v, a) = ([10_i64, 20], counting([2, 3]));
    assert_each(&moa!(v: <k>, a: <n m>; v outer(-) a), [2, 2, 3], |[i, j, k]| v[i] - a[[j, k]]);
    assert_matrix(moa!(v: <k>; v outer(<) v), [[false, true], [false, false]]);
    assert_matrix(moa!(v: <k>; v outer(i64::min) v), [[10, 10], [10, 20]]);
    assert_matrix(moa!(v: <k>; v outer(|x, y| x + y / 10) v), [[11, 12], [21, 22]]);
}

#[test]
fn inner_folds_from_the_left_unless_it_adds() {
    let (v, w) = (fractions([700], 1), fractions([700], 2));
    let differences = Vec::from_iter((0..700).map(|i| v[[i]] - w[[i]]));
    assert_eq!(moa!(v, w: <n>; v inner(+, -) w), fixed_order_sum(differences.clone()));
    assert_eq!(moa!(v, w: <n>; v inner(-, -) w), differences.into_iter().reduce(|x, y| x - y).unwrap());
    assert!(moa!(v, w: <n>; v inner(&&, ==) v && !(v inner(||, ==) w)));
}
