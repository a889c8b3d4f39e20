//! Runs a job on another thread, and gives up on it if it hangs.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use rayon::ThreadPool;

/// The largest trial takes about a second in a debug build.
const PATIENCE: Duration = Duration::from_secs(60);

/// A job that hangs keeps the threads of its pool.
pub fn watch<T: Send + 'static>(
    pool: &ThreadPool,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T, String> {
    let (sender, receiver) = channel();
    pool.spawn(move || _ = sender.send(job()));
    receiver.recv_timeout(PATIENCE).map_err(|error| match error {
        RecvTimeoutError::Timeout => format!("it hung for {PATIENCE:?}"),
        RecvTimeoutError::Disconnected => error.to_string(),
    })
}
