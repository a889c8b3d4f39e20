//! `scan`, and the readers that it fuses with.

use moa_runtime::{Array, moa};

use crate::support::{Counter, assert_each, assert_vector, digits, fractions, on_every_level};

/// Empty, single, few, and longer than a strip.
const SHAPES: [[usize; 2]; 6] = [[0, 3], [3, 0], [1, 1], [6, 5], [2, 2100], [2100, 2]];

fn running<T: Copy>(items: impl IntoIterator<Item = T>, f: impl Fn(T, T) -> T) -> Vec<T> {
    let step =
        |state: &mut Option<T>, item: T| Some(*state.insert(state.map_or(item, |state| f(state, item))));
    items.into_iter().scan(None, step).collect()
}

/// The running sums of each column, and of each row.
fn sums<T: Copy + std::ops::Add<Output = T>>(a: &Array<T, 2>) -> [Array<T, 2>; 2] {
    let [n, m] = a.shape();
    let down = Vec::from_iter((0..m).map(|j| running((0..n).map(|i| a[[i, j]]), T::add)));
    let across = Vec::from_iter((0..n).map(|i| running((0..m).map(|j| a[[i, j]]), T::add)));
    [Array::from_fn([n, m], |[i, j]| down[j][i]), Array::from_fn([n, m], |[i, j]| across[i][j])]
}

