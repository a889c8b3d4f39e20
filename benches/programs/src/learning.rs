//! Layers of neural networks, in `f32`.
use moa_runtime::{Array, moa};

/// Softmax along the last axis.
#[inline(never)]
pub fn softmax(x: &Array<f32, 4>) -> Array<f32, 4> {
    moa! {
        x: <b h n m>;
        fn softmax(x) { let e = exp(x - max(x)); e / sum(e) }
        softmax@<1>(x)
    }
}

/// A valid, stride-one convolution of images (batch, row, column, channel), plus a bias.
#[inline(never)]
pub fn conv2d(x: &Array<f32, 4>, w: &Array<f32, 4>, bias: &[f32]) -> Array<f32, 4> {
    moa! {
        x: <b n m c>, w: <k k c f>, bias: <f>;
        each(image in 0..b, i in 0..n - k + 1, j in 0..m - k + 1, filter in 0..f;
             bias[filter] + sum(p in 0..k, q in 0..k, l in 0..c; x[image, i + p, j + q, l] * w[p, q, l, filter]))
    }
}
