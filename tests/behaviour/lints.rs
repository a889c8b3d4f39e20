//! These formulas compile only if the expansion raises no lint, under `cargo clippy` as well.
#![forbid(unsafe_code)]
#![deny(
    warnings,
    let_underscore_drop,
    trivial_casts,
    trivial_numeric_casts,
    unused_qualifications,
    unused_results
)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]
#![deny(clippy::arithmetic_side_effects, clippy::as_conversions, clippy::indexing_slicing, clippy::panic)]
#![deny(clippy::shadow_unrelated, clippy::undocumented_unsafe_blocks, clippy::unwrap_used)]

use moa_runtime::{moa, try_moa};

use crate::support::{assert_vector, counting};

#[test]
fn an_expression_raises_none() {
    let (grid, turn) = (counting([2, 2]), 1_u8);
    assert_vector(moa!(grid: <n m>; sum(turn rotate store(grid dot transpose(grid)))), &[4, 16]);
    assert_vector(moa!(grid: <2 2>; ravel(if grid > 1 { -grid } else { (grid + 1) * 2 })), &[2, 4, -2, -3]);
    assert_eq!(try_moa!(#![parallel] grid: <n _>; max(ravel(grid)[<0 2>])), Ok(2));
}

#[test]
fn an_assignment_raises_none() {
    let (source, mut out) = (counting([2]), [0; 2]);
    moa!(source: <n>; fn twice(x) = x + x; let half = source; out = twice(half));
    moa!(out: <n>; out = out - min(out) + 1; 1 take out *= 5);
    assert_eq!(out, [5, 3]);
}

#[test]
fn an_operand_that_gives_only_its_shape_raises_none() {
    let grid = counting([2, 3]);
    assert_eq!(moa!(grid: <rows columns>; columns), 3);
    assert_eq!(try_moa!(7), Ok(7));
}
