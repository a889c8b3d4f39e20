//! Arrays, transforms and density matrices that are spread over the processes of an MPI communicator.
//!
//! The processes are one more axis. Each holds a block of the first axis, which is an operand and a target of
//! `moa!`, and communication is a transpose.
//!
//! ```
//! use moa_runtime::{dist, moa};
//!
//! let universe = dist::mpi::initialize().expect("MPI starts once");
//! let a = dist::Array::from_fn(&universe.world(), [1000, 3], |[i, j]| (i + j) as f64)?;
//! let total = dist::reduce(&universe.world(), moa!(a: <n m>; sum(ravel(a))), |x, y| x + y)?;
//! assert_eq!(total, 1_501_500.0);
//! # Ok::<(), dist::DistError>(())
//! ```
//!
//! Where an example does not make `world`, that is `universe.world()`. `docs/mpi.md` in the repository tells how to
//! install MPI and run a program, and what each call sends.
//!
//! Every call that returns a `Result` is collective: all processes make it, in the same order. They first
//! compare their arguments and whether they can go on, so all get the same error, and nothing has changed.
//! A process that panics, or skips such a call, can leave the others waiting for ever. Once the `Universe`
//! has been dropped, such a call is an error.

mod agreement;
mod array;
mod axes;
mod blocks;
mod context;
mod density;
mod error;
mod fft;
mod link;
mod reduce;
mod transpose;

/// The version of `bytemuck` whose `Pod` marks the elements that can be sent.
pub use bytemuck;
/// The version of the `mpi` crate whose communicators these types take.
pub use mpi;

pub use self::array::Array;
pub use self::axes::FftNd;
#[cfg(feature = "rayon")]
pub(crate) use self::context::forbids_threads;
pub use self::density::DensityMatrix;
pub use self::error::DistError;
pub use self::fft::Fft;
pub use self::link::{bytes_sent, set_message_limit};
pub use self::reduce::{reduce, reduce_each};
