//! A stencil, an FFT and a noisy circuit over MPI, each beside its result on one process.
//!
//! ```sh
//! cargo build --release --features mpi --example distributed
//! mpirun -n 2 target/release/examples/distributed
//! ```

use std::error::Error;
use std::process::ExitCode;

use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::dist::mpi::topology::SimpleCommunicator;
use moa_runtime::dist::mpi::traits::Communicator;
use moa_runtime::dist::{self, DistError, mpi};
use moa_runtime::{Array, Complex64, fft, moa};

const TOLERANCE: f64 = 1e-10;

/// The largest difference from the result on one process.
type Check = fn(&SimpleCommunicator) -> Result<f64, DistError>;

/// A NaN is the worst difference of all.
fn worse(x: f64, y: f64) -> f64 {
    if x > y || x.is_nan() { x } else { y }
}

fn heat(world: &SimpleCommunicator) -> Result<f64, DistError> {
    let (shape, rate) = ([101, 64], 0.2);
    let start = |[i, j]: [usize; 2]| f64::from(i % 25 < 5 && j < 20);
    let mut u = dist::Array::from_fn(world, shape, start)?;
    let mut next = u.clone();
    let mut whole = Array::from_fn(shape, start);
    for _ in 0..20 {
        let [above, below] = u.halo(1)?;
        moa! {
            u, next: <n m>, above, below: <1 m>;
            let rows = above cat u cat below;
            next = u + rate * (2 drop rows + -2 drop rows + (<0 1> rotate u + <0 -1> rotate u) - 4.0 * u)
        }
        std::mem::swap(&mut u, &mut next);
        whole = moa! {
            u: <n m> = whole;
            fn around(x) = 1 rotate x + -1 rotate x;
            u + rate * (around(u) + around@<1>(u) - 4.0 * u)
        };
    }
    let first = u.rows().start;
    dist::reduce(
        world,
        moa!(u: <n m>, whole: <_ m>; reduce(worse, 0.0, ravel(u - n take first drop whole).abs())),
        worse,
    )
}

fn spectrum(world: &SimpleCommunicator) -> Result<f64, DistError> {
    let length = 12 << 10;
    let chirp = |[k]: [usize; 1]| Complex64::cis(1e-4 * (k * k) as f64);
    let mut x = dist::Array::from_fn(world, [length], chirp)?;
    dist::Fft::new(world, length)?.forward(x.as_mut_slice())?;
    let mut whole = Array::from_fn([length], chirp);
    fft::forward(whole.as_mut_slice())?;
    let first = x.rows().start;
    dist::reduce(world, moa!(x: <n>, whole: <_>; max((x - n take first drop whole).norm())), worse)
}

fn noisy_circuit(world: &SimpleCommunicator) -> Result<f64, DistError> {
    let qubits = 7;
    let mut circuit = Circuit::new(qubits);
    circuit.gate(Gate::h(), &[qubits - 1])?;
    for qubit in (1..qubits).rev() {
        circuit.gate(Gate::cx(), &[qubit, qubit - 1])?;
        circuit.gate(Gate::ry(0.1 * qubit as f64), &[qubit])?;
        circuit.channel(Channel::amplitude_damping(0.02)?, &[qubit])?;
    }
    let mut rho = dist::DensityMatrix::new(world, qubits)?;
    rho.run(&circuit)?;
    let mut whole = DensityMatrix::new(qubits)?;
    whole.run(&circuit)?;
    let (side, first) = (1_usize << qubits, rho.rows().start);
    let own = moa!(rho: <n {side}>, whole: <_ {side}>; max(ravel(rho - n take first drop whole).norm()));
    dist::reduce(world, own, worse)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let universe = mpi::initialize().ok_or("MPI has been started before")?;
    let world = universe.world();
    let checks: [(&str, Check); 3] = [("stencil", heat), ("FFT", spectrum), ("noisy circuit", noisy_circuit)];
    let mut status = ExitCode::SUCCESS;
    for (name, check) in checks {
        let verdict = match check(&world) {
            Ok(difference) if difference <= TOLERANCE => {
                format!("agrees with one process, to {difference:.1e}")
            }
            Err(error @ DistError::Processes { .. }) => format!("skipped: {error}"),
            wrong => {
                status = ExitCode::FAILURE;
                wrong.map_or_else(
                    |error| format!("FAILED: {error}"),
                    |difference| format!("DIFFERS by {difference:.1e}"),
                )
            }
        };
        if world.rank() == 0 {
            println!("{name:>13} on {}: {verdict}", world.size());
        }
    }
    Ok(status)
}
