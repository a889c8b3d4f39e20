//! Advice for operands of unequal ranks.

use std::ops::Range;

use super::value::written;
use crate::form::{Binary, Poly};

/// How `@` pairs up shapes of unequal ranks: along the last axes of the longer, or its first. Only what fits is offered.
pub(super) fn pairing(who: &str, left: &[Poly], right: &[Poly]) -> String {
    let (long, short) = if left.len() > right.len() { (left, right) } else { (right, left) };
    let (rank, rest) = (short.len(), long.len() - short.len());
    let applied = |long: usize, short: usize| {
        let ranks = if left.len() > right.len() {
            format!("@<{long} {short}>")
        } else {
            format!("@<{short} {long}>")
        };
        match who.trim_matches('`') {
            symbol
                if Binary::ALL
                    .iter()
                    .any(|binary| binary.spelling() == symbol || symbol == format!("{binary}=")) =>
            {
                format!("`a {symbol}{ranks} b`")
            }
            _ => format!("`f{ranks}(a, b)`"),
        }
    };
    let (axes, shape) = (if rank == 1 { "axis" } else { "axes" }, written(short));
    let last = format!("{} lays {shape} along the last {axes}", applied(rank, rank));
    let first = format!("{} lays {shape} along the first {axes}", applied(rest, 0));
    let is_named = |shape: &[Poly]| shape.iter().all(|extent| extent.to_string() != "_");
    let ways = match (long.ends_with(short), long.starts_with(short)) {
        (true, false) if is_named(long) => last,
        (false, true) if is_named(long) => first,
        _ => format!("{last}, and {first}"),
    };
    let definition = if ways.starts_with("`f") { ", for a `fn f` that does this" } else { "" };
    let axes = if long.ends_with(short) && !long.starts_with(short) { rest..long.len() } else { 0..rank };
    let indexed = in_index_notation(who.trim_matches('`'), long, axes, left.len() > right.len());
    format!(
        "nothing is broadcast silently, so say which cells pair up: {ways}{definition}{}",
        indexed.unwrap_or_default()
    )
}

/// The same advice with indices, where the shorter shape is these axes of the longer.
fn in_index_notation(
    symbol: &str,
    long: &[Poly],
    axes: Range<usize>,
    is_left_longer: bool,
) -> Option<String> {
    let letters = ["i", "j", "k", "l"].get(..long.len())?;
    let extents = Vec::from_iter(long.iter().map(Poly::to_string));
    let is_sayable = extents.iter().all(|extent| extent != "_" && !letters.contains(&&**extent));
    let binders = Vec::from_iter(
        letters.iter().zip(&extents).map(|(letter, extent)| format!("{letter} in 0..{extent}")),
    );
    let mut subscripts = [letters.join(", "), letters[axes].join(", ")];
    subscripts.rotate_left(usize::from(!is_left_longer));
    (is_sayable && Binary::ALL.iter().any(|binary| binary.spelling() == symbol)).then(|| {
        format!(
            "; or name the axes, as in `each({}; a[{}] {symbol} b[{}])`",
            binders.join(", "),
            subscripts[0],
            subscripts[1]
        )
    })
}
