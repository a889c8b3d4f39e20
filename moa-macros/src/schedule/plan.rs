//! The scheduled form: ordinary statements, in which every loop, buffer and evaluation has its place.

use std::collections::BTreeSet;

use super::{Decision, Routine};
use crate::form::program::{Pace, Sink};
use crate::form::{ArrayId, Function, Local, Poly, Var};
use crate::onf::Layout;
use crate::source::{Fragment, Site};

pub struct Plan {
    pub sink: Sink,
    pub arrays: Vec<ArrayId>,
    pub versions: Vec<Version>,
    /// Whether it runs any code of the caller's, beyond operators.
    pub calls_rust: bool,
    pub pace: Pace,
    pub site: Site,
}

pub struct Version {
    pub layout: Layout,
    /// To be allocated before anything is written.
    pub buffers: Vec<Buffer>,
    pub body: Block,
    /// The loops round the first write to the sink, from the outermost in.
    pub order: Vec<Var>,
    pub decisions: BTreeSet<Decision>,
}

pub struct Buffer {
    pub local: Local,
    pub count: Expr,
    /// Whether each thread needs its own.
    pub pooled: bool,
}

#[derive(Clone, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub value: Option<Box<Expr>>,
}

#[derive(Clone)]
pub enum Statement {
    Let(Local, Expr),
    Do(Expr),
    For {
        var: Local,
        start: Expr,
        end: Expr,
        body: Block,
    },
    /// Covers a range in parts. The body does the part that begins at `from`, and gives its end.
    Parts {
        from: Local,
        start: Expr,
        end: Expr,
        body: Block,
    },
}

#[derive(Clone)]
pub enum Expr {
    Local(Local),
    /// A sum of coefficients times factors, in wrapping `i64` arithmetic.
    Polynomial(Vec<(i128, Vec<Expr>)>),
    /// The same sum, in arithmetic that notices overflow.
    Exact(Vec<(i128, Vec<Expr>)>),
    Bool(bool),
    /// Whether all of these integers are positive.
    Positive(Vec<Expr>),
    /// A named constant, as an `i64`.
    Const(Fragment),
    Literal(Fragment),
    Apply(Function, Vec<Expr>, Site),
    /// A safe function of the runtime.
    Call(Routine, Vec<Expr>),
    /// An unsafe function of the runtime. The arguments hold none of the caller's code.
    Unchecked(Routine, Vec<Expr>),
    Borrow(Box<Expr>),
    /// A mutable borrow of a new value, which lives as long as the variable that holds the borrow.
    Own(Box<Expr>),
    /// The memory of a new tile, which lasts until the end of the block. It stands only in a `Let`.
    Tile {
        length: Box<Expr>,
        /// If it takes more, it is not on the stack.
        stack_bytes: usize,
        /// Whether it may be longer than a strip.
        is_long: bool,
    },
    /// A mutable borrow of a variable, which a kernel therefore does not copy.
    Lend(Local),
    /// A function of the runtime, as a value.
    Routine(Routine),
    /// A closure that is always inlined, writes nothing and has no value.
    Hint(Local, Block),
    /// A reference to the value in a cache. If that is empty, the block gives it.
    Cached(Local, Block),
    /// A reference to the gate by which the threads of the invocation know that a cache is being filled.
    Gate,
    List(Vec<Expr>),
    /// A number or a named constant, as a value whose type holds it.
    Length(Poly),
    Block(Block),
    If(Box<Expr>, Block, Block),
    /// The arm at an index, or the last.
    Match(Box<Expr>, Vec<Block>),
    /// A closure that is always inlined. If its block has no value, it gives the proof that it ran to its end.
    Closure(Vec<Local>, Block),
    /// A closure that runs in another function. It first copies what it captures, into registers.
    Kernel(Vec<Local>, Block),
}

impl Expr {
    pub fn number(value: i128) -> Expr {
        Expr::Polynomial(vec![(value, Vec::new())])
    }

    /// The token by which a loop of the runtime learns that its closures keep their side of its contract.
    pub fn promise() -> Expr {
        Expr::Unchecked(Routine::Promise, Vec::new())
    }
}

impl From<Local> for Expr {
    fn from(local: Local) -> Expr {
        Expr::Local(local)
    }
}
