//! Plain Rust sees the scalars of a formula, and the formula sees what plain Rust does to the caller's variables.

use moa_runtime::{ShapeErrorKind, moa, try_moa};

use crate::support::assert_vector;

#[test]
fn a_format_string_sees_a_scalar_let() {
    let (v, s, width) = (vec![0_usize], 12345, 1);
    assert_vector(moa!(v: <n>; let s = 7; v + { format!("{s}").len() }), &[1]);
    assert_vector(moa!(v: <n>; let s = 7; v + { format!("{{{s:?}}}").len() }), &[3]);
    assert_vector(moa!(v: <n>; let width = 6; map(|x| format!("{x:0width$}").len(), v)), &[6]);
    assert_vector(moa!(v: <n>; fn digits(s) = { format!(r"{s:#}").len() }; digits@<0>(v + 10)), &[2]);
    assert_eq!((s, width), (12345, 1));
}

#[test]
fn rust_may_have_its_own_use_for_the_name_of_an_array() {
    struct Pair {
        mask: i32,
    }
    let v = vec![1];
    assert_vector(moa!(v: <n>; let mask = v + 1; map(|mask: i32| mask | 4, mask)), &[6]);
    assert_vector(moa!(v: <n>; let mask = v + 1; map(|x| x | Pair { mask: 8 }.mask | 2, v)), &[11]);
    assert_vector(moa!(v: <n>; let mask = v + 1; mask + { let (mask, _) = (5, 0); mask }), &[7]);
    assert_vector(moa!(v: <n>; let mask = v + 1; map(|x| match x { 0 => 0, mask => mask | 2 }, v)), &[3]);
    assert_vector(
        moa!(v: <n>; let mask = v + 1; mask + { "{mask}".len() as i32 + vec!["{mask}"].len() as i32 }),
        &[9],
    );
    assert_vector(moa!(v: <n>; let mask = v + 1; map(Some, mask).map_or(0, |mask| mask | 1)), &[3]);
}

#[test]
fn a_variable_is_read_again_after_rust_that_may_have_changed_it() {
    let (mut v, mut k) = (vec![0; 2], 1);
    macro_rules! bump {
        () => {{
            k += 4;
            0
        }};
    }
    moa!(v: <n>; v += k; let _z = bump!(); v += k);
    assert_eq!((&v[..], k), (&[6, 6][..], 5));
    assert_vector(moa!(v: <n>; v * k + bump!() + k), &[39, 39]);
    assert_eq!(moa!(v: <n>; let before = k; let _z = if n > 0 { bump!() } else { 0 }; k - before), 4);

    k = 0;
    moa!(v: <n>; v = map(|x| { k += 1; x }, v) + k; v += k);
    assert_eq!(v, [8, 8]);
    moa!(v: <n>; let w = map(|x| x + bump!(), iota(n) as i32); v = k; v += w; v += k);
    assert_eq!(v, [12, 13]);
}

#[test]
fn so_is_an_amount() {
    let (mut v, mut k) = (vec![0; 3], 1);
    macro_rules! bump {
        () => {{
            k += 1;
            0
        }};
    }
    moa!(v: <n>; k take v += 1; let _z = bump!(); k take v += 1);
    assert_eq!(v, [2, 1, 0]);
}

#[test]
fn an_update_that_rests_on_a_variable_keeping_its_value_checks_that() {
    let (mut v, mut k, mut step) = (vec![1, 2, 3, 4], 1, 0);
    macro_rules! two {
        () => {{
            k += step;
            2
        }};
    }
    moa!(v: <n>; (k + 1) drop v = two!() * ((k + 1) drop v));
    assert_eq!(v, [1, 2, 6, 8]);
    step = 1;
    let error = try_moa!(v: <n>; (k + 1) drop v = two!() * ((k + 1) drop v)).unwrap_err();
    assert_eq!((error.kind(), &v[..]), (ShapeErrorKind::Mismatch, &[1, 2, 6, 8][..]));
}
