//! Functions of single elements, and of small Rust arrays.

use core::mem::MaybeUninit;
use core::ops::Div;

use num_complex::ComplexFloat;
use num_traits::{Float, NumCast, One, Zero};

use crate::Element;
use crate::support::pointer::{Finished, Handle, Length};

/// Refuses an array that has no declaration.
#[inline(always)]
pub fn scalar<T: Element>(value: T) -> T {
    value
}

/// Hides an operand from lints about `x * -1` or `x - x`, which unrolling makes and the caller did not write.
#[inline(always)]
pub fn same<T>(value: T) -> T {
    value
}

/// Runs the caller's Rust where no `return`, `break` or `continue` of its own can make a loop skip a write.
#[inline(always)]
pub fn enclosed<T>(rust: impl FnOnce() -> T) -> T {
    rust()
}

/// What the name of an array formula means to plain Rust.
#[derive(Clone, Copy)]
pub struct ArrayFormulaThatRustCannotSee;

#[inline(always)]
pub fn array_formula() -> ArrayFormulaThatRustCannotSee {
    ArrayFormulaThatRustCannotSee
}

/// Gives a bare number the type of an operand's elements.
#[inline(always)]
pub fn like<H: Handle>(_operand: H, value: H::Element) -> H::Element {
    value
}

#[inline(always)]
pub fn zero<T: Zero>() -> T {
    T::zero()
}

#[inline(always)]
pub fn one<T: One>() -> T {
    T::one()
}

/// The element of `<>`.
pub fn absent<T>() -> T {
    unreachable!("an empty vector has no element")
}

#[cold]
#[track_caller]
pub fn no_items<T>() -> T {
    panic!("a reduction needs at least one item, but the axis is empty")
}

/// Only a NaN differs from itself.
#[inline(always)]
#[expect(clippy::eq_op, reason = "it is the test for a NaN that any `PartialOrd` type has")]
pub(super) fn is_nan<T: PartialOrd>(x: &T) -> bool {
    x != x
}

#[inline(always)]
pub fn min<T: PartialOrd>(x: T, y: T) -> T {
    if (y < x) | is_nan(&y) { y } else { x }
}

#[inline(always)]
pub fn max<T: PartialOrd>(x: T, y: T) -> T {
    if (y > x) | is_nan(&y) { y } else { x }
}

/// The first of equals wins, and the first NaN beats all.
#[inline(always)]
pub fn first_min<T: PartialOrd>(x: (T, usize), y: (T, usize)) -> (T, usize) {
    if (y.0 < x.0) | (is_nan(&y.0) & !is_nan(&x.0)) { y } else { x }
}

#[inline(always)]
pub fn first_max<T: PartialOrd>(x: (T, usize), y: (T, usize)) -> (T, usize) {
    if (y.0 > x.0) | (is_nan(&y.0) & !is_nan(&x.0)) { y } else { x }
}

#[inline(always)]
pub fn something<T>(value: T) -> Option<T> {
    Some(value)
}

#[inline(always)]
pub fn nothing<T>() -> Option<T> {
    None
}

#[inline(always)]
#[track_caller]
pub fn unwrapped<T>(total: Option<T>) -> T {
    match total {
        Some(total) => total,
        None => no_items(),
    }
}

#[inline(always)]
pub fn min_of_some<T: PartialOrd + Copy>(x: Option<T>, y: Option<T>) -> Option<T> {
    x.zip(y).map(|(x, y)| min(x, y)).or(x).or(y)
}

#[inline(always)]
pub fn max_of_some<T: PartialOrd + Copy>(x: Option<T>, y: Option<T>) -> Option<T> {
    x.zip(y).map(|(x, y)| max(x, y)).or(x).or(y)
}

