//! What shares a pass or a tile has the values, and leaves the targets, of statements that run in order.

use moa_runtime::{Array, Complex64, moa, try_moa};

use crate::support::{Counter, assert_each, counting, digits, fractions, on_small_stack, panic_of};

#[test]
fn a_costly_let_runs_once_for_all_its_uses() {
    let (v, a, calls) = (counting([700]), counting([30, 40]), Counter::default());
    let (f, k) = (|x: i64| calls.pass(x + 1), 3);
    let (mut p, mut q) = (counting([700]), counting([700]));
    moa!(v, p, q: <n>; let e = map(f, v); p = e + 1; q += k * e);
    assert_eq!(calls.take(), 700);
    assert_each(&p, [700], |[i]| i as i64 + 2);
    assert_each(&q, [700], |[i]| 4 * i as i64 + 3);

    let (twice, total, most, less) = moa!(v: <n>; let e = map(f, v); (2 * e, sum(e), max(e), e - k));
    assert_eq!((calls.take(), total, most), (700, 700 * 701 / 2, 700));
    assert_each(&twice, [700], |[i]| 2 * i as i64 + 2);
    assert_each(&less, [700], |[i]| i as i64 - 2);

    let (total, all) = moa!(a: <n m>; let e = map(f, a); (sum(ravel(e)), e));
    assert_eq!((calls.take(), total), (1200, 1200 * 1201 / 2));
    assert_each(&all, [30, 40], |[i, j]| (40 * i + j + 1) as i64);
}

#[test]
fn a_costly_let_runs_once_for_a_row_and_its_reduction() {
    let calls = Counter::default();
    for (m, passes) in [(300, 1), (10_240, 1), (10_241, 2)] {
        let a = counting([2, m]);
        let rest = moa!(a: <n m>; fn rest(x) { let e = map(|x| calls.pass(x), x); sum(e) - e } rest@<1>(a));
        assert_eq!(calls.take(), 2 * m * passes);
        assert_each(&rest, [2, m], |[i, j]| (i * m * m + m * (m - 1) / 2 - (i * m + j)) as i64);
    }
}

#[test]
fn a_producer_under_windows_runs_once_for_each_strip() {
    let (v, calls) = (counting([5000]), Counter::default());
    let f = |x: i64| calls.pass(x * x);
    let steps = moa!(v: <n>; let e = map(f, v); e[2..] - e[..n - 2]);
    assert_eq!(calls.take(), 5000 + 2 * 2);
    assert_each(&steps, [4998], |[i]| 4 * i as i64 + 4);
    for k in [1, 40, 3000] {
        let weights = counting([k]);
        let blurred = moa!(v: <n>, weights: <k>; rev@<1>(k windows map(f, v)) dot weights);
        assert_eq!(calls.take(), 5000 + (5000 - k) / 2048 * (k - 1));
        let item = |i: usize| (0..k).map(|p| (i + k - 1 - p).pow(2) * p).sum::<usize>() as i64;
        assert!([0, 1, 2000, 5000 - k].iter().all(|&i| blurred[[i]] == item(i)));
    }
}

#[test]
fn functions_with_a_state_keep_the_order_of_their_statements() {
    let (mut p, mut q, mut ticks) = (counting([50]), counting([50]), 0..);
    let mut next = |_: i64| ticks.next().unwrap();
    moa!(p, q: <n>; p = map(next, p); q = p + map(next, q));
    assert_each(&q, [50], |[i]| 2 * i as i64 + 50);
    let (first, second) = moa!(p: <n>; (map(next, p), map(next, p)));
    assert_eq!((first[[49]], second[[0]]), (149, 150));
    let both = moa!(p: <n>; let u = map(next, p); let w = map(next, p); (sum(u), max(w)));
    assert_eq!(both, (50 * 200 + 49 * 25, 299));
}

#[test]
fn an_error_leaves_the_statements_before_it_whole() {
    let (mut p, mut q, k) = (counting([50]), counting([50]), 51);
    assert!(try_moa!(p, q: <n>; p += 1; q[..k] += p[..k]).is_err());
    panic_of(|| moa!(p, q: <n>; p += 1; q = 100 / (p - 9)));
    panic_of(|| moa!(p, q: <n>; p += 1; q = map(|x: i64| if x < 9 { x } else { panic!() }, p)));
    assert_each(&p, [50], |[i]| i as i64 + 3);

    let (mut hits, mut totals) = ([0; 20], [0; 20]);
    panic_of(|| moa!(p: <n>, hits, totals: <20>; hits[p] += 1; totals[p] += p));
    assert_eq!((hits.iter().sum::<i32>(), totals), (17, [0; 20]));
}