#[test]
fn a_scan_has_the_bits_of_the_plain_loop_along_either_axis() {
    for shape in SHAPES.into_iter().chain([[300, 300]]) {
        let a = fractions(shape, 1);
        let [down, across] = sums(&a);
        on_every_level(|| {
            assert_eq!(
                moa!(#![parallel] a: <n m>; (scan(+, a), scan@<1>(+, a))),
                (down.clone(), across.clone())
            );
            let (mut b, mut c) = (a.clone(), a.clone());
            moa!(b, c: <n m>; b = scan(+, b); c = scan(+, scan@<1>(+, c)));
            assert_eq!((b, c), (down.clone(), sums(&across)[0].clone()));
        });
    }
}

#[test]
fn each_reader_in_order_takes_each_item_once() {
    let (v, steps) = (digits::<i64, 1>([5000], 2), Counter::default());
    let add = |x: i64, y: i64| steps.pass(x + y);
    let (s, twice) = (
        running(v.as_slice().to_vec(), |x, y| x + y),
        running(running(v.as_slice().to_vec(), |x, y| x + y), |x, y| x + y),
    );
    macro_rules! check {
        ($v:ident $n:ident [$($formula:tt)*], $expected:expr) => {
            assert_vector(moa!($v: <$n>; $($formula)*), &Vec::from_iter($expected));
            assert!(steps.take() < 5000, "{}", stringify!($($formula)*));
        };
    }
    check!(v n [scan(add, v)[1000..]], s[1000..].to_vec());
    check!(v n [scan(add, v)[3..;7]], s[3..].iter().copied().step_by(7));
    let k = 10;
    check!(v n [scan(+, -k take scan(add, v))], running(s[4990..].to_vec(), |x, y| x + y));
    check!(v n [<0> cat scan(add, v)], [0].into_iter().chain(s.clone()));
    check!(v n [rev(scan(add, v))], s.iter().copied().rev());
    check!(v n [scan(+, scan(add, v))], twice.clone());
    check!(v n [2 pad(0) scan(+, scan(add, v))], [vec![0; 2], twice, vec![0; 2]].concat());
    check!(v n [if v > 0 { scan(add, v) } else { 0 }], (0..5000).map(|i| if v[[i]] > 0 { s[i] } else { 0 }));
    check!(v n [let s = scan(add, v); each(i in 0..n + 1; if i > 0 { s[i - 1] } else { 0 })], [0].into_iter().chain(s.clone()));
    check!(v n [map(|x: i64| x * x, scan(add, map(|x: i64| -x, v)))], s.iter().map(|x| x * x));
    check!(v n [ravel(transpose(<100 (n / 100)> reshape store(scan(add, v))))], (0..5000).map(|k| s[k % 100 * 50 + k / 100]));
    check!(v n [ravel(1 rotate@<0 1> <100 (n / 100)> reshape v + <100 (n / 100)> reshape scan(add, v))], (0..5000).map(|k| v[[k / 50 * 50 + (k + 1) % 50]] + s[k]));
    check!(v n [<(sum(scan(add, v)))>], [s.iter().sum()]);
    check!(v n [<(max(rev(scan(add, v)) * v))>], (0..5000).map(|i| s[4999 - i] * v[[i]]).max());
    check!(v n [(scan(add, v) > 0) compress v], (0..5000).filter(|&i| s[i] > 0).map(|i| v[[i]]));
}

#[test]
fn a_scan_of_a_matrix_is_read_through_reductions_and_borders() {
    for [n, m] in SHAPES {
        let (a, v) = (digits::<i64, 2>([n, m], 3), digits::<i64, 1>([m], 4));
        let [down, across] = sums(&a);
        let both = &sums(&across)[0];
        assert_each(&moa!(a: <n m>, v: <m>; scan(+, a) dot v), [n], |[i]| {
            (0..m).map(|j| down[[i, j]] * v[[j]]).sum()
        });
        assert_each(&moa!(a: <n m>; sum(scan(+, a))), [m], |[j]| (0..n).map(|i| down[[i, j]]).sum());
        assert_each(&moa!(a: <n m>; sum(scan@<1>(+, a))), [m], |[j]| (0..n).map(|i| across[[i, j]]).sum());
        assert_each(&moa!(a: <n m>; transpose(scan(+, a) - scan@<1>(+, a))), [m, n], |[j, i]| {
            down[[i, j]] - across[[i, j]]
        });
        assert_each(&moa!(a: <n m>; scan(+, a) -@<1 1> sum(a)), [n, m], |[i, j]| {
            down[[i, j]] - down[[n - 1, j]]
        });
        assert_each(&moa!(a: <n m>; scan@<1>(+, a) -@<1 1> sum(a)), [n, m], |[i, j]| {
            across[[i, j]] - down[[n - 1, j]]
        });
        let table = moa!(a: <n m>; (<1 1> pad(0) scan(+, scan@<1>(+, a)))[..=n, ..=m]);
        assert_each(&table, [n + 1, m + 1], |[i, j]| if i * j > 0 { both[[i - 1, j - 1]] } else { 0 });
    }
}

#[test]
fn a_forward_and_a_backward_scan_solve_tridiagonal_systems() {
    let (d, start) = (fractions([40, 9], 5), (0.0, 0.0));
    // Each column has 4 on the diagonal, and 1 beside it.
    let x = moa! {
        d: <n m>;
        let sweep = store(scan(|(c, y): (f64, f64), d| (1.0 / (4.0 - c), (d - y) / (4.0 - c)), start, d));
        rev(scan(|x: f64, c, y| y - c * x, 0.0, rev(sweep.0), rev(sweep.1)))
    };
    let beside = |i: usize, j: usize| if i < 40 { x[[i, j]] } else { 0.0 };
    assert_each(&Array::from_fn([40, 9], |_| true), [40, 9], |[i, j]| {
        (beside(i.wrapping_sub(1), j) + 4.0 * x[[i, j]] + beside(i + 1, j) - d[[i, j]]).abs() < 1e-14
    });
}

#[test]
fn a_state_may_start_from_an_item_and_have_another_type() {
    let (a, first) = ([[1_u8, 2], [3, 4], [5, 6]], [100_i64, 200]);
    let add = |s: i64, x: u8| s + i64::from(x);
    assert_eq!(moa!(a: <n m>, first: <m>; scan(add, first, a)).as_slice(), [101, 202, 104, 206, 109, 212]);
    assert_eq!(moa!(a: <3 2>; scan@<1>(add, 10, a)).as_slice(), [11, 13, 13, 17, 15, 21]);
    assert_eq!(moa!(a: <n m>; scan@<0 1>(add, iota(n) as i64, a)).as_slice(), [1, 3, 4, 8, 7, 13]);
    assert_vector(
        moa!(let v = <2.0_f64 5.0 {f64::INFINITY} 1.0>; scan(|s, x| s.max(0.0) + x, v)),
        &[2.0, 7.0, f64::INFINITY, f64::INFINITY],
    );
}

#[test]
fn a_scan_in_a_branch_goes_no_further_than_it_is_read() {
    let v = [1_u8, 2, 3, 200, 200];
    assert_vector(
        moa!(v: <n>; if v < 100 { scan(|s: u8, x| s.checked_add(x).unwrap(), v) } else { 0 }),
        &[1, 3, 6, 0, 0],
    );
}
