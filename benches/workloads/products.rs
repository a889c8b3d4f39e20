//! `dot` on floats and complex numbers, where tuned libraries are the peers.

use moa_runtime::{Complex64, moa};
use ndarray::linalg::general_mat_mul;
use ndarray::{ArrayView2, ArrayView3, ArrayViewMut2, ArrayViewMut3, LinalgScalar};

use super::{LOOPS, Matrix, Vector, Volume, ikj_loops, rows_of, rows_of_mut, sum_in_lanes};
use crate::harness::{Bench, Peer, Sample, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "a dot b", shape: "N²", sizes: &[256, 1024], run: plain },
    Workload { name: "f32 dot", shape: "N²", sizes: &[256], run: |bench, n| typed(bench, n, dot_f32_moa) },
    Workload {
        name: "complex dot",
        shape: "N²",
        sizes: &[256],
        run: |bench, n| typed(bench, n, dot_complex_moa),
    },
    Workload { name: "a dot transpose(b)", shape: "N²", sizes: &[256], run: transposed },
    Workload { name: "batched dot", shape: "32×N²", sizes: &[16, 64], run: batched },
    Workload { name: "matrix dot vector", shape: "N²", sizes: &[256, 2048], run: matrix_vector },
    Workload { name: "vector dot matrix", shape: "N²", sizes: &[256, 2048], run: vector_matrix },
];

const NDARRAY: Peer = Peer::new("ndarray dot").bar(0.95).rounding();

pub type Product<T> = fn(&mut Matrix<T>, &Matrix<T>, &Matrix<T>);

fn plain(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| dot_f64_moa(out, &a, &b));
    bench.compare(NDARRAY, &out, ours, |out| dot_ndarray(out.into(), (&a).into(), (&b).into()));
    #[cfg(feature = "faer")]
    bench.compare(Peer { name: "faer", ..NDARRAY.no_bar().goal(1.0) }, &out, ours, |out| {
        dot_faer(out, &a, &b)
    });
}

fn typed<T: Sample + LinalgScalar>(bench: &mut Bench, n: usize, product: Product<T>) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| product(out, &a, &b));
    bench.compare(LOOPS.rounding(), &out, ours, |out| {
        dot_loops(out.as_mut_slice(), a.as_slice(), b.as_slice(), n)
    });
    bench.compare(NDARRAY, &out, ours, |out| dot_ndarray(out.into(), (&a).into(), (&b).into()));
}

#[inline(never)]
pub fn dot_f64_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a: <n k>, b: <k m>; out = a dot b);
}

#[inline(never)]
fn dot_f32_moa(out: &mut Matrix<f32>, a: &Matrix<f32>, b: &Matrix<f32>) {
    moa!(a: <n k>, b: <k m>; out = a dot b);
}

#[inline(never)]
fn dot_complex_moa(out: &mut Matrix<Complex64>, a: &Matrix<Complex64>, b: &Matrix<Complex64>) {
    moa!(a: <n k>, b: <k m>; out = a dot b);
}

#[inline(never)]
pub fn dot_loops<T: LinalgScalar>(out: &mut [T], a: &[T], b: &[T], columns: usize) {
    ikj_loops(out, a, b, columns, T::zero(), |total, x, y| total + x * y);
}

/// What ndarray's `dot` calls, but into an existing output.
#[inline(never)]
fn dot_ndarray<T: LinalgScalar>(mut out: ArrayViewMut2<T>, a: ArrayView2<T>, b: ArrayView2<T>) {
    general_mat_mul(T::one(), &a, &b, T::zero(), &mut out);
}

/// Multiplies the transposes in reverse, which gives faer the column-major order that it prefers.
#[cfg(feature = "faer")]
#[inline(never)]
fn dot_faer(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    use faer::{Accum, MatMut, MatRef, Par};

    let ([n, k], [_, m]) = (a.shape(), b.shape());
    let out = MatMut::from_column_major_slice_mut(out.as_mut_slice(), m, n);
    let left = MatRef::from_column_major_slice(b.as_slice(), m, k);
    let right = MatRef::from_column_major_slice(a.as_slice(), k, n);
    faer::linalg::matmul::matmul(out, Accum::Replace, left, right, 1.0, Par::Seq);
}

