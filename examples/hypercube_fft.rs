//! The radix-2 FFT on a hypercube, plain and cache-blocked, as Lenore Mullin and James Raynolds derive it in
//! *Conformal Computing*. Both are checked against the library.
//!
//! ```text
//! cargo run --release --example hypercube_fft
//! ```
//!
//! A signal of length 2^t is a hypercube `<2 2 … 2>`, with an axis for each bit of an index. The FFT
//! transposes it, and then does a butterfly along each axis, from the last to the first.

use std::f64::consts::PI;
use std::process::ExitCode;

use moa_runtime::{Complex64, fft, moa};

const TOLERANCE: f64 = 1e-14;

/// The weights of every axis. Those for pairs `h` apart, `exp(−πi·j/h)` for `j < h`, start at index `h`.
pub fn weights(n: usize) -> Vec<Complex64> {
    let weight = |index: usize| {
        let h = 1 << index.max(1).ilog2();
        Complex64::cis(-PI * (index % h) as f64 / h as f64)
    };
    moa!(map(weight, iota(n))).into_vec()
}

/// `y = ⍉(<2 2 … 2> ρ̂ x)`. Reversing the axes of a hypercube reverses the bits of each index.
fn transpose_hypercube(x: &[Complex64], y: &mut [Complex64]) {
    moa!(x: <n>; y = ravel(transpose((n.ilog2() reshape 2) reshape x)));
}

/// `<a b> ← <(a + w·b) (a − w·b)>` along one axis. The axes before it are merged into one, as are those after.
fn butterflies(x: &mut [Complex64], w: &[Complex64]) {
    moa! {
        w: <after>, x: <before 2 after>;
        fn butterfly(pair, w) = <(pair[0] + w * pair[1]) (pair[0] - w * pair[1])>;
        <0 2 1> transpose x = butterfly@<1 0>(<0 2 1> transpose x, w)
    }
}

/// The distance between the pairs of each axis of a hypercube of `n` elements, from the last axis to the first.
fn strides(n: usize) -> impl Iterator<Item = usize> {
    (0..n.ilog2()).map(|axis| 1 << axis)
}

/// Writes the transform of `x` to `y`, with a pass over all of memory for each axis.
pub fn plain(x: &[Complex64], y: &mut [Complex64], weights: &[Complex64]) {
    transpose_hypercube(x, y);
    for h in strides(x.len()) {
        butterflies(y, &weights[h..2 * h]);
    }
}

/// The same transform, with all the axes of a block done while it is in the cache. A reshape-transpose then
/// moves those axes to the front, which brings the next ones into the block. The last restores the order.
fn blocked(x: &[Complex64], y: &mut [Complex64], weights: &[Complex64], block: usize) {
    transpose_hypercube(x, y);
    let (n, mut reordered) = (x.len(), vec![Complex64::ZERO; block / 2]);
    // The number of elements that the finished axes span.
    let mut done = 1;
    while done < n {
        let c = block.min(n / done);
        for (number, row) in y.chunks_exact_mut(c).enumerate() {
            // The finished axes now come first, so their index `k` is the same throughout a block.
            let k = number / (n / done / c);
            for h in strides(c) {
                let (w, all) = (&mut reordered[..h], &weights[h * done..2 * h * done]);
                moa!(all: <{h} {done}>; w = all[.., k]);
                butterflies(row, w);
            }
        }
        moa!(y: <r {c}>; ravel(y) = store(ravel(transpose(y))));
        done *= c;
    }
}

/// The relative L2 distances of the plain and the blocked transform from the library's.
fn distances(n: usize, block: usize) -> [f64; 2] {
    let chirp = |j: usize| Complex64::new((j as f64).powi(2).sin(), (j as f64).sqrt().cos());
    let (x, weights) = (moa!(map(chirp, iota(n))).into_vec(), weights(n));
    let [mut expected, mut by_plain, mut by_blocked] = [x.clone(), x.clone(), x.clone()];
    fft::forward(&mut expected).expect("the tables fit in memory");
    plain(&x, &mut by_plain, &weights);
    blocked(&x, &mut by_blocked, &weights, block);
    [by_plain, by_blocked]
        .map(|y| moa!(y, expected: <n>; (sum((y - expected).norm_sqr()) / sum(expected.norm_sqr())).sqrt()))
}

fn main() -> ExitCode {
    let (n, block) = (1 << 20, 1 << 12);
    let [by_plain, by_blocked] = distances(n, block);
    println!("Relative distance from moa_runtime::fft, for {n} elements:");
    println!("    plain: {by_plain:.1e}\n    in blocks of {block}: {by_blocked:.1e}");
    if by_plain < TOLERANCE && by_blocked < TOLERANCE { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[test]
fn both_forms_agree_with_the_library() {
    for n in strides(1 << 12) {
        for block in [2, 4, 8, 64, 4096] {
            let distances = distances(n, block);
            assert!(distances.iter().all(|&distance| distance < TOLERANCE), "{n}, {block}: {distances:?}");
        }
    }
}
