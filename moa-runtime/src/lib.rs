#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod allocate;
mod array;
pub mod density;
#[cfg(feature = "mpi")]
pub mod dist;
mod element;
mod error;
mod explanation;
pub mod fft;
mod interop;
mod limits;
mod macros;
#[cfg(feature = "npy")]
mod npy;
pub mod operand;
mod shape;
pub mod simd;
mod support;
mod threads;

pub use array::{Array, DynArray};
pub use element::Element;
pub use error::{ShapeError, ShapeErrorKind};
pub use explanation::{Cost, CostError, Explanation, NaiveCost};
#[cfg(feature = "npy")]
pub use npy::{NpyElement, NpyError, NpyErrorKind};
#[doc(no_inline)]
pub use num_complex::{Complex, Complex32, Complex64};
#[doc(no_inline)]
pub use num_traits::{One, Zero};
pub use operand::{Operand, OperandMut};
pub use simd::lanes::Real;
