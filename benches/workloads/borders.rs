//! Stencils over `pad` and `extend`, against loops that treat the border apart.

use moa_runtime::moa;

use super::{LOOPS, Matrix, rows_of, rows_of_mut};
use crate::harness::{Bench, Workload, random};

const SIZES: &[usize] = &[128, 2000];

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "padded stencil down columns", shape: "N²", sizes: SIZES, run: down },
    Workload { name: "padded stencil along rows", shape: "N²", sizes: SIZES, run: along },
    Workload { name: "extended 3 × 3 filter", shape: "N²", sizes: SIZES, run: filter },
];

const WEIGHTS: [[f64; 3]; 3] = [[0.1, 0.2, 0.3], [0.4, -3.0, 0.5], [0.6, 0.7, 0.2]];

fn compare(bench: &mut Bench, n: usize, [ours, theirs]: [fn(&mut Matrix, &Matrix); 2]) {
    let (a, out) = (random([n, n], 1), Matrix::zeros([n, n]));
    bench.compare(LOOPS.goal(2.0).rounding(), &out, |out| ours(out, &a), |out| theirs(out, &a));
}

fn down(bench: &mut Bench, n: usize) {
    compare(bench, n, [down_moa, down_loops]);
}

#[inline(never)]
fn down_moa(out: &mut Matrix, a: &Matrix) {
    moa!(a: <n m>; let p = 1 pad(0.0) a; out = p[..n] - 2.0 * a + p[2..])
}

#[inline(never)]
fn down_loops(out: &mut Matrix, a: &Matrix) {
    let zeros = vec![0.0; a.shape()[1]];
    let (above, below) = ([&zeros[..]].into_iter().chain(rows_of(a)), rows_of(a).skip(1).chain([&zeros[..]]));
    for ((out, row), (above, below)) in rows_of_mut(out).zip(rows_of(a)).zip(above.zip(below)) {
        for ((out, x), (up, down)) in out.iter_mut().zip(row).zip(above.iter().zip(below)) {
            *out = up - 2.0 * x + down;
        }
    }
}

fn along(bench: &mut Bench, n: usize) {
    compare(bench, n, [along_moa, along_loops]);
}

#[inline(never)]
fn along_moa(out: &mut Matrix, a: &Matrix) {
    moa!(a: <n m>; let p = <0 1> pad(0.0) a; out = p[.., ..m] - 2.0 * a + p[.., 2..])
}

#[inline(never)]
fn along_loops(out: &mut Matrix, a: &Matrix) {
    for (out, row) in rows_of_mut(out).zip(rows_of(a)) {
        let last = row.len() - 1;
        (out[0], out[last]) = (row[1] - 2.0 * row[0], row[last - 1] - 2.0 * row[last]);
        out[1..].iter_mut().zip(row.windows(3)).for_each(|(out, x)| *out = x[0] - 2.0 * x[1] + x[2]);
    }
}

fn filter(bench: &mut Bench, n: usize) {
    compare(bench, n, [filter_moa, filter_loops]);
}

#[inline(never)]
fn filter_moa(out: &mut Matrix, a: &Matrix) {
    moa! {
        a: <n m>, w: <3 3> = WEIGHTS;
        let p = <1 1> extend(edge) a;
        out = each(i in 0..n, j in 0..m; sum(k in 0..3, l in 0..3; w[k, l] * p[i + k, j + l]))
    }
}

#[inline(never)]
fn filter_loops(out: &mut Matrix, a: &Matrix) {
    let [n, m] = a.shape();
    let weighted = |k: usize, x: &[f64]| WEIGHTS[k][0] * x[0] + WEIGHTS[k][1] * x[1] + WEIGHTS[k][2] * x[2];
    for (i, out) in rows_of_mut(out).enumerate() {
        let rows = [i.max(1) - 1, i, (i + 1).min(n - 1)].map(|i| &a.as_slice()[i * m..][..m]);
        for (j, beside) in [(0, [0, 0, 1]), (m - 1, [m - 2, m - 1, m - 1])] {
            out[j] = (0..3).map(|k| weighted(k, &beside.map(|j| rows[k][j]))).sum();
        }
        let [above, level, below] = rows.map(|row| row.windows(3));
        for ((out, x), (y, z)) in out[1..].iter_mut().zip(above).zip(level.zip(below)) {
            *out = weighted(0, x) + weighted(1, y) + weighted(2, z);
        }
    }
}
