//! Elements of every type, and the plain Rust functions of them.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use num_complex::Complex64;

use crate::Failure;

/// The type of a formula's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Int,
    F64,
    F32,
    Complex,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Truth(bool),
    /// Both `i64` and `usize`.
    Int(i64),
    F64(f64),
    F32(f32),
    Complex(Complex64),
    /// Fills the cell that stands in for an empty frame, of whose result only the shape is wanted.
    Blank,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Abs,
    Sqrt,
    /// The function `sqrt`, where `Sqrt` is the method.
    Root,
    Signum,
    Conj,
    Re,
    Im,
    /// Doubles, through `map` and a closure.
    Double,
    /// From `usize` to the formula's numbers.
    Cast(Kind),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitOr,
    Less,
    And,
    Or,
    Min,
    Max,
    /// `Complex64::new`.
    Compose,
    /// Subtracts the left from the right through a closure, so that any change of order shows.
    SubFrom,
}

/// Integers stay so far from overflow that a `dot` cannot reach it in any order.
const LARGEST_INT: u64 = 1 << 40;

impl Kind {
    pub fn type_name(self) -> &'static str {
        match self {
            Self::Int => "i64",
            Self::F64 => "f64",
            Self::F32 => "f32",
            Self::Complex => "Complex64",
        }
    }

    pub(crate) fn number(self, value: f64) -> Scalar {
        match self {
            Self::Int => Scalar::Int(value as i64),
            Self::F64 => Scalar::F64(value),
            Self::F32 => Scalar::F32(value as f32),
            Self::Complex => Scalar::Complex(value.into()),
        }
    }
}

impl Scalar {
    /// The real and imaginary parts, exactly.
    pub fn parts(self) -> [f64; 2] {
        match self {
            Self::Truth(x) => [f64::from(x), 0.0],
            Self::Int(x) => [x as f64, 0.0],
            Self::F64(x) => [x, 0.0],
            Self::F32(x) => [f64::from(x), 0.0],
            Self::Complex(z) => [z.re, z.im],
            Self::Blank => [0.0, 0.0],
        }
    }

    pub(crate) fn integer(self) -> i64 {
        match self {
            Self::Int(x) => x,
            Self::Blank => 0,
            _ => panic!("{self:?} is not an integer"),
        }
    }

    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        self.parts()[0].partial_cmp(&other.parts()[0])
    }
}

impl Unary {
    pub fn apply(self, x: Scalar) -> Result<Scalar, Failure> {
        use Scalar::{Blank, Complex, F32, F64, Int, Truth};
        Ok(match (self, x) {
            (_, Blank) => Blank,
            (Self::Double, _) => Binary::Add.apply(x, x)?,
            (Self::Not, Truth(x)) => Truth(!x),
            (Self::Negate, Int(x)) => Int(-x),
            (Self::Negate, F64(x)) => F64(-x),
            (Self::Negate, F32(x)) => F32(-x),
            (Self::Negate, Complex(z)) => Complex(-z),
            (Self::Abs, Int(x)) => Int(x.abs()),
            (Self::Abs, F64(x)) => F64(x.abs()),
            (Self::Abs, F32(x)) => F32(x.abs()),
            (Self::Sqrt | Self::Root, F64(x)) => F64(x.sqrt()),
            (Self::Sqrt | Self::Root, F32(x)) => F32(x.sqrt()),
            (Self::Signum, Int(x)) => Int(x.signum()),
            (Self::Conj, Complex(z)) => Complex(z.conj()),
            (Self::Re, Complex(z)) => F64(z.re),
            (Self::Im, Complex(z)) => F64(z.im),
            (Self::Cast(kind), Int(x)) => kind.number(x as f64),
            _ => panic!("{self:?} does not take {x:?}"),
        })
    }
}

impl Binary {
    pub fn apply(self, x: Scalar, y: Scalar) -> Result<Scalar, Failure> {
        use Scalar::{Blank, Complex, F32, F64, Int, Truth};
        Ok(match (self, x, y) {
            (_, Blank, _) | (_, _, Blank) => Blank,
            (Self::SubFrom, ..) => Self::Sub.apply(y, x)?,
            (Self::Less, ..) => Truth(x.compare(y) == Some(Ordering::Less)),
            (Self::And, Truth(x), Truth(y)) => Truth(x && y),
            (Self::Or, Truth(x), Truth(y)) => Truth(x || y),
            (Self::Compose, F64(x), F64(y)) => Complex(Complex64::new(x, y)),
            (Self::Min, F64(x), F64(y)) => F64(x.min(y)),
            (Self::Min, F32(x), F32(y)) => F32(x.min(y)),
            (Self::Max, F64(x), F64(y)) => F64(x.max(y)),
            (Self::Max, F32(x), F32(y)) => F32(x.max(y)),
            (_, Int(x), Int(y)) => Int(self.on_integers(x, y).ok_or(Failure::Unspecified)?),
            (_, F64(x), F64(y)) => F64(self.on_field(x, y)),
            (_, F32(x), F32(y)) => F32(self.on_field(x, y)),
            (_, Complex(x), Complex(y)) => Complex(self.on_field(x, y)),
            _ => panic!("{self:?} does not take {x:?} and {y:?}"),
        })
    }

    fn on_integers(self, x: i64, y: i64) -> Option<i64> {
        let result = match self {
            Self::Add => x.checked_add(y)?,
            Self::Sub => x.checked_sub(y)?,
            Self::Mul => x.checked_mul(y)?,
            Self::Div => x.checked_div(y)?,
            Self::Rem => x.checked_rem(y)?,
            Self::BitOr => x | y,
            Self::Min => x.min(y),
            Self::Max => x.max(y),
            _ => panic!("{self:?} does not take integers"),
        };
        (result.unsigned_abs() <= LARGEST_INT).then_some(result)
    }

    fn on_field<T>(self, x: T, y: T) -> T
    where
        T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
    {
        match self {
            Self::Add => x + y,
            Self::Sub => x - y,
            Self::Mul => x * y,
            Self::Div => x / y,
            _ => panic!("{self:?} is not an operation of a field"),
        }
    }
}
