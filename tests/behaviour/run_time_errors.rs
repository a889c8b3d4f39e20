//! Checks that wait until run time: what they report, where, and that they come before any write.

use moa_runtime::{Array, ShapeError, ShapeErrorKind, moa, try_moa};

use crate::support::{counting, panic_of};

#[track_caller]
fn assert_error<T>(outcome: Result<T, ShapeError>, kind: ShapeErrorKind, mentions: &[&str]) {
    let error = outcome.err().expect("expected an error");
    assert_eq!(error.kind(), kind, "{error}");
    for part in mentions {
        assert!(error.to_string().contains(part), "{part} is missing from: {error}");
    }
}

#[test]
fn try_moa_wraps_every_kind_of_value() -> Result<(), Box<dyn std::error::Error>> {
    let mut v = counting([3]);
    let () = try_moa!(v: <n>; v += 1)?;
    assert_eq!(try_moa!(v: <n>; v - 1)?, counting([3]));
    assert_eq!(try_moa!(v: <n>; sum(v))?, 6);
    Ok(())
}

#[test]
fn a_mismatch_names_the_operands_and_their_shapes() {
    let (left, right) = (counting([3, 4]), counting([5, 6]));
    let mismatch = ShapeErrorKind::Mismatch;
    assert_error(try_moa!(left: <n k>, right: <k m>; left dot right), mismatch, &["right", "<5 6>", "4"]);
    let both = ["left", "<3 4>", "right", "<5 6>"];
    assert_error(try_moa!(left, right: <_ _>; left + right), mismatch, &both);
    assert_error(try_moa!(left, right: <_ _>; left cat right), mismatch, &both);
    assert_error(try_moa!(left, right: <_ _>; left dot right), mismatch, &both);
    assert_error(try_moa!(left: <n m>; <5 5> reshape left), mismatch, &["left", "<3 4>"]);
}

#[test]
fn a_range_error_names_the_amount_and_the_shape() {
    let (signal, k) = (counting([5]), 17);
    let parts = ["signal", "<5>", "17"];
    assert_error(try_moa!(signal: <n>; k take signal), ShapeErrorKind::OutOfRange, &parts);
    assert_error(try_moa!(signal: <n>; -k drop signal), ShapeErrorKind::OutOfRange, &parts);
    assert_error(try_moa!(signal: <n>; <k> psi signal), ShapeErrorKind::OutOfRange, &parts);
    assert_error(try_moa!(iota(-k)), ShapeErrorKind::OutOfRange, &["-17"]);
    assert_error(try_moa!(<2, -k> reshape 0), ShapeErrorKind::OutOfRange, &["-17"]);
    assert_error(try_moa!(gamma(<3 4>, <1 k>)), ShapeErrorKind::OutOfRange, &["17"]);
    assert_error(try_moa!(gamma_inv(<3 4>, k)), ShapeErrorKind::OutOfRange, &["17"]);
}

#[test]
fn an_empty_axis_is_named() {
    let samples = counting([0]);
    assert_error(try_moa!(samples: <n>; max(samples)), ShapeErrorKind::Empty, &["samples", "<0>"]);
    assert_error(try_moa!(samples: <n>; 3 resize samples), ShapeErrorKind::Empty, &["samples", "<0>"]);
}

#[test]
fn a_check_holds_even_where_nothing_is_read() {
    let (v, w, k) = (counting([3]), counting([4]), 9);
    assert!(try_moa!(v: <n>; 1 take k take v).is_err());
    assert!(try_moa!(v, w: <_>; 0 take (v + w)).is_err());
    assert!(try_moa!(v, w: <_>; count(v + w)).is_err());
}

