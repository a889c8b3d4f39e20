//! The linear algebra of `examples/algorithms`, against nalgebra, on which the examples must not depend.

#[path = "../examples/algorithms/convolution.rs"]
mod convolution;
#[path = "../examples/algorithms/kronecker.rs"]
mod kronecker;
#[path = "../examples/algorithms/lu.rs"]
mod lu;
#[path = "../examples/algorithms/matrices.rs"]
mod matrices;
#[path = "../examples/algorithms/qr.rs"]
mod qr;

use moa_runtime::{Array, moa};
use nalgebra::{DMatrix, DVector};

use self::convolution::{of_image, of_signal};
use self::matrices::{distance, identity, sample};

#[test]
fn a_signal_agrees_with_nalgebra() {
    for (n, k) in [(1, 1), (9, 4), (300, 33)] {
        let (signal, kernel) = (sample([1, n]).into_vec(), sample([k, 1]).into_vec());
        let theirs = DVector::from_row_slice(&signal).convolve_valid(DVector::from_row_slice(&kernel));
        assert!(distance(&of_signal(&signal, &kernel), &Array::from_iter(theirs.iter().copied())) < 1e-12);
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

#[test]
fn the_kronecker_product_agrees_with_nalgebra() {
    let matrix = |a: &Array<f64, 2>| DMatrix::from_row_slice(a.shape()[0], a.shape()[1], a.as_slice());
    for [a, b] in [[[2, 3], [4, 5]], [[1, 7], [6, 1]], [[0, 2], [3, 3]]].map(|shapes| shapes.map(sample)) {
        let theirs = matrix(&a).kronecker(&matrix(&b));
        assert_eq!(
            kronecker::product(&a, &b),
            Array::from_fn(theirs.shape().into(), |[i, j]| theirs[(i, j)])
        );
    }
}

#[test]
fn the_factors_and_the_pivots_are_those_of_nalgebra() {
    for n in [0, 1, 2, 7, 40] {
        let mut a = sample([n, n]);
        let (pivots, l, u) = DMatrix::from_row_slice(n, n, a.as_slice()).lu().unpack();
        let mut rows = DMatrix::from_fn(n, 1, |i, _| i);
        pivots.permute_rows(&mut rows);
        assert_eq!(lu::factorise(&mut a).unwrap(), rows.as_slice());
        assert!(
            distance(&a, &Array::from_fn([n, n], |[i, j]| if i > j { l[(i, j)] } else { u[(i, j)] })) < 1e-11
        );
    }
}

#[test]
fn a_system_is_solved_even_with_a_zero_in_the_corner() {
    let mut a = Array::from_vec([3, 3], vec![0.0, 2.0, 1.0, 1.0, 1.0, 1.0, 4.0, 0.0, -1.0]).unwrap();
    let order = lu::factorise(&mut a).unwrap();
    assert!(distance(&lu::solve(&a, &order, &[7.0, 6.0, 1.0]), &Array::from_iter([1.0, 2.0, 3.0])) < 1e-14);
}

#[test]
fn a_singular_matrix_has_no_factors() {
    assert_eq!(lu::factorise(&mut Array::from_vec([2, 2], vec![1.0, 2.0, 2.0, 4.0]).unwrap()), None);
}

#[test]
fn r_is_that_of_nalgebra_but_for_the_signs_of_its_rows() {
    for shape @ [n, m] in [[1, 1], [5, 5], [30, 12], [4, 9]] {
        let a = sample(shape);
        let [q, r] = qr::factorise(&a);
        let theirs = DMatrix::from_row_slice(n, m, a.as_slice()).qr().r();
        let signed = |[i, j]: [usize; 2]| {
            if i < m { theirs[(i, j)] * (theirs[(i, i)] * r[[i, i]]).signum() } else { 0.0 }
        };
        assert!(distance(&r, &Array::from_fn(shape, signed)) < 1e-12);
        assert!(distance(&moa!(q: <n n>, r: <n m>; q dot r), &a) < 1e-12);
        assert!(distance(&moa!(q: <n n>; transpose(q) dot q), &identity(n)) < 1e-12);
    }
}

#[test]
fn a_column_of_zeros_needs_no_reflection() {
    let a = Array::from_vec([2, 2], vec![0.0, 3.0, 0.0, 4.0]).unwrap();
    let [q, r] = qr::factorise(&a);
    assert!(distance(&moa!(q, r: <n n>; q dot r), &a) < 1e-14);
}
