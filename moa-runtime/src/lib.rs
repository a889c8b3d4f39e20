#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod aligned;
mod allocate;
mod array;
mod bind;
pub mod density;
#[cfg(feature = "mpi")]
pub mod dist;
mod element;
mod error;
mod explanation;
pub mod fft;
mod interop;
mod kernel;
mod lanes;
mod macros;
pub mod operand;
mod pointer;
mod scratch;
mod shape;
pub mod simd;
mod team;
mod threads;

pub use array::{Array, DynArray};
pub use element::Element;
pub use error::{ShapeError, ShapeErrorKind};
pub use explanation::{Cost, CostError, Explanation, NaiveCost};
pub use lanes::Real;
#[doc(no_inline)]
pub use num_complex::{Complex, Complex32, Complex64};
#[doc(no_inline)]
pub use num_traits::{One, Zero};
pub use operand::{Operand, OperandMut};
