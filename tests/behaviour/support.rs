//! Inputs and observers that the topics share.

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use moa_runtime::Array;
use moa_runtime::simd::Level;

/// Holds 0, 1, 2, … in row-major order, so that each element tells where it came from.
pub fn counting<const R: usize>(shape: [usize; R]) -> Array<i64, R> {
    Array::from_vec(shape, (0..).take(shape.iter().product()).collect()).unwrap()
}

/// Whole numbers from -9 to 9 in no pattern, whose sums and products are exact in any type.
pub fn digits<T: From<i8>, const R: usize>(shape: [usize; R], seed: u64) -> Array<T, R> {
    scattered(shape, seed, |bits| T::from((bits % 19) as i8 - 9))
}

/// Numbers from -1 to 1, whose sum depends on its order.
pub fn fractions<const R: usize>(shape: [usize; R], seed: u64) -> Array<f64, R> {
    scattered(shape, seed, |bits| bits as f64 / (1_u64 << 52) as f64 - 1.0 + 1e-17 * (bits % 1000) as f64)
}

fn scattered<T, const R: usize>(
    shape: [usize; R],
    seed: u64,
    from_53_bits: impl Fn(u64) -> T,
) -> Array<T, R> {
    let mut state = seed;
    Array::from_fn(shape, |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        from_53_bits(state >> 11)
    })
}

#[track_caller]
pub fn assert_vector<T: PartialEq + Debug>(actual: Array<T, 1>, expected: &[T]) {
    assert_eq!(actual.as_slice(), expected);
}

#[track_caller]
pub fn assert_matrix<T: PartialEq + Debug, const N: usize, const M: usize>(
    actual: Array<T, 2>,
    rows: [[T; M]; N],
) {
    assert_eq!((actual.shape(), actual.as_slice()), ([N, M], rows.as_flattened()));
}

/// Compares with a rule for each index, and reports only the first difference.
#[track_caller]
pub fn assert_each<T: PartialEq + Debug, const R: usize>(
    actual: &Array<T, R>,
    shape: [usize; R],
    expected: impl Fn([usize; R]) -> T,
) {
    assert_eq!(actual.shape(), shape);
    for index in Array::from_fn(shape, |index| index) {
        assert_eq!(actual[index], expected(index), "at {index:?} of {shape:?}");
    }
}

pub fn on_every_level(test: impl Fn()) {
    for level in Level::available() {
        println!("on {level:?}");
        level.run(&test);
    }
}

/// Counts the values that pass through it.
#[derive(Default)]
pub struct Counter(AtomicUsize);

impl Counter {
    pub fn pass<T>(&self, value: T) -> T {
        self.0.fetch_add(1, Ordering::Relaxed);
        value
    }

    /// The count so far, which starts again from 0.
    pub fn take(&self) -> usize {
        self.0.swap(0, Ordering::Relaxed)
    }
}

pub struct Panic {
    pub message: String,
    pub file: String,
    pub line: u32,
}

#[track_caller]
pub fn panic_of<T>(body: impl FnOnce() -> T) -> Panic {
    thread_local!(static LATEST: Cell<Option<Panic>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    // Only a hook is told where a panic happened.
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let payload = info.payload();
            let text =
                payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
            LATEST.set(info.location().map(|location| Panic {
                message: text.unwrap_or_default().to_owned(),
                file: location.file().to_owned(),
                line: location.line(),
            }));
            report(info);
        }));
    });
    assert!(panic::catch_unwind(AssertUnwindSafe(body)).is_err(), "expected a panic");
    LATEST.take().expect("the panic began on this thread")
}

/// Runs the test on as little stack as musl gives a thread.
#[allow(dead_code, reason = "the tests of the guarantees use it")]
pub fn on_small_stack(test: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, test).unwrap().join()).unwrap();
}
