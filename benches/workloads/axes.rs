//! Sums along one axis of a matrix, alone and inside a larger formula.

use moa_runtime::moa;

use super::{LOOPS, Matrix, Vector, rows_of, rows_of_mut, sum_in_lanes};
use crate::harness::{Bench, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "column sums", shape: "N²", sizes: &[256, 2048], run: column_sums },
    Workload { name: "row sums", shape: "N²", sizes: &[256, 2048], run: row_sums },
    Workload { name: "centring columns", shape: "N²", sizes: &[256, 2048], run: centre_columns },
];

fn column_sums(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Vector::zeros([n]));
    bench.compare(LOOPS.rounding(), &out, |out| column_sums_moa(out, &a), |out| column_sums_loops(out, &a));
}

#[inline(never)]
fn column_sums_moa(out: &mut Vector, a: &Matrix) {
    moa!(a: <n m>; out = sum(a));
}

#[inline(never)]
fn column_sums_loops(out: &mut Vector, a: &Matrix) {
    out.as_mut_slice().fill(0.0);
    for row in rows_of(a) {
        out.into_iter().zip(row).for_each(|(total, x)| *total += x);
    }
}

fn row_sums(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Vector::zeros([n]));
    bench.compare(LOOPS.rounding(), &out, |out| row_sums_moa(out, &a), |out| row_sums_loops(out, &a));
}

#[inline(never)]
pub fn row_sums_moa(out: &mut Vector, a: &Matrix) {
    moa!(a: <n m>; out = sum@<1>(a));
}

#[inline(never)]
fn row_sums_loops(out: &mut Vector, a: &Matrix) {
    for (total, row) in out.into_iter().zip(rows_of(a)) {
        *total = sum_in_lanes(row, row, |x, _| x);
    }
}

fn centre_columns(bench: &mut Bench, n: usize) {
    let (a, out, mut means) = (random([n, n], 1), Matrix::zeros([n, n]), Vector::zeros([n]));
    let ours = |out: &mut _| centre_columns_moa(out, &a);
    bench.compare(LOOPS.rounding(), &out, ours, |out| centre_columns_loops(out, &a, &mut means));
}

#[inline(never)]
pub fn centre_columns_moa(out: &mut Matrix, a: &Matrix) {
    moa!(a: <n m>; out = a -@<1 1> (sum(a) / n as f64));
}

#[inline(never)]
fn centre_columns_loops(out: &mut Matrix, a: &Matrix, means: &mut Vector) {
    column_sums_loops(means, a);
    let count = a.shape()[0] as f64;
    means.into_iter().for_each(|total| *total /= count);
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        out.iter_mut().zip(row).zip(&*means).for_each(|((out, x), mean)| *out = x - mean);
    }
}
