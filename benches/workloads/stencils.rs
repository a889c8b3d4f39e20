//! Steps of the heat equation. Every side adds in the same order, so all give the same bits.

use moa_runtime::moa;
use ndarray::{Array2, ArrayView2, Axis};

use super::{LOOPS, Matrix, Volume, rows_of_mut};
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "periodic five-point stencil", shape: "N²", sizes: &[256, 2048], run: against_loops },
    Workload { name: "periodic five-point stencil", shape: "N²", sizes: &[2048], run: against_naive },
    Workload { name: "interior seven-point stencil", shape: "N³", sizes: &[40, 160], run: seven_point },
];

const RATE: f64 = 0.1;

fn against_loops(bench: &mut Bench, n: usize) {
    let (u, next) = (random([n, n], 1), Matrix::zeros([n, n]));
    let split = Peer::new("loops split by hand").goal(1.5);
    bench.compare(split, &next, |next| five_point_moa(next, &u), |next| five_point_split_loops(next, &u));
}

fn against_naive(bench: &mut Bench, n: usize) {
    let u = random([n, n], 1);
    let (next, ours) = (Matrix::zeros([n, n]), |next: &mut _| five_point_moa(next, &u));
    let remainders = Peer::new("indexing with %").bar(8.0).goal(15.0);
    bench.compare(remainders, &next, ours, |next| five_point_remainders(next, &u));
    let operators = Peer::new("ndarray operators").bar(20.0).goal(50.0);
    bench.compare(operators, &next, ours, |next| *next = five_point_operators((&u).into()));
}

#[inline(never)]
pub fn five_point_moa(next: &mut Matrix, u: &Matrix) {
    moa! {
        u: <n m>;
        fn around(x) = 1 rotate x + -1 rotate x;
        next = u + RATE * (around(u) + around@<1>(u) - 4.0 * u)
    }
}

#[inline(always)]
fn five_point(centre: f64, vertical: f64, horizontal: f64) -> f64 {
    centre + RATE * (vertical + horizontal - 4.0 * centre)
}

#[inline(never)]
fn five_point_split_loops(next: &mut Matrix, u: &Matrix) {
    let [n, m] = u.shape();
    let row = |i: usize| &u.as_slice()[i % n * m..][..m];
    for (i, next) in rows_of_mut(next).enumerate() {
        let (above, here, below) = (row(i + n - 1), row(i), row(i + 1));
        for j in [0, m - 1] {
            next[j] = five_point(here[j], below[j] + above[j], here[(j + 1) % m] + here[(j + m - 1) % m]);
        }
        let interior = next[1..].iter_mut().zip(here.windows(3)).zip(&above[1..]).zip(&below[1..]);
        for (((next, here), above), below) in interior {
            *next = five_point(here[1], below + above, here[2] + here[0]);
        }
    }
}

#[inline(never)]
fn five_point_remainders(next: &mut Matrix, u: &Matrix) {
    let [n, m] = u.shape();
    let (next, u) = (next.as_mut_slice(), u.as_slice());
    for i in 0..n {
        for j in 0..m {
            let vertical = u[(i + 1) % n * m + j] + u[(i + n - 1) % n * m + j];
            let horizontal = u[i * m + (j + 1) % m] + u[i * m + (j + m - 1) % m];
            next[i * m + j] = five_point(u[i * m + j], vertical, horizontal);
        }
    }
}

#[inline(never)]
fn five_point_operators(u: ArrayView2<f64>) -> Matrix {
    let around = |axis| rotated(u, axis, 1) + rotated(u, axis, u.len_of(axis) - 1);
    (RATE * (around(Axis(0)) + around(Axis(1)) - 4.0 * &u) + u).into()
}

/// Not `concatenate`, which along the last axis changes the layout and so slows all that follows.
fn rotated(u: ArrayView2<f64>, axis: Axis, amount: usize) -> Array2<f64> {
    let mut result = Array2::zeros(u.dim());
    let (head, tail) = u.split_at(axis, amount);
    let (mut front, mut back) = result.view_mut().split_at(axis, tail.len_of(axis));
    front.assign(&tail);
    back.assign(&head);
    result
}

fn seven_point(bench: &mut Bench, n: usize) {
    let (u, next) = (random([n; 3], 1), Volume::zeros([n; 3]));
    bench.compare(LOOPS, &next, |next| seven_point_moa(next, &u), |next| seven_point_loops(next, &u));
}

#[inline(never)]
fn seven_point_moa(next: &mut Volume, u: &Volume) {
    moa! {
        u, next: <p q r>;
        fn around(x) = 1 rotate x + -1 rotate x;
        let stepped = u + RATE * (around(u) + around@<2>(u) + around@<1>(u) - 6.0 * u);
        <1 1 1> drop <-1 -1 -1> drop next = <1 1 1> drop <-1 -1 -1> drop stepped
    }
}

#[inline(never)]
fn seven_point_loops(next: &mut Volume, u: &Volume) {
    let [p, q, r] = u.shape();
    let length = r - 2;
    for i in 1..p - 1 {
        for j in 1..q - 1 {
            let start = (i * q + j) * r + 1;
            let line = |start: usize| &u.as_slice()[start..][..length];
            let around = |stride| (line(start + stride), line(start - stride));
            let (here, x, y, z) = (line(start), around(q * r), around(r), around(1));
            let next = &mut next.as_mut_slice()[start..][..length];
            for k in 0..length {
                let neighbours = (x.0[k] + x.1[k]) + (y.0[k] + y.1[k]) + (z.0[k] + z.1[k]);
                next[k] = here[k] + RATE * (neighbours - 6.0 * here[k]);
            }
        }
    }
}
