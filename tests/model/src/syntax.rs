//! The tree of a formula.

use crate::scalar::{Binary, Scalar, Unary};

#[derive(Clone, Debug)]
pub enum Statement {
    Let(String, Expr),
    Fn { name: String, parameters: Vec<String>, body: Expr },
    Assign { target: Expr, compound: Option<Binary>, value: Expr },
    Result(Expr),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Name(String),
    /// An extent, index or amount, which is written without a type.
    Integer(i64),
    Literal(Scalar),
    Vector(Vec<Expr>),
    Unary(Unary, Box<Expr>),
    If(Box<[Expr; 3]>),
    Gather(Box<[Expr; 2]>),
    Apply(Operator, Vec<Expr>),
    Planted(Box<Planted>),
}

/// A part that holds the caller's Rust, and has the value of a part that holds none.
#[derive(Clone, Debug)]
pub struct Planted {
    pub spelling: String,
    pub meaning: Expr,
    /// The number under which its Rust counts its calls.
    pub site: Option<usize>,
}

/// Whatever `@` can follow.
#[derive(Clone, Debug)]
pub enum Operator {
    Shape,
    Dim,
    Count,
    Iota,
    Gamma,
    GammaInv,
    Grade,
    Psi,
    Ravel,
    Reshape,
    Resize,
    Take,
    Drop,
    Rotate,
    Rev,
    Cat,
    Transpose,
    Permute,
    Store,
    Reduction(Reduction),
    Reduce(Binary, Option<Scalar>),
    Outer(Binary),
    Inner(Binary, Binary),
    Dot,
    Each(Binary),
    /// `call` of the Rust function `running_sums` on a vector of this length.
    RunningSums(usize),
    Defined(String),
    Omega(Box<Operator>, Vec<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reduction {
    Sum,
    Product,
    Min,
    Max,
    Any,
    All,
}

impl Expr {
    pub fn name(name: &str) -> Self {
        Self::Name(name.to_owned())
    }

    pub fn integers(items: impl IntoIterator<Item = usize>) -> Self {
        Self::Vector(items.into_iter().map(|item| Self::Integer(item as i64)).collect())
    }

    pub fn spelt(self, spelling: String, site: Option<usize>) -> Self {
        Self::Planted(Box::new(Planted { spelling, meaning: self, site }))
    }

    pub fn unary(self, function: Unary) -> Self {
        Self::Unary(function, Box::new(self))
    }

    pub fn binary(self, function: Binary, right: Self) -> Self {
        Operator::Each(function).of([self, right])
    }
}

impl Operator {
    pub fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::Apply(self, operands.into())
    }

    pub fn at(self, ranks: impl Into<Vec<usize>>) -> Self {
        Self::Omega(Box::new(self), ranks.into())
    }
}
