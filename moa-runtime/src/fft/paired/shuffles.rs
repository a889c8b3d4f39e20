//! The transpose between `R` vectors that each hold a row, and the same numbers as they lie in memory by columns.
//!
//! A perfect shuffle of `n` numbers takes position `i` to `2i mod (n − 1)`. So one for each bit of a vector's length
//! takes them from columns to rows, whatever `R` is.

use crate::fft::formulas::moa;
use crate::simd::lanes::{Arithmetic, Pairs, Picks, Rule};

/// One vector of the result has half number `at` of all the halves, and the one that is `R` further on, in turn.
#[cfg_attr(inlined_fft, inline(always))]
fn zipped<V: Arithmetic, const R: usize>(x: &[Pairs<V>; R], at: usize) -> Pairs<V> {
    let picks = const { &[Picks::of::<V>(Rule::Zip(0, R % 2)), Picks::of::<V>(Rule::Zip(1, 1 - R % 2))] };
    Pairs(x[at / 2].0.picked(x[(at + R) / 2].0, &picks[at % 2]))
}

/// The first `R` halves of the result are the even numbers of each vector, and the others the odd ones.
#[cfg_attr(inlined_fft, inline(always))]
fn unzipped<V: Arithmetic, const R: usize>(x: &[Pairs<V>; R], at: usize) -> Pairs<V> {
    let picks = const {
        &[
            Picks::of::<V>(Rule::Unzip(0, 0)),
            Picks::of::<V>(Rule::Unzip(0, 1)),
            Picks::of::<V>(Rule::Unzip(1, 1)),
        ]
    };
    let [first, second] = [2 * at, 2 * at + 1];
    Pairs(x[first % R].0.picked(x[second % R].0, &picks[first / R + second / R]))
}

macro_rules! transposes {
    ($($(#[$doc:meta])* $name:ident by $step:ident;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(inlined_fft, inline(always))]
        pub fn $name<V: Arithmetic, const W: usize, const R: usize>(x: [Pairs<V>; R]) -> [Pairs<V>; R] {
            #[cfg_attr(inlined_fft, inline(always))]
            fn once<V: Arithmetic, const R: usize>(x: [Pairs<V>; R]) -> [Pairs<V>; R] {
                let mut out = x;
                moa!(#![inline] out: <R>; out = map(|at| $step(&x, at), iota(R)));
                out
            }
            let x = if const { W > 2 } { once(x) } else { x };
            let x = if const { W > 4 } { once(x) } else { x };
            if const { W > 8 } { once(x) } else { x }
        }
    )*};
}
transposes! {
    /// From `<R (W / 2)>` numbers to `<(W / 2) R>`.
    by_columns by unzipped;
    /// The inverse of that.
    by_rows by zipped;
}
