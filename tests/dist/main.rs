//! `dist` against plain indexing, a direct DFT, and the density matrix of one process.
//!
//! Started by Cargo, it runs itself on one to four processes.

mod arrays;
mod density;
mod errors;
mod fft;
mod launch;
mod lifetime;
mod scarce;
mod support;
mod threads;
mod traffic;

use std::process::{self, ExitCode};

use moa_runtime::dist::mpi;
use mpi::Threading;
use mpi::traits::Communicator;

use self::support::World;

/// Asks for the tests that need `Threading::Multiple`.
const THREADED: &str = "--threaded";

fn main() -> ExitCode {
    if !launch::is_launched() {
        let is_passed = (1..=4).all(|processes| launch::launch(processes, 240))
            && launch::launch_with(2, 240, &[THREADED]);
        return if is_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    // Unwinding would end MPI in order, and so wait for the other processes.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        process::exit(1)
    }));
    if std::env::args().any(|argument| argument == THREADED) {
        let (universe, level) = mpi::initialize_with_threading(Threading::Multiple).expect("MPI starts once");
        assert_eq!(level, Threading::Multiple);
        threads::kernels_use_threads_where_mpi_allows(&universe.world());
        threads::threads_communicate_at_once(&universe.world());
        if universe.world().rank() == 0 {
            println!("with threads\n2 passed, 0 failed");
        }
        return ExitCode::SUCCESS;
    }
    lifetime::calls_before_the_start_are_errors();
    let universe = mpi::initialize().expect("MPI starts once");
    let world = universe.world();
    let tests: &[fn(&World)] = &[
        arrays::blocks_cover_the_array,
        arrays::scatter_and_gather_are_inverse,
        arrays::reductions_keep_the_order_of_the_processes,
        arrays::halos_wrap_round,
        arrays::reshape_and_transpose,
        arrays::long_messages_go_in_parts,
        arrays::parts_of_the_world_work_apart,
        fft::agrees_with_a_direct_dft,
        fft::the_transposed_order_is_cyclic,
        fft::long_signals_agree_with_one_process,
        fft::any_axes_agree_with_one_process,
        density::operations_on_any_qubits,
        density::circuits_agree_with_one_process,
        density::long_runs_are_swapped_in_pieces,
        density::read_outs_agree_with_one_process,
        density::read_outs_leave_out_rounding,
        traffic::arrays_send_what_the_model_says,
        traffic::transforms_send_what_the_model_says,
        traffic::a_circuit_needs_few_swaps,
        traffic::a_reduction_sends_its_values_once,
        errors::bad_arguments_are_refused_on_all,
        errors::unsuitable_process_counts_are_refused,
        errors::arguments_that_differ_are_named,
        errors::one_call_on_different_arrays_is_named,
        errors::one_process_failing_stops_all,
        lifetime::arrays_outnumber_communicators,
        lifetime::arrays_and_their_communicator_end_in_any_order,
        lifetime::the_callers_messages_are_left_alone,
        threads::no_kernel_starts_a_thread,
    ];
    tests.iter().for_each(|test| test(&world));
    if world.rank() == 0 {
        println!("on {} processes\n{} passed, 0 failed", world.size(), tests.len());
    }
    lifetime::calls_after_the_end_are_errors(universe);
    ExitCode::SUCCESS
}
