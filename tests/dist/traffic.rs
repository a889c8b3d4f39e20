//! The byte counts of `docs/mpi.md`, against those of the messages.

use moa_runtime::density::{Circuit, Gate};
use moa_runtime::dist::{self, DistError};

use crate::support::{World, place, signal};

fn sent<X>(work: impl FnOnce() -> Result<X, DistError>) -> usize {
    let before = dist::bytes_sent();
    work().unwrap();
    (dist::bytes_sent() - before) as usize
}

/// What one process sends in an all-to-all.
fn exchange(world: &World, bytes: usize) -> usize {
    let count = place(world).1;
    bytes / count * (count - 1) / count
}

pub fn arrays_send_what_the_model_says(world: &World) {
    let a = dist::Array::<f64, 2>::zeros(world, [24, 36]).unwrap();
    assert_eq!(sent(|| a.transpose()), exchange(world, 24 * 36 * 8));
    assert_eq!(sent(|| a.halo(2)), if place(world).1 == 1 { 0 } else { 2 * 2 * 36 * 8 });
    assert_eq!(sent(|| a.reshape([12, 72])), 0);
}

pub fn transforms_send_what_the_model_says(world: &World) {
    const LENGTH: usize = 48 * 48;
    let (mut block, mut other) = (signal(LENGTH / place(world).1), signal(LENGTH / place(world).1));
    let once = exchange(world, LENGTH * 16);
    let plan = dist::Fft::new(world, LENGTH).unwrap();
    assert_eq!(sent(|| plan.forward(&mut block)), 3 * once);
    assert_eq!(sent(|| plan.forward_transposed(&mut block)), 2 * once);
    let plan = dist::FftNd::new(world, &[48, 48]).unwrap();
    assert_eq!(sent(|| plan.forward(&mut block)), 2 * once);
    assert_eq!(sent(|| plan.forward_transposed(&mut block, &mut other)), once);
    let plan = dist::FftNd::along(world, &[48, 48], &[1]).unwrap();
    assert_eq!(sent(|| plan.forward(&mut block)), 0);
}

pub fn a_circuit_needs_few_swaps(world: &World) {
    let count = place(world).1;
    if !count.is_power_of_two() {
        return;
    }
    let mut rho = dist::DensityMatrix::<f64>::new(world, 7).unwrap();
    let swap = size_of_val(rho.as_slice()) / 2;
    assert_eq!(sent(|| rho.apply(&Gate::cx(), &[0, 4])), 0);
    assert_eq!(sent(|| rho.apply(&Gate::h(), &[6])), if count == 1 { 0 } else { 2 * swap });

    // Two layers on a line: what waits for the highest qubits does not reach the lowest.
    let mut layers = Circuit::new(7);
    for first in [0, 1, 0, 1] {
        for qubit in (first..6).step_by(2) {
            layers.gate(Gate::rxx(0.3), &[qubit, qubit + 1]).unwrap();
        }
    }
    assert_eq!(sent(|| rho.run(&layers)), 2 * count.ilog2() as usize * swap);
}

pub fn a_reduction_sends_its_values_once(world: &World) {
    let expected = if place(world).0 == 0 { 0 } else { 5 * 8 };
    assert_eq!(sent(|| dist::reduce_each(world, &mut [1.0; 5], |x: f64, y| x + y)), expected);
}
