//! `fn`s with `let`s, `moa_define!`, and tuples of results.

use moa_runtime::{moa, moa_define, moa_explain, moa_prove, try_moa};

use crate::support::{assert_matrix, assert_vector};

mod statistics {
    pub const SCALE: f64 = 10.0;

    moa_runtime::moa_define! {
        /// Calls one that comes later, and is private.
        pub fn variance(x) { let d = centred(x); mean(d * d) }
        fn centred(x) = x - mean(x);
        pub(crate) fn scaled(x) { crate::definitions::statistics::SCALE * x }
    }
}

moa_define! {
    use statistics::variance as spread;
    fn deviation(x) { use statistics::scaled; scaled(sqrt(spread(x))) }
    fn flipped(x) = transpose(x);
}

moa_prove!(use flipped; a: <n m>; flipped(flipped(a)) == a);

#[test]
fn a_definition_brings_what_it_uses_and_takes_any_rank() {
    let a = [[1.0, 3.0], [2.0, 8.0]];
    assert_vector(moa!(use deviation; a: <n m>; deviation@<1>(a)), &[10.0, 30.0]);
    assert_eq!(try_moa!(use statistics::{scaled, variance}; a: <n m>; scaled(variance(a[0]))), Ok(10.0));
    assert_eq!(moa_explain!(use flipped; a: <2 3>; flipped(a)).cost(&[]).unwrap().reads, 6);
}

#[test]
fn a_definition_sees_none_of_its_users_names() {
    let x = [1.0, 3.0];
    assert_eq!(
        moa!(use statistics::variance; x: <d>; fn centred(x) = x; fn mean(x) = 0.0; variance(centred(x)) + mean(x)),
        1.0
    );
}

#[test]
fn a_definition_comes_from_another_crate() {
    assert_vector(moa!(use moa_tests::weighted_totals; weighted_totals(<1 2 3>)), &[3, 9, 18]);
}

#[test]
fn a_definition_may_stand_in_a_function() {
    moa_define!(pub fn doubled(x) { x + x });
    assert_vector(moa!(use doubled;, doubled(iota(3))), &[0, 2, 4]);
}

#[test]
fn the_lets_of_a_fn_are_its_own() {
    let a = [[1, 5], [4, 2]];
    let spread = moa!(a: <n m>; let y = 100; fn f(x) { let y = min(x); let y = x - y; y * y } f@<1>(a) + y);
    assert_matrix(spread, [[100, 116], [104, 100]]);
}

#[test]
fn a_tuple_holds_arrays_and_scalars() {
    let v = [3, 1, 2];
    let (first, (second, total), shifted) = moa!(v: <n>; let s = store(rev(v)); (s, (s, sum(s)), 1 rotate v));
    assert_eq!(
        (first.as_slice(), second.as_slice(), total, shifted.as_slice()),
        (&[2, 1, 3][..], &[2, 1, 3][..], 6, &[1, 2, 3][..])
    );
}
