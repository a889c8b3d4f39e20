//! NumPy's `.npy` files: a short header in Python's syntax, and then the elements.
//!
//! Neither `npyz` 0.9 nor `ndarray-npy` 0.11 is used, since each trusts the header. Both allocate the length that
//! it claims for itself, and give its text to a recursive parser. `npyz` multiplies the extents unchecked, and
//! `ndarray-npy` allocates every element before it reads one, with no way to fail.

mod data;
mod dictionary;
mod element;
mod error;
mod header;
mod methods;
mod order;

pub use self::element::NpyElement;
pub use self::error::{NpyError, NpyErrorKind};
