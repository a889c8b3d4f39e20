//! One run at ten times the usual size against ten runs at that size: the ratio of times per element.
//!
//! The large operands are the usual ones repeated, so the large result must be the usual one repeated.

use std::hint::black_box;

use moa_runtime::Array;

use super::axes::{centre_columns_moa, row_sums_moa};
use super::elementwise::two_products_moa;
use super::layouts::add_transposed_moa;
use super::products::dot_f64_moa;
use super::rows::softmax_moa;
use super::stencils::five_point_moa;
use super::{Matrix, Vector};
use crate::harness::{Bench, Peer, Side, Values, Workload, random};

const SHAPE: &str = "10·N×N";

/// Those bound by memory start beyond the caches, whose edges would otherwise decide the ratio.
pub const WORKLOADS: &[Workload] = &[
    Workload { name: "scaling of a * b + c * d - a", shape: SHAPE, sizes: &[2048], run: two_products },
    Workload { name: "scaling of a + transpose(b)", shape: SHAPE, sizes: &[2048], run: add_transposed },
    Workload { name: "scaling of the five-point stencil", shape: SHAPE, sizes: &[2048], run: five_point },
    Workload { name: "scaling of row sums", shape: SHAPE, sizes: &[2048], run: row_sums },
    Workload { name: "scaling of centring columns", shape: SHAPE, sizes: &[2048], run: centre_columns },
    Workload { name: "scaling of softmax", shape: SHAPE, sizes: &[512], run: softmax },
    Workload { name: "scaling of a dot b", shape: SHAPE, sizes: &[512], run: dot },
];

const FACTOR: usize = 10;

/// Time in step with size gives 1, and time that grows as size to the power 1.3 falls to the bar.
const USUAL_SIZE: Peer = Peer::new("ten runs at a tenth of the size").bar(0.5).goal(1.0).rounding();

/// `prepare` makes the operands with the given number of copies, and gives the output and the formula.
fn scale<const R: usize, F: FnMut(&mut Array<f64, R>)>(
    bench: &mut Bench,
    prepare: impl Fn(usize) -> (Array<f64, R>, F),
) {
    let ((mut large, mut run_large), (mut usual, mut run_usual)) = (prepare(FACTOR), prepare(1));
    run_large(&mut large);
    run_usual(&mut usual);
    let repeated = (0..FACTOR).flat_map(|_| usual.values());
    let agreement = USUAL_SIZE.tolerance.check::<Array<f64, R>>(large.values(), repeated);
    bench.row(USUAL_SIZE, agreement, |side, times| match side {
        Side::Ours => (0..times).for_each(|_| run_large(black_box(&mut large))),
        Side::Peer => (0..times * FACTOR as u64).for_each(|_| run_usual(black_box(&mut usual))),
    });
}

/// Copies of one square matrix, each below the last.
fn stacked(copies: usize, n: usize, seed: u64) -> Matrix {
    Matrix::from_vec([copies * n, n], random([n, n], seed).as_slice().repeat(copies)).unwrap()
}

fn scale_unary(bench: &mut Bench, n: usize, formula: fn(&mut Matrix, &Matrix)) {
    scale(bench, |copies| {
        let a = stacked(copies, n, 1);
        (Matrix::zeros(a.shape()), move |out: &mut _| formula(out, &a))
    });
}

fn five_point(bench: &mut Bench, n: usize) {
    scale_unary(bench, n, five_point_moa);
}

fn centre_columns(bench: &mut Bench, n: usize) {
    scale_unary(bench, n, centre_columns_moa);
}

fn softmax(bench: &mut Bench, n: usize) {
    scale_unary(bench, n, softmax_moa);
}

fn two_products(bench: &mut Bench, n: usize) {
    scale(bench, |copies| {
        let operands = [1, 2, 3, 4].map(|seed| stacked(copies, n, seed));
        (Matrix::zeros([copies * n, n]), move |out: &mut _| two_products_moa(out, &operands))
    });
}

fn add_transposed(bench: &mut Bench, n: usize) {
    scale(bench, |copies| {
        let (a, square) = (stacked(copies, n, 1), random([n, n], 2));
        let b = Matrix::from_fn([n, copies * n], |[i, j]| square[[i, j % n]]);
        (Matrix::zeros(a.shape()), move |out: &mut _| add_transposed_moa(out, &a, &b))
    });
}

fn row_sums(bench: &mut Bench, n: usize) {
    scale(bench, |copies| {
        let a = stacked(copies, n, 1);
        (Vector::zeros([copies * n]), move |out: &mut _| row_sums_moa(out, &a))
    });
}

fn dot(bench: &mut Bench, n: usize) {
    scale(bench, |copies| {
        let (a, b) = (stacked(copies, n, 1), random([n, n], 2));
        (Matrix::zeros(a.shape()), move |out: &mut _| dot_f64_moa(out, &a, &b))
    });
}