#[test]
fn clamped_bins_accumulate_together() {
    let v = Array::from_fn([1000], |[i]| i as f64 - 10.0);
    let (mut hits, mut totals) = (vec![0; 3], vec![0.0; 3]);
    moa!(v: <n>, hits, totals: <k>; let bin = ((v / 100.0) as usize).min(k - 1); totals[bin] += v; hits[bin] += 1);
    assert_eq!((hits, totals), (vec![110, 100, 790], vec![4895.0, 14950.0, 469_655.0]));
}

#[test]
fn an_operand_may_be_a_view_of_a_later_target() {
    let (mut p, mut q) = (counting([50]), counting([50]));
    let old = &q;
    moa!(old, p, q: <n>; p += old; q = 2 * p);
    assert_each(&q, [50], |[i]| 4 * i as i64);
    moa!(p, q: <n>; p = 0; q += map(|x: i64| x + p[[7]], p));
    assert_each(&q, [50], |[i]| 4 * i as i64);
}

#[test]
fn a_literal_keeps_the_type_of_its_target() {
    let (mut single, mut double) = (vec![0.0_f32; 20], vec![0.0; 20]);
    moa!(single, double: <n>; single = 0.1; double = single as f64);
    assert_eq!(double, [f64::from(0.1_f32); 20]);
}

