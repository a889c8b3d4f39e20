//! The one list of workloads.
//!
//! Each `moa!` and each peer has a function of its own that is never inlined, so that its assembly and its
//! line in a profile can be found by name.

mod axes;
mod borders;
mod carries;
mod elementwise;
mod functions;
mod layouts;
mod parallel;
mod permutations;
mod products;
mod rows;
mod scaling;
mod semirings;
mod small;
mod stencils;
mod views;

use std::slice::{ChunksExact, ChunksExactMut};

use moa_runtime::Array;

use crate::harness::{Peer, Workload};

pub fn all() -> impl Iterator<Item = &'static Workload> {
    [
        elementwise::WORKLOADS,
        layouts::WORKLOADS,
        permutations::WORKLOADS,
        stencils::WORKLOADS,
        axes::WORKLOADS,
        rows::WORKLOADS,
        carries::WORKLOADS,
        borders::WORKLOADS,
        functions::WORKLOADS,
        products::WORKLOADS,
        semirings::WORKLOADS,
        small::WORKLOADS,
        views::WORKLOADS,
        parallel::WORKLOADS,
        scaling::WORKLOADS,
    ]
    .into_iter()
    .flatten()
}

type Vector<T = f64> = Array<T, 1>;
type Matrix<T = f64> = Array<T, 2>;
type Volume<T = f64> = Array<T, 3>;

/// What a careful programmer writes in safe Rust: in the order of memory, with no bounds check inside.
const LOOPS: Peer = Peer::new("hand-written loops");
const ZIP: Peer = Peer::new("ndarray Zip");

/// Along the last axis.
fn rows_of<T, const R: usize>(a: &Array<T, R>) -> ChunksExact<'_, T> {
    a.as_slice().chunks_exact(a.shape()[R - 1])
}

fn rows_of_mut<T, const R: usize>(a: &mut Array<T, R>) -> ChunksExactMut<'_, T> {
    let length = a.shape()[R - 1];
    a.as_mut_slice().chunks_exact_mut(length)
}

/// The sum of `term` over pairs, in several accumulators, without which Rust may not vectorise it.
#[inline(always)]
fn sum_in_lanes(x: &[f64], y: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    const LANES: usize = 8;
    let ((x_chunks, x_rest), (y_chunks, y_rest)) = (x.as_chunks::<LANES>(), y.as_chunks::<LANES>());
    let mut totals = [0.0; LANES];
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for lane in 0..LANES {
            totals[lane] += term(x[lane], y[lane]);
        }
    }
    totals.into_iter().chain(x_rest.iter().zip(y_rest).map(|(&x, &y)| term(x, y))).sum()
}

/// The i-k-j loops of an inner product, where `step` takes a total and a pair to the next total.
#[inline(always)]
fn ikj_loops<T: Copy>(
    out: &mut [T],
    a: &[T],
    b: &[T],
    columns: usize,
    start: T,
    step: impl Fn(T, T, T) -> T,
) {
    for (out_row, a_row) in out.chunks_exact_mut(columns).zip(a.chunks_exact(b.len() / columns)) {
        out_row.fill(start);
        for (&x, b_row) in a_row.iter().zip(b.chunks_exact(columns)) {
            for (total, &y) in out_row.iter_mut().zip(b_row) {
                *total = step(*total, x, y);
            }
        }
    }
}
