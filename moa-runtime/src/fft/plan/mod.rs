//! The choices that a plan makes, from a length's factors and the CPU, with no trial run.

mod factors;
mod tuning;

pub use self::factors::{Listed, best_shape, binary_radices, is_smooth, quick_length, radices};
pub use self::tuning::{Blocking, Panels, Tuning};
