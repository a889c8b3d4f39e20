//! The expansion neither captures the caller's names nor depends on what they mean.

use moa_runtime::moa;

use crate::support::{assert_matrix, assert_vector, counting};

#[test]
fn likely_names_of_generated_variables_are_the_callers() {
    let (i, j, k, i0, i1, acc, out, result, len, offset, stride, value) =
        (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1);
    let a = counting([2, 2]);
    let total = moa!(a: <n m>; sum(map(|x| x + i + j + k + i0 + i1 + acc, a) + out + result + len + offset + stride + value));
    assert_vector(total, &[26, 28]);
}

#[test]
fn names_made_inside_do_not_leak_out() {
    let (v, n, w, u) = (counting([3]), "extent", "let", "declared");
    moa!(u: <n> = v; let w = u + 1; w);
    assert_eq!([n, w, u], ["extent", "let", "declared"]);
}

#[test]
fn a_closures_parameter_hides_an_operand() {
    let v = counting([3]);
    assert_vector(moa!(v: <n>; map(|v, n| v * n, v, 2)), &[0, 2, 4]);
}

#[test]
fn rust_code_inside_sees_the_callers_own_operand() {
    let v = vec![5, 6, 7];
    assert_vector(moa!(v: <n>; v - { v[0] } + map(|i: usize| v[i], iota(n))), &[5, 7, 9]);
}

mod without_a_prelude {
    #![no_implicit_prelude]

    #[test]
    fn the_expansion_needs_no_import() {
        let (a, mut out) = ([[1.0, 2.0], [3.0, 4.0]], [0.0; 2]);
        ::moa_runtime::moa!(#![parallel] a: <n n>; out = max(store(a dot a)) + sum(1 rotate a)[grade(<0> psi a)]);
        let checked = ::moa_runtime::try_moa!(out: <n>; rev(out) cat out).unwrap();
        ::std::assert_eq!(checked.as_slice(), [28.0, 19.0, 19.0, 28.0]);
    }
}

#[allow(
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    unused_macros,
    reason = "they only hide names"
)]
mod with_standard_names_hidden {
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Result;
    struct Option;
    struct Vec;
    struct usize;
    struct isize;
    struct i64;
    mod core {}
    mod std {}
    macro_rules! panic {
        () => {};
    }
    macro_rules! assert {
        () => {};
    }
    // A constant turns a `let` of the same name into a pattern, whatever its hygiene.
    const i: () = ();
    const i0: () = ();
    const acc: () = ();
    const error: () = ();
    const result: () = ();
    const value: () = ();

    #[test]
    fn the_expansion_uses_absolute_paths() {
        let (a, k) = ([[1, 2], [3, 4]], 1);
        let sums = ::moa_runtime::try_moa!(a: <n m>; sum(k rotate store(a dot transpose(a)))).unwrap();
        assert_eq!(sums.as_slice(), [16, 36]);
        assert_eq!(::moa_runtime::moa!(a: <n m>; max(ravel(a))), 4);
    }
}

#[test]
fn a_fragment_counts_as_parenthesised() {
    macro_rules! scaled_tail {
        ($v:ident, $skip:expr, $factor:expr) => {
            moa!($v: <n>; $factor * ($skip drop $v))
        };
    }
    let (v, k) = (counting([4]), 1);
    assert_vector(scaled_tail!(v, k + 1, 2 + 3), &[10, 15]);
    assert_vector(scaled_tail!(v, -1, -1), &[0, -1, -2]);
}

#[test]
fn a_fragment_that_is_just_a_name_is_that_name() {
    macro_rules! accumulate {
        ($out:expr, $v:expr) => {
            moa!($out, $v: <n>; $out += rev($v))
        };
    }
    let (mut out, v) = ([10, 20], [1, 2]);
    accumulate!(out, v);
    assert_eq!(out, [12, 21]);
}

#[test]
fn a_fragment_may_be_an_extent_a_type_a_function_or_an_operator() {
    macro_rules! table {
        ($data:expr, $width:literal, $number:ty, $function:path, $closure:expr, $operator:tt) => {
            moa!(a: <n $width> = $data; map($closure, map($function, a as $number)) $operator <2 $width> reshape 1.0)
        };
    }
    assert_matrix(table!([1, 4, 9, 16], 2, f64, f64::sqrt, |x| 10.0 * x, -), [[9.0, 19.0], [29.0, 39.0]]);
}

#[test]
fn a_macros_own_names_are_apart_from_its_callers() {
    macro_rules! shifted {
        ($data:expr, $shift:expr) => {
            moa!(v: <n> = $data; let w = v * n as i64; w + $shift)
        };
    }
    let (data, n, v, w) = ([1_i64, 2], 100, 200, 300);
    assert_vector(shifted!(data, n), &[102, 104]);
    assert_vector(shifted!(data, v), &[202, 204]);
    assert_vector(shifted!(data, w), &[302, 304]);
}
