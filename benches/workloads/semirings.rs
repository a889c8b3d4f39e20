//! Inner products that no linear algebra library has a kernel for.

use moa_runtime::moa;
use ndarray::LinalgScalar;

use super::products::{Product, dot_loops};
use super::{Matrix, ikj_loops};
use crate::harness::{Bench, Peer, Sample, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "a inner(f64::min, +) b", shape: "N²", sizes: &[512], run: min_plus },
    Workload {
        name: "i32 dot", shape: "N²", sizes: &[256], run: |bench, n| integers(bench, n, dot_i32_moa)
    },
    Workload {
        name: "i64 dot", shape: "N²", sizes: &[256], run: |bench, n| integers(bench, n, dot_i64_moa)
    },
];

const IKJ_LOOPS: Peer = Peer::new("i-k-j loops");

fn min_plus(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| min_plus_moa(out, &a, &b));
    bench.compare(IKJ_LOOPS.bar(3.0).goal(8.0), &out, ours, |out| min_plus_loops(out, &a, &b));
}

#[inline(never)]
fn min_plus_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a: <n k>, b: <k m>; out = a inner(f64::min, +) b);
}

#[inline(never)]
fn min_plus_loops(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    let step = |least: f64, x, y| least.min(x + y);
    ikj_loops(out.as_mut_slice(), a.as_slice(), b.as_slice(), b.shape()[1], f64::INFINITY, step);
}

fn integers<T: Sample + LinalgScalar>(bench: &mut Bench, n: usize, product: Product<T>) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| product(out, &a, &b));
    bench.compare(IKJ_LOOPS, &out, ours, |out| dot_loops(out.as_mut_slice(), a.as_slice(), b.as_slice(), n));
}

#[inline(never)]
fn dot_i32_moa(out: &mut Matrix<i32>, a: &Matrix<i32>, b: &Matrix<i32>) {
    moa!(a: <n k>, b: <k m>; out = a dot b);
}

#[inline(never)]
fn dot_i64_moa(out: &mut Matrix<i64>, a: &Matrix<i64>, b: &Matrix<i64>) {
    moa!(a: <n k>, b: <k m>; out = a dot b);
}
