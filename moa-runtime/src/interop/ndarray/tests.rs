use alloc::vec;
use alloc::vec::Vec;

use ndarray::{Array2, Array3, ArrayD, ArrayView2, ArrayViewD, ArrayViewMut2, ArrayViewMutD, arr0, array, s};

use crate::support::bind::tests::{elements, message};
use crate::support::bind::{Extent, Open, bind, update_all};
use crate::{Array, DynArray, ShapeErrorKind};

fn counting() -> Array3<i32> {
    Array3::from_shape_vec((3, 4, 5), Vec::from_iter(0..60)).unwrap()
}

#[test]
fn views_with_any_strides_read_as_ndarray_iterates() {
    let a = counting();
    let row = array![1, 2, 3];
    for view in [
        a.view(),
        a.t(),
        a.slice(s![..;-1, 1..;2, ..;-2]),
        a.slice(s![1..2, ..0, ..]),
        a.view().permuted_axes([1, 2, 0]),
        row.broadcast((2, 2, 3)).unwrap(),
    ] {
        let expected = (view.dim().into(), Vec::from_iter(view.iter().copied()));
        assert_eq!(elements::<_, 3>(&view), expected);
        assert_eq!(elements(&*view), expected);
        assert_eq!(elements(&view.into_dyn()), expected);
    }
    assert_eq!(elements(&arr0(7)), ([], vec![7]));
}

#[test]
fn a_dynamic_rank_is_checked() {
    assert_eq!(
        message(&counting().into_dyn(), [Extent::Any], "<n>"),
        "`a` has shape <3 4 5>, but is declared <n>, which needs rank 1"
    );
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_broadcast_too_large_to_count_is_refused() {
    let one = array![1];
    let huge = one.broadcast((1 << 31, 1 << 31)).unwrap();
    let error = bind(&huge, Open, [Extent::Any; 2], &("a", "<n m>")).err().unwrap();
    assert_eq!(error.kind(), ShapeErrorKind::Overflow);
}

#[test]
fn writes_reach_only_the_view() {
    let (mut a, mut expected) = (counting(), counting());
    update_all(&mut a.slice_mut(s![..;-2, 1.., ..;3]), |x| x + 100);
    update_all(&mut a.slice_mut(s![1, .., ..]).reversed_axes().into_dyn(), |x| -x);
    expected.slice_mut(s![..;-2, 1.., ..;3]).mapv_inplace(|x| x + 100);
    expected.slice_mut(s![1, .., ..]).mapv_inplace(|x| -x);
    assert_eq!(a, expected);
}

#[test]
fn a_shared_array_is_unshared_before_a_write() {
    let original = counting().into_shared();
    let mut part = original.clone().slice_move(s![..1, ..;2, ..2]);
    update_all(&mut part, |x| x + 1);
    assert_eq!(part, array![[[1, 2], [11, 12]]]);
    assert_eq!(original, counting());
}

#[test]
fn row_major_conversions_keep_the_allocation() {
    let ours = Array::from_fn([2, 3], |[i, j]| 3 * i + j);
    let address = ours.as_slice().as_ptr();
    assert_eq!(ArrayView2::from(&ours).as_ptr(), address);
    let theirs = Array2::from(ours);
    assert_eq!(theirs, array![[0, 1, 2], [3, 4, 5]]);
    let back = Array::<_, 2>::try_from(ArrayD::from(Array::from(theirs))).unwrap();
    assert_eq!((back.shape(), back.as_slice().as_ptr()), ([2, 3], address));
}

#[test]
fn both_arrays_lend_views_and_keep_their_shape() {
    let mut fixed = Array::from_fn([2, 3], |[i, j]| 3 * i + j);
    ArrayViewMut2::from(&mut fixed)[[0, 2]] = 7;
    let mut dynamic = DynArray::from(fixed);
    ArrayViewMutD::from(&mut dynamic)[[1, 0]] = 8;
    let expected = array![[0, 1, 7], [8, 4, 5]].into_dyn();
    assert_eq!(ArrayViewD::from(&dynamic), expected);
    assert_eq!(ArrayD::from(dynamic), expected);
    assert_eq!(ndarray::Array0::from(Array::from_fn([], |_| 7)), arr0(7));
    assert_eq!(ArrayD::from(DynArray::from_fn(&[], |_| 7)), arr0(7).into_dyn());
}

#[test]
fn other_layouts_convert_by_index() {
    for theirs in [
        counting().reversed_axes(),
        counting().slice_move(s![1..2, .., ..]),
        counting().slice_move(s![.., ..;-2, ..]),
        counting().slice_move(s![2.., ..0, ..]),
    ] {
        let expected = Array::from_fn(theirs.dim().into(), |index: [usize; 3]| theirs[index]);
        assert_eq!(Array::from(theirs), expected);
    }
    let wrong_rank = Array::<_, 2>::try_from(counting().into_dyn());
    assert_eq!(wrong_rank.unwrap_err().kind(), ShapeErrorKind::Mismatch);
}
