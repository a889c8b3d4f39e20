//! Plain Rust is evaluated once, and a nested reduction once for each index, however the loops are laid out.

use moa_runtime::{Element, moa};

use crate::support::{Counter, assert_vector};

#[test]
fn a_scalar_in_a_branch() {
    let (v, calls, mut a, mut b) = ([5, 5, 5], Counter::default(), [0; 3], [0; 3]);
    moa!(v: <3>; if v > 0 { { calls.pass(1) } } else { 0 });
    moa!(v: <k>; if v > 0 { calls.pass(1) } else { 0 });
    moa!(v: <3>; sum(if v > 0 { calls.pass(1) } else { 0 }));
    moa!(v: <3>; let s = 2; store(if v > 0 { { calls.pass(s) } } else { 0 }));
    moa!(v: <3>; let s = 2; fn f(x) = x + { calls.pass(s) }; f@<0>(v));
    moa!(v: <k>; let w = if v > 0 { calls.pass(1) } else { 0 }; a = w; b = rev(w) + w);
    assert_eq!((calls.take(), a, b), (6, [1; 3], [2; 3]));

    moa!(v: <3>; let s = 2; if v > 0 { { calls.pass(s) } + { calls.pass(s) } } else { 0 });
    assert_eq!(calls.take(), 2);
    moa!(v: <3>; if v < 0 { calls.pass(1) } else { 0 });
    assert_eq!(calls.take(), 0);
}

#[test]
fn a_reduction_in_a_branch() {
    let (w, big, calls) = ([1.0; 16], vec![1.0; 1000], Counter::default());
    let seen = |x: f64| calls.pass(x);
    moa!(w: <16>, big: <k>; if w > 0.0 { w / sum(map(seen, big)) } else { 0.0 });
    moa!(w: <4 4>, big: <k>; sum(ravel(if w > 0.0 { w / sum(map(seen, big)) } else { 0.0 })));
    moa!(w: <n>, big: <k>; if w > 0.0 { w / sum(map(seen, big)) } else { 0.0 });
    assert_eq!(calls.take(), 3000);
    moa!(w: <4>= [1.0; 4], big: <n 250>; if (n reshape 1.0) outer(*) w > 0.0 { sum@<1>(map(seen, big)) outer(*) w } else { 0.0 });
    assert_eq!(calls.take(), 1000);
    moa!(w: <n>, big: <k>; fn total(x) = sum(map(seen, x * big));
        fn f(x) = (if x > 0.0 { total(x) } else { 0.0 }) + (if x > 0.5 { total(x) } else { 0.0 }); f@<0>(w));
    assert_eq!(calls.take(), 16_000);
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Number(usize);

impl Element for Number {}

struct Unique(usize);

impl Number {
    fn plus_length(self, text: &str) -> usize {
        self.0 + text.len()
    }

    fn within(self, range: std::ops::Range<usize>, text: String) -> usize {
        self.0.clamp(range.start, range.end) + text.len()
    }

    fn plus(self, other: Unique) -> usize {
        self.0 + other.0
    }

    fn added_to(self, total: &mut usize, times: usize) -> usize {
        *total += self.0 * times;
        *total
    }
}

#[test]
fn an_argument_of_a_method() {
    let (v, numbers, calls) = ([5, 5, 5], [Number(1), Number(9)], Counter::default());
    let words = ["one", "three"];
    assert_vector(moa!(v: <k>; v.min(match zero() { 0 => calls.pass(1), _ => 0 })), &[1; 3]);
    assert_vector(moa!(v: <3>; v.clamp(if let 0 = zero() { calls.pass(6) } else { 0 }, 7)), &[6; 3]);
    assert_vector(moa!(numbers: <k>; numbers.plus_length(&calls.pass(12).to_string())), &[3, 11]);
    assert_vector(moa!(numbers: <k>; numbers.plus_length(&words[calls.pass(1)][1..])), &[5, 13]);
    assert_vector(moa!(numbers: <k>; numbers.within(2..calls.pass(4), String::from("ab"))), &[4, 6]);
    assert_eq!(calls.take(), 5);
    moa!(v: <k>; if v < 0 { v.min(match zero() { 0 => calls.pass(1), _ => 0 }) } else { v });
    assert_eq!(calls.take(), 0);
}

fn zero() -> i32 {
    0
}

#[test]
fn an_argument_that_cannot_be_shared_is_made_for_each_element() {
    let (numbers, mut total) = ([Number(1), Number(9)], 0);
    assert_vector(
        moa!(numbers: <k>; numbers.plus(match zero() { 0 => Unique(usize::from(true)), _ => Unique(0) })),
        &[2, 10],
    );
    assert_vector(moa!(numbers: <k>; numbers.added_to(&mut total, usize::from(2_u8))), &[2, 20]);
}

#[test]
fn a_move_closure_changes_only_its_own_copies() {
    #[derive(Clone, Copy)]
    struct Draws(i32);
    impl Draws {
        fn next(&mut self) -> i32 {
            self.0 += 1;
            self.0
        }
    }
    let (v, mut gain, mut draws, mut counts, table) = ([1, 1, 1], 1, Draws(0), [0; 2], vec![10, 20]);
    assert_vector(moa!(v: <k>; map(move |x: i32| { gain *= 2; x * gain }, v)), &[2, 4, 8]);
    assert_vector(moa!(v: <3>; map(move |x: i32| x * draws.next() + table.len() as i32, v)), &[3, 4, 5]);
    assert_eq!(moa!(v: <k>; reduce(move |x, y| { counts[1] += 1; x + y + counts[1] }, v)), 6);
    moa!(v: <k>; map(move |mut x: i32| std::mem::swap(&mut x, &mut gain), v));
    assert_eq!((gain, draws.0, counts, table.len()), (1, 0, [0; 2], 2));
}

#[test]
fn a_function_in_a_branch_that_elements_choose() {
    let (v, calls) = ([1, 2, 3], Counter::default());
    assert_vector(moa!(v: <n>; if v < 0 { map(calls.pass(|x: i32| x + x), v) } else { v }), &v);
    assert_eq!(calls.take(), 0);
    assert_vector(moa!(v: <3>; if v > 1 { map(calls.pass(|x: i32| x + x), v) } else { v }), &[1, 4, 6]);
    assert_eq!(calls.take(), 1);
}

#[test]
fn a_reduction_in_a_branch_of_a_small_array() {
    let (v, b, calls, mut t) = ([1; 17], [1; 10], Counter::default(), [0; 3]);
    moa!(t: <n>, v: <6> = v[..6], b: <k>; t -= sum(if v > 0 { sum(map(|x| calls.pass(x), b)) } else { v }));
    assert_eq!((t, calls.take()), ([-60; 3], 10));
    let u = [0_usize, 16];
    assert_vector(
        moa!(u: <q>, v: <17>, b: <k>; (if v > 0 { sum(map(|x| calls.pass(x), b)) } else { v })[u]),
        &[10; 2],
    );
    assert_eq!(calls.take(), 10);
}
