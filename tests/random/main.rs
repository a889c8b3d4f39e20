//! Seeded random formulas, held bit for bit against the naive evaluator of `tests/model`.
//!
//! The build script writes the formulas. For a longer hunt, or to build one failing formula alone:
//!
//! ```sh
//! MOA_SEED=7 MOA_FORMULAS=1000 cargo test -p moa-tests --test random
//! MOA_SEED=7 MOA_FORMULAS=412..413 cargo test -p moa-tests --test random
//! ```

mod check;
mod holders;

#[allow(unused, clippy::all, reason = "generated code binds every size and parenthesises every operand")]
mod formulas {
    use moa_runtime::{Complex64, try_moa};

    use crate::check::{Observed, check};
    use crate::holders::{Memory, Observe, array, columns, from_columns, from_rows, rows};

    /// The function that formulas hand to `call`.
    fn running_sums<T: Copy + std::ops::Add<Output = T>, const N: usize>(mut items: [T; N]) -> [T; N] {
        for i in 1..N {
            items[i] = items[i - 1] + items[i];
        }
        items
    }

    include!(concat!(env!("OUT_DIR"), "/formulas.rs"));
}
