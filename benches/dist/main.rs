//! `dist` on two processes: beside FFTW's MPI transform, beside one process, and its peak memory.
//!
//! ```sh
//! cargo bench -p moa-benches --features fftw,mpi --bench dist
//! ```

mod fftw;
#[path = "../../tests/dist/launch.rs"]
mod launch;

use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{fs, thread};

use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::dist::mpi::topology::SimpleCommunicator as World;
use moa_runtime::dist::mpi::traits::{Communicator, CommunicatorCollectives};
use moa_runtime::dist::{self, DistError, mpi};
use moa_runtime::{Complex64, moa};

const QUBITS: usize = 12;
const LENGTH: usize = 1 << 24;
const ROUNDS: usize = 7;

/// Waits for all processes without keeping a core busy.
fn rest(world: &World) {
    let mut barrier = world.immediate_barrier();
    while let Err(waiting) = barrier.test() {
        barrier = waiting;
        thread::sleep(Duration::from_micros(500));
    }
    world.barrier();
}

/// Keeps the least time until the last process has finished.
fn time(world: &World, least: &mut f64, work: impl FnOnce()) {
    rest(world);
    let start = Instant::now();
    work();
    world.barrier();
    *least = least.min(start.elapsed().as_secs_f64());
}

/// The peak resident memory of the whole process since the last call, over its share of the data.
fn peak_over(share: &[Complex64]) -> f64 {
    let status = fs::read_to_string("/proc/self/status").expect("this is Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("the status has a peak");
    let kibibytes: f64 = line.trim_end_matches("kB").trim().parse().expect("the peak is a number");
    1024.0 * kibibytes / size_of_val(share) as f64
}

fn row(world: &World, name: &str, [ours, peers]: [f64; 2], bar: f64) {
    if world.rank() == 0 {
        let (ratio, ms) = (peers / ours, 1e3);
        let verdict = if ratio < bar { "miss" } else { "" };
        println!("| {name} | {:.0} ms | {:.0} ms | {ratio:.2} | {bar} | {verdict} |", ours * ms, peers * ms);
    }
}

fn memory_row(world: &World, name: &str, share: &[Complex64], bar: f64) -> Result<(), DistError> {
    let peak = dist::reduce(world, peak_over(share), f64::max)?;
    if world.rank() == 0 {
        let verdict = if peak > bar { "miss" } else { "" };
        println!("| Peak memory of {name}, over its share | | | {peak:.2} | at most {bar} | {verdict} |");
    }
    Ok(())
}

/// Steps of an Ising chain, with damping after each coupling.
fn circuit() -> Result<Circuit, DistError> {
    let mut circuit = Circuit::new(QUBITS);
    for _ in 0..5 {
        (0..QUBITS).try_for_each(|qubit| circuit.gate(Gate::rx(0.4), &[qubit]))?;
        for qubit in (0..QUBITS - 1).step_by(2).chain((1..QUBITS - 1).step_by(2)) {
            circuit.gate(Gate::rzz(0.3), &[qubit, qubit + 1])?;
            circuit.channel(Channel::amplitude_damping(0.01)?, &[qubit])?;
        }
    }
    Ok(circuit)
}

fn density(world: &World) -> Result<(), DistError> {
    let (circuit, mut spread) = (circuit()?, dist::DensityMatrix::new(world, QUBITS)?);
    spread.run(&circuit)?;
    memory_row(world, "the density matrix", spread.as_slice(), 1.25)?;

    let mut whole = (world.rank() == 0).then(|| DensityMatrix::new(QUBITS)).transpose()?;
    whole.iter_mut().try_for_each(|whole| whole.run(&circuit))?;
    let mut times = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        time(world, &mut times[0], || spread.run(&circuit).expect("it ran before"));
        time(world, &mut times[1], || {
            whole.iter_mut().for_each(|whole| whole.run(&circuit).expect("it ran before"));
            rest(world);
        });
    }
    let found = spread.probabilities()?;
    if let Some(expected) = whole.map(|whole| whole.probabilities()) {
        assert!(moa!(found, expected: <n>; max((found - expected).abs())) < 1e-12);
    }
    row(world, "Noisy circuit of 12 qubits, against one process", times, 1.4);
    Ok(())
}

fn transform(world: &World) -> Result<(), DistError> {
    let plan = dist::Fft::new(world, LENGTH)?;
    let fill = |block: &mut [Complex64]| {
        block
            .iter_mut()
            .zip(plan.rows())
            .for_each(|(z, k)| *z = Complex64::new((k % 7) as f64, (k % 1001) as f64))
    };
    let mut block = vec![Complex64::ZERO; plan.rows().len()];
    fill(&mut block);
    plan.forward(&mut block)?;
    memory_row(world, "the FFT", &block, 2.5)?;

    let mut peers = [true, false].map(|is_in_place| fftw::Plan::new(world, LENGTH, is_in_place));
    let [mut ours, mut transposed, mut theirs] = [f64::MAX; 3];
    for _ in 0..ROUNDS {
        fill(&mut block);
        time(world, &mut transposed, || plan.forward_transposed(&mut block).expect("it ran before"));
        fill(&mut block);
        time(world, &mut ours, || plan.forward(&mut block).expect("it ran before"));
        for peer in &mut peers {
            fill(peer.input());
            time(world, &mut theirs, || peer.run());
            let error = moa!(block: <n>, output: <n> = peer.output(); sum((block - output).norm_sqr()) / sum(output.norm_sqr()));
            assert!(error.sqrt() < 1e-12, "the transforms differ by {error:e}");
        }
    }
    row(world, "FFT of 2^24, against FFTW's MPI transform", [ours, theirs], 1.0);
    row(world, "The same without the last exchange, against ours with it", [transposed, ours], 1.0);
    Ok(())
}

fn main() -> Result<ExitCode, DistError> {
    if !launch::is_launched() {
        println!(
            "| On two processes | Our time | Peer's time | Ratio | Bar | |\n| --- | ---: | ---: | ---: | ---: | --- |"
        );
        return Ok(if launch::launch(2, 900) { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    let universe = mpi::initialize().expect("MPI starts once");
    density(&universe.world())?;
    fs::write("/proc/self/clear_refs", "5").expect("Linux can reset the peak");
    transform(&universe.world())?;
    Ok(ExitCode::SUCCESS)
}
