//! The plans that the functions on arrays used last.

use super::FftError;

/// A plan for some axes of a shape.
pub trait Plan: Sized + Send + 'static {
    /// The size of one complex number.
    #[cfg(feature = "std")]
    const NUMBER_BYTES: usize;

    fn along(shape: &[usize], axes: &[usize]) -> Result<Self, FftError>;

    #[cfg(feature = "std")]
    fn scratch_bytes(&mut self) -> usize;
}

/// Lends `work` a plan, which is new unless a recent call had the same shape and axes.
pub fn with_plan<P: Plan, R>(
    shape: &[usize],
    axes: &[usize],
    work: impl FnOnce(&P) -> Result<R, FftError>,
) -> Result<R, FftError> {
    #[cfg(feature = "std")]
    {
        let mut entry = match kept::take(core::any::TypeId::of::<P>(), shape, axes) {
            Some(entry) => entry,
            None => kept::Entry::new(alloc::boxed::Box::new(P::along(shape, axes)?), shape, axes),
        };
        let plan: &mut P = entry.plan.downcast_mut().expect("it was found by its type");
        let (result, scratch) = (work(plan), plan.scratch_bytes());
        kept::put(entry, scratch, P::NUMBER_BYTES);
        result
    }
    #[cfg(not(feature = "std"))]
    work(&P::along(shape, axes)?)
}

/// A plan is taken out while it is used, so the lock is never held for long.
#[cfg(feature = "std")]
mod kept {
    use alloc::boxed::Box;
    use alloc::vec::Vec;
    use core::any::{Any, TypeId};
    use std::sync::{Mutex, PoisonError};

    use crate::simd::Level;

    const MOST_PLANS: usize = 16;
    const MOST_BYTES: usize = 64 << 20;
    /// The tables of an axis have at most so many numbers for each element along it. Bluestein's are the largest.
    const TABLE_NUMBERS: usize = 12;
    /// And so many bytes besides, for direct sums and for the places of a block.
    const TABLE_BYTES: usize = 256 << 10;

    /// The latest first.
    static ENTRIES: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

    pub struct Entry {
        pub plan: Box<dyn Any + Send>,
        shape: Vec<usize>,
        axes: Vec<usize>,
        /// It decides the passes, and so the bits of the result.
        level: Level,
        bytes: usize,
    }

    impl Entry {
        pub fn new(plan: Box<dyn Any + Send>, shape: &[usize], axes: &[usize]) -> Self {
            Entry { plan, shape: shape.to_vec(), axes: axes.to_vec(), level: Level::current(), bytes: 0 }
        }
    }

    pub fn take(kind: TypeId, shape: &[usize], axes: &[usize]) -> Option<Entry> {
        let mut entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |entry: &Entry| {
            (*entry.plan).type_id() == kind
                && entry.shape == shape
                && entry.axes == axes
                && entry.level == Level::current()
        };
        let at = entries.iter().position(is_wanted)?;
        Some(entries.remove(at))
    }

    /// Drops the oldest plans to make room for this one, unless it is too large by itself.
    pub fn put(entry: Entry, scratch_bytes: usize, number_bytes: usize) {
        let tables = |&axis: &usize| {
            entry.shape[axis].saturating_mul(TABLE_NUMBERS * number_bytes).saturating_add(TABLE_BYTES)
        };
        let bytes = entry.axes.iter().map(tables).fold(scratch_bytes, usize::saturating_add);
        if bytes > MOST_BYTES {
            return;
        }
        let mut entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
        entries.insert(0, Entry { bytes, ..entry });
        while entries.len() > MOST_PLANS
            || entries.iter().map(|entry| entry.bytes).sum::<usize>() > MOST_BYTES
        {
            entries.pop();
        }
    }
}
