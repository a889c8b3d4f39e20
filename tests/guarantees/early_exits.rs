//! Rust that leaves early leaves the whole formula, which then has no result.

use moa_runtime::{Array, moa};

use crate::support::{Counter, assert_vector};

macro_rules! or_else {
    ($option:expr, $exit:expr) => {
        match $option {
            Some(value) => value,
            None => $exit,
        }
    };
}

type Function = Option<fn(u64) -> u64>;
const DOUBLE: Function = Some(|x| 2 * x);

#[test]
fn a_macro_that_gives_a_function_may_return() {
    fn run(f: Function, seen: &mut Vec<u64>) {
        let a = vec![1_u64; 300];
        seen.push(moa!(a: <n>; map(or_else!(f, return), a))[[9]]);
        seen.push(moa!(#![parallel] a: <n>; sum(store(map(or_else!(f, return), a)))));
    }
    let mut seen = Vec::new();
    run(None, &mut seen);
    assert!(seen.is_empty());
    run(DOUBLE, &mut seen);
    assert_eq!(seen, [2, 600]);
}

#[test]
fn it_may_break_or_continue_the_callers_loop() {
    let (mut a, mut rounds) = ([1_u64; 40], 0);
    for f in [DOUBLE, None, DOUBLE] {
        moa!(#![inline] a: <n>; a = map(or_else!(f, continue), a));
        rounds += 1;
    }
    assert_eq!((a, rounds), ([4; 40], 2));
    for f in [DOUBLE, None, DOUBLE] {
        moa!(#![inline] a: <40>; a = map(or_else!(f, break), a));
    }
    assert_eq!(a, [8; 40]);
}

#[test]
fn so_may_the_function_of_a_fold_or_a_product() {
    fn run(f: Option<fn(u64, u64) -> u64>) -> Option<[u64; 3]> {
        let a = Array::from_fn([20, 20], |_| 1_u64);
        let folded = moa!(a: <n n>; reduce(or_else!(f, return None), a));
        let paired = moa!(a: <n n>; a inner(+, or_else!(f, return None)) a);
        let crossed = moa!(a: <n n>; ravel(a) outer(or_else!(f, return None)) ravel(a));
        Some([folded[[3]], paired[[3, 4]], crossed[[5, 6]]])
    }
    assert_eq!((run(None), run(Some(|x, y| x + y))), (None, Some([20, 40, 2])));
}

#[test]
fn a_function_is_made_only_if_its_branch_is_taken() {
    fn run(is_wanted: bool, f: Function) -> Option<u64> {
        let a = vec![3_u64; 50];
        Some(moa!(a: <n>; if is_wanted { map(or_else!(f, return None), a) } else { a })[[7]])
    }
    assert_eq!([run(false, None), run(true, None), run(true, DOUBLE)], [Some(3), None, Some(6)]);

    let (a, table, k) = ([1_u64, 2], [DOUBLE.unwrap()], std::hint::black_box(1));
    assert_vector(moa!(a: <n>; if k < table.len() { map(table[k], a) } else { a }), &[1, 2]);
}

#[test]
fn it_is_made_anyway_for_a_reduction_that_goes_before_the_writes() {
    let (mut a, is_wanted) = ([1_u64, 2], false);
    moa!(a: <n>; a = if is_wanted { a + sum(map(DOUBLE.unwrap(), a)) } else { a + 1 });
    assert_eq!(a, [2, 3]);
}

#[test]
fn a_macros_closure_is_made_once_and_may_change_its_captures() {
    let (a, made, mut total) = ([1_u64, 2, 3], Counter::default(), 0);
    macro_rules! adding {
        () => {{
            made.pass(());
            |x: u64| {
                total += x;
                x
            }
        }};
    }
    assert_vector(moa!(a: <n>; map(adding!(), a)), &a);
    assert_eq!((made.take(), total), (1, 6));
}

#[test]
fn a_scalar_that_no_loop_holds_may_leave_from_its_branch() {
    fn run(x: Option<i32>) -> Option<i32> {
        let v = [1, -1];
        Some(moa!(v: <2>; sum(if v > 0 { { x? } } else { 0 })))
    }
    assert_eq!((run(None), run(Some(5))), (None, Some(5)));
}

#[test]
fn a_borrowed_argument_may_leave() {
    fn run(x: Option<i32>) -> Option<i32> {
        let v = [5, 7];
        Some(moa!(v: <n>; sum(std::ops::Sub::sub(v, &or_else!(x, return None)))))
    }
    assert_eq!((run(None), run(Some(1))), (None, Some(10)));
}
