#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod code;
mod error;
mod library;
mod limits;
mod noise;
mod parse;
mod program;
mod run;

/// Compiles the examples of the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../../docs/qasm.md")]
mod manual {}

pub use error::{NoiseError, QasmError, QasmErrorKind};
pub use noise::NoiseModel;
pub use program::Program;
