//! One formula on ndarray's views, whose strides are known only at run time.

use moa_runtime::moa;
use ndarray::{Array2, ArrayView2, Zip, s};

use super::ZIP;
use crate::harness::{Bench, Workload, random};

const SIZES: &[usize] = &[256, 2048];

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "views, row-major", shape: "N²", sizes: SIZES, run: row_major },
    Workload { name: "views, column-major", shape: "N²", sizes: SIZES, run: column_major },
    Workload { name: "views, one of each order", shape: "N²", sizes: SIZES, run: mixed_orders },
    Workload { name: "views, blocks of wider arrays", shape: "N²", sizes: SIZES, run: blocks },
    Workload { name: "views, every other column", shape: "N²", sizes: SIZES, run: stepped },
];

fn operands(rows: usize, columns: usize) -> [Array2<f64>; 2] {
    [1, 2].map(|seed| random([rows, columns], seed).into())
}

fn row_major(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n, n);
    against_zip(bench, Array2::zeros((n, n)), a.view(), b.view());
}

fn column_major(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n, n);
    against_zip(bench, Array2::zeros((n, n)).reversed_axes(), a.t(), b.t());
}

fn mixed_orders(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n, n);
    against_zip(bench, Array2::zeros((n, n)), a.view(), b.t());
}

fn blocks(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n, 2 * n);
    against_zip(bench, Array2::zeros((n, n)), a.slice(s![.., ..n]), b.slice(s![.., n..]));
}

fn stepped(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n, 2 * n);
    against_zip(bench, Array2::zeros((n, n)), a.slice(s![.., ..;2]), b.slice(s![.., 1..;2]));
}

fn against_zip(bench: &mut Bench, out: Array2<f64>, a: ArrayView2<f64>, b: ArrayView2<f64>) {
    bench.compare(ZIP, &out, |out| multiply_add_moa(out, a, b), |out| multiply_add_zip(out, a, b));
}

#[inline(never)]
fn multiply_add_moa(out: &mut Array2<f64>, a: ArrayView2<f64>, b: ArrayView2<f64>) {
    moa!(a, b: <n m>; out = a * b + a);
}

#[inline(never)]
fn multiply_add_zip(out: &mut Array2<f64>, a: ArrayView2<f64>, b: ArrayView2<f64>) {
    Zip::from(out).and(a).and(b).for_each(|out, a, b| *out = a * b + a);
}