/// What has a mean.
#[diagnostic::on_unimplemented(
    message = "`mean` takes floats or complex numbers, but this is `{Self}`",
    note = "convert integers first, as in `mean(a as f64)`; generic code needs `T: Real`"
)]
pub trait Averaged {
    fn over(self, count: usize) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: ComplexFloat + Div<T::Real, Output = T>> Averaged for T {
    #[inline(always)]
    fn over(self, count: usize) -> T {
        self / <T::Real as NumCast>::from(count).unwrap_or_else(Float::infinity)
    }
}

#[inline(always)]
pub fn mean<T: Averaged>(sum: T, count: usize) -> T {
    sum.over(count)
}

#[inline(always)]
pub fn border<T>(value: T) -> T {
    value
}

#[inline(always)]
pub fn any(x: bool, y: bool) -> bool {
    x | y
}

#[inline(always)]
pub fn all(x: bool, y: bool) -> bool {
    x & y
}

#[inline(always)]
pub fn keyed<T>(key: T, position: usize) -> (T, usize) {
    (key, position)
}

#[inline(always)]
pub fn position_of<T>((_, position): (T, usize)) -> usize {
    position
}

#[inline(always)]
pub fn item<T, const N: usize>(array: &[T; N], index: i64) -> &T {
    &array[index as usize]
}

#[inline(always)]
pub fn copied<T: Copy>(item: &T) -> T {
    *item
}

/// Calls `pass` on each index. A short loop is written out, so that the arrays that it indexes can live in
/// registers: LLVM unrolls only loops whose bodies are tiny.
#[cfg_attr(inlined, inline(always))]
pub fn unrolled<const N: usize, R>(_length: Length<N>, mut pass: impl FnMut(i64) -> R) {
    macro_rules! passes {
        ($($index:literal)*) => {$(
            if const { $index < N } {
                pass($index);
            }
        )*};
    }
    if const { N <= 16 && cfg!(inlined) } {
        passes!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    } else {
        for index in 0..N {
            pass(index as i64);
        }
    }
}

/// Calls `pass` on each index below `count`, which named constants settle and is positive. Up to two passes leave no loop.
#[cfg_attr(inlined, inline(always))]
pub fn unrolled_if_few(count: i64, mut pass: impl FnMut(i64) -> Finished) {
    pass(0);
    for index in 1..count {
        pass(index);
    }
}

/// [`array_of`], with its loop [`unrolled`].
#[inline(always)]
pub fn unrolled_array<T, const N: usize>(length: Length<N>, mut item: impl FnMut(i64) -> T) -> [T; N] {
    let mut array = MaybeUninit::<[T; N]>::uninit();
    let first = array.as_mut_ptr().cast::<T>();
    unrolled(
        length,
        #[inline(always)]
        |index| {
            let value = item(index);
            // SAFETY: the index lies inside the array.
            unsafe { first.add(index as usize).write(value) };
        },
    );
    // SAFETY: every item has been written.
    unsafe { array.assume_init() }
}

#[inline(always)]
pub fn array_of<T, const N: usize>(_length: Length<N>, item: impl FnMut(i64) -> T) -> [T; N] {
    tabulate(item)
}

/// An array whose length, a named constant, has turned out to be zero.
pub fn absent_array<T, const N: usize>(_length: Length<N>) -> [T; N] {
    tabulate(|_| absent())
}

/// `core::array::from_fn`, but certain to be inlined.
#[inline(always)]
pub(crate) fn tabulate<T, const N: usize>(mut item: impl FnMut(i64) -> T) -> [T; N] {
    let mut array = MaybeUninit::<[T; N]>::uninit();
    for index in 0..N {
        let value = item(index as i64);
        // SAFETY: the index lies inside the array.
        unsafe { array.as_mut_ptr().cast::<T>().add(index).write(value) };
    }
    // SAFETY: every item has been written.
    unsafe { array.assume_init() }
}

macro_rules! appliers {
    ([$($done:ident: $Done:ident)*]) => {};
    ([$($done:ident: $Done:ident)*] $name:ident($next:ident: $Next:ident) $($rest:tt)*) => {
        /// Calls a closure, whose parameters' types rustc learns from the arguments before it.
        #[inline(always)]
        #[allow(clippy::too_many_arguments, reason = "they are the closure's own")]
        pub fn $name<$($Done,)* $Next, R>($($done: $Done,)* $next: $Next, f: impl FnOnce($($Done,)* $Next) -> R) -> R {
            f($($done,)* $next)
        }
        appliers!([$($done: $Done)* $next: $Next] $($rest)*);
    };
}
appliers!([]
    apply1(a: A) apply2(b: B) apply3(c: C) apply4(d: D) apply5(e: E) apply6(g: G) apply7(h: H) apply8(i: I)
    apply9(j: J) apply10(k: K) apply11(l: L) apply12(m: M) apply13(n: N) apply14(o: O) apply15(p: P) apply16(q: Q)
);

#[inline(always)]
pub const fn both(left: bool, right: bool) -> bool {
    left & right
}

#[inline(always)]
pub const fn either(left: bool, right: bool) -> bool {
    left | right
}

/// A choice, whose branches share a part that is therefore evaluated before either.
#[inline(always)]
pub fn after_harmless<P, T>(_part: P, value: T) -> T {
    value
}
