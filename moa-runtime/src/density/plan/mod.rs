//! From the caller's matrices to the choice of a kernel.
//!
//! Checked [`operators`] become an [`action`], which on given qubits is a step. [`execute`] does a list of steps, and
//! [`passes`] gathers those that can share a tile.

pub mod action;
pub mod bits;
pub mod execute;
pub mod operators;
pub mod passes;
