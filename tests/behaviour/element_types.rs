//! Any `Element` serves, and each operator asks of it only what it uses.

use std::marker::PhantomData;
use std::num::Wrapping;
use std::ops::{Add, Mul};

use moa_runtime::{Array, Complex64, Element, One, Zero, moa};

use crate::support::{assert_each, assert_matrix, assert_vector, counting};

#[test]
fn every_primitive_number_is_an_element() {
    macro_rules! sum_of_squares {
        ($($number:ty),*) => {$({
            let v = [1_u8, 2, 3].map(|x| x as $number);
            assert_eq!(moa!(v: <n>; sum(v * v) + v dot v + max(v)), 31 as $number);
        })*};
    }
    sum_of_squares!(i8, u16, i32, u64, i128, usize, f32, f64);
}

#[test]
fn moving_elements_asks_nothing_of_them() {
    fn shuffle<T: Element>(v: &[T]) -> Array<T, 2> {
        moa!(v: <n>; transpose(<2 n> reshape (rev(v) cat store(1 rotate v))))
    }
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Letter(char);
    impl Element for Letter {}

    let [a, b, c] = ['a', 'b', 'c'].map(Letter);
    assert_matrix(shuffle(&[a, b, c]), [[c, b], [b, c], [a, a]]);
}

#[test]
fn each_reduction_asks_for_one_trait() {
    fn total<T: Element + Zero>(a: &Array<T, 2>) -> Array<T, 1> {
        moa!(a: <n m>; sum(a))
    }
    fn volume<T: Element + One>(v: &[T]) -> T {
        moa!(v: <n>; product(v))
    }
    fn range<T: Element + PartialOrd>(v: &[T]) -> (T, T) {
        (moa!(v: <n>; min(v)), moa!(v: <n>; max(v)))
    }
    assert_vector(total(&counting([2, 2])), &[2, 4]);
    assert_eq!(volume(&[2.0, 3.0, 4.0]), 24.0);
    assert_eq!(range(&[true, false]), (false, true));
}

#[test]
fn a_generic_product_serves_every_ring() {
    fn square<T: Element + Zero + Mul<Output = T>>(a: &Array<T, 2>) -> Array<T, 2> {
        moa!(a: <n n>; a dot a)
    }
    assert_matrix(square(&counting([2, 2])), [[2, 3], [6, 11]]);
    assert_each(&square(&Array::from_fn([40, 40], |_| 0.5_f32)), [40, 40], |_| 10.0);
    assert_each(&square(&Array::from_fn([3, 3], |_| Wrapping(10_u8))), [3, 3], |_| Wrapping(44));
}

#[test]
fn generic_code_takes_scalars_and_targets() {
    fn axpy<T: Element + Add<Output = T> + Mul<Output = T>>(y: &mut [T], a: T, x: &[T]) {
        moa!(x, y: <n>; y = a * x + y);
    }
    let mut y = [1.0, 2.0];
    axpy(&mut y, 10.0, &[3.0, 4.0]);
    assert_eq!(y, [31.0, 42.0]);
}

#[test]
fn generic_code_runs_in_parallel_with_send_and_sync() {
    fn total<T: Element + Zero + Send + Sync>(v: &[T]) -> T {
        moa!(#![parallel] v: <n>; sum(v))
    }
    assert_eq!(total(&vec![1_u32; 100_000]), 100_000);
}

#[test]
fn serial_code_needs_neither_send_nor_sync() {
    #[derive(Clone, Copy)]
    struct Local(i64, PhantomData<*const ()>);
    impl Element for Local {}

    let (v, offset) = ([Local(1, PhantomData), Local(2, PhantomData)], std::rc::Rc::new(10));
    assert_vector(moa!(v: <n>; map(|x: i64| x + *offset, rev(v).0)), &[12, 11]);
}

#[test]
fn types_mix_where_rust_lets_them() {
    let (x, z) = ([2.0, 3.0], [Complex64::new(1.0, 1.0), Complex64::new(0.0, -1.0)]);
    assert_vector(moa!(x, z: <n>; x * z), &[Complex64::new(2.0, 2.0), Complex64::new(0.0, -3.0)]);
    assert_eq!(moa!(x, z: <n>; x dot z), Complex64::new(2.0, -1.0));

    let (bits, shifts) = ([1_u64, 3], [4_u8, 1]);
    assert_vector(moa!(bits, shifts: <n>; bits << shifts), &[16, 6]);
}

#[test]
fn a_users_lane_type_goes_through_a_formula() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Pair([f32; 2]);
    impl Element for Pair {}
    impl Add for Pair {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
        }
    }
    let a = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]];
    let sums = moa!(a: <n 2>; let lanes = call@<1>(Pair, <>, a); lanes + 1 rotate lanes);
    assert_vector(sums, &[Pair([4.0, 6.0]), Pair([8.0, 10.0]), Pair([6.0, 8.0])]);
}

#[test]
fn a_product_keeps_the_order_of_its_factors() {
    /// Multiplication appends a digit, so it does not commute.
    #[derive(Clone, Copy)]
    struct Digit(i64);
    impl Element for Digit {}
    impl Mul for Digit {
        type Output = i64;

        fn mul(self, other: Self) -> i64 {
            10 * self.0 + other.0
        }
    }
    let (a, b) = (
        Array::from_fn([9, 20], |[i, _]| Digit(i as i64)),
        Array::from_fn([20, 7], |[_, j]| Digit(j as i64)),
    );
    assert_each(&moa!(a: <n k>, b: <k m>; a dot b), [9, 7], |[i, j]| 20 * (10 * i + j) as i64);
}

#[test]
fn an_element_may_have_no_size() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Nothing;
    impl Element for Nothing {}

    let v = [Nothing; 3];
    assert_vector(moa!(v: <n>; store(rev(v)) cat v), &[Nothing; 6]);
}

#[test]
fn literals_take_their_type_from_the_operands_or_the_result() {
    let v = [1.5_f32, 2.5];
    assert_vector(moa!(v: <n>; 2.0 * v + <1.0 2.0>), &[4.0, 7.0]);
    let bytes: Array<u8, 1> = moa!(3 reshape 200);
    assert_vector(bytes, &[200; 3]);
}
