//! Allocation that reports failure instead of aborting.

use alloc::format;
use alloc::vec::Vec;

use crate::{ShapeError, ShapeErrorKind};

/// An empty vector with room for `count` elements.
#[inline]
pub(crate) fn try_vec<T>(count: usize) -> Result<Vec<T>, ShapeError> {
    let mut data = Vec::new();
    match data.try_reserve_exact(count) {
        Ok(()) => Ok(data),
        Err(_) => Err(refused(count, size_of::<T>())),
    }
}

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
