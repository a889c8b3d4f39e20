//! Seeded random formulas whose Rust misbehaves, held against what `tests/model` says may be seen.
//!
//! The build script writes the formulas. For a longer hunt, or to build one failing formula alone:
//!
//! ```sh
//! MOA_SEED=7 MOA_HOSTILE=300 cargo test -p moa-tests --test hostile
//! MOA_SEED=7 MOA_HOSTILE=212..213 cargo test -p moa-tests --test hostile
//! ```
//!
//! Run them with `--release` too: a debug build checks the offsets that an optimised one trusts.

mod caller;
mod check;
#[path = "../random/compare.rs"]
mod compare;
#[path = "../random/holders.rs"]
mod holders;
mod observed;
#[path = "../random/pools.rs"]
mod pools;
mod verdict;
mod watchdog;
mod wrapper;

#[allow(unused, clippy::all, reason = "generated code binds every size and parenthesises every operand")]
mod formulas {
    use std::ops::Sub;

    use moa_model::{Exit, Extents};
    use moa_runtime::{Complex64, moa, try_moa};

    use crate::caller::Caller;
    use crate::check::check;
    use crate::holders::{Observe, array, columns, from_columns, from_rows, rows, running_sums};
    use crate::observed::{Ending, Observed};
    use crate::wrapper::{Inside, Wrapper};

    macro_rules! pasted {
        ($rust:expr) => {
            $rust
        };
    }

    include!(concat!(env!("OUT_DIR"), "/hostile.rs"));
}
