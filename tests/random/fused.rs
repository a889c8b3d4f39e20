//! Statements in one invocation, where they may share passes, against the same statements one by one.
//!
//! ```sh
//! MOA_SEED=7 MOA_FORMULAS=0 MOA_STATEMENTS=300 cargo test -p moa-tests --test random fused
//! ```

use std::panic::{AssertUnwindSafe, catch_unwind};

use moa_model::Random;
use moa_runtime::{Array, ShapeError, ShapeErrorKind};

#[derive(Clone)]
struct Operands {
    a: Array<f64, 2>,
    b: Array<f64, 2>,
    c: Array<f64, 2>,
    u: Array<f64, 1>,
    v: Array<f64, 1>,
    x: Array<f64, 1>,
    y: Array<f64, 1>,
    picks: Vec<usize>,
    k: usize,
    rate: f64,
}

trait Bits {
    fn bits(&self) -> Vec<u64>;
}

impl Bits for f64 {
    fn bits(&self) -> Vec<u64> {
        vec![if self.is_nan() { u64::MAX } else { self.to_bits() }]
    }
}

impl<const R: usize> Bits for Array<f64, R> {
    fn bits(&self) -> Vec<u64> {
        self.shape()
            .map(|extent| extent as u64)
            .into_iter()
            .chain(self.as_slice().iter().flat_map(f64::bits))
            .collect()
    }
}

fn cube(x: f64) -> f64 {
    x * x * x
}

type Program = fn(&mut Operands) -> Result<Vec<Vec<u64>>, ShapeError>;

/// The results or the kind of error, or `None` for a panic. Then all that the operands hold.
type Outcome = (Option<Result<Vec<Vec<u64>>, ShapeErrorKind>>, [Vec<u64>; 7]);

fn outcome(program: Program, mut operands: Operands) -> Outcome {
    let results =
        catch_unwind(AssertUnwindSafe(|| program(&mut operands).map_err(|error| error.kind()))).ok();
    let Operands { a, b, c, u, v, x, y, .. } = operands;
    (results, [a.bits(), b.bits(), c.bits(), u.bits(), v.bits(), x.bits(), y.bits()])
}

fn compare(together: Program, apart: Program) {
    let mut random = Random::new(1, 0);
    // Past an extent, `k` is an error, and a stray index a panic. The last sizes take several bands, blocks and strips.
    let sizes = [
        [0, 3, 0, 0],
        [3, 0, 0, 0],
        [1, 1, 1, 0],
        [5, 4, 5, 0],
        [4, 5, 5, 0],
        [7, 19, 2, 1],
        [103, 47, 3, 0],
        [2100, 3, 4, 0],
        [2, 2100, 1, 0],
    ];
    for [n, m, k, strays] in sizes {
        let [a, b, c] = [(); 3].map(|()| Array::from_fn([n, m], |_| random.fraction() - 0.5));
        let [u, v, x, y] = [n, n, m, m].map(|length| Array::from_fn([length], |_| random.fraction() - 0.5));
        let picks = (0..n).map(|at| if strays > 0 && at == n / 2 { n } else { random.below(n) }).collect();
        let operands = Operands { a, b, c, u, v, x, y, picks, k, rate: 0.75 };
        let outcomes = [together, apart].map(|program| outcome(program, operands.clone()));
        assert!(outcomes[0] == outcomes[1], "they differ for n = {n}, m = {m}, k = {k}");
    }
}

#[allow(unused, clippy::all, reason = "generated code binds every operand")]
mod programs {
    use moa_runtime::try_moa;

    use super::{Bits, Operands, compare, cube};

    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}
