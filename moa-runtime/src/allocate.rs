//! Allocation that reports failure instead of aborting.

use alloc::format;
use alloc::vec::Vec;

use crate::{ShapeError, ShapeErrorKind};

/// An empty vector with room for `count` elements.
#[inline]
pub(crate) fn try_vec<T>(count: usize) -> Result<Vec<T>, ShapeError> {
    let mut data = Vec::<T>::new();
    match data.try_reserve_exact(count) {
        Ok(()) => {
            ask_for_huge_pages(data.as_ptr().cast(), count * size_of::<T>());
            Ok(data)
        }
        Err(_) => Err(refused(count, size_of::<T>())),
    }
}

/// A copy of the elements, in memory that is as good as that of [`try_vec`].
pub(crate) fn cloned<T: Clone>(elements: &[T]) -> Vec<T> {
    let mut data = Vec::<T>::with_capacity(elements.len());
    ask_for_huge_pages(data.as_ptr().cast(), size_of_val(elements));
    data.extend_from_slice(elements);
    data
}

/// Filling fresh memory in pages of 4 KiB spends most of its time in page faults.
#[cfg(all(
    feature = "std",
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
))]
fn ask_for_huge_pages(start: *const u8, bytes: usize) {
    use core::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    const MADV_HUGEPAGE: c_int = 14;
    const HUGE_PAGE: usize = 2 << 20;
    if bytes >= 2 * HUGE_PAGE {
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let length = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: this advice changes no byte and no permission, and a system that refuses it does nothing.
        unsafe { madvise(start.wrapping_add(skipped).cast_mut().cast(), length, MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(
    feature = "std",
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
)))]
fn ask_for_huge_pages(_start: *const u8, _bytes: usize) {}

#[cold]
#[inline(never)]
fn refused(count: usize, element_size: usize) -> ShapeError {
    let bytes = count as u128 * element_size as u128;
    ShapeError::new(ShapeErrorKind::Allocation, format!("cannot allocate {bytes} bytes for {count} elements"))
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn reserves_without_filling() {
        let data = try_vec::<f64>(100).unwrap();
        assert!(data.is_empty() && data.capacity() >= 100);
    }

    #[test]
    fn failure_states_the_bytes() {
        let error = try_vec::<u64>(usize::MAX).unwrap_err();
        assert_eq!(error.kind(), ShapeErrorKind::Allocation);
        assert!(error.to_string().contains(&format!("{} bytes", usize::MAX as u128 * 8)));
    }
}
