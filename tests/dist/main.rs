//! `dist` against plain indexing, a direct DFT, and the density matrix of one process.
//!
//! Started by Cargo, it runs itself on one to four processes.

mod arrays;
mod density;
mod errors;
mod fft;
mod launch;
mod scarce;
mod support;
mod traffic;

use std::process::{self, ExitCode};

use moa_runtime::dist::{self, mpi};
use mpi::traits::Communicator;

use self::support::World;

fn main() -> ExitCode {
    if !launch::is_launched() {
        let is_passed = (1..=4).all(|processes| launch::launch(processes, 240));
        return if is_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    // Unwinding would end MPI in order, and so wait for the other processes.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        process::exit(1)
    }));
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
        errors::bad_arguments_are_refused_on_all,
        errors::unsuitable_process_counts_are_refused,
        errors::arguments_that_differ_are_named,
        errors::one_process_failing_stops_all,
    ];
    tests.iter().for_each(|test| test(&world));
    if world.rank() == 0 {
        println!("on {} processes\n{} passed, 0 failed", world.size(), tests.len());
    }
    // What outlives MPI must not call it.
    let late = dist::Array::<f64, 1>::zeros(&world, [3]);
    drop(universe);
    drop(late);
    ExitCode::SUCCESS
}
