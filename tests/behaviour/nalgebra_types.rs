//! `nalgebra` matrices, vectors and views, which lie in column-major order.

use moa_runtime::{moa, try_moa};
use nalgebra::{DMatrix, DVector, Matrix2x3, Matrix3, RowVector3, Vector3};

use crate::support::{assert_matrix, assert_vector, digits};

#[test]
fn a_matrix_is_indexed_by_row_and_then_column() {
    let a = Matrix2x3::new(1, 2, 3, 4, 5, 6);
    assert_matrix(moa!(a: <2 3>; a), [[1, 2, 3], [4, 5, 6]]);
    assert_vector(moa!(a: <n m>; ravel(a)), &[1, 2, 3, 4, 5, 6]);
    assert!(try_moa!(a: <n 2>; a).is_err());
}

#[test]
fn a_single_row_or_column_is_also_a_vector() {
    let (column, row, square) =
        (Vector3::new(1, 2, 3), RowVector3::new(1, 10, 100), DMatrix::from_element(2, 2, 0));
    assert_eq!(moa!(column, row: <n>; column dot row), 321);
    assert_matrix(moa!(column: <n 1>; column), [[1], [2], [3]]);
    assert!(try_moa!(square: <n>; square).is_err());
}

#[test]
fn views_are_operands_and_targets() {
    let mut a = Matrix3::new(1, 2, 3, 4, 5, 6, 7, 8, 9);
    assert_matrix(
        moa!(corners: <n m> = a.view_with_steps((0, 0), (2, 2), (1, 1)); corners),
        [[1, 3], [7, 9]],
    );
    moa!(row: <n> = a.row_mut(1); row *= <1 0 (-1)>);
    moa!(block: <n m> = a.view_mut((0, 1), (2, 2)); block += 10);
    assert_eq!(a, Matrix3::new(1, 12, 13, 4, 10, 4, 7, 8, 9));
}

#[test]
fn products_agree_with_nalgebras_own() {
    let a = DMatrix::from(digits::<f64, 2>([37, 65], 1));
    let b = DMatrix::from(digits::<f64, 2>([65, 18], 2));
    let v = DVector::from(digits::<f64, 1>([65], 3));
    let (mut ab, mut av) = (DMatrix::zeros(37, 18), DVector::zeros(37));
    moa!(a: <n k>, b: <k m>, v: <k>; ab = a dot b; av = a dot v);
    assert_eq!((ab, av), (&a * &b, &a * &v));
}

#[test]
fn libraries_mix_in_one_formula() {
    let (a, b, c) = (Matrix2x3::new(1, 2, 3, 4, 5, 6), ndarray::array![[10, 20, 30], [40, 50, 60]], [100; 6]);
    assert_matrix(moa!(a, b, c: <n m>; a + b + c), [[111, 122, 133], [144, 155, 166]]);
}
