//! Constant 4×4 shapes, which must unroll whole.

use std::array;

use moa_runtime::moa;
use nalgebra::Matrix4;

use super::{LOOPS, Volume};
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "small product, nested arrays", shape: "4×4", sizes: &[4], run: nested_product },
    Workload { name: "small transpose, nested arrays", shape: "4×4", sizes: &[4], run: nested_transpose },
    Workload { name: "small product, Matrix4", shape: "4×4", sizes: &[4], run: matrix4_product },
    Workload { name: "small transpose, Matrix4", shape: "4×4", sizes: &[4], run: matrix4_transpose },
    Workload { name: "small product, batched", shape: "N×4×4", sizes: &[1000], run: batched },
];

const NALGEBRA: Peer = Peer::new("nalgebra").bar(0.9).goal(1.2);

type Nested = [[f64; 4]; 4];

fn operands() -> [Matrix4<f64>; 2] {
    [1, 2].map(|seed| Matrix4::from_row_slice(random([4, 4], seed).as_slice()))
}

fn nested_product(bench: &mut Bench, _: usize) {
    let [a, b] = operands();
    // nalgebra stores columns, so its storage holds the transposes, which multiply in reverse.
    let ours = |out: &mut Matrix4<f64>| product_nested_moa(&mut out.data.0, &b.data.0, &a.data.0);
    bench.compare(NALGEBRA.rounding(), &Matrix4::zeros(), ours, |out| product_nalgebra(out, &a, &b));
}

fn matrix4_product(bench: &mut Bench, _: usize) {
    let [a, b] = operands();
    let ours = |out: &mut _| product_matrix4_moa(out, &a, &b);
    bench.compare(NALGEBRA.rounding(), &Matrix4::zeros(), ours, |out| product_nalgebra(out, &a, &b));
}

#[inline(never)]
fn product_nested_moa(out: &mut Nested, a: &Nested, b: &Nested) {
    moa!(a, b: <4 4>; out = a dot b);
}

#[inline(never)]
fn product_matrix4_moa(out: &mut Matrix4<f64>, a: &Matrix4<f64>, b: &Matrix4<f64>) {
    moa!(a, b: <4 4>; out = a dot b);
}

#[inline(never)]
fn product_nalgebra(out: &mut Matrix4<f64>, a: &Matrix4<f64>, b: &Matrix4<f64>) {
    *out = a * b;
}

fn nested_transpose(bench: &mut Bench, _: usize) {
    let [a, _] = operands();
    let ours = |out: &mut Matrix4<f64>| transpose_nested_moa(&mut out.data.0, &a.data.0);
    bench.compare(NALGEBRA, &Matrix4::zeros(), ours, |out| transpose_nalgebra(out, &a));
}

fn matrix4_transpose(bench: &mut Bench, _: usize) {
    let [a, _] = operands();
    let ours = |out: &mut _| transpose_matrix4_moa(out, &a);
    bench.compare(NALGEBRA, &Matrix4::zeros(), ours, |out| transpose_nalgebra(out, &a));
}

#[inline(never)]
fn transpose_nested_moa(out: &mut Nested, a: &Nested) {
    moa!(a: <4 4>; out = transpose(a));
}

#[inline(never)]
fn transpose_matrix4_moa(out: &mut Matrix4<f64>, a: &Matrix4<f64>) {
    moa!(a: <4 4>; out = transpose(a));
}

#[inline(never)]
fn transpose_nalgebra(out: &mut Matrix4<f64>, a: &Matrix4<f64>) {
    *out = a.transpose();
}

fn batched(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, 4, 4], seed));
    let (out, ours) = (Volume::zeros([n, 4, 4]), |out: &mut _| product_batched_moa(out, &a, &b));
    bench.compare(LOOPS.rounding(), &out, ours, |out| product_batched_loops(out, &a, &b));
}

#[inline(never)]
fn product_batched_moa(out: &mut Volume, a: &Volume, b: &Volume) {
    moa!(a, b: <n 4 4>; out = a dot@<2 2> b);
}

#[inline(never)]
fn product_batched_loops(out: &mut Volume, a: &Volume, b: &Volume) {
    let out: &mut [Nested] = out.as_mut_slice().as_chunks_mut().0.as_chunks_mut().0;
    let [a, b]: [&[Nested]; 2] = [a, b].map(|batch| batch.as_slice().as_chunks().0.as_chunks().0);
    for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
        for (out, a) in out.iter_mut().zip(a) {
            *out = array::from_fn(|j| a[0] * b[0][j] + a[1] * b[1][j] + a[2] * b[2][j] + a[3] * b[3][j]);
        }
    }
}
