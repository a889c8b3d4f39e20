//! Transposes whose rank and order are known only at run time.

use moa_runtime::moa;
use ndarray::{ArrayViewD, ArrayViewMutD};

use super::Vector;
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "hypercube, axes reversed", shape: "2^N", sizes: &[14, 22], run: reversed },
    Workload { name: "hypercube, qubits 0 and 2 last", shape: "2^N", sizes: &[14, 22], run: low_qubits_last },
    Workload {
        name: "hypercube, top qubits swapped",
        shape: "2^N",
        sizes: &[14, 22],
        run: top_qubits_swapped,
    },
    Workload { name: "run-time transpose", shape: "N⁴", sizes: &[11, 45], run: four_axes },
];

const PERMUTED_AXES: Peer = Peer::new("ndarray permuted_axes");

fn reversed(bench: &mut Bench, rank: usize) {
    compare(bench, 2, &Vec::from_iter((0..rank).rev()));
}

/// The same order for the bits of a matrix's rows and for those of its columns.
fn for_both_halves(order: &[usize]) -> Vec<usize> {
    order.iter().copied().chain(order.iter().map(|axis| axis + order.len())).collect()
}

fn low_qubits_last(bench: &mut Bench, rank: usize) {
    let mut order = Vec::from_iter(0..rank / 2);
    order.swap(rank / 2 - 3, rank / 2 - 2);
    compare(bench, 2, &for_both_halves(&order));
}

fn top_qubits_swapped(bench: &mut Bench, rank: usize) {
    let mut order = Vec::from_iter(0..rank / 2);
    order.swap(0, 1);
    compare(bench, 2, &for_both_halves(&order));
}

fn four_axes(bench: &mut Bench, extent: usize) {
    compare(bench, extent, &[2, 0, 3, 1]);
}

fn compare(bench: &mut Bench, extent: usize, order: &[usize]) {
    let shape = vec![extent; order.len()];
    let count = shape.iter().product();
    let (a, out) = (random([count], 1), Vector::zeros([count]));
    let inverse = moa!(order: <r>; grade(order)).into_vec();
    let theirs = |out: &mut Vector| {
        let out = ArrayViewMutD::from_shape(&shape[..], out.as_mut_slice()).unwrap();
        permute_ndarray(out, ArrayViewD::from_shape(&shape[..], a.as_slice()).unwrap(), &inverse);
    };
    bench.compare(PERMUTED_AXES, &out, |out| permute_moa(out, &a, &shape, order), theirs);
}

#[inline(never)]
fn permute_moa(out: &mut Vector, a: &Vector, s: &[usize], t: &[usize]) {
    moa!(a: <n>, s, t: <r>; out = ravel(t transpose s reshape a));
}

#[inline(never)]
fn permute_ndarray(mut out: ArrayViewMutD<f64>, a: ArrayViewD<f64>, axes: &[usize]) {
    out.assign(&a.permuted_axes(axes));
}
