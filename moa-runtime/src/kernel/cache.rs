//! Values in branches, which are computed when first reached and then kept.

use core::cell::OnceCell;

pub trait Cache<T> {
    fn get_or(&self, compute: impl FnOnce() -> T) -> T;
}

impl<T: Copy> Cache<T> for OnceCell<T> {
    /// Not `get_or_init`, whose closure runs in a cold function without the CPU's features.
    #[inline(always)]
    fn get_or(&self, compute: impl FnOnce() -> T) -> T {
        if let Some(&known) = self.get() {
            return known;
        }
        let value = compute();
        *self.get_or_init(|| value)
    }
}

#[cfg(feature = "rayon")]
impl<T: Copy> Cache<T> for std::sync::OnceLock<T> {
    #[inline(always)]
    fn get_or(&self, compute: impl FnOnce() -> T) -> T {
        *self.get_or_init(compute)
    }
}

#[inline(always)]
pub fn cache<T>() -> OnceCell<T> {
    OnceCell::new()
}

#[cfg(feature = "rayon")]
#[inline(always)]
pub fn shared_cache<T>() -> std::sync::OnceLock<T> {
    std::sync::OnceLock::new()
}

#[inline(always)]
pub fn cached<T>(cache: &impl Cache<T>, compute: impl FnOnce() -> T) -> T {
    cache.get_or(compute)
}
