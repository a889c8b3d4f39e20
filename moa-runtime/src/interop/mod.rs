//! Other crates' arrays as operands, conversions to and from them, and `ndarray`'s serialised form.

#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "ndarray")]
mod ndarray;
#[cfg(feature = "serde")]
mod serde;
