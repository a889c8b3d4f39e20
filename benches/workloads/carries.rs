//! Scans, positions, masks and histograms, along the first axis and the last.

use moa_runtime::{Array, moa};

use super::{LOOPS, Matrix, Vector, rows_of, rows_of_mut};
use crate::harness::{Bench, Peer, Workload, random};

const SIZES: &[usize] = &[128, 2000];
const CAREFUL: Peer = LOOPS.goal(2.0);

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "scan down columns", shape: "N²", sizes: SIZES, run: scan_down },
    Workload { name: "scan along rows", shape: "N²", sizes: SIZES, run: scan_along },
    Workload { name: "argmax down columns", shape: "N²", sizes: SIZES, run: argmax_down },
    Workload { name: "argmax along rows", shape: "N²", sizes: SIZES, run: argmax_along },
    Workload { name: "compress a vector", shape: "N²", sizes: SIZES, run: compress_vector },
    Workload { name: "compress rows", shape: "N²", sizes: SIZES, run: compress_rows },
    Workload { name: "compress columns", shape: "N²", sizes: SIZES, run: compress_columns },
    Workload { name: "histogram", shape: "N² into 256", sizes: SIZES, run: histogram },
    Workload { name: "accumulate rows", shape: "N² into 16 rows", sizes: SIZES, run: accumulate_rows },
    Workload {
        name: "accumulate columns",
        shape: "N² into 16 columns",
        sizes: SIZES,
        run: accumulate_columns,
    },
];

fn scan_down(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Matrix::zeros([n, n]));
    bench.compare(CAREFUL, &out, |out| scan_down_moa(out, &a), |out| scan_down_loops(out, &a));
}

#[inline(never)]
fn scan_down_moa(out: &mut Matrix, a: &Matrix) {
    moa!(a: <n m>; out = scan(+, a))
}

#[inline(never)]
fn scan_down_loops(out: &mut Matrix, a: &Matrix) {
    let mut above: Option<&[f64]> = None;
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        match above {
            Some(above) => out.iter_mut().zip(above).zip(row).for_each(|((out, total), x)| *out = total + x),
            None => out.copy_from_slice(row),
        }
        above = Some(out);
    }
}

fn scan_along(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Matrix::zeros([n, n]));
    bench.compare(CAREFUL, &out, |out| scan_along_moa(out, &a), |out| scan_along_loops(out, &a));
}

#[inline(never)]
fn scan_along_moa(out: &mut Matrix, a: &Matrix) {
    moa!(a: <n m>; out = scan@<1>(+, a))
}

#[inline(never)]
fn scan_along_loops(out: &mut Matrix, a: &Matrix) {
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        let mut total = 0.0;
        for (out, x) in out.iter_mut().zip(row) {
            total += x;
            *out = total;
        }
    }
}

fn argmax_down(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Vector::from_fn([n], |_| -1.0));
    bench.compare(CAREFUL, &out, |out| argmax_down_moa(out, &a), |out| argmax_down_loops(out, &a));
}

#[inline(never)]
fn argmax_down_moa(out: &mut Vector, a: &Matrix) {
    moa!(a: <n m>; out = argmax(a) as f64)
}

/// Whether `x` takes the place of `best`, by the same rule for a NaN.
fn beats(x: f64, best: f64) -> bool {
    x > best || (x.is_nan() && !best.is_nan())
}

#[inline(never)]
fn argmax_down_loops(out: &mut Vector, a: &Matrix) {
    let (mut best, mut positions) = (rows_of(a).next().unwrap().to_vec(), vec![0; a.shape()[1]]);
    for (i, row) in rows_of(a).enumerate().skip(1) {
        for ((best, position), &x) in best.iter_mut().zip(&mut positions).zip(row) {
            (*best, *position) = if beats(x, *best) { (x, i) } else { (*best, *position) };
        }
    }
    out.as_mut_slice().iter_mut().zip(positions).for_each(|(out, position)| *out = position as f64);
}

fn argmax_along(bench: &mut Bench, n: usize) {
    let (a, out) = (random([n, n], 1), Vector::from_fn([n], |_| -1.0));
    bench.compare(CAREFUL, &out, |out| argmax_along_moa(out, &a), |out| argmax_along_loops(out, &a));
}

#[inline(never)]
fn argmax_along_moa(out: &mut Vector, a: &Matrix) {
    moa!(a: <n m>; out = argmax@<1>(a) as f64)
}

#[inline(never)]
fn argmax_along_loops(out: &mut Vector, a: &Matrix) {
    for (out, row) in out.as_mut_slice().iter_mut().zip(rows_of(a)) {
        let (mut best, mut position) = (row[0], 0);
        for (j, &x) in row.iter().enumerate() {
            if beats(x, best) {
                (best, position) = (x, j);
            }
        }
        *out = position as f64;
    }
}

/// About half of them pass, in no pattern, and the first always does.
fn mask(n: usize) -> Vec<bool> {
    let v: Vector = random([n], 7);
    v.as_slice().iter().enumerate().map(|(at, &x)| at == 0 || x > 0.0).collect()
}

fn compress_vector(bench: &mut Bench, n: usize) {
    let (v, out) = (random([n * n], 1), Vector::zeros([1]));
    bench.compare(
        CAREFUL,
        &out,
        |out| *out = compress_vector_moa(&v),
        |out| *out = compress_vector_loops(&v),
    );
}

