//! `nalgebra`'s matrices and views.
//!
//! Its storage traits are unsafe to implement, and promise what a view needs: the indices reach elements
//! of one allocation, which in mutable storage are distinct.

use alloc::vec::Vec;

use nalgebra::{Const, DMatrix, DVector, Dim, Dyn, Matrix, RawStorage, RawStorageMut, Scalar, VecStorage};

use crate::operand::{self, Operand, OperandMut, View, ViewMut};
use crate::{Array, Element};

#[inline(always)]
fn axes<T, R: Dim, C: Dim, S: RawStorage<T, R, C>>(matrix: &Matrix<T, R, C, S>) -> ([usize; 2], [isize; 2]) {
    let (down, across) = matrix.strides();
    (matrix.shape().into(), [down as isize, across as isize])
}

#[diagnostic::do_not_recommend]
impl<T: Element, R: Dim, C: Dim, S: RawStorage<T, R, C>> Operand for Matrix<T, R, C, S> {
    type Element = T;
    type Layout = operand::Matrix;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, operand::Matrix> {
        // SAFETY: these are the storage's own origin and axes.
        unsafe { View::from_raw(self.data.ptr(), axes(self)) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, R: Dim, C: Dim, S: RawStorageMut<T, R, C>> OperandMut for Matrix<T, R, C, S> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, operand::Matrix> {
        // Read first: a matrix of constant size holds its elements, so a later borrow would end the pointer's.
        let axes = axes(self);
        // SAFETY: these are the storage's own origin and axes, borrowed exclusively.
        unsafe { ViewMut::from_raw(self.data.ptr_mut(), axes) }
    }
}

/// Never copies.
impl<T> From<Array<T, 1>> for DVector<T> {
    fn from(array: Array<T, 1>) -> Self {
        Self::from_data(VecStorage::new(Dyn(array.shape()[0]), Const, array.into_vec()))
    }
}

/// Never copies.
impl<T> From<DVector<T>> for Array<T, 1> {
    fn from(vector: DVector<T>) -> Self {
        Vec::from(vector.data).into()
    }
}

/// Copies into column-major order, unless there is only one row or column.
impl<T: Scalar> From<Array<T, 2>> for DMatrix<T> {
    fn from(array: Array<T, 2>) -> Self {
        match array.shape() {
            [rows, columns] if rows.min(columns) <= 1 => Self::from_vec(rows, columns, array.into_vec()),
            [rows, columns] => Self::from_row_slice(rows, columns, array.as_slice()),
        }
    }
}

/// Copies into row-major order, unless there is only one row or column.
///
/// # Panics
/// If the matrix is too large to count or to copy.
impl<T: Clone> From<DMatrix<T>> for Array<T, 2> {
    #[track_caller]
    fn from(matrix: DMatrix<T>) -> Self {
        let (rows, columns) = matrix.shape();
        if rows.min(columns) <= 1 {
            crate::support::failure::or_panic(Self::from_vec([rows, columns], matrix.data.into()))
        } else {
            Self::from(&matrix)
        }
    }
}

/// Copies any matrix or view.
///
/// # Panics
/// If the matrix is too large to count or to copy.
impl<T: Clone, R: Dim, C: Dim, S: RawStorage<T, R, C>> From<&Matrix<T, R, C, S>> for Array<T, 2> {
    #[track_caller]
    fn from(matrix: &Matrix<T, R, C, S>) -> Self {
        Self::from_fn(matrix.shape().into(), |[i, j]| matrix[(i, j)].clone())
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use nalgebra::{DMatrix, DVector, Matrix2x3, RowVector3, Vector3};

    use crate::Array;
    use crate::support::bind::tests::{elements, message};
    use crate::support::bind::{Extent, update_all};

    fn counting() -> DMatrix<usize> {
        DMatrix::from_fn(4, 5, |i, j| 10 * i + j)
    }

    #[test]
    fn matrices_and_views_read_by_row_and_column() {
        assert_eq!(elements(&Matrix2x3::new(1, 2, 3, 4, 5, 6)), ([2, 3], vec![1, 2, 3, 4, 5, 6]));
        let stepped = counting();
        let stepped = stepped.view_with_steps((1, 0), (2, 3), (1, 1));
        assert_eq!(elements(&stepped), ([2, 3], vec![10, 12, 14, 30, 32, 34]));
        assert_eq!(elements(&DMatrix::<i32>::zeros(0, 3)), ([0, 3], vec![]));
    }

    #[test]
    fn a_row_or_column_has_rank_one_or_two() {
        assert_eq!(elements(&Vector3::new(1, 2, 3)), ([3], vec![1, 2, 3]));
        assert_eq!(elements(&Vector3::new(1, 2, 3)), ([3, 1], vec![1, 2, 3]));
        assert_eq!(elements(&RowVector3::new(1, 2, 3)), ([3], vec![1, 2, 3]));
        assert_eq!(elements(&counting().row(2)), ([5], vec![20, 21, 22, 23, 24]));
        assert_eq!(elements(&counting().column(1)), ([4], vec![1, 11, 21, 31]));
        assert_eq!(
            message(&counting(), [Extent::Any], "<n>"),
            "`a` has shape <4 5>, but is declared <n>, which needs a single row or column"
        );
    }

    #[test]
    fn writes_reach_only_the_view() {
        let mut matrix = Matrix2x3::new(1, 2, 3, 4, 5, 6);
        update_all(&mut matrix.row_mut(1), |x| -x);
        update_all(&mut matrix, |x| 2 * x);
        assert_eq!(matrix, Matrix2x3::new(2, 4, 6, -8, -10, -12));
    }

    #[test]
    fn matrices_convert_by_index() {
        for (rows, columns) in [(4, 5), (1, 5), (4, 1), (0, 3)] {
            let ours = Array::from_fn([rows, columns], |[i, j]| 10 * i + j);
            let theirs = DMatrix::from_fn(rows, columns, |i, j| 10 * i + j);
            assert_eq!(DMatrix::from(ours.clone()), theirs);
            assert_eq!(Array::from(theirs), ours);
        }
    }

    #[test]
    fn vectors_keep_their_allocation() {
        let ours = Array::from(vec![1, 2, 3]);
        let address = ours.as_slice().as_ptr();
        let theirs = DVector::from(ours);
        assert_eq!(theirs, DVector::from_vec(vec![1, 2, 3]));
        assert_eq!(Array::<_, 1>::from(theirs).as_slice().as_ptr(), address);
    }
}
