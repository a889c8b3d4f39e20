//! A whole invocation of the macro, with the Rust variables that it needs in scope.

use crate::Kind;
use crate::extent::{Extent, Shape};
use crate::syntax::Statement;

/// Each is a Rust `usize`, which a declaration may bind again to the same value.
pub const SIZE_NAMES: [&str; 3] = ["n", "m", "p"];
pub type Sizes = [usize; SIZE_NAMES.len()];

pub const TARGET: &str = "t";
pub const ALIAS: &str = "w";

/// Its `Display` is the text that goes inside `try_moa!`.
#[derive(Clone, Debug)]
pub struct Formula {
    pub kind: Kind,
    pub parallel: bool,
    pub inputs: Vec<Input>,
    /// The values of the constants that declarations name, each as `N` and its value.
    pub constants: Vec<usize>,
    /// `dot`, `min` and `max` may give a zero of either sign.
    pub fixes_sign_of_zero: bool,
    /// The Rust expression by which a second name reaches the target.
    pub alias: Option<&'static str>,
    /// Whole numbers keep a `dot` exact in any order; fractions expose the order of everything else.
    pub(crate) whole_numbers: bool,
    pub(crate) amounts: Vec<Amount>,
    pub(crate) statements: Vec<Statement>,
    /// A rough bound on the elements computed, whether fused or one operator at a time.
    pub(crate) work: Extent,
}

/// An integer whose value and sign the macro cannot see.
#[derive(Clone, Debug)]
pub struct Amount {
    pub name: String,
    pub magnitude: Extent,
    pub negative: bool,
}

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub role: Role,
    pub holder: Holder,
    pub(crate) shape: Shape,
    /// The extents as the declaration writes them.
    pub(crate) declared: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Numbers,
    Target,
    /// `i64` amounts of either sign.
    Shifts,
    /// `usize` indices below this bound.
    Indices(Extent),
}

/// The Rust type that holds an input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holder {
    Scalar,
    Array,
    Rows,
    Columns,
    Ndarray,
}

impl Formula {
    pub fn amount_names(&self) -> impl Iterator<Item = &str> {
        self.amounts.iter().map(|amount| amount.name.as_str())
    }

    /// Its position among the inputs.
    pub fn target(&self) -> Option<usize> {
        self.inputs.iter().position(|input| input.role == Role::Target)
    }
}

impl Input {
    pub fn rank(&self) -> usize {
        self.shape.len()
    }
}
