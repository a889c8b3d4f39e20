//! A target is borrowed just once only where no Rust of the caller's could tell.

use std::cell::RefCell;

use moa_runtime::moa;

#[test]
fn an_operand_may_borrow_a_target_that_is_written_later() {
    let mut v = vec![1, 2, 3];
    let front = &v[..2];
    moa!(v: <n>, front: <k>; let total = sum(front); v *= total);
    assert_eq!(v, [3, 6, 9]);
    moa!(v: <n>, back: <k> = v[1..]; let total = sum(back); v += total);
    assert_eq!(v, [18, 21, 24]);
}

#[test]
fn so_may_a_scalar_or_a_function() {
    let (mut v, mut w) = (vec![1, 2, 3], vec![0; 3]);
    let last = &v[2];
    moa!(v: <n>; v += { *last });
    moa!(v: <n>; v -= { v[0] });
    let first = |x: i32| x + v[1];
    moa!(v, w: <n>; w = map(first, w); v += w);
    moa!(v, w: <n>; v += 1; w = map(|x| x + v[0], w); v += w);
    assert_eq!((v, w), (vec![5, 6, 7], vec![3; 3]));
}

#[test]
fn fields_behind_one_guard_are_written_in_turn() {
    let cell = RefCell::new((vec![1, 2], vec![3, 4], 10));
    let mut guard = cell.borrow_mut();
    moa!(a: <n> = guard.0, b: <n> = guard.1; a += 1; b *= 2);
    moa!(a: <n> = guard.0; a *= guard.2);
    assert_eq!(*guard, (vec![20, 30], vec![6, 8], 10));
}
