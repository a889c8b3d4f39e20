//! An expression from a `macro_rules!` counts as parenthesised, wherever it stands. Rust itself gives the values.

use moa_runtime::moa;

use crate::support::assert_vector;

#[test]
fn inside_a_closure() {
    macro_rules! check {
        ($($k:expr),*) => {$({
            let v = [12_i64, -7];
            assert_vector(moa!(v: <n>; map(|x: i64| x * $k, v)), &v.map(|x| x * $k));
            assert_vector(moa!(v: <n>; map(|x: i64| $k * x - -$k, v)), &v.map(|x| $k * x - -$k));
            assert_vector(moa!(v: <n>; map(move |x: i64| { x * $k }, v)), &v.map(|x| x * $k));
            assert_vector(moa!(v: <n>; map(|x: i64| x + $k.pow(2), v)), &v.map(|x| x + $k.pow(2)));
            assert_vector(moa!(v: <n>; map(|x: i64| x + $k as u8 as i64, v)), &v.map(|x| x + $k as u8 as i64));
        })*};
    }
    let (p, q, r) = (5_i64, 3_i64, &4_i64);
    check!(
        p - q,
        p / q,
        p << q,
        p & q,
        p ^ q,
        p | q,
        -p,
        !p,
        *r,
        -3_i64,
        p as u8 as i64,
        if p > q { p } else { q }
    );
    check!(
        p << q >> 1,
        match p {
            0 => q,
            _ => p,
        }
    );
}

#[test]
fn inside_a_scalar_a_condition_or_an_argument() {
    macro_rules! check {
        ($test:expr, $k:expr) => {
            let (v, w) = ([12_i64], [1_i64, 2, 3, 4, 5]);
            assert_vector(moa!(v: <n>; if !$test { v } else { -v }), &[if !$test { 12 } else { -12 }]);
            assert_vector(moa!(v: <n>; v + ($test & false) as i64), &[12]);
            assert_vector(moa!(v: <n>; v + $k.count_ones() as i64), &[12 + $k.count_ones() as i64]);
            assert_vector(moa!(v: <n>; v + w[2 * $k]), &[12 + w[2 * $k]]);
            assert_vector(moa!(v: <n>; v.max(match 0 { _ => 9 * $k as i64 })), &[18]);
            assert_vector(moa!(v: <n>; if v > 0 { (9 * $k) as i64 } else { 0 }), &[18]);
            assert_vector(moa!(a: <n> = &w[..2 * $k]; -1 take a), &[4]);
            assert_vector(moa!(a: <{ 2 * $k }> = [7; 4]; 1 take a), &[7]);
        };
    }
    let (yes, no, one) = (true, false, 1_usize);
    check!(yes && no, one + one);
    check!(yes || no, one + 1);
}

#[test]
fn a_fragment_of_a_fragment() {
    macro_rules! inner {
        ($k:expr) => {
            moa!(v: <n> = [10]; map(|x: i32| x * $k, v))
        };
    }
    macro_rules! outer {
        ($k:expr) => {
            [inner!($k), inner!(2 * $k), inner!($k - $k)].map(|result| result[[0]])
        };
    }
    assert_eq!(outer!(1 + 2), [30, 60, 0]);
}

#[test]
fn other_fragments_keep_their_meaning() {
    struct Holder {
        f: fn(i32) -> i32,
    }
    macro_rules! check {
        ($number:ty, $list:ty, $trait:path, $pair:pat, $low:literal, $statement:stmt, $body:block, $field:expr) => {
            let v = [-3, 4];
            assert_vector(moa!(v: <n>; map(|x: $number| -> $number { $statement x }, v)), &v);
            assert_vector(moa!(v: <n>; map(|x| <$number as $trait>::add(x, <$list>::new().len() as $number), v)), &v);
            assert_vector(moa!(v: <n>; map(|x| matches!(x, $low..=0), v)), &[true, false]);
            assert_vector(moa!(v: <n>; map(|x| if let $low..=0 = x $body else { 0 }, v)), &[9, 0]);
            assert_vector(moa!(v: <n>; map(|$pair| 1, map(|x| (x, x), v))), &[1, 1]);
            assert_vector(moa!(v: <n>; map(|x| $field(x), v)), &[3, 4]);
        };
    }
    let holder = Holder { f: i32::abs };
    check!(i32, Vec<u8>, std::ops::Add<i32>, (_, _), -5, let _ = 1, { 9 }, holder.f);
}
