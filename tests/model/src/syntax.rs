//! The tree of a formula.

use crate::scalar::{Binary, Scalar, Unary};

#[derive(Clone, Debug)]
pub enum Statement {
    Let(String, Expr),
    Fn {
        name: String,
        parameters: Vec<String>,
        lets: Vec<(String, Expr)>,
        body: Expr,
    },
    Assign {
        target: Expr,
        compound: Option<Binary>,
        value: Expr,
    },
    /// A compound assignment under `@`.
    Update {
        target: Expr,
        function: Binary,
        ranks: [usize; 2],
        value: Expr,
    },
    Result(Expr),
    Tuple(Vec<Expr>),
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
    Select(Box<Expr>, Vec<Subscript>),
    /// A reduction with binders, or else `each`.
    Bound(Option<Reduction>, Vec<Binder>, Box<Expr>),
    /// A part that mentions none of the indices round it, so that the model need evaluate it only once.
    Invariant(Box<Expr>),
    Apply(Operator, Vec<Expr>),
    Planted(Box<Planted>),
}

#[derive(Clone, Debug)]
pub enum Subscript {
    /// A scalar, or an array of indices.
    At(Expr),
    Slice(Range),
}

/// The default is `..`.
#[derive(Clone, Debug, Default)]
pub struct Range {
    pub start: Option<Expr>,
    pub end: Option<Expr>,
    pub is_inclusive: bool,
    pub step: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: String,
    /// It has both ends, and no step.
    pub range: Range,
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
    Scan(Scan),
    ArgMin,
    ArgMax,
    Mean,
    Windows,
    /// The fill mentions no parameter and no index.
    Pad(Box<Expr>),
    Extend(Mode),
    Compress,
    Outer(Binary),
    Inner(Binary, Binary),
    Dot,
    Each(Binary),
    /// `call` of the Rust function `running_sums` on a vector of this length.
    RunningSums(usize),
    Defined(String),
    Omega(Box<Operator>, Vec<usize>),
}

/// The function of a scan, and its `init`, which mentions no parameter and no index.
#[derive(Clone, Debug)]
pub enum Scan {
    Fold(Binary, Option<Box<Expr>>),
    /// `s * x + y`, of two operands.
    Affine(Box<Expr>),
    /// The state `(a, b)` becomes `(b, x - a)`, and one part of it is taken.
    Pair {
        init: [Scalar; 2],
        part: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Edge,
    Reflect,
    Symmetric,
    Wrap,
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

    pub fn plus(self, offset: i64) -> Self {
        match (self, offset) {
            (Self::Integer(integer), _) => Self::Integer(integer + offset),
            (expr, 0) => expr,
            (expr, 1..) => expr.binary(Binary::Add, Self::Integer(offset)),
            (expr, _) => expr.binary(Binary::Sub, Self::Integer(-offset)),
        }
    }

    pub fn select(self, subscripts: impl Into<Vec<Subscript>>) -> Self {
        Self::Select(Box::new(self), subscripts.into())
    }

    /// Subscripts one axis, and leaves those before it whole.
    pub fn along(self, axis: usize, subscript: Subscript) -> Self {
        self.select([vec![Subscript::Slice(Range::default()); axis], vec![subscript]].concat())
    }
}

impl Range {
    pub fn new(start: Expr, end: Expr) -> Self {
        Self { start: Some(start), end: Some(end), ..Self::default() }
    }
}

impl Operator {
    pub fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::Apply(self, operands.into())
    }

    pub fn at(self, ranks: impl Into<Vec<usize>>) -> Self {
        Self::Omega(Box::new(self), ranks.into())
    }

    /// Takes `@` only if there is a frame.
    pub fn under<T>(self, frame: &[T], ranks: impl Into<Vec<usize>>) -> Self {
        if frame.is_empty() { self } else { self.at(ranks) }
    }

    pub fn without_omega(&self) -> &Self {
        match self {
            Self::Omega(operator, _) => operator.without_omega(),
            operator => operator,
        }
    }
}
