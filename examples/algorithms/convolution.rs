//! Convolution, at the places where the kernel lies wholly inside the data.

use moa_runtime::{Array, moa};

pub fn of_signal(signal: &[f64], kernel: &[f64]) -> Array<f64, 1> {
    moa!(signal: <n>, kernel: <k>; (k windows signal) dot rev(kernel))
}

pub fn of_image(image: &Array<f64, 2>, kernel: &Array<f64, 2>) -> Array<f64, 2> {
    moa! {
        image: <n m>, kernel: <p q>;
        let patches = <p q> windows image;
        let flipped = rev(rev@<1>(kernel));
        each(i in 0..n - p + 1, j in 0..m - q + 1;
             sum(k in 0..p, l in 0..q; patches[i, j, k, l] * flipped[k, l]))
    }
}
