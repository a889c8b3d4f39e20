//! The choices that a plan makes, from a length's factors and the CPU, with no trial run.

mod factors;
mod recipe;
mod tuning;

pub use self::factors::{Listed, best_shape, binary_radices, generator, is_smooth, radices};
pub use self::recipe::{Convolution, Method, Recipe, Signal, Step, direct_groups};
pub use self::tuning::{Blocking, Panels, Tuning};
