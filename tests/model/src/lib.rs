//! Random `moa!` formulas, and a naive evaluator that shares no code with the compiler.
//!
//! A seed and a number fix a [`Formula`]. The build script prints it into a test. The test generates it
//! again, and compares the compiled code with [`evaluate`] on each of its [`trials`].
//! A [`Claim`] is a pair of them, for the tests of `moa_prove!`. A [`Hostile`] formula holds Rust that
//! misbehaves.

mod claim;
mod evaluate;
mod extent;
mod formula;
mod generate;
mod hostile;
mod print;
mod random;
mod scalar;
mod syntax;
mod tensor;
mod trial;

pub use claim::{Claim, Comparison, Origin};
pub use evaluate::{Failure, Outcome, blocked_fold, evaluate};
pub use formula::{Formula, Holder, Input, Role, SIZE_NAMES};
pub use generate::{claim, generate, hostile};
pub use hostile::{Calls, Exit, Extents, Hostile, Site, VARIABLES};
pub use random::Random;
pub use scalar::{Kind, Scalar};
pub use tensor::Tensor;
pub use trial::{Layout, Trial, trials};
