//! The standard containers, and a user's own, as operands and targets.

use moa_runtime::operand::{Operand, OperandMut, Strided, View, ViewMut};
use moa_runtime::{moa, try_moa};

use crate::support::{assert_matrix, assert_vector, counting};

#[test]
fn every_flat_container_is_an_operand() {
    let (fixed, vector, array) = ([1, 2], vec![10, 20], counting([2]));
    let (slice, boxed): (&[i64], Box<[i64]>) = (&[100, 200], Box::new([1000, 2000]));
    assert_vector(
        moa!(fixed, vector, array, slice, boxed: <n>; fixed + vector + array + slice + boxed),
        &[1111, 2223],
    );
}

#[test]
fn references_and_boxes_are_seen_through() {
    let (array, mut vector) = (counting([2, 2]), vec![1, 1, 1, 1]);
    let (twice, unique, boxed) = (&&array, &mut vector, Box::new([[5, 5], [6, 6]]));
    assert_matrix(moa!(twice, unique, boxed: <2 2>; twice + unique + boxed), [[6, 7], [9, 10]]);
}

#[test]
fn nested_arrays_have_their_own_shape() {
    let (square, rows) = ([[1, 2], [3, 4]], vec![[1, 0], [0, 1], [1, 1]]);
    assert_matrix(moa!(rows: <n k>, square: <k m>; rows dot square), [[1, 2], [3, 4], [4, 6]]);
    assert!(try_moa!(rows: <2 3>; rows).is_err());

    let cube = [[[0, 1], [2, 3]], [[4, 5], [6, 7]]];
    assert_eq!(moa!(cube: <p q r>; cube), counting([2, 2, 2]));
}

#[test]
fn every_container_is_a_target() {
    let v = [1, 2];
    let (mut fixed, mut vector, mut array) = ([0; 2], vec![0; 2], counting([2]));
    let (mut boxed, mut nested): (Box<[i64]>, _) = (Box::new([0; 2]), [[0; 2]; 2]);
    moa!(v: <n>; fixed = v; vector = v; array = v; boxed = v; nested = v outer(*) v);
    assert_eq!([&fixed[..], &vector, array.as_slice(), &boxed], [v; 4]);
    assert_eq!(nested, [[1, 2], [2, 4]]);
}

#[test]
fn a_mutable_reference_is_a_target_and_stays_usable() {
    fn double_then_shift(out: &mut [i64], v: &[i64]) {
        moa!(v: <n>; out = 2 * v);
        moa!(out: <n>; out += 1);
    }
    let mut out = [0; 3];
    double_then_shift(&mut out, &[1, 2, 3]);
    assert_eq!(out, [3, 5, 7]);
}

#[test]
fn an_undeclared_flat_target_takes_the_shape_of_the_right_side() {
    let (a, mut out) = (counting([2, 3]), vec![0; 6]);
    moa!(a: <n m>; out = transpose(a));
    assert_eq!(out, [0, 3, 1, 4, 2, 5]);
}

#[test]
fn one_buffer_may_be_read_under_two_shapes() {
    let data = [1, 2, 3, 4];
    assert_matrix(moa!(a: <2 2> = data, b: col<2 2> = data; a - b), [[0, -1], [1, 0]]);
}

/// Two rows of three pixels, each padded to `pitch`.
struct Image {
    pixels: Vec<u8>,
    pitch: isize,
}

impl Operand for Image {
    type Element = u8;
    type Layout = Strided<2>;

    fn as_operand(&self) -> View<'_, u8, Strided<2>> {
        View::strided(&self.pixels, 0, [2, 3], [self.pitch, 1]).expect("the rows fit")
    }
}

impl OperandMut for Image {
    fn as_operand_mut(&mut self) -> ViewMut<'_, u8, Strided<2>> {
        ViewMut::strided(&mut self.pixels, 0, [2, 3], [self.pitch, 1]).expect("the rows fit")
    }
}

#[test]
fn a_users_type_is_an_operand_and_a_target() {
    let mut image = Image { pixels: vec![1, 2, 3, 99, 4, 5, 6, 99], pitch: 4 };
    assert_vector(moa!(image: <h w>; ravel(image)), &[1, 2, 3, 4, 5, 6]);
    moa!(image: <h w>; image *= 10);
    assert_eq!(image.pixels, [10, 20, 30, 99, 40, 50, 60, 99]);
}

#[test]
#[should_panic(expected = "the rows fit")]
fn a_view_beyond_its_buffer_never_reaches_a_loop() {
    let image = Image { pixels: vec![0; 8], pitch: 400 };
    let _ = moa!(image: <h w>; sum(image));
}

#[test]
fn a_view_that_changes_between_calls_is_never_overrun() {
    struct Shrinking(Vec<i64>, std::cell::Cell<usize>);
    impl Operand for Shrinking {
        type Element = i64;
        type Layout = moa_runtime::operand::Flat;

        fn as_operand(&self) -> View<'_, i64, Self::Layout> {
            View::flat(&self.0[self.1.replace(self.1.get() + 1)..])
        }
    }
    let v = Shrinking(vec![1; 8], 0.into());
    assert_eq!(moa!(v: <n>; let total = sum(v); total + sum(v) - 2 * n as i64), 0);
}
