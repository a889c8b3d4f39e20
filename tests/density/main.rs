//! Density matrices, held against the full Kronecker product and against Qiskit's results.
//!
//! A debug build is slow, so it stops at 8 qubits. `cargo test -p moa-tests --release --test density` goes on to 10.

mod circuits;
mod device_noise;
mod errors;
mod operations;
mod qiskit;
mod readouts;
mod recorded;
mod rounding;
mod sampling;
mod savings;
mod spectrum;
mod stack;
mod standard;
mod support;