#[inline(never)]
fn compress_vector_moa(v: &Vector) -> Vector {
    moa!(v: <n>; (v > 0.0) compress v)
}

/// With no branch to mispredict.
#[inline(never)]
fn compress_vector_loops(v: &Vector) -> Vector {
    let (mut kept, mut count) = (vec![0.0; v.shape()[0]], 0);
    for &x in v.as_slice() {
        kept[count] = x;
        count += usize::from(x > 0.0);
    }
    kept.truncate(count);
    Array::from_vec([count], kept).unwrap()
}

fn compress_rows(bench: &mut Bench, n: usize) {
    let (a, mask, out) = (random([n, n], 1), mask(n), Matrix::zeros([1, 1]));
    bench.compare(
        CAREFUL,
        &out,
        |out| *out = compress_rows_moa(&mask, &a),
        |out| *out = compress_rows_loops(&mask, &a),
    );
}

#[inline(never)]
fn compress_rows_moa(mask: &[bool], a: &Matrix) -> Matrix {
    moa!(mask: <n>, a: <n m>; mask compress a)
}

#[inline(never)]
fn compress_rows_loops(mask: &[bool], a: &Matrix) -> Matrix {
    let shape = [mask.iter().filter(|&&passes| passes).count(), a.shape()[1]];
    let mut kept = Vec::with_capacity(shape[0] * shape[1]);
    rows_of(a).zip(mask).filter(|&(_, &passes)| passes).for_each(|(row, _)| kept.extend_from_slice(row));
    Array::from_vec(shape, kept).unwrap()
}

fn compress_columns(bench: &mut Bench, n: usize) {
    let (a, mask, out) = (random([n, n], 1), mask(n), Matrix::zeros([1, 1]));
    bench.compare(
        CAREFUL,
        &out,
        |out| *out = compress_columns_moa(&mask, &a),
        |out| *out = compress_columns_loops(&mask, &a),
    );
}

#[inline(never)]
fn compress_columns_moa(mask: &[bool], a: &Matrix) -> Matrix {
    moa!(mask: <m>, a: <n m>; mask compress@<1 1> a)
}

#[inline(never)]
fn compress_columns_loops(mask: &[bool], a: &Matrix) -> Matrix {
    let columns = Vec::from_iter((0..mask.len()).filter(|&j| mask[j]));
    let mut kept = Vec::with_capacity(a.shape()[0] * columns.len());
    rows_of(a).for_each(|row| kept.extend(columns.iter().map(|&j| row[j])));
    Array::from_vec([a.shape()[0], columns.len()], kept).unwrap()
}

fn bins(n: usize, count: usize) -> Vec<usize> {
    let v: Vector = random([n], 3);
    v.as_slice().iter().map(|x| (x.abs() * 1e6) as usize % count).collect()
}

fn histogram(bench: &mut Bench, n: usize) {
    let (u, w, h) = (bins(n * n, 256), random([n * n], 1), Vector::zeros([256]));
    bench.compare(CAREFUL, &h, |h| histogram_moa(h, &u, &w), |h| histogram_loops(h, &u, &w));
}

#[inline(never)]
fn histogram_moa(h: &mut Vector, u: &[usize], w: &Vector) {
    moa!(h: <k>, u, w: <n>; h[u] += w)
}

#[inline(never)]
fn histogram_loops(h: &mut Vector, u: &[usize], w: &Vector) {
    let h = h.as_mut_slice();
    u.iter().zip(w.as_slice()).for_each(|(&bin, weight)| h[bin] += weight);
}

fn accumulate_rows(bench: &mut Bench, n: usize) {
    let (u, a, h) = (bins(n, 16), random([n, n], 1), Matrix::zeros([16, n]));
    bench.compare(CAREFUL, &h, |h| accumulate_rows_moa(h, &u, &a), |h| accumulate_rows_loops(h, &u, &a));
}

#[inline(never)]
fn accumulate_rows_moa(h: &mut Matrix, u: &[usize], a: &Matrix) {
    moa!(h: <k m>, u: <n>, a: <n m>; h[u] += a)
}

#[inline(never)]
fn accumulate_rows_loops(h: &mut Matrix, u: &[usize], a: &Matrix) {
    for (&bin, row) in u.iter().zip(rows_of(a)) {
        h.as_mut_slice()[bin * row.len()..][..row.len()]
            .iter_mut()
            .zip(row)
            .for_each(|(total, x)| *total += x);
    }
}

fn accumulate_columns(bench: &mut Bench, n: usize) {
    let (u, a, h) = (bins(n, 16), random([n, n], 1), Matrix::zeros([n, 16]));
    bench.compare(
        CAREFUL,
        &h,
        |h| accumulate_columns_moa(h, &u, &a),
        |h| accumulate_columns_loops(h, &u, &a),
    );
}

#[inline(never)]
fn accumulate_columns_moa(h: &mut Matrix, u: &[usize], a: &Matrix) {
    moa!(h: <n k>, u: <m>, a: <n m>; h[.., u] += a)
}

#[inline(never)]
fn accumulate_columns_loops(h: &mut Matrix, u: &[usize], a: &Matrix) {
    for (totals, row) in rows_of_mut(h).zip(rows_of(a)) {
        u.iter().zip(row).for_each(|(&bin, x)| totals[bin] += x);
    }
}
