//! The one way that work is shared among rayon's threads: each takes numbered tasks in turn.

use core::cell::Cell;
use core::ops::Range;
use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicBool, AtomicUsize};
use core::time::Duration;

use crate::simd::Level;

/// Enough batches that a slow thread does not hold up the rest.
pub const BATCHES_FOR_EACH_THREAD: usize = 8;

/// Keeps threads from joining a formula while one of its shared caches is being filled.
///
/// The caller's Rust that fills it may use rayon, and a thread that waits in rayon takes other jobs on top of its own.
/// If such a job then waited for the cache, neither could end. A job that began before the gate closed has nothing
/// beneath it that the filling needs.
#[derive(Default)]
pub struct Gate(AtomicUsize);

pub struct Closed<'a>(&'a Gate);

impl Gate {
    /// An open gate.
    #[inline]
    pub const fn new() -> Gate {
        Gate(AtomicUsize::new(0))
    }

    pub(crate) fn close(&self) -> Closed<'_> {
        self.0.fetch_add(1, SeqCst);
        Closed(self)
    }
}

impl Drop for Closed<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_sub(1, SeqCst);
    }
}

/// Waits, and meanwhile does the pool's other jobs, which may be the ones that are waited for.
pub fn wait_until(is_over: &dyn Fn() -> bool) {
    let mut idle = 0_u32;
    while !is_over() {
        if rayon_core::yield_now() != Some(rayon_core::Yield::Executed) {
            idle = idle.saturating_add(1);
            if idle < 200 { std::thread::yield_now() } else { std::thread::sleep(Duration::from_micros(50)) }
        }
    }
}

std::thread_local! {
    static IS_WORKING: Cell<bool> = const { Cell::new(false) };
}

/// What [`IS_WORKING`] becomes again when this is dropped.
struct Working(bool);

impl Drop for Working {
    fn drop(&mut self) {
        IS_WORKING.set(self.0);
    }
}

/// Calls `task` once with each number below `count`, and with a seat below `threads` that no other call has at that time.
pub fn split(threads: usize, count: usize, gate: &Gate, task: &(dyn Fn(usize, usize) + Sync)) {
    fn recruit(seats: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
        if seats.len() == 1 {
            return work(seats.start);
        }
        let middle = seats.start + seats.len() / 2;
        rayon_core::join(|| recruit(seats.start..middle, work), || recruit(middle..seats.end, work));
    }
    // Neighbouring tasks share cache lines and pages, so a thread takes several at once.
    let (next, batch) = (AtomicUsize::new(0), count.div_ceil(BATCHES_FOR_EACH_THREAD * threads));
    let (level, closed_at_first) = (Level::current(), gate.0.load(SeqCst));
    // If a thread is turned away, the others stop after their batches, and all are called again.
    while next.load(Relaxed) < count {
        let is_short_handed = AtomicBool::new(false);
        recruit(0..threads, &|seat| {
            if gate.0.load(SeqCst) > closed_at_first {
                return is_short_handed.store(true, Relaxed);
            }
            // A thread that waits inside a task would put this one on the same stack. The first seat does without it.
            let was_working = Working(IS_WORKING.replace(true));
            if was_working.0 && seat > 0 {
                return;
            }
            level.run(|| {
                while let first = next.fetch_add(batch, Relaxed)
                    && first < count
                {
                    (first..count.min(first + batch)).for_each(|number| task(number, seat));
                    if is_short_handed.load(Relaxed) {
                        return;
                    }
                }
            });
        });
    }
}
