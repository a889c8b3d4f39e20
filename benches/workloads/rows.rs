//! Functions of whole rows, lifted to matrices by `@`.

use moa_runtime::moa;

use super::{LOOPS, Matrix, rows_of, rows_of_mut, sum_in_lanes};
use crate::harness::{Bench, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "softmax by rows", shape: "N²", sizes: &[64, 1024], run: softmax },
    Workload { name: "pairwise distances", shape: "N points × 64", sizes: &[512], run: distances },
    Workload { name: "pairwise distances", shape: "N points × 3", sizes: &[512], run: distances_in_space },
];

fn softmax(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Matrix::zeros([n, n]));
    bench.compare(LOOPS.rounding(), &out, |out| softmax_moa(out, &a), |out| softmax_loops(out, &a));
}

#[inline(never)]
pub fn softmax_moa(out: &mut Matrix, a: &Matrix) {
    moa! {
        a: <n m>;
        fn normalised(weights) = weights / sum(weights);
        fn softmax(x) = normalised(store((x - max(x)).exp()));
        out = softmax@<1>(a)
    }
}

#[inline(never)]
fn softmax_loops(out: &mut Matrix, a: &Matrix) {
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        let largest = row.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut total = 0.0;
        for (weight, x) in out.iter_mut().zip(row) {
            *weight = (x - largest).exp();
            total += *weight;
        }
        out.iter_mut().for_each(|weight| *weight /= total);
    }
}

fn distances(bench: &mut Bench, n: usize) {
    let ([p, q], out) = ([1, 2].map(|seed| random([n, 64], seed)), Matrix::zeros([n, n]));
    bench.compare(
        LOOPS.rounding(),
        &out,
        |out| distances_moa(out, &p, &q),
        |out| distances_loops(out, &p, &q),
    );
}

#[inline(never)]
fn distances_moa(out: &mut Matrix, p: &Matrix, q: &Matrix) {
    moa! {
        p: <n d>, q: <m d>;
        fn distance(x, y) = sum((x - y) * (x - y)).sqrt();
        out = distance@<1 1>@<1 2>(p, q)
    }
}

#[inline(never)]
fn distances_loops(out: &mut Matrix, p: &Matrix, q: &Matrix) {
    for (out, x) in rows_of_mut(out).zip(rows_of(p)) {
        for (out, y) in out.iter_mut().zip(rows_of(q)) {
            *out = sum_in_lanes(x, y, |x, y| (x - y) * (x - y)).sqrt();
        }
    }
}

fn distances_in_space(bench: &mut Bench, n: usize) {
    let [p, q] = [1, 2].map(|seed| random([n, 3], seed));
    let (p, q) = (p.as_slice().as_chunks().0, q.as_slice().as_chunks().0);
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| distances_in_space_moa(out, p, q));
    bench.compare(LOOPS.rounding(), &out, ours, |out| distances_in_space_loops(out, p, q));
}

#[inline(never)]
fn distances_in_space_moa(out: &mut Matrix, p: &[[f64; 3]], q: &[[f64; 3]]) {
    moa! {
        p: <n 3>, q: <m 3>;
        fn distance(x, y) = sum((x - y) * (x - y)).sqrt();
        out = distance@<1 1>@<1 2>(p, q)
    }
}

#[inline(never)]
fn distances_in_space_loops(out: &mut Matrix, p: &[[f64; 3]], q: &[[f64; 3]]) {
    for (out, from) in rows_of_mut(out).zip(p) {
        for (out, to) in out.iter_mut().zip(q) {
            let [x, y, z] = [from[0] - to[0], from[1] - to[1], from[2] - to[2]];
            *out = (x * x + y * y + z * z).sqrt();
        }
    }
}
