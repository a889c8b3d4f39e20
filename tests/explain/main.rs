//! `moa_explain!` and `moa_prove!`, as a caller meets them.
//!
//! Claims that must not compile are in `tests/compile_fail/claims`, and random ones in the prover's own tests.

#![forbid(unsafe_code)]

mod cost;
mod counted;
mod laws;
mod text;
