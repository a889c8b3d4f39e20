//! Density matrices, held against the full Kronecker product and against Qiskit's results.
//!
//! A debug build is slow, so it stops at 8 qubits. `cargo test -p moa-tests --release --test density` goes on to 10.

mod circuits;
mod errors;
mod operations;
mod qiskit;
mod readouts;
mod rounding;
mod stack;
mod standard;
mod support;