fn transposed(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([n, n], seed));
    let (out, ours) = (Matrix::zeros([n, n]), |out: &mut _| dot_transposed_moa(out, &a, &b));
    bench.compare(LOOPS.rounding(), &out, ours, |out| dot_transposed_loops(out, &a, &b));
    bench.compare(NDARRAY, &out, ours, |out| dot_ndarray(out.into(), (&a).into(), ArrayView2::from(&b).t()));
}

#[inline(never)]
fn dot_transposed_moa(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    moa!(a: <n k>, b: <m k>; out = a dot transpose(b));
}

#[inline(never)]
fn dot_transposed_loops(out: &mut Matrix, a: &Matrix, b: &Matrix) {
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        matrix_vector_loops(out, b, row);
    }
}

fn batched(bench: &mut Bench, n: usize) {
    let [a, b] = [1, 2].map(|seed| random([32, n, n], seed));
    let (out, ours) = (Volume::zeros(a.shape()), |out: &mut _| dot_batched_moa(out, &a, &b));
    bench.compare(LOOPS.rounding(), &out, ours, |out| dot_batched_loops(out, &a, &b));
    bench.compare(NDARRAY, &out, ours, |out| dot_batched_ndarray(out.into(), (&a).into(), (&b).into()));
}

#[inline(never)]
fn dot_batched_moa(out: &mut Volume, a: &Volume, b: &Volume) {
    moa!(a: <batch n k>, b: <batch k m>; out = a dot@<2 2> b);
}

#[inline(never)]
fn dot_batched_loops(out: &mut Volume, a: &Volume, b: &Volume) {
    let ([_, n, k], [_, _, m]) = (a.shape(), b.shape());
    let pairs = a.as_slice().chunks_exact(n * k).zip(b.as_slice().chunks_exact(k * m));
    for (out, (a, b)) in out.as_mut_slice().chunks_exact_mut(n * m).zip(pairs) {
        dot_loops(out, a, b, m);
    }
}

#[inline(never)]
fn dot_batched_ndarray(mut out: ArrayViewMut3<f64>, a: ArrayView3<f64>, b: ArrayView3<f64>) {
    for ((out, a), b) in out.outer_iter_mut().zip(a.outer_iter()).zip(b.outer_iter()) {
        dot_ndarray(out, a, b);
    }
}

fn matrix_vector(bench: &mut Bench, n: usize) {
    let (a, v) = (random([n, n], 1), random([n], 2));
    let (out, ours) = (Vector::zeros([n]), |out: &mut _| matrix_vector_moa(out, &a, &v));
    bench.compare(LOOPS.rounding(), &out, ours, |out| {
        matrix_vector_loops(out.as_mut_slice(), &a, v.as_slice())
    });
}

#[inline(never)]
fn matrix_vector_moa(out: &mut Vector, a: &Matrix, v: &Vector) {
    moa!(a: <n m>, v: <m>; out = a dot v);
}

#[inline(never)]
fn matrix_vector_loops(out: &mut [f64], a: &Matrix, v: &[f64]) {
    for (out, row) in out.iter_mut().zip(rows_of(a)) {
        *out = sum_in_lanes(row, v, |x, y| x * y);
    }
}

fn vector_matrix(bench: &mut Bench, n: usize) {
    let (v, a) = (random([n], 1), random([n, n], 2));
    let (out, ours) = (Vector::zeros([n]), |out: &mut _| vector_matrix_moa(out, &v, &a));
    bench.compare(LOOPS.rounding(), &out, ours, |out| {
        dot_loops(out.as_mut_slice(), v.as_slice(), a.as_slice(), n)
    });
}

#[inline(never)]
fn vector_matrix_moa(out: &mut Vector, v: &Vector, a: &Matrix) {
    moa!(v: <n>, a: <n m>; out = v dot a);
}
