//! A claim that two expressions are equal, and what the naive evaluator makes of it.

use std::fmt;

use crate::evaluate::value_after;
use crate::formula::{SIZE_NAMES, Sizes};
use crate::generate::LARGE;
use crate::print::Printer;
use crate::random::Random;
use crate::syntax::Expr;
use crate::tensor::gamma_inv;
use crate::trial::WORK_LIMIT;
use crate::{Failure, Formula, Scalar, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Law,
    /// A law with one small change, which may leave it true.
    Altered,
    /// A law with a change that shows only on a long first axis.
    AlteredWhenLarge,
}

/// Its `Display` is the text that goes inside `moa_prove!`.
pub struct Claim {
    pub origin: Origin,
    /// The inputs, and the `let`s and `fn`s.
    pub(crate) formula: Formula,
    pub(crate) sides: [Expr; 2],
}

#[derive(Debug, PartialEq)]
pub enum Comparison {
    /// The left side has no value, or one that the language leaves open.
    Void,
    Equal,
    /// The right side fails, or has another shape.
    Unlike,
    DifferentAt(Vec<Vec<usize>>),
}

impl Comparison {
    pub fn is_different(&self) -> bool {
        matches!(self, Self::Unlike | Self::DifferentAt(_))
    }
}

impl Claim {
    /// Evaluates both sides on random data, but for the scalars that `given` names.
    pub fn compare(&self, sizes: Sizes, given: &[(String, i128)], seed: u64) -> Comparison {
        let is_affordable = self.formula.work.value(sizes) <= WORK_LIMIT;
        let Some(mut trial) =
            is_affordable.then(|| Trial::new(&self.formula, sizes, &mut Random::new(seed, 0))).flatten()
        else {
            return Comparison::Void;
        };
        for (input, tensor) in self.formula.inputs.iter().zip(&mut trial.inputs) {
            if let Some(&(_, value)) = given.iter().find(|(name, _)| *name == input.name) {
                tensor.data.fill(Scalar::Int(value as i64));
            }
        }
        match self.sides.each_ref().map(|side| value_after(&self.formula, &trial, side)) {
            [Err(_), _] | [_, Err(Failure::Unspecified)] => Comparison::Void,
            [Ok(left), Ok(right)] if left == right => Comparison::Equal,
            [Ok(left), Ok(right)] if left.shape == right.shape => {
                let offsets = (0..left.data.len()).filter(|&at| left.data[at] != right.data[at]);
                Comparison::DifferentAt(offsets.map(|at| gamma_inv(&left.shape, at)).collect())
            }
            _ => Comparison::Unlike,
        }
    }

    /// Every mix of the least sizes, some others, and each size large in turn.
    pub fn sizes() -> Vec<Sizes> {
        let least = (0..27).map(|number| [number / 9, number / 3 % 3, number % 3]);
        let large = (0..3).flat_map(|which| {
            [1, 2].map(|rest| std::array::from_fn(|size| if size == which { LARGE + 3 } else { rest }))
        });
        least.chain([[3, 4, 5], [5, 3, 4], [4, 5, 3]]).chain(large).collect()
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A first operand binds the sizes, so that they mean the same everywhere.
        let before = self.formula.to_string().replace("#![allow(recompute)]", "");
        let [left, right] = self.sides.each_ref().map(|side| Printer(self.formula.kind).expr(side));
        write!(f, "sizes: <{}>;{before}; ({left}) == ({right})", SIZE_NAMES.join(" "))
    }
}
