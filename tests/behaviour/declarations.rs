//! Each kind of extent, and what a declaration may name.

use moa_runtime::{Array, moa, try_moa};

use crate::support::{Counter, assert_each, assert_matrix, assert_vector, counting};

#[test]
fn names_share_a_shape_and_a_declaration() {
    let (a, b, v) = (counting([2, 2]), counting([2, 2]), vec![1, 10]);
    assert_vector(moa!(a, b: <n m>, v: <m>; (a + b) dot v), &[20, 64]);
    assert_vector(moa!(a: <n m>; v: <m>; a dot v), &[10, 32]);
}

#[test]
fn operands_are_only_borrowed() {
    let v = vec![1, 2, 3];
    let doubled = moa!(v: <n>; v + v);
    assert_eq!((doubled.into_vec(), v), (vec![2, 4, 6], vec![1, 2, 3]));
}

#[test]
fn a_declaration_names_any_expression() {
    struct Plate {
        grid: Array<i64, 2>,
        totals: Vec<i64>,
    }
    impl Plate {
        fn add_up(&mut self) {
            moa!(u: <n m> = self.grid, out: <m> = self.totals; out = sum(u));
        }
    }
    let mut plate = Plate { grid: counting([2, 3]), totals: vec![0; 3] };
    plate.add_up();
    assert_eq!(plate.totals, [3, 5, 7]);
    assert_vector(moa!(v: <n> = plate.totals[1..], w: <n> = [10, 20]; v + w), &[15, 27]);
}

#[test]
fn a_declared_expression_may_hold_commas_and_generics() {
    let sum = moa!(v: <n> = Array::<i64, 1>::from_fn([3], |[i]| i as i64), w: <n> = vec![1, 2, 3]; v dot w);
    assert_eq!(sum, 8);
}

#[test]
fn a_declared_expression_is_evaluated_once() {
    let calls = Counter::default();
    let result = moa!(v: <n> = calls.pass(vec![1, 2, 3]); let total = sum(v); v * total + rev(v));
    assert_vector(result, &[9, 14, 19]);
    assert_eq!(calls.take(), 1);
}

#[test]
fn col_reads_and_writes_a_flat_buffer_by_columns() {
    let mut data = [0, 1, 2, 3, 4, 5];
    assert_matrix(moa!(data: col<2 m>; data), [[0, 2, 4], [1, 3, 5]]);
    moa!(data: col<2 3>; <0> psi data = 9);
    assert_eq!(data, [9, 1, 9, 3, 9, 5]);

    let cube = counting([24]).into_vec();
    assert_each(&moa!(cube: col<2 3 4>; cube), [2, 3, 4], |[i, j, k]| (i + 2 * j + 6 * k) as i64);
}

#[test]
fn a_literal_extent_is_checked_against_the_operand() {
    let v = vec![1, 2, 3];
    assert_eq!(try_moa!(v: <3>; sum(v)), Ok(6));
    assert!(try_moa!(v: <4>; sum(v)).is_err());
}

#[test]
fn an_upper_case_extent_is_a_constant() {
    const WIDTH: usize = 3;
    fn trace<const N: usize>(a: &[[i64; N]; N]) -> i64 {
        moa!(a: <N N>; sum(<0 0> transpose a))
    }
    let data = counting([6]).into_vec();
    assert_vector(moa!(data: <n WIDTH>; sum(data)), &[3, 5, 7]);
    assert_eq!((trace(&[[1, 2], [3, 4]]), trace(&[[7]]), trace(&[])), (5, 7, 0));

    let short = vec![1, 2];
    assert!(try_moa!(short: <WIDTH>; sum(short)).is_err());
}

#[test]
fn different_constants_of_equal_value_agree() {
    const N: usize = 2;
    const M: usize = 2;
    let (v, w) = ([1, 2], [3, 4]);
    assert_vector(moa!(v: <N>, w: <M>; v + w + <10 20>), &[14, 26]);
}

#[test]
fn a_lower_case_extent_binds_like_a_pattern() {
    let (n, v) = (100, vec![2.0, 4.0, 9.0]);
    assert_eq!(moa!(v: <n>; sum(v) / n as f64), 5.0);
    assert_eq!(moa!(v: <n>; n), 3_usize);
    assert_eq!(moa!(v: <n>; { n.pow(2) }), 9);
    assert_eq!(n, 100);
}

#[test]
fn a_name_must_agree_wherever_it_appears() {
    let (a, v) = (counting([2, 3]), counting([2]));
    assert!(try_moa!(a: <n m>, v: <n>; v dot a).is_ok());
    assert!(try_moa!(a: <n m>, v: <m>; a dot v).is_err());
    assert!(try_moa!(a: <n n>; sum(a)).is_err());
}

#[test]
fn a_blank_extent_is_checked_where_it_is_used() {
    let (two, three) = (vec![1, 2], vec![1, 2, 3]);
    assert_vector(moa!(two, three: <_>; two cat three), &[1, 2, 1, 2, 3]);
    assert_vector(moa!(two: <n>, three: <_>; two + 1 drop three), &[3, 5]);
    assert!(try_moa!(two, three: <_>; two + three).is_err());
}

#[test]
fn a_braced_extent_is_a_rust_expression_of_any_integer_type() {
    let (data, rows, size) = (counting([6]).into_vec(), 2_u8, (2_i32, 3_u64));
    assert_vector(moa!(data: <{rows} m>; sum(data)), &[3, 5, 7]);
    assert_vector(moa!(data: <{size.0 + 1} {size.1 - 1}>; sum(data)), &[6, 9]);
    assert!(try_moa!(data: <{rows + 2} m>; sum(data)).is_err());
    assert!(try_moa!(data: <{-size.0} m>; sum(data)).is_err());
}

#[test]
fn a_flat_buffer_takes_any_shape_of_its_count() {
    let data = counting([12]).into_vec();
    assert_eq!(moa!(data: <3 4>; data), counting([3, 4]));
    assert_eq!(moa!(data: <2 _ 2>; data), counting([2, 3, 2]));
    assert_eq!(moa!(data: <n 3 n>; data), counting([2, 3, 2]));
    assert!(try_moa!(data: <n 5>; data).is_err());
    assert!(try_moa!(data: <n n>; data).is_err());
}

#[test]
fn an_earlier_operand_settles_the_extents_of_a_flat_buffer() {
    let (v, data) = (vec![1, 10], counting([6]).into_vec());
    assert_vector(moa!(v: <n>, data: <n m>; v dot data), &[30, 41, 52]);
}

#[test]
fn an_array_may_have_rank_zero() {
    let (a, one) = (Array::from_vec([], vec![4]).unwrap(), [5]);
    assert_eq!(moa!(a, one: <>; a * one), 20);
}
