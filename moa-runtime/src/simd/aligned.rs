//! Tables that start a cache line, so that no vector of them straddles two.

use alloc::vec::Vec;

use crate::simd::CACHE_LINE;
use crate::{Element, ShapeError, try_moa};

/// How many elements lie before the first that starts a cache line, or is nearest to that.
#[inline(always)]
pub fn before_cache_line<T>(elements: &[T]) -> usize {
    elements.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
}

/// A copy has the same elements, though it may not be aligned.
#[derive(Clone, Default)]
pub struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Element + Default> Aligned<T> {
    pub fn new(count: usize, fill: impl FnOnce(&mut [T])) -> Result<Self, ShapeError> {
        let length = count + CACHE_LINE / size_of::<T>();
        let mut storage = try_moa!(#![inline] length reshape { T::default() })?.into_vec();
        let start = before_cache_line(&storage);
        storage.truncate(start + count);
        fill(&mut storage[start..]);
        Ok(Aligned { storage, start })
    }
}

impl<T> Aligned<T> {
    #[inline(always)]
    pub fn as_slice(&self) -> &[T] {
        &self.storage[self.start..]
    }
}
