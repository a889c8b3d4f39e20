//! From the caller's matrices to the choice of a kernel.
//!
//! Checked [`operators`] become an [`action`], which on given qubits is a step. [`execute`] does a list of steps, and
//! [`passes`] gathers those that can share a tile. In a circuit, [`savings`] orders them so that most visit only a
//! part of the matrix.

pub mod action;
pub mod bits;
pub mod execute;
pub mod operators;
pub mod passes;
pub mod savings;
