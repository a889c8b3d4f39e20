//! Values in branches, which are computed when first reached and then kept.
//!
//! A lookup gives the value, or else the claim by which to fill the cache. No closure computes the value, which
//! would run in a cold function without the CPU's features.

use core::cell::OnceCell;

#[cfg(feature = "rayon")]
pub use self::shared::shared_cache;

pub struct Cache<T>(OnceCell<T>);

#[inline(always)]
pub fn cache<T>() -> Cache<T> {
    Cache(OnceCell::new())
}

impl<T> Cache<T> {
    #[inline(always)]
    pub fn lookup(&self) -> Result<&T, &Self> {
        self.0.get().ok_or(self)
    }

    #[inline]
    pub fn fill(&self, value: T) -> &T {
        self.0.get_or_init(|| value)
    }
}

#[cfg(feature = "rayon")]
mod shared {
    use core::sync::atomic::{AtomicBool, Ordering};
    use std::sync::OnceLock;

    use crate::threads::{Closed, Gate, wait_until};

    /// One thread fills it, behind the gate, and the others wait.
    pub struct SharedCache<'g, T> {
        value: OnceLock<T>,
        is_claimed: AtomicBool,
        gate: &'g Gate,
    }

    /// If it is dropped by a panic, another thread may take it.
    pub struct Claim<'a, T> {
        cache: &'a SharedCache<'a, T>,
        _closed: Closed<'a>,
    }

    #[inline(always)]
    pub fn shared_cache<T>(gate: &Gate) -> SharedCache<'_, T> {
        SharedCache { value: OnceLock::new(), is_claimed: AtomicBool::new(false), gate }
    }

    impl<T> SharedCache<'_, T> {
        #[inline(always)]
        pub fn lookup(&self) -> Result<&T, Claim<'_, T>> {
            match self.value.get() {
                Some(value) => Ok(value),
                None => self.claim_or_wait(),
            }
        }

        #[cold]
        fn claim_or_wait(&self) -> Result<&T, Claim<'_, T>> {
            wait_until(&|| self.value.get().is_some() || !self.is_claimed.swap(true, Ordering::Acquire));
            self.value.get().ok_or_else(|| Claim { cache: self, _closed: self.gate.close() })
        }
    }

    impl<'a, T> Claim<'a, T> {
        pub fn fill(self, value: T) -> &'a T {
            self.cache.value.get_or_init(|| value)
        }
    }

    impl<T> Drop for Claim<'_, T> {
        fn drop(&mut self) {
            self.cache.is_claimed.store(false, Ordering::Release);
        }
    }
}
