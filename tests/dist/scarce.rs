//! An allocator that can be made to refuse large requests.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static MOST: AtomicUsize = AtomicUsize::new(usize::MAX);

struct Scarce;

// SAFETY: it returns null, or hands the call to the system's allocator.
unsafe impl GlobalAlloc for Scarce {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the same.
        if layout.size() > MOST.load(Relaxed) {
            std::ptr::null_mut()
        } else {
            unsafe { System.alloc(layout) }
        }
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        // SAFETY: it came from `System`.
        unsafe { System.dealloc(address, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

/// Runs `work`, with no allocation of over 16 KiB if memory `is_scarce`.
pub fn with_memory<R>(is_scarce: bool, work: impl FnOnce() -> R) -> R {
    MOST.store(if is_scarce { 16 << 10 } else { usize::MAX }, Relaxed);
    let result = work();
    MOST.store(usize::MAX, Relaxed);
    result
}
