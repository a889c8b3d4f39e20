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

#[cfg(test)]
mod tests {
    use nalgebra::DVector;

    use super::*;
    use crate::{distance, sample};

    #[test]
    fn a_signal_agrees_with_nalgebra() {
        for (n, k) in [(1, 1), (9, 4), (300, 33)] {
            let (signal, kernel) = (sample([1, n]).into_vec(), sample([k, 1]).into_vec());
            let theirs = DVector::from_row_slice(&signal).convolve_valid(DVector::from_row_slice(&kernel));
            assert!(
                distance(&of_signal(&signal, &kernel), &Array::from_iter(theirs.iter().copied())) < 1e-12
            );
        }
    }

    /// The kernel is a difference down the rows times a second difference along them.
    #[test]
    fn differences_of_a_polynomial_are_its_derivative() {
        let image = Array::from_fn([6, 9], |[i, j]| (i * i * j * j * j) as f64);
        let kernel = Array::from_vec([2, 3], vec![1.0, -2.0, 1.0, -1.0, 2.0, -1.0]).unwrap();
        assert_eq!(
            of_image(&image, &kernel),
            Array::from_fn([5, 7], |[i, j]| ((2 * i + 1) * 6 * (j + 1)) as f64)
        );
    }

    #[test]
    fn an_impulse_gives_the_kernel_back() {
        let (impulse, kernel) = (Array::from_fn([5, 7], |index| f64::from(index == [2, 3])), sample([3, 4]));
        assert_eq!(of_image(&impulse, &kernel), kernel);
    }
}
