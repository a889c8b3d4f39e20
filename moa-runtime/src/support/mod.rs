//! What generated loops call: arithmetic on indices, buffers, and the skeletons of reductions and products.
//!
//! Nearly all of it is inlined, since only inlined code is compiled for the CPU's own SIMD level. The
//! larger skeletons are left as calls in debug builds, whose stack frames would otherwise be huge.

#![allow(missing_docs, reason = "none of it is public API")]

pub mod across;
pub mod advice;
pub mod bind;
pub mod buffer;
pub mod cache;
pub mod captures;
pub mod compress;
pub mod dynamic;
pub mod exact;
pub mod failure;
pub mod fold;
pub mod index;
pub mod lanes;
pub mod layouts;
pub mod leader;
pub mod math;
mod order;
#[cfg(feature = "rayon")]
pub mod parallel;
pub mod pointer;
pub mod product;
pub mod ranges;
mod reserve;
pub mod room;
pub mod scalars;
pub mod scan;
pub mod select;
pub mod stream;
pub mod transpose;
pub mod wide;
