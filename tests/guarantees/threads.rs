//! The caller's Rust may use rayon, or await, inside a formula.

use std::sync::mpsc;
use std::time::Duration;

use moa_runtime::moa;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::support::Counter;

/// Fails where it would hang.
fn on_pools(test: fn()) {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        for threads in [2, 3, 5] {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            (0..4).for_each(|_| pool.install(test));
        }
        sender.send(()).unwrap();
    });
    receiver.recv_timeout(Duration::from_secs(300)).expect("it ends, and does not panic");
}

const LENGTH: usize = 1 << 17;

#[test]
fn a_scalar_in_a_branch_may_wait_for_another_pool() {
    on_pools(|| {
        let (v, calls) = (vec![1.0_f64; LENGTH], Counter::default());
        let other = ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let total = || other.install(|| calls.pass(v.iter().sum::<f64>()));
        let shares = moa!(#![parallel] v: <n>; if v > 0.0 { v / { total() } } else { 0.0 });
        let whole = moa!(#![parallel] v: <n>; sum(if v > 0.0 { v / { total() } } else { 0.0 }));
        assert!(shares.as_slice().iter().all(|&x| x == 1.0 / LENGTH as f64));
        assert_eq!((whole, calls.take()), (1.0, 2));
    });
}

#[test]
fn it_may_use_the_formulas_own_pool() {
    on_pools(|| {
        let (v, calls) = (vec![1_i64; LENGTH], Counter::default());
        let by_rayon = || calls.pass(v.par_iter().with_max_len(500).sum::<i64>());
        let by_formula = || calls.pass(moa!(#![parallel] v: <n>; sum(v)));
        let both = moa!(#![parallel] v: <n>; if v > 0 { { by_rayon() } + { by_formula() } } else { 0 });
        assert!(both.as_slice().iter().all(|&x| x == 2 * LENGTH as i64));
        assert_eq!(calls.take(), 2);
    });
}

#[test]
fn so_may_the_function_of_a_reduction_in_a_branch_or_of_a_store() {
    on_pools(|| {
        let (v, few) = (vec![1_i64; LENGTH], vec![1_i64; 40]);
        let slow = |x: i64| (0..20).into_par_iter().with_max_len(1).map(|_| x).sum::<i64>();
        let scaled = moa!(#![parallel] v: <n>, few: <k>; if v > 0 { v * sum(map(slow, few)) } else { 0 });
        assert!(scaled.as_slice().iter().all(|&x| x == 800));
        let rarely = |k: usize| if k.is_multiple_of(4096) { slow(1) as usize - 20 + k } else { k };
        let rows =
            moa!(#![parallel] rev@<1>(store@<1>(<256 {LENGTH / 256}> reshape map(rarely, iota(LENGTH)))));
        assert!((0..256).all(|row| rows[[row, 0]] == 512 * row + 511));
    });
}

#[test]
fn a_panic_while_a_scalar_is_evaluated_leaves_no_thread_waiting() {
    on_pools(|| {
        let v = vec![1_i64; LENGTH];
        let fail = || -> i64 { std::panic::resume_unwind(Box::new(7)) };
        let outcome =
            std::panic::catch_unwind(|| moa!(#![parallel] v: <n>; if v > 0 { { fail() } } else { 0 }));
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&7));
    });
}

#[test]
fn a_future_that_awaits_inside_a_formula_is_send() {
    fn finish<T>(future: impl Future<Output = T> + Send) -> std::task::Poll<T> {
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }
    let future = async {
        let (v, mut out, table) = (vec![1, 2], vec![0, 0], [5]);
        moa! {
            #![parallel]
            v, out: <n>;
            let w = store(if v > 1 { table[0] } else { v });
            out = w * { std::future::ready(2).await };
            out += std::future::ready(1).await
        }
        let total = moa!(v: <..>; let first = sum(if ravel(v) > 1 { table[0] } else { 0 }); first + { async { 1 }.await });
        (out, total)
    };
    assert_eq!(finish(future), std::task::Poll::Ready((vec![3, 11], 6)));
}
