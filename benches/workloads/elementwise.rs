//! Operands that all lie in the same order, where only fusion and SIMD can gain.

use moa_runtime::moa;
use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::{LOOPS, Matrix, ZIP, sum_in_lanes};
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "a * b + c * d - a", shape: "N²", sizes: &[32, 256, 2048], run: against_loops },
    Workload { name: "a * b + c * d - a", shape: "N²", sizes: &[2048], run: against_operators },
    Workload { name: "sum of squared differences", shape: "N²", sizes: &[256], run: squared_differences },
];

fn against_loops(bench: &mut Bench, n: usize) {
    let operands = [1, 2, 3, 4].map(|seed| random([n, n], seed));
    let views = operands.each_ref().map(ArrayView2::from);
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| two_products_moa(out, &operands));
    bench.compare(ZIP.goal(1.5), &out, ours, |out| two_products_zip(out.into(), &views));
    bench.compare(LOOPS, &out, ours, |out| two_products_loops(out, &operands));
}

fn against_operators(bench: &mut Bench, n: usize) {
    let operands = [1, 2, 3, 4].map(|seed| random([n, n], seed));
    let views = operands.each_ref().map(ArrayView2::from);
    bench.compare(
        Peer::new("ndarray operators").bar(4.0).goal(8.0),
        &Matrix::zeros([n, n]),
        |out| two_products_moa(out, &operands),
        |out| *out = two_products_operators(&views),
    );
}

#[inline(never)]
pub fn two_products_moa(out: &mut Matrix, [a, b, c, d]: &[Matrix; 4]) {
    moa!(a, b, c, d: <n m>; out = a * b + c * d - a);
}

#[inline(never)]
fn two_products_zip(out: ArrayViewMut2<f64>, [a, b, c, d]: &[ArrayView2<f64>; 4]) {
    Zip::from(out).and(a).and(b).and(c).and(d).for_each(|out, a, b, c, d| *out = a * b + c * d - a);
}

#[inline(never)]
fn two_products_loops(out: &mut Matrix, [a, b, c, d]: &[Matrix; 4]) {
    for ((((out, a), b), c), d) in out.into_iter().zip(a).zip(b).zip(c).zip(d) {
        *out = a * b + c * d - a;
    }
}

#[inline(never)]
fn two_products_operators([a, b, c, d]: &[ArrayView2<f64>; 4]) -> Matrix {
    (a * b + c * d - a).into()
}

fn squared_differences(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let ours = |out: &mut _| *out = squared_differences_moa(&a, &b);
    let fold = Peer::new("ndarray Zip::fold").bar(2.0).goal(4.0).rounding();
    bench.compare(fold, &0.0, ours, |out| *out = squared_differences_zip((&a).into(), (&b).into()));
    bench.compare(LOOPS.rounding(), &0.0, ours, |out| *out = squared_differences_loops(&a, &b));
}

#[inline(never)]
fn squared_differences_moa(a: &Matrix, b: &Matrix) -> f64 {
    moa!(a, b: <n m>; sum(ravel((a - b) * (a - b))))
}

#[inline(never)]
fn squared_differences_zip(a: ArrayView2<f64>, b: ArrayView2<f64>) -> f64 {
    Zip::from(a).and(b).fold(0.0, |total, a, b| total + (a - b) * (a - b))
}

#[inline(never)]
fn squared_differences_loops(a: &Matrix, b: &Matrix) -> f64 {
    sum_in_lanes(a.as_slice(), b.as_slice(), |a, b| (a - b) * (a - b))
}
