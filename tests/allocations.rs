//! A formula allocates its result and each large `store`, and nothing else.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use moa_runtime::{Array, NpyErrorKind, moa, try_moa};

struct Counting;

thread_local! {
    /// For each thread, as the tests run side by side.
    static USAGE: Cell<Usage> = const { Cell::new(NOTHING) };
    /// Larger requests fail.
    static MOST_BYTES: Cell<usize> = const { Cell::new(usize::MAX) };
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Usage {
    allocations: usize,
    bytes: usize,
    bytes_freed: usize,
}

const NOTHING: Usage = Usage { allocations: 0, bytes: 0, bytes_freed: 0 };

// SAFETY: every request fails, or goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > MOST_BYTES.get() {
            return std::ptr::null_mut();
        }
        let usage = USAGE.get();
        USAGE.set(Usage { allocations: usage.allocations + 1, bytes: usage.bytes + layout.size(), ..usage });
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let usage = USAGE.get();
        USAGE.set(Usage { bytes_freed: usage.bytes_freed + layout.size(), ..usage });
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What `body` allocates, and what of that it frees before its result is dropped.
fn usage_of<T>(body: impl FnOnce() -> T) -> Usage {
    USAGE.set(NOTHING);
    let _result = body();
    USAGE.get()
}

fn one_result(elements: usize) -> Usage {
    Usage { allocations: 1, bytes: elements * size_of::<f64>(), bytes_freed: 0 }
}

fn one_buffer(elements: usize) -> Usage {
    Usage { bytes_freed: elements * size_of::<f64>(), ..one_result(elements) }
}

fn ramp<const R: usize>(shape: [usize; R]) -> Array<f64, R> {
    Array::from_fn(shape, |index| 1.0 + index.iter().sum::<usize>() as f64)
}

#[test]
fn shared_passes_allocate_only_their_results() {
    let (a, x) = (ramp([900, 300]), ramp([300]));
    assert_eq!(usage_of(|| moa!(a: <n m>, x: <m>; (a dot x) dot a)), one_result(300));
    assert_eq!(usage_of(|| moa!(x: <m>; let e = exp(x / 100.0); (e / 2.0, sum(e)))), one_result(300));
    assert_eq!(usage_of(|| moa!(x: <m>; let e = exp(x / 100.0); e / sum(e))), one_result(300));
}

#[test]
fn an_assignment_allocates_nothing() {
    let (a, b, mut out) = (ramp([300, 300]), ramp([300, 300]), ramp([300, 300]));
    assert_eq!(usage_of(|| moa!(a, b: <n m>; out = 2.0 * a * b + a.sqrt())), NOTHING);
    assert_eq!(usage_of(|| moa!(a, b: <n n>; out = transpose(a) + <1 -1> rotate rev(b))), NOTHING);
    assert_eq!(usage_of(|| moa!(a, b: <n m>; out = <n m> reshape ((1 take a) cat (1 drop b)))), NOTHING);
    assert_eq!(usage_of(|| moa!(a: <n m>; let b = a * a; out = b[rev(iota(n))] + b)), NOTHING);
    assert_eq!(usage_of(|| try_moa!(a, out: <n m>; 1 drop out += -1 drop a).unwrap()), NOTHING);
}

#[test]
fn run_time_rank_allocates_nothing() {
    let (d, mut out, t) = (ramp([64, 64]), ramp([64, 64]), Vec::from_iter((0..12).rev()));
    let permute = || moa!(d: <n n>, t: <r>; out = <n n> reshape t transpose (r reshape 2) reshape d);
    assert_eq!(usage_of(permute), NOTHING);
    assert_eq!(usage_of(|| moa!(d, out: <..>; transpose(out) += d)), NOTHING);
}

#[test]
fn nested_reductions_allocate_nothing() {
    let (a, mut out) = (ramp([300, 3000]), ramp([300, 3000]));
    assert_eq!(usage_of(|| moa!(a: <n m>; out = a -@<1 1> sum(a))), NOTHING);
    assert_eq!(usage_of(|| moa!(a: <n m>; out = a /@<1 0> max@<1>(a))), NOTHING);
}

