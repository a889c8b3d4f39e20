//! Sharing work among threads, for formulas and kernels alike.

#[cfg(feature = "rayon")]
mod split;

#[cfg(feature = "rayon")]
pub use self::split::Gate;
#[cfg(feature = "rayon")]
pub(crate) use self::split::{BATCHES_FOR_EACH_THREAD, Closed, split, wait_until};