#[test]
fn reductions_that_share_a_pass_keep_their_bits() {
    for n in [1, 15, 16, 700, 1 << 17] {
        let v = fractions([n], 1);
        let alone = (moa!(v: <n>; sum(v)), moa!(v: <n>; sum(v * v)), moa!(v: <n>; sum(exp(v).sin())));
        assert_eq!(moa!(v: <n>; (sum(v), sum(v * v), sum(exp(v).sin()))), alone);
        assert_eq!(moa!(#![parallel] v: <n>; (sum(v), sum(v * v), sum(exp(v).sin()))), alone);
    }
}

#[test]
fn a_matrix_serves_two_products_in_one_pass() {
    on_small_stack(|| {
        for [n, m] in [[0, 5], [5, 0], [1, 1], [99, 70], [203, 3], [101, 10_300]] {
            let (a, x, r) = (digits::<i64, 2>([n, m], 1), digits::<i64, 1>([m], 2), digits::<i64, 1>([n], 3));
            let along = Vec::from_iter((0..n).map(|i| (0..m).map(|j| a[[i, j]] * x[[j]]).sum::<i64>()));
            let down = |weights: &[i64], j: usize| (0..n).map(|i| weights[i] * a[[i, j]]).sum::<i64>();
            assert_each(&moa!(a: <n m>, x: <m>; (a dot x) dot a), [m], |[j]| down(&along, j));
            let (first, second) = moa!(a: <n m>, x: <m>, r: <n>; (r dot a, a dot x));
            assert_eq!(second.as_slice(), along);
            assert_each(&first, [m], |[j]| down(r.as_slice(), j));
        }
    });
}

#[test]
fn half_of_a_product_is_as_good_as_all_of_it() {
    for [n, k] in [[3, 2], [37, 5], [150, 9], [21, 260]] {
        let (a, whole) = (digits::<f64, 2>([n, k], 1), digits::<i64, 2>([n, k], 1));
        let entry = |i: usize, j: usize| (0..k).map(|p| a[[i, p]] * a[[j, p]]).sum::<f64>();
        let mut c = Array::from_fn([n, n], |[i, _]| i as f64);
        moa!(#![parallel] a: <n k>, c: <n n>; c += a dot transpose(a));
        assert_each(&c, [n, n], |[i, j]| i as f64 + entry(i, j));
        let gram = moa!(whole: <n k>; whole dot transpose(whole));
        assert_each(&gram, [n, n], |[i, j]| entry(i, j) as i64);
        let z = moa!(a: <n k>; store(a * Complex64::I));
        assert_each(&moa!(z: <n k>; z dot transpose(z)), [n, n], |[i, j]| Complex64::from(-entry(i, j)));

        let lower = moa!(a: <n k>; each(i in 0..n, j in 0..n; if j < i + 2 { a[i] dot a[j] } else { 0.5 }));
        assert_each(&lower, [n, n], |[i, j]| if j < i + 2 { entry(i, j) } else { 0.5 });
        let upper = moa!(a: <n k>; each(i in 0..n, j in 0..n; if j <= i { 0.5 } else { a[i] dot a[j] }));
        assert_each(&upper, [n, n], |[i, j]| if j <= i { 0.5 } else { entry(i, j) });
    }
}

#[test]
fn a_product_may_be_reduced_row_by_row() {
    for [n, k, d] in [[1, 1, 1], [700, 33, 5], [9, 2561, 2], [20, 20, 0]] {
        let (points, centres) = (digits::<f64, 2>([n, d], 1), digits::<f64, 2>([k, d], 2));
        let nearest = moa! {
            points: <n d>, centres: <k d>;
            argmin@<1>(each(i in 0..n, c in 0..k; sum(p in 0..d; (points[i, p] - centres[c, p]).powi(2))))
        };
        let distance = |i: usize, c: usize| {
            (0..d).map(|p| (points[[i, p]] - centres[[c, p]]).powi(2) as i64).sum::<i64>()
        };
        assert_each(&nearest, [n], |[i]| (0..k).min_by_key(|&c| distance(i, c)).unwrap());
    }
}

#[test]
fn a_branch_by_data_still_guards_what_can_fail() {
    let (v, w) = ([0, i32::MAX, 2], [5, 6, 7]);
    let (v, w) = (v.to_vec(), w.to_vec());
    assert_eq!(moa!(v, w: <n>; if v > 0 && v < 9 { w / v + (v + w) } else { w }).as_slice(), [5, 6, 12]);
}

#[test]
fn an_invariant_reduction_runs_once_for_all_ranges_from_data() {
    let (v, a, u, calls) =
        (vec![1.0; 16], digits::<f64, 2>([16, 19], 1), [19_usize, 0, 15], Counter::default());
    let sums = moa! {
        #![allow(recompute)]
        v: <n>, a: <16 19>, u: <3>;
        each(i in 0..3; sum(p in 0..u[i]; (sum(map(|x| calls.pass(x), v)) + a[0])[p]))
    };
    assert_eq!(calls.take(), 16);
    assert_eq!(sums[[2]], (0..15).map(|p| 16.0 + a[[0, p]]).sum());
}

#[test]
fn only_a_product_of_the_factors_is_multiplied() {
    let (a, b) = (Array::from_fn([20, 20], |_| 6.0_f64), Array::from_fn([20, 20], |_| 2.0));
    let all = moa! {
        a, b: <n n>;
        (each(i in 0..n, j in 0..n; sum(k in 0..n; a[i, k] - b[j, k])),
         each(i in 0..n, j in 0..n; sum(k in 0..n; a[i, k] / b[k, j])),
         each(i in 0..n, j in 0..n; sum(k in 0..n; a[i, k].min(a[j, k]))))
    };
    assert_eq!([all.0[[3, 19]], all.1[[19, 3]], all.2[[3, 19]]], [80.0, 60.0, 120.0]);
}

#[test]
fn an_empty_result_reads_no_row() {
    let (a, x) = (counting([20, 0]), counting([30]));
    let none =
        moa!(a: <n m>, x: <q>; each(j in 0..m; sum(i in 0..n; sum(k in 0..q; a[i, k] * x[k]) * a[i, j])));
    assert!(none.is_empty());
}

#[test]
fn a_target_with_two_names_is_seen_through_both() {
    let mut v = vec![1, 2, 3];
    moa!(v: <n>, w: <n> = v; v += 1; let s = sum(w); v *= 2; w += s);
    assert_eq!(v, [13, 15, 17]);
}

#[test]
fn what_is_written_twice_is_evaluated_twice_and_typed_twice() {
    let (a, mut ticks) = (vec![0.5, 1.5, 2.5], 0..);
    let mut draw = |_: f64| ticks.next().unwrap();
    assert_eq!(moa!(a: <n>; store(map(draw, a)) - store(map(draw, a))).as_slice(), [-3; 3]);
    let (mut x, mut y) = (vec![0.0_f32; 3], vec![0.0_f64; 3]);
    moa!(a, x, y: <n>; x = if a > 1.0 { 1.0 } else { 0.0 }; y = if a > 1.0 { 1.0 } else { 0.0 });
    assert_eq!((x[1], y[0]), (1.0, 0.0));
    moa!(a, x, y: <n>; x = a as _; y = a as _);
    assert_eq!((x[1], y[0]), (1.5, 0.5));
}

#[test]
fn a_borrow_ends_with_the_last_statement_that_needs_it() {
    let (a, mut q, mut state) = (vec![1, 2], vec![0; 2], (vec![10, 20], 3));
    fn field(state: &mut (Vec<i32>, i32)) -> &mut [i32] {
        &mut state.0
    }
    let u = field(&mut state);
    moa!(a, q, u: <n>; u += a; q = a * state.1);
    assert_eq!((state.0, q), (vec![11, 22], vec![3, 6]));
}

#[test]
fn nothing_is_evaluated_between_the_neighbours_that_are_read() {
    let (v, f) = (vec![1, 2, 0, 0, 5, 4], |x: i32| 100 / x);
    assert_eq!(moa!(v: <n>; let e = map(f, v); -4 drop e + 4 drop e).as_slice(), [120, 75]);
}
