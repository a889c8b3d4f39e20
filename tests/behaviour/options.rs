//! `#![parallel]`, `#![inline]` and `#![allow(recompute)]` change how a formula runs, not its value.

use std::collections::HashSet;
use std::sync::Mutex;
use std::thread;

use moa_runtime::{moa, try_moa};
use rayon::ThreadPoolBuilder;

use crate::support::{assert_each, counting, digits, fractions, on_every_level};

fn on_every_pool(test: impl Fn() + Sync) {
    for threads in 1..=3 {
        println!("on {threads} threads");
        ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&test);
    }
}

macro_rules! assert_same_in_parallel {
    ($($formula:tt)*) => {{
        let serial = moa!($($formula)*);
        on_every_pool(|| assert!(moa!(#![parallel] $($formula)*) == serial, "{}", stringify!($($formula)*)));
    }};
}

#[test]
fn parallel_maps_give_the_same_bits() {
    let a = fractions([301, 257], 1);
    assert_same_in_parallel!(a: <n m>; a * a + <1 -1> rotate a);
    assert_same_in_parallel!(a: <n m>; rev(ravel(transpose(a))) cat ravel(a));
}

#[test]
fn parallel_reductions_give_the_same_bits() {
    for shape in [[301, 257], [3, 40_001], [40_001, 3]] {
        let a = fractions(shape, 1);
        assert_same_in_parallel!(a: <n m>; sum(ravel(a)));
        assert_same_in_parallel!(a: <n m>; sum(a) cat sum@<1>(a));
        assert_same_in_parallel!(a: <n m>; <(max(ravel(a))) (reduce(-, ravel(a)))>);
        assert_same_in_parallel!(a: <n m>; a -@<1 1> sum(a));
    }
}

#[test]
fn parallel_products_give_the_same_bits() {
    let (a, b, v) = (fractions([70, 300], 1), fractions([300, 33], 2), fractions([100_003], 3));
    assert_same_in_parallel!(a: <n k>, b: <k m>; a dot b);
    assert_same_in_parallel!(a: <n k>, b: <k m>; a inner(f64::min, +) b);
    assert_same_in_parallel!(v: <n>; v dot v);
}

#[test]
fn parallel_updates_read_before_they_write() {
    let old = fractions([301, 257], 1);
    let expected = moa!(old: <n m>; rev@<1>(old /@<1 0> sum@<1>(old)));
    on_every_pool(|| {
        let mut a = old.clone();
        moa!(#![parallel] a: <n m>; a = a /@<1 0> sum@<1>(a); a = rev@<1>(store@<1>(a)));
        assert!(a == expected);
    });
}

#[test]
fn only_large_work_goes_to_the_pool() {
    let threads_used = |length| {
        let (v, threads) = (counting([length]), Mutex::new(HashSet::new()));
        moa!(#![parallel] v: <n>; map(|_: i64| threads.lock().unwrap().insert(thread::current().id()), v));
        threads.into_inner().unwrap()
    };
    let caller = HashSet::from([thread::current().id()]);
    assert_eq!(threads_used(100), caller);
    if rayon::current_num_threads() > 1 {
        assert_ne!(threads_used(300_000), caller);
    }
}

#[test]
#[should_panic(expected = "element 99999")]
fn a_panic_on_another_thread_reaches_the_caller() {
    let v = counting([100_000]);
    moa!(#![parallel] v: <n>; map(|x: i64| if x == 99_999 { panic!("element {x}") } else { x }, v));
}

#[test]
fn a_parallel_formula_reports_shape_errors() {
    let (v, w) = (counting([100_000]), counting([100_001]));
    assert!(try_moa!(#![parallel] v, w: <n>; v + w).is_err());
}

#[test]
fn inline_gives_the_same_bits() {
    let a = fractions([300, 37], 1);
    on_every_level(|| {
        assert_eq!(moa!(#![inline] a: <n m>; sum(a * 1 rotate a)), moa!(a: <n m>; sum(a * 1 rotate a)));
    });
}

#[test]
fn recompute_accepts_a_chain_of_products() {
    let a = digits::<i64, 2>([7, 7], 1);
    let entry = |i, j| (0..49).map(|k| a[[i, k / 7]] * a[[k / 7, k % 7]] * a[[k % 7, j]]).sum();
    assert_each(&moa!(#![allow(recompute)] a: <n n>; a dot a dot a), [7, 7], |[i, j]| entry(i, j));
}
