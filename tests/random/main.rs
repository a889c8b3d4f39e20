//! Seeded random formulas, held bit for bit against the naive evaluator of `tests/model`.
//!
//! The build script writes the formulas. For a longer hunt, or to build one failing formula alone:
//!
//! ```sh
//! MOA_SEED=7 MOA_FORMULAS=1000 cargo test -p moa-tests --test random
//! MOA_SEED=7 MOA_FORMULAS=412..413 cargo test -p moa-tests --test random
//! ```

mod check;
mod compare;
mod floats;
mod fused;
mod holders;
mod pools;
mod results;
mod strided;

#[allow(unused, clippy::all, reason = "generated code binds every size and parenthesises every operand")]
mod formulas {
    use moa_runtime::{Complex64, try_moa};

    use crate::check::{Observed, check};
    use crate::holders::{Observe, array, columns, from_columns, from_rows, rows, running_sums};
    use crate::strided::Memory;

    include!(concat!(env!("OUT_DIR"), "/formulas.rs"));
}
