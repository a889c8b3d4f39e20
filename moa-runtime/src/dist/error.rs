//! What can stop a collective call.

use alloc::string::String;
use core::fmt;

use crate::ShapeError;
use crate::density::DensityError;
use crate::fft::FftError;

/// Why a collective call did nothing. Every process gets the same error.
///
/// ```
/// use moa_runtime::dist::{self, mpi::traits::Communicator};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let world = universe.world();
/// if let Err(error) = dist::Fft::<f64>::new(&world, 1024 + world.rank() as usize) {
///     assert!(matches!(error, dist::DistError::Arguments { process: 1, .. }));
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DistError {
    /// The processes did not all make the same call.
    #[non_exhaustive]
    Arguments {
        /// The first that differs from process 0.
        process: usize,
        /// Its call.
        call: String,
        /// The call of process 0.
        first_call: String,
    },
    /// Some processes could not go on, as when one is out of memory.
    #[non_exhaustive]
    Failed {
        /// The first of them.
        process: usize,
        /// Its own error.
        message: String,
    },
    /// The work cannot be divided among this many processes.
    #[non_exhaustive]
    Processes {
        /// How many there are.
        count: usize,
        /// What their number must be.
        need: String,
    },
    /// The root is not one of the processes.
    #[non_exhaustive]
    Root {
        /// The process that was asked for.
        root: usize,
        /// How many there are.
        count: usize,
    },
    /// The communicator joins two groups of processes.
    Intercommunicator,
    /// A shape or a length does not fit, or memory could not be had, on every process alike.
    Shape(ShapeError),
    /// What one process alone would have reported of a transform.
    Fft(FftError),
    /// What one process alone would have reported of a density matrix.
    Density(DensityError),
    /// MPI has ended, or has not been started.
    NotRunning,
}

macro_rules! causes {
    ($($variant:ident($cause:ty)),*) => {$(
        impl From<$cause> for DistError {
            fn from(cause: $cause) -> Self {
                Self::$variant(cause)
            }
        }
    )*};
}
causes!(Shape(ShapeError), Fft(FftError), Density(DensityError));

impl fmt::Display for DistError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arguments { process, call, first_call } => {
                write!(formatter, "process {process} called {call}, but process 0 called {first_call}")
            }
            Self::Failed { process, message } => write!(formatter, "on process {process}: {message}"),
            Self::Processes { count, need } => {
                write!(formatter, "there are {count} processes, but their number must {need}")
            }
            Self::Root { root, count } => {
                write!(formatter, "there is no process {root} among {count}, which count from 0")
            }
            Self::Intercommunicator => {
                write!(formatter, "the communicator joins two groups; merge them first")
            }
            Self::Shape(error) => error.fmt(formatter),
            Self::Fft(error) => error.fmt(formatter),
            Self::Density(error) => error.fmt(formatter),
            Self::NotRunning => {
                write!(formatter, "MPI is not running: its `Universe` has been dropped, or was never made")
            }
        }
    }
}

impl core::error::Error for DistError {}
