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

pub use error::{NoiseError, QasmError, QasmErrorKind};
pub use noise::NoiseModel;
pub use program::Program;
