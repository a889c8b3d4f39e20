//! The threads on which compiled formulas run. The model stays on the test's own, which has a larger stack.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The default of musl's threads, on which every formula must fit.
const STACK_BYTES: usize = 128 << 10;

/// A stack overflow aborts every test, and prints only the `name` of its thread.
pub fn small_stack_pool(threads: usize, name: &str) -> ThreadPool {
    let name = name.to_owned();
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    builder.thread_name(move |_| name.clone()).build().unwrap()
}