#[test]
fn a_failed_statement_writes_nothing() {
    let (v, empty, k) = (counting([4]), counting([0]), 9);
    let mut out = vec![7; 4];
    assert!(try_moa!(v: <n>; out = 1 drop v).is_err());
    assert!(try_moa!(v: <n>; out = (3 take v) cat <(<k> psi v)>).is_err());
    assert!(try_moa!(v: <n>, empty: <m>; out = (3 take v) cat <(max(empty))>).is_err());
    assert!(try_moa!(out: <n>; k take out = 0).is_err());
    assert!(try_moa!(v, out: <n>; 1 drop out += (k - 7) drop v).is_err());
    assert_eq!(out, [7; 4]);
}

#[test]
fn an_undeclared_target_must_have_the_shape_of_the_right_side() {
    let (a, mut out) = (counting([2, 3]), counting([3, 2]));
    assert_error(try_moa!(a: <n m>; out = a), ShapeErrorKind::Mismatch, &["out", "<3 2>", "<2 3>"]);
    assert_eq!(out, counting([3, 2]));
}

#[test]
fn moa_panics_at_the_callers_line_with_the_text_of_the_error() {
    let (v, w, k) = (counting([3]), counting([4]), 9);
    let (panic, line) = (panic_of(|| moa!(v, w: <n>; v + w)), line!());
    assert_eq!((panic.file.as_str(), panic.line), (file!(), line));
    assert!(
        panic.message.contains(&try_moa!(v, w: <n>; v + w).unwrap_err().to_string()),
        "{}",
        panic.message
    );

    let (panic, line) = (panic_of(|| moa!(v: <n>; k take v)), line!());
    assert_eq!((panic.file.as_str(), panic.line), (file!(), line));
}

#[test]
fn a_count_that_overflows_is_an_error() {
    let huge = 1_u64 << 40;
    assert_error(try_moa!(<huge huge> reshape 0_u8), ShapeErrorKind::Overflow, &[]);
    assert_error(try_moa!(count(iota(huge) outer(+) iota(huge))), ShapeErrorKind::Overflow, &[]);
}

#[test]
fn a_result_too_large_to_allocate_is_an_error_that_states_the_bytes() {
    let (length, mut out) = (1_u64 << 55, [7.0]);
    let bytes = format!("{} bytes", length * 8);
    assert_error(try_moa!(length reshape 0.0_f64), ShapeErrorKind::Allocation, &[&bytes]);
    assert_error(try_moa!(out = 1 take store(iota(length) as f64)), ShapeErrorKind::Allocation, &[&bytes]);
    assert_eq!(out, [7.0]);
    assert!(panic_of(|| moa!(length reshape 0.0_f64)).message.contains(&bytes));
}

#[test]
fn an_index_from_data_panics_as_slice_indexing_does() {
    let (v, beyond, negative) = (counting([3]), [0_usize, 3], [0_i32, -1]);
    let (panic, line) = (panic_of(|| try_moa!(v: <n>, beyond: <k>; v[beyond])), line!());
    assert!(panic.message.contains("out of bounds") && panic.message.contains('3'), "{}", panic.message);
    assert_eq!((panic.file.as_str(), panic.line), (file!(), line));
    assert!(panic_of(|| moa!(v: <n>, negative: <k>; v[negative])).message.contains("-1"));
}

#[test]
fn an_index_from_data_is_checked_against_its_own_axis() {
    let (a, v, u) = (counting([2, 3]), counting([9]), [[0_u64, 3]]);
    assert!(panic_of(|| moa!(a: <n m>, u: <k 2>; u psi@<1 2> a)).message.contains("out of bounds"));
    assert!(panic_of(|| moa!(v: <n>, u: <k 2>; (3 take v)[u])).message.contains("out of bounds"));
}

#[test]
fn a_panic_in_a_closure_leaves_each_element_old_or_new() {
    let mut v = Array::from_fn([100], |[i]| i as i64);
    let negate = |x: i64| if x == 50 { panic!("halfway") } else { -x };
    assert_eq!(panic_of(|| moa!(v: <n>; v = map(negate, v))).message, "halfway");
    assert!(v.into_iter().zip(0..).all(|(x, i)| x.abs() == i));
}
