//! The syntax tree.

use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Ident, TokenTree};

use crate::error::Error;
use crate::form::program::Options;
use crate::form::{Binary, Unary};
use crate::source::{Fragment, Site, site_of, spelling};

pub struct Invocation {
    pub options: Options,
    /// Where `#![parallel]` stands.
    pub parallel: Option<Site>,
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
}

pub struct Declaration {
    pub name: Ident,
    /// `None` for run-time rank.
    pub extents: Option<Rc<[Extent]>>,
    /// The shape as written.
    pub text: String,
    pub column_major: bool,
    pub source: Option<Fragment>,
}

pub enum Extent {
    Any,
    /// A lower-case name.
    Name(Ident),
    /// A number, a constant, or Rust in braces.
    Given(Expr),
}

pub enum Statement {
    Let(Ident, Expr),
    Fn(Rc<Definition>),
    Assign { target: Expr, operator: Option<Binary>, site: Site, value: Expr },
    Value(Expr),
}

pub struct Definition {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub body: Expr,
}

/// The cell ranks of one `@<…>`.
pub struct Omega {
    pub ranks: Vec<usize>,
    pub site: Site,
}

pub struct Expr {
    pub kind: Box<ExprKind>,
    pub(super) tokens: (Rc<[TokenTree]>, Range<usize>),
    pub(super) height: usize,
}

pub enum ExprKind {
    Literal,
    Name(Ident),
    /// A path of more than one name, or a macro call.
    Path,
    Braces,
    Closure,
    /// An operator symbol as an argument: the `+` of `reduce(+, a)`. It has a meaning for one operand, for two, or for both.
    Symbol(Option<Unary>, Option<Binary>),
    /// Not an expression of the language. It may still be Rust.
    Foreign(Error),
    Parenthesised(Expr),
    Vector(Vec<Expr>),
    Prefix {
        symbol: Unary,
        site: Site,
        omegas: Vec<Omega>,
        operand: Expr,
    },
    Infix {
        symbol: Binary,
        site: Site,
        omegas: Vec<Omega>,
        left: Expr,
        right: Expr,
    },
    Word {
        word: Ident,
        functions: Vec<Expr>,
        omegas: Vec<Omega>,
        left: Expr,
        right: Expr,
    },
    /// A call of a name or a path.
    Call {
        callee: Expr,
        omegas: Vec<Omega>,
        arguments: Vec<Expr>,
    },
    Method {
        receiver: Expr,
        method: Fragment,
        omegas: Vec<Omega>,
        arguments: Vec<Expr>,
    },
    Field(Expr, Fragment),
    Cast(Expr, Fragment),
    Subscript(Expr, Expr),
    If(Expr, Expr, Expr),
}

impl Expr {
    pub fn tokens(&self) -> &[TokenTree] {
        &self.tokens.0[self.tokens.1.clone()]
    }

    pub fn site(&self) -> Site {
        site_of(self.tokens())
    }

    pub fn fragment(&self) -> Fragment {
        Fragment::new(self.tokens().iter().cloned())
    }

    /// Its text for a message, cut short if it is long.
    pub fn text(&self) -> String {
        let text = spelling(self.tokens());
        if text.chars().count() > 48 { text.chars().take(45).chain("…".chars()).collect() } else { text }
    }

    pub fn without_parentheses(&self) -> &Expr {
        match &*self.kind {
            ExprKind::Parenthesised(inner) => inner.without_parentheses(),
            _ => self,
        }
    }
}

impl ExprKind {
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Literal | Self::Name(_) | Self::Path | Self::Braces => Vec::new(),
            Self::Closure | Self::Symbol(..) | Self::Foreign(_) => Vec::new(),
            Self::Parenthesised(only) | Self::Prefix { operand: only, .. } => vec![only],
            Self::Field(only, _) | Self::Cast(only, _) => vec![only],
            Self::Vector(items) => items.iter().collect(),
            Self::Infix { left, right, .. } | Self::Subscript(left, right) => vec![left, right],
            Self::Word { functions, left, right, .. } => functions.iter().chain([left, right]).collect(),
            Self::Call { callee: first, arguments, .. } | Self::Method { receiver: first, arguments, .. } => {
                [first].into_iter().chain(arguments).collect()
            }
            Self::If(condition, yes, no) => vec![condition, yes, no],
        }
    }
}

/// Whether the name is written as a constant's is.
pub fn is_constant_name(name: &Ident) -> bool {
    let text = name.to_string();
    text.chars().any(char::is_uppercase) && !text.chars().any(char::is_lowercase)
}
