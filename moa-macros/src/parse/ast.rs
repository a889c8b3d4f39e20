//! The syntax tree.

use std::rc::Rc;

use proc_macro2::{Ident, TokenTree};

use crate::error::Error;
use crate::form::program::Options;
use crate::form::{Binary, Unary};
use crate::reduce::Operator;
use crate::source::{Fragment, Site, site_of, spelling};

pub struct Invocation {
    pub options: Options,
    /// Where `#![parallel]` stands.
    pub parallel: Option<Site>,
    pub imports: Vec<Import>,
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
    Assign { target: Expr, operator: Option<Binary>, omegas: Vec<Omega>, site: Site, value: Expr },
    Value(Expr),
}

pub struct Definition {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub lets: Vec<(Ident, Expr)>,
    pub body: Expr,
}

/// A `use`, once the macro that `moa_define!` made has answered it.
pub struct Import {
    pub name: Ident,
    pub imports: Vec<Import>,
    /// The last is the one that is named, and the others are those that it calls.
    pub definitions: Vec<Rc<Definition>>,
}

/// `start..end;step`
pub struct Range {
    pub start: Option<Expr>,
    pub end: Option<Expr>,
    pub is_inclusive: bool,
    pub step: Option<Expr>,
    pub site: Site,
}

pub enum Subscript {
    Index(Expr),
    Range(Range),
}

/// `name in start..end`
pub struct Binder {
    pub name: Ident,
    pub start: Expr,
    pub end: Expr,
    pub is_inclusive: bool,
}

/// The cell ranks of one `@<…>`.
pub struct Omega {
    pub ranks: Vec<usize>,
    pub site: Site,
}

pub struct Expr {
    pub kind: Box<ExprKind>,
    pub(super) tokens: (Rc<[TokenTree]>, std::ops::Range<usize>),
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
    Tuple(Vec<Expr>),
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
        operator: &'static Operator,
        /// What follows the word in parentheses.
        parameters: Vec<Expr>,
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
    /// Several subscripts, or a range.
    Slice(Expr, Vec<Subscript>),
    /// `each(i in 0..n; body)` and its kin.
    Indexed {
        name: Ident,
        binders: Vec<Binder>,
        body: Expr,
    },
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

impl Subscript {
    fn parts(&self) -> Vec<&Expr> {
        match self {
            Self::Index(index) => vec![index],
            Self::Range(Range { start, end, step, .. }) => [start, end, step].into_iter().flatten().collect(),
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
            Self::Vector(items) | Self::Tuple(items) => items.iter().collect(),
            Self::Infix { left, right, .. } | Self::Subscript(left, right) => vec![left, right],
            Self::Word { parameters, left, right, .. } => parameters.iter().chain([left, right]).collect(),
            Self::Slice(array, subscripts) => {
                [array].into_iter().chain(subscripts.iter().flat_map(Subscript::parts)).collect()
            }
            Self::Indexed { binders, body, .. } => {
                binders.iter().flat_map(|binder| [&binder.start, &binder.end]).chain([body]).collect()
            }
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
