//! An allocator that counts for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy)]
struct Bytes {
    /// Negative if more was freed than allocated.
    held: isize,
    peak: isize,
}

const NOTHING: Bytes = Bytes { held: 0, peak: 0 };

thread_local! {
    static BYTES: Cell<Bytes> = const { Cell::new(NOTHING) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn record(freed: usize, allocated: usize) {
    let Bytes { held, peak } = BYTES.get();
    let held = held.saturating_sub_unsigned(freed).saturating_add_unsigned(allocated);
    BYTES.set(Bytes { held, peak: peak.max(held) });
}

// SAFETY: every request goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    // The defaults of this and `realloc` would touch every page, and so slow what is being timed.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(layout.size(), size);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most bytes that `body` holds at once on this thread: zero only if it allocates nothing.
pub fn peak_bytes(body: impl FnOnce()) -> usize {
    BYTES.set(NOTHING);
    body();
    BYTES.get().peak.unsigned_abs()
}
