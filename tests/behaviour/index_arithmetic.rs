//! Extents, indices and amounts: any integer type, in checked `isize` arithmetic.

use moa_runtime::{ShapeErrorKind, moa, try_moa};

use crate::support::{assert_vector, counting};

#[test]
fn any_integer_type_is_an_amount() {
    let (v, a, b, c, d) = (counting([9]), 1_u8, -2_i16, 4_u64, 3_i128);
    assert_vector(moa!(v: <n>; d take c rotate b drop a drop v), &[5, 6, 1]);
    assert_eq!(moa!(v: <n>; <a (d - a)> psi <(-b) c> reshape 1 drop v), 7);
}

#[test]
fn an_unsigned_amount_may_be_negated_or_go_below_zero() {
    let (v, k) = (counting([4]), 1_usize);
    assert_vector(moa!(v: <n>; -k rotate v), &[3, 0, 1, 2]);
    assert_vector(moa!(v: <n>; (k - 3) take v), &[2, 3]);
    assert_vector(moa!(v: <n>; (1 - n) drop v), &[0]);
}

#[test]
fn a_narrow_amount_does_not_overflow_its_own_type() {
    let (v, k) = (counting([500]), 200_u8);
    assert_eq!(moa!(v: <n>; <(k + k)> psi v), 400);
}

#[test]
fn the_arithmetic_reaches_through_let_and_fn() {
    let (v, k) = (counting([4]), 1_usize);
    assert_vector(moa!(v: <n>; let back = -k; back rotate v), &[3, 0, 1, 2]);
    assert_vector(moa!(v: <n>; fn before(i) = i - 2; before(k) take v), &[3]);
}

#[test]
fn division_truncates_as_in_rust() {
    let v = counting([10]);
    for k in -7..=7_i64 {
        assert_eq!(moa!(v: <n>; <(5 + k / 2)> psi v), 5 + k / 2);
        assert_eq!(moa!(v: <n>; <(5 + k % 3)> psi v), 5 + k % 3);
        assert_eq!(moa!(v: <n>; <(2 + (k / 2) * 2 - k)> psi v), 2 - k % 2);
    }
}

#[test]
fn braces_methods_and_casts_are_plain_rust() {
    let (v, k) = (counting([300]), 200_u8);
    assert_eq!(moa!(v: <n>; <{ k.wrapping_add(k) }> psi v), 144);
    assert_eq!(moa!(v: <n>; <(k.saturating_add(100))> psi v), 255);
    assert_eq!(moa!(v: <n>; <(n as u8)> psi v), 44);
    assert_eq!(moa!(v: <n>; count(n.min(7) take v)), 7);
}

#[test]
fn overflow_is_a_shape_error() {
    let (v, huge, beyond) = (counting([4]), isize::MAX, u128::MAX);
    assert_eq!(try_moa!(v: <n>; (huge + n) rotate v).unwrap_err().kind(), ShapeErrorKind::Overflow);
    assert_eq!(try_moa!(v: <n>; (huge * huge) take v).unwrap_err().kind(), ShapeErrorKind::Overflow);
    assert!(try_moa!(v: <n>; beyond take v).is_err());
    assert!(try_moa!(v: <n>; { usize::MAX } take v).is_err());
    assert!(try_moa!(v: <n>; { isize::MIN } drop v).is_err());
}

#[test]
fn division_by_zero_is_a_shape_error() {
    let (v, zero) = (counting([4]), 0);
    assert_eq!(try_moa!(v: <n>; (n / zero) take v).unwrap_err().kind(), ShapeErrorKind::DivisionByZero);
    assert_eq!(try_moa!(v: <n>; (n % zero) rotate v).unwrap_err().kind(), ShapeErrorKind::DivisionByZero);
}

#[test]
fn rotate_takes_the_most_extreme_amounts() {
    let v = counting([7]);
    for k in [isize::MIN, isize::MIN + 1, isize::MAX] {
        let expected = Vec::from_iter((0..7).map(|i| (i + k as i128).rem_euclid(7) as i64));
        assert_vector(moa!(v: <n>; k rotate v), &expected);
    }
}

#[test]
fn an_amount_may_come_from_data() {
    let (v, lengths) = (counting([6]), vec![1_u8, 2]);
    assert_vector(moa!(v: <n>, lengths: <k>; sum(lengths) take v), &[0, 1, 2]);
    assert_vector(moa!(v: <n>, lengths: <k>; lengths[1] take v), &[0, 1]);
}
