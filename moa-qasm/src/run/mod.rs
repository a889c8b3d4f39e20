//! Runs [`Code`](crate::code::Code) on density matrices.
//!
//! A [`plan`] says what each instruction needs. The [`machine`] takes a [`branch`] from one measurement that matters to
//! the next, where it waits in a [`queue`], and joins any other that no later condition can tell from it. [`average`]
//! follows every branch, and [`shots`] those that some shot takes.

mod average;
mod branch;
mod draws;
mod machine;
mod plan;
mod queue;
mod shots;

pub use self::average::state;
pub use self::shots::counts;
