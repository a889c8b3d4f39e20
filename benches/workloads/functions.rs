//! The vectorised functions, against the standard library's methods.

use moa_runtime::{Real, moa};

use super::Vector;
use crate::harness::{Bench, Peer, Sample, Workload, random};

const METHODS: Peer = Peer::new("the standard methods").rounding();

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "exp · sin + tanh, f64",
        shape: "N",
        sizes: &[1024],
        run: |bench, n| mixed::<f64>(bench, n, METHODS.bar(2.5).goal(4.0)),
    },
    Workload {
        name: "exp · sin + tanh, f32",
        shape: "N",
        sizes: &[1024],
        run: |bench, n| mixed::<f32>(bench, n, METHODS.bar(5.0).goal(10.0)),
    },
];

fn mixed<T: Real + Sample>(bench: &mut Bench, n: usize, peer: Peer) {
    let (v, out) = (random([n], 1), Vector::<T>::zeros([n]));
    bench.compare(peer, &out, |out| mixed_moa(out, &v), |out| mixed_methods(out, &v));
}

#[inline(never)]
fn mixed_moa<T: Real>(out: &mut Vector<T>, v: &Vector<T>) {
    moa!(v: <n>; out = exp(v) * sin(v) + tanh(v))
}

#[inline(never)]
fn mixed_methods<T: Real>(out: &mut Vector<T>, v: &Vector<T>) {
    moa!(v: <n>; out = v.exp() * v.sin() + v.tanh())
}
