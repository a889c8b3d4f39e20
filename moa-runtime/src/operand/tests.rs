use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::*;
use crate::ShapeErrorKind;
use crate::support::bind::tests::elements;

#[test]
fn containers_give_their_elements() {
    let expected = ([3], vec![1, 2, 3]);
    assert_eq!(elements(&[1, 2, 3]), expected);
    assert_eq!(elements(&&mut vec![1, 2, 3]), expected);
    assert_eq!(elements(&Box::<[i32]>::from([1, 2, 3])), expected);
    assert_eq!(elements(&Rc::new(vec![1, 2, 3])), expected);
    assert_eq!(elements(&Arc::<[i32]>::from([1, 2, 3])), expected);
    assert_eq!(elements(&Cow::Borrowed(&[1, 2, 3][..])), expected);
}

#[test]
fn nested_arrays_have_a_shape() {
    assert_eq!(elements(&vec![[1, 2], [3, 4], [5, 6]]), ([3, 2], vec![1, 2, 3, 4, 5, 6]));
    assert_eq!(elements(&[[[[1, 2, 3]], [[4, 5, 6]]]]), ([1, 2, 1, 3], vec![1, 2, 3, 4, 5, 6]));
    assert_eq!([[[[[[0_u8; 6]; 5]; 4]; 3]; 2]; 1].as_operand().shape(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_row_major_view_fills_its_buffer() {
    assert_eq!(elements(&View::row_major(&[1, 2, 3, 4], [2, 2]).unwrap()), ([2, 2], vec![1, 2, 3, 4]));
    assert_eq!(View::row_major(&[0; 5], [2, 2]).unwrap_err().kind(), ShapeErrorKind::Mismatch);
    assert_eq!(ViewMut::row_major(&mut [0; 3], [2, 2]).unwrap_err().kind(), ShapeErrorKind::Mismatch);
}

#[test]
fn strided_views_agree_with_enumerating_their_offsets() {
    let mut data = Vec::from_iter(0..10_isize);
    let axes = Vec::from_iter((0..4).flat_map(|extent| (-4..5).map(move |stride| (extent, stride))));
    for (&(rows, down), &(columns, across)) in axes.iter().flat_map(|a| axes.iter().map(move |b| (a, b))) {
        for origin in 0..12 {
            let row = |i| (0..columns).map(move |j| origin + i * down + j * across);
            let offsets = Vec::from_iter((0..rows).flat_map(row));
            let inside = offsets.iter().all(|offset| (0..10).contains(offset));
            let apart = BTreeSet::from_iter(&offsets).len() == offsets.len();

            let (origin, shape, strides) =
                (origin as usize, [rows as usize, columns as usize], [down, across]);
            let read = View::strided(&data, origin, shape, strides).map(|view| elements::<_, 2>(&view).1);
            assert_eq!(read.ok(), inside.then_some(offsets));
            let writable = ViewMut::strided(&mut data, origin, shape, strides).is_ok();
            assert!(!writable || (inside && apart), "{shape:?} {strides:?}");
        }
    }
}

#[test]
fn sliced_and_permuted_axes_are_writable() {
    let mut data = Vec::from_iter(0..12);
    let view = ViewMut::strided(&mut data, 3, [2, 1, 3], [-2, 0, 4]).unwrap();
    assert_eq!(elements(&view), ([2, 1, 3], vec![3, 7, 11, 1, 5, 9]));
}

#[test]
fn extreme_strides_do_not_wrap_around() {
    let data = [7; 4];
    for strides in [[isize::MIN, isize::MIN], [isize::MAX, isize::MAX], [isize::MIN, 1]] {
        assert_eq!(View::strided(&data, 0, [3, 3], strides).unwrap_err().kind(), ShapeErrorKind::Layout);
        assert_eq!(elements(&View::strided(&data, 0, [1, 1], strides).unwrap()), ([1, 1], vec![7]));
    }
    let repeated = View::strided(&data, 0, [usize::MAX, 2], [0, 0]);
    assert_eq!(repeated.unwrap_err().kind(), ShapeErrorKind::Overflow);
}

#[test]
fn layout_errors_name_the_values() {
    assert_eq!(
        View::strided(&[0; 6], 0, [2, 3], [4, 1]).unwrap_err().to_string(),
        "shape <2 3> with strides <4 1> reaches offsets 0 to 6, but the buffer has 6 elements"
    );
    assert_eq!(
        ViewMut::strided(&mut [0; 6], 0, [2, 3], [2, 1]).unwrap_err().to_string(),
        "shape <2 3> with strides <2 1> cannot be written: its axes overlap or interleave"
    );
}
