//! Compute-bound formulas with `#![parallel]` and without it, which must give the same bits.

use moa_runtime::moa;

use super::Matrix;
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "parallel map", shape: "N×1024", sizes: &[4096], run: map },
    Workload { name: "parallel reduction", shape: "N×1024", sizes: &[4096], run: reduction },
    Workload { name: "parallel in-place update", shape: "N×1024", sizes: &[4096], run: update },
    Workload { name: "parallel ceiling: two plain threads", shape: "N×1024", sizes: &[4096], run: ceiling },
];

/// The bar and the goal are for two cores.
const ONE_THREAD: Peer = Peer::new("one thread").bar(1.7).goal(1.95);

fn operands(rows: usize) -> [Matrix; 2] {
    [1, 2].map(|seed| random([rows, 1024], seed))
}

fn map(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n);
    let out = Matrix::zeros(a.shape());
    bench.compare(ONE_THREAD, &out, |out| map_parallel_moa(out, &a, &b), |out| map_serial_moa(out, &a, &b));
}

#[inline(never)]
fn map_parallel_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(#![parallel] a, b: <n m>; out = a.sin() * b.exp());
}

#[inline(never)]
fn map_serial_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a, b: <n m>; out = a.sin() * b.exp());
}

fn reduction(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n);
    bench.compare(
        ONE_THREAD,
        &0.0,
        |out| *out = sum_parallel_moa(&a, &b),
        |out| *out = sum_serial_moa(&a, &b),
    );
}

#[inline(never)]
fn sum_parallel_moa(a: &Matrix, b: &Matrix) -> f64 {
    moa!(#![parallel] a, b: <n m>; sum(ravel(a.sin() * b.exp())))
}

#[inline(never)]
fn sum_serial_moa(a: &Matrix, b: &Matrix) -> f64 {
    moa!(a, b: <n m>; sum(ravel(a.sin() * b.exp())))
}

/// The sine keeps `u` bounded however often the update is repeated.
fn update(bench: &mut Bench, n: usize) {
    let [u, a] = operands(n);
    bench.compare(ONE_THREAD, &u, |u| update_parallel_moa(u, &a), |u| update_serial_moa(u, &a));
}

#[inline(never)]
fn update_parallel_moa(u: &mut Matrix, a: &Matrix) {
    moa!(#![parallel] u, a: <n m>; u = u.sin() + a.exp());
}

#[inline(never)]
fn update_serial_moa(u: &mut Matrix, a: &Matrix) {
    moa!(u, a: <n m>; u = u.sin() + a.exp());
}

/// What the machine's second core gives to work that shares nothing, without `moa!` or rayon.
fn ceiling(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n);
    let part = |out: &mut [f64], start: usize| {
        for (out, (a, b)) in out.iter_mut().zip(a.as_slice()[start..].iter().zip(&b.as_slice()[start..])) {
            *out = a.sin() * b.exp();
        }
    };
    let two_threads = |out: &mut Matrix| {
        let middle = out.as_slice().len() / 2;
        let (first, second) = out.as_mut_slice().split_at_mut(middle);
        std::thread::scope(|scope| {
            scope.spawn(|| part(second, middle));
            part(first, 0);
        });
    };
    bench.compare(Peer::new("one thread").no_bar(), &Matrix::zeros(a.shape()), two_threads, |out| {
        part(out.as_mut_slice(), 0)
    });
}
