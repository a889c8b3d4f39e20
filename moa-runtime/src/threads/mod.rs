//! Sharing work among threads, for formulas and kernels alike.

pub(crate) mod ends;
pub(crate) mod scratch;
#[cfg(feature = "rayon")]
mod split;
pub(crate) mod team;

#[cfg(feature = "rayon")]
pub use self::split::Gate;
#[cfg(feature = "rayon")]
pub(crate) use self::split::{BATCHES_FOR_EACH_THREAD, Closed, split, wait_until};