#[test]
fn an_update_in_place_allocates_nothing() {
    let (mut a, mut v, k) = (ramp([100, 100]), ramp([4000]), 3);
    assert_eq!(usage_of(|| moa!(v: <n>; v = v * v; v -= min(v))), NOTHING);
    assert_eq!(usage_of(|| moa!(a: <n m>; a = a /@<1 0> sum@<1>(a))), NOTHING);
    assert_eq!(usage_of(|| moa!(v: <n>; <(n / 4) 4> reshape v = rev@<1>(<(n / 4) 4> reshape v))), NOTHING);
    let eliminate = || {
        moa! {
            a: <n n>;
            let j = k + 1;
            <j j> drop a -= (j drop <k> psi transpose(a)) outer(*) (j drop <k> psi a)
        }
    };
    assert_eq!(usage_of(eliminate), NOTHING);
}

#[test]
fn a_scan_keeps_at_most_one_item_and_the_other_additions_nothing() {
    let (a, u) = (Array::from_fn([50, 3000], |[i, j]| (i + j) as f64), [7, 7, 0]);
    let mut out = a.clone();
    assert_eq!(usage_of(|| moa!(a: <n m>; out = scan@<1>(+, exp(a)))), NOTHING);
    assert_eq!(
        usage_of(|| moa!(a: <n m>; out = sum@<1>(sum@<1>(<3 3> windows <1 1> extend(wrap) sin(a))))),
        NOTHING
    );
    assert_eq!(usage_of(|| moa!(a, out: <n m>, u: <k>; out[u] += a[..k] +@<1 1> argmax(a) as f64)), NOTHING);
    let row = 3000 * size_of::<f64>();
    assert_eq!(
        usage_of(|| moa!(out: <n m>; out = scan(+, out))),
        Usage { allocations: 1, bytes: row, bytes_freed: row }
    );
}

#[test]
fn strided_operands_are_not_copied() {
    let (a, mut out) = (ndarray::Array2::from(ramp([200, 100])), nalgebra::DMatrix::zeros(100, 100));
    let view = a.slice(ndarray::s![..;-2, ..]);
    assert_eq!(usage_of(|| moa!(view: <n n>; out = view + transpose(view))), NOTHING);
}

#[test]
fn a_scalar_result_allocates_nothing() {
    let (v, a) = (ramp([100_000]), ramp([300, 300]));
    assert_eq!(usage_of(|| moa!(v: <n>; sum(v * rev(v)) + v dot v)), NOTHING);
    assert_eq!(usage_of(|| moa!(a: <n m>; max(sum(a)) + sum(ravel(transpose(a))))), NOTHING);
}

#[test]
fn an_expression_allocates_only_its_result() {
    let (a, v) = (ramp([300, 200]), ramp([200]));
    assert_eq!(usage_of(|| moa!(a: <n m>; a * a + rev(a) - 1 rotate a)), one_result(300 * 200));
    assert_eq!(usage_of(|| moa!(a: <n m>; sum(a * a))), one_result(200));
    assert_eq!(usage_of(|| moa!(a: <n m>, v: <m>; (a + 1.0) dot v)), one_result(300));
    assert_eq!(usage_of(|| moa!(v: <m>; 3 take ravel(v outer(*) v))), one_result(3));
    assert_eq!(usage_of(|| moa!(v: <m>; 0 take v)), NOTHING);
}

#[test]
fn a_small_store_allocates_nothing() {
    let (mut a, mut rows) = (ramp([16, 16]), ramp([500, 8]));
    assert_eq!(usage_of(|| moa!(a: <16 16>; a = store(a dot a) + store(transpose(a)))), NOTHING);
    assert_eq!(usage_of(|| moa!(rows: <n 8>; rows = rev@<1>(store@<1>(rows)))), NOTHING);
}

#[test]
fn a_large_store_allocates_one_buffer_and_frees_it() {
    let mut v = ramp([257]);
    assert_eq!(usage_of(|| moa!(v: <n>; v = store(rev(v)))), one_buffer(257));
    assert_eq!(usage_of(|| moa!(v: <257>; let w = store(v); v = rev(w) + 1 rotate w)), one_buffer(257));
}

