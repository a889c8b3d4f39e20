//! Runs this program again under Open MPI's `mpirun`, on this machine only.

use std::env;
use std::process::Command;

pub fn is_launched() -> bool {
    env::var_os("OMPI_COMM_WORLD_SIZE").is_some()
}

/// Whether every process succeeded within the time. Each has one thread.
pub fn launch(processes: usize, seconds: u32) -> bool {
    launch_with(processes, seconds, &[])
}

/// The same, with more arguments for the program.
pub fn launch_with(processes: usize, seconds: u32, more: &[&str]) -> bool {
    let mut mpirun = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/mpirun"));
    mpirun.args([processes.to_string(), seconds.to_string()]);
    mpirun.arg(env::current_exe().expect("the program has a path")).args(env::args_os().skip(1)).args(more);
    mpirun.status().expect("the launcher is a shell script").success()
}
