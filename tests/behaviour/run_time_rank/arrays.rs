use moa_runtime::{Array, DynArray, ShapeErrorKind, moa};
use ndarray::{ArrayD, ArrayViewD, ArrayViewMutD};

use super::{Tensor, counting};
use crate::support::{self, panic_of};

#[test]
fn it_reads_and_prints_as_an_array_does() {
    let (mut a, fixed) = (counting(&[2, 3]), support::counting([2, 3]));
    assert_eq!((a.to_string(), a[[1, 2]], a.get(&[1, 0])), (fixed.to_string(), 5, Some(&3)));
    assert_eq!([a.get(&[1]), a.get(&[0, 3]), a.get(&[0, 0, 0])], [None; 3]);
    assert_eq!(panic_of(|| a[[1]]).message, "index <1> is outside shape <2 3>");
    assert_eq!(moa!(a: <n m>; sum(a)).as_slice(), [3, 5, 7]);
    a[[0, 1]] = 9;
    moa!(a: <2 _>; <1> psi a = 0);
    assert_eq!(a.into_vec(), [0, 9, 2, 0, 0, 0]);
    assert_eq!(
        [&[][..], &[0], &[2, 0]].map(|shape| counting(shape).to_string()),
        ["0", "[]", "[] of shape <2 0>"]
    );
    assert_eq!((Tensor::default(), Tensor::from_iter(0..3)), (counting(&[0]), counting(&[3])));
}

#[test]
fn a_shape_that_does_not_fit_is_an_error() {
    assert_eq!(Tensor::from_vec(&[2, 3], vec![0; 5]).unwrap_err().kind(), ShapeErrorKind::Mismatch);
    assert_eq!(Tensor::try_zeros(&[2; 70]).unwrap_err().kind(), ShapeErrorKind::Overflow);
    assert_eq!(Array::<_, 1>::try_from(counting(&[2, 3])).unwrap_err().kind(), ShapeErrorKind::Mismatch);
}

#[test]
fn conversions_keep_the_allocation() {
    let fixed = support::counting([2, 3]);
    let address = fixed.as_slice().as_ptr();
    let mut ours = DynArray::from(fixed);
    assert_eq!(ArrayViewD::from(&ours)[[1, 0]], 3);
    assert_eq!(ArrayViewMutD::from(&mut ours).as_ptr(), address);
    let back = Array::<_, 2>::try_from(DynArray::from(ArrayD::from(ours))).unwrap();
    assert_eq!((&back, back.as_slice().as_ptr()), (&support::counting([2, 3]), address));
}