#[test]
fn a_store_of_cells_reuses_one_buffer() {
    let mut a = ramp([50, 1000]);
    assert_eq!(usage_of(|| moa!(a: <n m>; a = rev@<1>(store@<1>(a)))), one_buffer(1000));
}

#[test]
fn the_tiles_of_a_product_do_not_grow_with_its_operands() {
    let bytes_at = |length| {
        let (a, b, mut out) = (ramp([20, length]), ramp([length, 20]), ramp([20, 20]));
        let usage = usage_of(|| moa!(a: <n k>, b: <k m>; out = a dot b; out = a inner(f64::min, +) b));
        assert_eq!(usage.bytes, usage.bytes_freed);
        usage.bytes
    };
    assert_eq!(bytes_at(2_000), bytes_at(8_000));
}

#[test]
fn a_thread_keeps_the_buffer_of_a_large_product() {
    let (a, mut out) = (ramp([200, 200]), ramp([200, 200]));
    let mut product = || usage_of(|| moa!(a: <n n>; out = a dot a));
    assert!(product().allocations <= 1);
    assert_eq!(product(), NOTHING);
}

#[test]
fn a_product_needs_no_buffer_at_all() {
    let (a, mut out) = (Array::from_fn([200, 200], |_| 1.0), ramp([200, 200]));
    MOST_BYTES.set(4096);
    let outcome = try_moa!(a: <n n>; out = a dot a);
    MOST_BYTES.set(usize::MAX);
    assert_eq!((outcome, out), (Ok(()), Array::from_fn([200, 200], |_| 200.0)));
}

/// No other test in this program may use rayon's global pool.
#[test]
fn a_small_parallel_formula_starts_no_threads() {
    let (a, mut out) = (ramp([4, 3]), ramp([4, 3]));
    moa!(#![parallel] a: <n m>; out = rev@<1>(store@<1>(a + 1.0)) + store(a) * sum(ravel(a dot transpose(a))));
    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok());
}

#[test]
fn a_panic_frees_the_result_and_every_store() {
    let v = ramp([1000]);
    // Unlike `panic!`, this calls no hook, whose output would be allocated too.
    let fail = |x: f64| if x == 500.0 { std::panic::resume_unwind(Box::new(())) } else { x };
    let usage =
        usage_of(|| assert!(std::panic::catch_unwind(|| moa!(v: <n>; map(fail, rev(store(v))))).is_err()));
    assert!(usage.bytes >= 2 * 8000 && usage.bytes == usage.bytes_freed, "{usage:?}");
}

#[test]
fn the_cost_model_predicts_the_temporaries() {
    // No store is small enough for the stack.
    let (a, mut out) = (ramp([300, 400]), ramp([300, 400]));
    macro_rules! check {
        ($($formula:tt)*) => {
            let cost = moa_runtime::moa_explain!($($formula)*).cost(&[("n", 300), ("m", 400)]).unwrap();
            assert_eq!(usage_of(|| moa!($($formula)*)).bytes_freed, cost.temporaries as usize * size_of::<f64>());
        };
    }
    check!(a: <n m>; rev(a) * a + 1 rotate a);
    check!(out: <n m>; out = store(rev(out)));
    check!(a: <n m>; store(sum@<1>(a)) cat ravel(store(1 drop a)));
    check!(a: <n m>; fn twice(x) = x + rev(x); fn row(x) = twice(store(x.exp())); out = row@<1>(a));
}

#[test]
fn a_file_takes_memory_only_as_its_data_arrive() {
    let mut file = Vec::new();
    ramp([1000, 1000]).write_npy(&mut file).unwrap();
    let read = |bytes| Array::<f64, 2>::read_npy(&file[..bytes]).unwrap_err();
    assert!(usage_of(|| read(1000)).bytes < 70_000);

    MOST_BYTES.set(1 << 20);
    let (cut, whole) = (read(500_000), read(file.len()));
    MOST_BYTES.set(usize::MAX);
    assert_eq!(cut.kind(), NpyErrorKind::Truncated);
    assert_eq!(whole.to_string(), "cannot allocate 8000000 bytes for shape <1000 1000>");
}
