//! Array formulas that compile to fused SIMD loops.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod pointer;
