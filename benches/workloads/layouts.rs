//! Operands that are transposed, reversed or joined.

use std::ops::Range;

use moa_runtime::moa;
use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::{LOOPS, Matrix, Volume, ZIP, rows_of, rows_of_mut};
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "a + transpose(b)", shape: "N²", sizes: &[2048], run: add_transposed },
    Workload { name: "rank-3 transpose", shape: "N³", sizes: &[128, 200], run: transpose_volume },
    Workload { name: "HWC u8 to CHW f32", shape: "N²×3", sizes: &[224, 1024], run: planar_image },
    Workload { name: "reversed operand", shape: "N²", sizes: &[256, 2048], run: add_reversed },
    Workload { name: "joined operands", shape: "N×2·N", sizes: &[128, 2048], run: multiply_joined },
];

const TILED_LOOPS: Peer = Peer::new("loops tiled by hand");

fn tiles(extent: usize) -> impl Iterator<Item = Range<usize>> {
    const SIDE: usize = 32;
    (0..extent).step_by(SIDE).map(move |start| start..extent.min(start + SIDE))
}

fn add_transposed(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| add_transposed_moa(out, &a, &b));
    let zip = |out: &mut Matrix| add_transposed_zip(out.into(), (&a).into(), (&b).into());
    bench.compare(ZIP.bar(2.0).goal(4.0), &out, ours, zip);
    bench.compare(TILED_LOOPS, &out, ours, |out| add_transposed_loops(out, &a, &b));
}

#[inline(never)]
pub fn add_transposed_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a: <n m>, b: <m n>; out = a + transpose(b));
}

#[inline(never)]
fn add_transposed_zip(out: ArrayViewMut2<f64>, a: ArrayView2<f64>, b: ArrayView2<f64>) {
    Zip::from(out).and(a).and(b.t()).for_each(|out, a, b| *out = a + b);
}

#[inline(never)]
fn add_transposed_loops(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    let [n, m] = a.shape();
    for rows in tiles(n) {
        for columns in tiles(m) {
            for i in rows.clone() {
                let span = i * m + columns.start..i * m + columns.end;
                let pairs = out.as_mut_slice()[span.clone()].iter_mut().zip(&a.as_slice()[span]);
                for ((out, a), j) in pairs.zip(columns.clone()) {
                    *out = a + b.as_slice()[j * n + i];
                }
            }
        }
    }
}

fn transpose_volume(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n; 3], 1), Volume::zeros([n; 3]));
    bench.compare(
        TILED_LOOPS,
        &out,
        |out| transpose_volume_moa(out, &a),
        |out| transpose_volume_loops(out, &a),
    );
}

#[inline(never)]
fn transpose_volume_moa(out: &mut Volume, a: &Volume) {
    moa!(a: <p q r>; out = transpose(a));
}

#[inline(never)]
fn transpose_volume_loops(out: &mut Volume, a: &Volume) {
    let [p, q, r] = a.shape();
    for j in 0..q {
        for planes in tiles(r) {
            for columns in tiles(p) {
                for k in planes.clone() {
                    let row = &mut out.as_mut_slice()[(k * q + j) * p..][columns.clone()];
                    for (out, i) in row.iter_mut().zip(columns.clone()) {
                        *out = a.as_slice()[(i * q + j) * r + k];
                    }
                }
            }
        }
    }
}

const BYTE_TO_UNIT: f32 = 1.0 / 255.0;

fn planar_image(bench: &mut Bench, n: usize) {
    let (image, out) = (random([n, n, 3], 1), Volume::zeros([3, n, n]));
    bench.compare(LOOPS, &out, |out| hwc_to_chw_moa(out, &image), |out| hwc_to_chw_loops(out, &image));
}

#[inline(never)]
fn hwc_to_chw_moa(out: &mut Volume<f32>, image: &Volume<u8>) {
    moa!(image: <h w 3>; out = (<1 2 0> transpose image) as f32 * BYTE_TO_UNIT);
}

#[inline(never)]
fn hwc_to_chw_loops(out: &mut Volume<f32>, image: &Volume<u8>) {
    let (pixels, _) = image.as_slice().as_chunks::<3>();
    let (reds, rest) = out.as_mut_slice().split_at_mut(pixels.len());
    let (greens, blues) = rest.split_at_mut(pixels.len());
    for (((pixel, red), green), blue) in pixels.iter().zip(reds).zip(greens).zip(blues) {
        [*red, *green, *blue] = pixel.map(|byte| f32::from(byte) * BYTE_TO_UNIT);
    }
}

fn add_reversed(bench: &mut Bench, n: usize) {
    let ([a, b], out) = ([1, 2].map(|seed| random([n, n], seed)), Matrix::zeros([n, n]));
    bench.compare(LOOPS, &out, |out| add_reversed_moa(out, &a, &b), |out| add_reversed_loops(out, &a, &b));
}

#[inline(never)]
fn add_reversed_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a, b: <n m>; out = a + rev(rev@<1>(b)));
}

#[inline(never)]
fn add_reversed_loops(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    for ((out, a), b) in out.into_iter().zip(a).zip(b.into_iter().rev()) {
        *out = a + b;
    }
}

fn multiply_joined(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (c, out) = (random([n, 2 * n], 3), Matrix::zeros([n, 2 * n]));
    let ours = |out: &mut _| multiply_joined_moa(out, &a, &b, &c);
    bench.compare(LOOPS, &out, ours, |out| multiply_joined_loops(out, &a, &b, &c));
}

#[inline(never)]
fn multiply_joined_moa(out: &mut Matrix, a: &Matrix, b: &Matrix, c: &Matrix) {
    moa!(a: <n p>, b: <n q>, c: <n _>; out = (a cat@<1 1> b) * c);
}

#[inline(never)]
fn multiply_joined_loops(out: &mut Matrix, a: &Matrix, b: &Matrix, c: &Matrix) {
    let multiply = |out: &mut [f64], x: &[f64], y: &[f64]| {
        out.iter_mut().zip(x).zip(y).for_each(|((out, x), y)| *out = x * y);
    };
    for (((out, a), b), c) in rows_of_mut(out).zip(rows_of(a)).zip(rows_of(b)).zip(rows_of(c)) {
        multiply(out, a, c);
        multiply(&mut out[a.len()..], b, &c[a.len()..]);
    }
}
