//! Static memory for tiles that are too large for a small stack. A kernel borrows a slot, and allocates nothing.
//!
//! A page of it costs nothing until it is first written, and a thread mostly finds the same slot free.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering};

/// It holds the largest tile of anything but a product.
pub const SLOT_BYTES: usize = 160 << 10;
/// Where memory may be scarce and is not paged, there are few or none, and tiles are on the heap.
const SLOTS: usize = match (usize::BITS, cfg!(feature = "std")) {
    (64.., _) => 64,
    (_, true) => 4,
    _ => 0,
};

#[repr(C, align(64))]
struct Slot {
    bytes: UnsafeCell<[MaybeUninit<u8>; SLOT_BYTES]>,
    is_lent: AtomicBool,
}

// SAFETY: only the one `Loan` that has set `is_lent` reaches the bytes.
unsafe impl Sync for Slot {}

static RESERVE: [Slot; SLOTS] = [const {
    Slot { bytes: UnsafeCell::new([MaybeUninit::new(0); SLOT_BYTES]), is_lent: AtomicBool::new(false) }
}; SLOTS];

pub struct Loan(&'static Slot);

impl Loan {
    /// Fails if every slot is lent.
    #[cfg(target_has_atomic = "8")]
    pub fn new() -> Option<Loan> {
        // Threads have their stacks apart, and so begin to look at different slots.
        let first = ((&raw const *core::hint::black_box(&mut 0_u8)).addr() >> 21) % SLOTS.max(1);
        let (earlier, later) = RESERVE.split_at(first);
        let is_won = |slot: &&Slot| {
            !slot.is_lent.load(Ordering::Relaxed) && !slot.is_lent.swap(true, Ordering::Acquire)
        };
        later.iter().chain(earlier).find(is_won).map(Loan)
    }

    #[cfg(not(target_has_atomic = "8"))]
    pub fn new() -> Option<Loan> {
        None
    }

    /// They start a cache line.
    #[inline]
    pub fn bytes(&mut self) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the slot is this loan's alone.
        unsafe { &mut *self.0.bytes.get() }
    }
}

impl Drop for Loan {
    #[inline]
    fn drop(&mut self) {
        self.0.is_lent.store(false, Ordering::Release);
    }
}
