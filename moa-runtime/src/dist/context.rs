//! The state of MPI, and the one copy of a caller's communicator that all our messages go through.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::mem::ManuallyDrop;
use core::sync::atomic::{AtomicU64, AtomicUsize};
use std::thread::{self, ThreadId};

use mpi::Threading;
use mpi::collective::SystemOperation;
use mpi::environment::{is_finalized, is_initialized, threading_support};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{AnyCommunicator, AsRaw, CommAttribute, Communicator, CommunicatorCollectives};

use super::DistError;

/// Nearly any call of MPI before it starts or after it ends aborts the job.
pub fn check_running() -> Result<(), DistError> {
    if is_initialized() && !is_finalized() { Ok(()) } else { Err(DistError::NotRunning) }
}

/// Whether MPI has been promised that this process has one thread.
#[cfg(feature = "rayon")]
pub fn forbids_threads() -> bool {
    // Asking only once keeps a kernel on another thread from asking just as MPI ends.
    static IS_SINGLE: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    check_running().is_ok() && *IS_SINGLE.get_or_init(|| threading_support() == Threading::Single)
}

/// A copy of the caller's communicator, so that their messages and ours never meet.
///
/// A copy takes several collectives to make, and a library has only so many, so the original keeps it as an attribute.
pub struct Context {
    pub communicator: ManuallyDrop<SimpleCommunicator>,
    /// The calls that the processes have agreed on so far.
    pub calls: AtomicU64,
    /// The least of their limits on a message, at the last call.
    pub limit: AtomicUsize,
    maker: ThreadId,
}

/// MPI drops it when the original is freed, and does not pass it on to the caller's own copies.
#[derive(Clone)]
struct Attribute(Arc<Context>);

impl CommAttribute for Attribute {}

impl Context {
    pub fn of(original: &impl Communicator) -> Result<Arc<Context>, DistError> {
        check_running()?;
        if original.test_inter() {
            return Err(DistError::Intercommunicator);
        }
        Ok(Self::kept(original).unwrap_or_else(|| Self::attach(original)))
    }

    fn kept(original: &impl Communicator) -> Option<Arc<Context>> {
        let kept = original.get_attr::<Attribute>().map(|attribute| Arc::clone(&attribute.0));
        if threading_support() != Threading::Multiple {
            return kept;
        }
        // Threads that communicate at once cannot share a copy, and the processes must all keep it or all replace it.
        let is_own = kept.as_ref().is_some_and(|context| context.maker == thread::current().id());
        let mut on_all = 0;
        original.all_reduce_into(&i32::from(is_own), &mut on_all, SystemOperation::min());
        kept.filter(|_| on_all == 1)
    }

    fn attach(original: &impl Communicator) -> Arc<Context> {
        #[expect(clippy::arc_with_non_send_sync, reason = "any thread can reach the world's attribute")]
        let context = Arc::new(Context {
            communicator: ManuallyDrop::new(original.duplicate()),
            calls: AtomicU64::new(0),
            limit: AtomicUsize::new(1),
            maker: thread::current().id(),
        });
        let value = Box::into_raw(Box::new(Attribute(Arc::clone(&context))));
        // SAFETY: this is `set_attr`, without the `&mut` that callers do not give. The key's destructor takes such a
        // box. Only `kept` borrows the value that this replaces, and MPI lets one thread at a time make collective
        // calls on a communicator.
        unsafe {
            mpi::ffi::MPI_Comm_set_attr(original.as_raw(), Attribute::get_key().as_raw(), value.cast())
        };
        context
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // Once MPI has ended it has been freed, and any further call would abort the job.
        if !is_finalized() {
            *self.communicator = SimpleCommunicator::self_comm();
        }
    }
}
