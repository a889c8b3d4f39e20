//! `ndarray` arrays and views, with any strides.

use moa_runtime::{Array, moa, try_moa};
use ndarray::{Array1, Array2, Array3, ArrayRef2, ArrayView2, Axis, ShapeBuilder, array, s};

use crate::support::{assert_each, assert_matrix, assert_vector, fractions};

fn grid(rows: usize, columns: usize) -> Array2<f64> {
    fractions([rows, columns], 1).into()
}

#[test]
fn every_kind_of_array_is_an_operand() {
    let owned = array![[1, 2], [3, 4]];
    let (view, shared, dynamic) = (owned.view(), owned.to_shared(), owned.clone().into_dyn());
    let borrowed: &ArrayRef2<i32> = &owned;
    let total =
        moa!(owned, view, shared, dynamic, borrowed: <n m>; owned + view + shared + dynamic + borrowed);
    assert_matrix(total, [[5, 10], [15, 20]]);
    assert!(try_moa!(dynamic: <n>; dynamic).is_err());
}

#[test]
fn ravel_follows_the_indices_and_not_the_memory() {
    let element = |(i, j, k)| 4 * i + 2 * j + k;
    let rows = Array3::from_shape_fn((2, 2, 2), element);
    let columns = Array3::from_shape_fn((2, 2, 2).f(), element);
    let mixed = Array3::from_shape_fn((2, 2, 2), |(j, i, k)| element((i, j, k))).permuted_axes([1, 0, 2]);
    let backwards =
        Array3::from_shape_fn((2, 2, 2), |index| 7 - element(index)).slice_move(s![..;-1, ..;-1, ..;-1]);
    for a in [rows, columns, mixed, backwards] {
        assert_vector(moa!(a: <2 2 2>; ravel(transpose(a))), &[0, 4, 2, 6, 1, 5, 3, 7]);
        assert_vector(moa!(a: <p q r>; ravel(transpose(a))), &[0, 4, 2, 6, 1, 5, 3, 7]);
    }
}

#[test]
fn a_view_gives_the_same_bits_as_its_copy() {
    fn results(a: ArrayView2<f64>) -> [Array<f64, 1>; 4] {
        [
            moa!(a: <n m>; ravel(1 rotate a * rev@<1>(a))),
            moa!(a: <n m>; sum(a)),
            moa!(a: <n m>; sum@<1>(a)),
            moa!(a: <n m>; 1 reshape sum(ravel(a))),
        ]
    }
    let (whole, row) = (grid(300, 40), grid(1, 37));
    let views = [
        whole.t(),
        whole.slice(s![..;-1, ..]),
        whole.slice(s![3..;2, ..;-3]),
        whole.slice(s![.., 5..6]),
        row.broadcast((290, 37)).unwrap(),
        row.broadcast((290, 37)).unwrap().reversed_axes(),
    ];
    for view in views {
        let copy = Array2::from_shape_fn(view.dim(), |index| view[index]);
        assert_eq!(results(view), results(copy.view()), "strides {:?}", view.strides());
    }
}

#[test]
fn a_strided_target_leaves_its_gaps_alone() {
    let (mut whole, b) = (Array2::zeros((3, 4)), [[1, 2], [3, 4]]);
    let mut corners = whole.slice_mut(s![..;-2, ..;3]);
    moa!(b: <n m>; corners = b);
    moa!(corners: <n m>; corners *= 10);
    assert_eq!(whole, array![[30, 0, 0, 40], [0, 0, 0, 0], [10, 0, 0, 20]]);
}

#[test]
fn a_declaration_may_name_a_temporary_view() {
    let mut a = array![[1, 2], [3, 4]];
    assert_vector(moa!(column: <n> = a.column(1); column + 1), &[3, 5]);
    moa!(column: <n> = a.column_mut(0); column -= max(column));
    assert_eq!(a, array![[-2, 2], [0, 4]]);
}

#[test]
fn writing_a_shared_array_leaves_its_other_owner_alone() {
    let original = Array1::from(vec![1, 2, 3]).into_shared();
    let mut copy = original.clone();
    moa!(copy: <n>; copy += 1);
    assert_eq!((original.to_vec(), copy.to_vec()), (vec![1, 2, 3], vec![2, 3, 4]));
}

#[test]
fn a_product_takes_strided_operands_and_a_strided_target() {
    let whole = grid(70, 90).mapv(|x| (9.0 * x).round());
    let (a, b) = (whole.slice(s![..;-2, 1..34]), whole.slice(s![..41, ..66;2]).reversed_axes());
    let mut padded = Array2::zeros((82, 35));
    let mut out = padded.slice_mut(s![..;-2, ..]).reversed_axes();
    moa!(a: <n k>, b: <k m>; out = a dot b);
    assert_eq!(out, a.dot(&b));
    assert!(padded.axis_iter(Axis(0)).step_by(2).flatten().all(|&gap| gap == 0.0));
}

#[test]
fn a_product_takes_a_broadcast_operand() {
    let (row, b) = (Array1::from_iter((0..40).map(f64::from)), Array2::from_elem((40, 50), 2.0));
    let a = row.broadcast((30, 40)).unwrap();
    assert_each(&moa!(a: <n k>, b: <k m>; a dot b), [30, 50], |_| 40.0 * 39.0);
}
