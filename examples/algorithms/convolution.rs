//! Convolution, at the places where the kernel lies wholly inside the data.

use moa_runtime::{Array, moa};

pub fn of_signal(signal: &[f64], kernel: &[f64]) -> Array<f64, 1> {
    moa!(signal: <n>, kernel: <k>; signal[iota(n - k + 1) outer(+) iota(k)] dot rev(kernel))
}

/// No window wraps round, which the compiler sees: the rotation costs no division.
pub fn of_image(image: &Array<f64, 2>, kernel: &Array<f64, 2>) -> Array<f64, 2> {
    moa! {
        image: <n m>, kernel: <p q>;
        fn at(corner) = sum(sum@<1>((<p q> take corner rotate image) * rev(rev@<1>(kernel))));
        at@<1>(iota(<(n - p + 1) (m - q + 1)>))
    }
}
