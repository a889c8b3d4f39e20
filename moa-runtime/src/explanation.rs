//! What `moa_explain!` gives: a text, and the cost as arithmetic in the extents.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// How `moa!` compiles a formula. `Display` shows its shape, normal forms, schedule, run-time checks and cost.
///
/// ```
/// let explanation = moa_runtime::moa_explain!(a, b: <n m>; out = a * b + a);
/// assert!(explanation.to_string().contains("for i in 0..n·m"));
/// ```
#[derive(Clone, Copy)]
pub struct Explanation {
    text: &'static str,
    /// Each refers only to those before it.
    nodes: &'static [Node],
    requirements: &'static [Requirement],
    /// The nodes of the four counts, fused and naive.
    counts: [[usize; 4]; 2],
}

/// The work of a formula as `moa!` fuses it, in elements.
///
/// ```
/// let cost = moa_runtime::moa_explain!(a, b: <n>; a * b + a).cost(&[("n", 1000)]).unwrap();
/// assert_eq!((cost.flops, cost.reads, cost.writes, cost.temporaries), (2000, 2000, 1000, 0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Operators and functions applied to elements, of any type.
    pub flops: u64,
    /// Elements read from arrays. A read that a loop merely repeats counts once.
    pub reads: u64,
    /// Elements written to arrays.
    pub writes: u64,
    /// Elements of buffers other than the result.
    pub temporaries: u64,
    /// The same counts without fusing.
    pub naive: NaiveCost,
}

/// The work of a formula if each operator in turn builds its whole result.
///
/// ```
/// let naive = moa_runtime::moa_explain!(a, b: <n>; a * b + a).cost(&[("n", 1000)]).unwrap().naive;
/// assert_eq!((naive.flops, naive.reads, naive.writes, naive.temporaries), (2000, 4000, 2000, 1000));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NaiveCost {
    /// Operators and functions applied to elements, of any type.
    pub flops: u64,
    /// Elements that the operators read.
    pub reads: u64,
    /// Elements that the operators write.
    pub writes: u64,
    /// Elements of all intermediate results.
    pub temporaries: u64,
}

/// Why [`Explanation::cost`] has no answer.
///
/// ```
/// let error = moa_runtime::moa_explain!(a: <n m>; sum(a)).cost(&[("n", 3)]).unwrap_err();
/// assert_eq!(error, moa_runtime::CostError::Missing("m".into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CostError {
    /// The cost depends on this name, which was given no value.
    Missing(String),
    /// The formula has no extent or amount of this name.
    Unknown(String),
    /// This name was given more than once.
    Repeated(String),
    /// The values fail this run-time check of the formula.
    Check(String),
    /// A count does not fit a `u64` at these values.
    Overflow(String),
}

/// An integer, whose operands are positions in a list of nodes.
pub enum Node {
    /// A value that the caller gives.
    Name(&'static str),
    /// Coefficients times products.
    Sum(&'static [(i128, &'static [usize])]),
    /// Division that rounds down.
    Floor(usize, usize),
    /// Division that rounds towards zero.
    Quotient(usize, usize),
    /// 1 if its operand is at least zero, else 0.
    Step(usize),
}

/// A node that must not be negative, and the check that says so.
pub struct Requirement(pub usize, pub &'static str);

/// What `moa_explain!` expands to.
pub const fn explanation(
    text: &'static str,
    nodes: &'static [Node],
    requirements: &'static [Requirement],
    counts: [[usize; 4]; 2],
) -> Explanation {
    Explanation { text, nodes, requirements, counts }
}

type Value = Result<i128, CostError>;

fn overflow(given: &[(&str, usize)]) -> CostError {
    CostError::Overflow(
        Vec::from_iter(given.iter().map(|(name, value)| format!("{name} = {value}"))).join(", "),
    )
}

impl Node {
    fn value(&self, given: &[(&str, usize)], earlier: &[Value]) -> Value {
        let at = |node: usize| earlier[node].clone();
        Ok(match *self {
            Node::Name(name) => {
                given
                    .iter()
                    .find(|(other, _)| *other == name)
                    .ok_or_else(|| CostError::Missing(name.into()))?
                    .1 as i128
            }
            Node::Sum(products) => products.iter().try_fold(0_i128, |sum, &(coefficient, factors)| {
                let times =
                    |product: i128, &factor| product.checked_mul(at(factor)?).ok_or_else(|| overflow(given));
                sum.checked_add(factors.iter().try_fold(coefficient, times)?).ok_or_else(|| overflow(given))
            })?,
            // A requirement refuses a zero divisor wherever the quotient matters.
            Node::Floor(x, q) => at(x)?.checked_div_euclid(at(q)?).unwrap_or(0),
            Node::Quotient(x, y) => at(x)?.checked_div(at(y)?).unwrap_or(0),
            Node::Step(x) => (at(x)? >= 0).into(),
        })
    }
}

impl Explanation {
    /// The cost at these values of the extents, and of any amounts that it depends on. An amount cannot be
    /// negative, so write `-k take a` for one that is.
    ///
    /// ```
    /// let product = moa_runtime::moa_explain!(a: <n k>, b: <k m>; a dot b);
    /// assert_eq!(product.cost(&[("n", 2), ("k", 3), ("m", 4)]).unwrap().flops, 40);
    /// ```
    ///
    /// # Errors
    /// If a name is missing, unknown or repeated, if the values fail a run-time check, or if a count overflows.
    pub fn cost(&self, values: &[(&str, usize)]) -> Result<Cost, CostError> {
        for (at, &(name, _)) in values.iter().enumerate() {
            if !self.nodes.iter().any(|node| matches!(*node, Node::Name(known) if known == name)) {
                return Err(CostError::Unknown(name.into()));
            }
            if values[..at].iter().any(|&(earlier, _)| earlier == name) {
                return Err(CostError::Repeated(name.into()));
            }
        }
        let mut known = Vec::new();
        self.nodes.iter().for_each(|node| known.push(node.value(values, &known)));
        if let Some(Requirement(_, check)) =
            self.requirements.iter().find(|needed| matches!(known[needed.0], Ok(..0)))
        {
            return Err(CostError::Check(check.to_string()));
        }
        let count = |node: usize| u64::try_from(known[node].clone()?.max(0)).map_err(|_| overflow(values));
        let [[flops, reads, writes, temporaries], naive] = self.counts.map(|counts| counts.map(count));
        Ok(Cost {
            flops: flops?,
            reads: reads?,
            writes: writes?,
            temporaries: temporaries?,
            naive: {
                let [flops, reads, writes, temporaries] = naive;
                NaiveCost { flops: flops?, reads: reads?, writes: writes?, temporaries: temporaries? }
            },
        })
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text)
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Explanation").field(&self.text).finish()
    }
}

impl fmt::Display for CostError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Missing(name) => format!("the cost depends on `{name}`, which has no value"),
            Self::Unknown(name) => format!("the formula has no extent or amount called `{name}`"),
            Self::Repeated(name) => format!("`{name}` is given more than once"),
            Self::Check(check) => format!("these values fail the formula's check that {check}"),
            Self::Overflow(values) if values.is_empty() => "the cost overflows `u64`".into(),
            Self::Overflow(values) => format!("the cost overflows `u64` at {values}"),
        })
    }
}

impl core::error::Error for CostError {}
