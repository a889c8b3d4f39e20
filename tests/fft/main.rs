//! The FFT, held against a direct DFT and against an FFT of higher precision.
//!
//! Sizes stop near 2^16, as a debug build is slow.
//! `cargo bench -p moa-benches --bench fft_ratios -- --check` goes on to 2^24.

mod arrays;
mod axes;
mod cosine;
mod counting;
mod errors;
mod lengths;
mod memory;
mod norms;
mod real;
mod settings;
mod small_stack;
mod support;
mod threads;
