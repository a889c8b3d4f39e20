//! Compute-bound formulas with `#![parallel]` and without it, which must give the same bits.

use moa_runtime::moa;

use super::Matrix;
use crate::harness::{Bench, Peer, Workload, random};

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "parallel map", shape: "N×1024", sizes: &[4096], run: map },
    Workload { name: "parallel reduction", shape: "N×1024", sizes: &[4096], run: reduction },
    Workload { name: "parallel in-place update", shape: "N×1024", sizes: &[4096], run: update },
    Workload { name: "parallel softmax by rows", shape: "N×1024", sizes: &[4096], run: softmax },
    Workload { name: "parallel joint reductions", shape: "N×1024", sizes: &[4096], run: moments },
    Workload { name: "parallel merged updates", shape: "N×1024", sizes: &[4096], run: updates },
    Workload { name: "parallel dot", shape: "N×1024", sizes: &[1024], run: product },
    Workload { name: "parallel Gram matrix", shape: "N×1024", sizes: &[1024], run: gram },
    Workload {
        name: "parallel lower triangle of a product", shape: "N×1024", sizes: &[1024], run: triangle
    },
    Workload { name: "parallel ceiling: two plain threads", shape: "N×1024", sizes: &[4096], run: ceiling },
];

/// The bar and the goal are for two cores.
const ONE_THREAD: Peer = Peer::new("one thread").bar(1.7).goal(1.95);

fn operands(rows: usize) -> [Matrix; 2] {
    [1, 2].map(|seed| random([rows, 1024], seed))
}

/// A workload that assigns `$out`, which starts as `$start`, from the matrices `$a` and `$b`.
macro_rules! against_one_thread {
    ($($name:ident($a:ident, $b:ident, $out:ident = $start:expr) { $($formula:tt)* })*) => {$(
        fn $name(bench: &mut Bench, rows: usize) {
            #[inline(never)]
            fn parallel($out: &mut Matrix, $a: &Matrix, $b: &Matrix) {
                moa!(#![parallel] $($formula)*);
            }
            #[inline(never)]
            fn serial($out: &mut Matrix, $a: &Matrix, $b: &Matrix) {
                moa!($($formula)*);
            }
            let [$a, $b] = operands(rows);
            bench.compare(ONE_THREAD, &$start, |out| parallel(out, &$a, &$b), |out| serial(out, &$a, &$b));
        }
    )*};
}

// A sine keeps each target bounded, however often its update is repeated.
against_one_thread! {
    map(a, b, out = a.clone()) { a, b: <n m>; out = a.sin() * b.exp() }
    reduction(a, b, out = Matrix::zeros([1, 1])) { a, b: <n m>; out = sum(ravel(a.sin() * b.exp())) }
    update(a, b, out = a.clone()) { a, b, out: <n m>; out = out.sin() + (a * b).exp() }
    softmax(a, b, out = a.clone()) {
        a, b: <n m>;
        fn softmax(x) { let e = exp(x - max(x)); e / sum(e) }
        out = softmax@<1>(a + b)
    }
    moments(a, b, out = Matrix::zeros([1, 1])) {
        a, b: <n m>;
        let e = ravel(exp(a) * sin(b));
        out = sum(e * e) - sum(e) * max(e)
    }
    updates(a, b, out = a.clone()) {
        a, b, out: <n m>;
        let e = exp(a) * tanh(b);
        out += e;
        out = sin(out * e)
    }
    product(a, b, out = Matrix::zeros([a.shape()[0]; 2])) { a, b: <n m>; out = a dot transpose(b) }
    gram(a, b, out = Matrix::zeros([a.shape()[0]; 2])) { a, b: <n m>; out = (a + b) dot transpose(a + b) }
    triangle(a, b, out = Matrix::zeros([a.shape()[0]; 2])) {
        a, b: <n m>;
        out = each(i in 0..n, j in 0..n; if j <= i { a[i] dot b[j] } else { 0.0 })
    }
}

/// What the machine's second core gives to work that shares nothing, without `moa!` or rayon.
fn ceiling(bench: &mut Bench, n: usize) {
    let [a, b] = operands(n);
    let part = |out: &mut [f64], start: usize| {
        for (out, (a, b)) in out.iter_mut().zip(a.as_slice()[start..].iter().zip(&b.as_slice()[start..])) {
            *out = a.sin() * b.exp();
        }
    };
    let two_threads = |out: &mut Matrix| {
        let middle = out.as_slice().len() / 2;
        let (first, second) = out.as_mut_slice().split_at_mut(middle);
        std::thread::scope(|scope| {
            scope.spawn(|| part(second, middle));
            part(first, 0);
        });
    };
    bench.compare(Peer::new("one thread").no_bar(), &Matrix::zeros(a.shape()), two_threads, |out| {
        part(out.as_mut_slice(), 0)
    });
}
