//! Times each kernel that is named, or all, and prints a line of JSON for each. Sizes and seeds are as in `further_peers.py`.
#[path = "../src/harness.rs"]
mod harness;
mod programs;

use std::hint::black_box as hide;

use harness::{measure, signed, unit};

/// A name, and what makes the inputs and measures under that name.
type Kernel = (&'static str, fn(&str));

const KERNELS: &[Kernel] = &[
    ("correlation", |name| {
        let data = unit([1400, 600], 1);
        measure(name, (), |_| programs::correlation(&data))
    }),
    ("heat_3d", |name| {
        let a = unit([90, 90, 90], 1);
        measure(name, (a.clone(), a), |(a, b)| programs::heat_3d(hide(10), a, b))
    }),
    ("perceptron", |name| {
        let (x, w1, w2) =
            (signed([64, 2000], 1, 1.0), signed([2000, 1500], 2, 0.1), signed([1500, 1000], 3, 0.1));
        let (b1, b2) = (signed([1500], 4, 1.0), signed([1000], 5, 1.0));
        measure(name, (), |_| programs::perceptron(&x, [&w1, &w2], [&b1, &b2]))
    }),
    ("logistic", |name| {
        let (x, y) = (unit([100_000, 100], 1), unit([100_000], 2));
        measure(name, (), |_| programs::logistic(hide(5), hide(1e-6), &x, &y))
    }),
    ("k_means", |name| {
        let points = unit([100_000, 16], 1);
        measure(name, unit([32, 16], 2), |centres| programs::k_means(hide(3), &points, centres))
    }),
    ("pooling", |name| {
        let x = signed([16, 112, 112, 32], 1, 4.0);
        measure(name, (), |_| programs::pooling(&x))
    }),
    ("gesummv", |name| {
        let (a, b, x) = (unit([3000, 3000], 1), unit([3000, 3000], 2), unit([3000], 3));
        measure(name, (), |_| programs::gesummv(hide(1.5), hide(1.2), &a, &b, &x))
    }),
    ("doitgen", |name| {
        let c = unit([160, 160], 2);
        measure(name, unit([120, 140, 160], 1), |a| programs::doitgen(a, &c))
    }),
];

fn main() {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    for (name, run) in KERNELS {
        if filters.is_empty() || filters.iter().any(|filter| name.contains(filter.as_str())) {
            run(name);
        }
    }
}
