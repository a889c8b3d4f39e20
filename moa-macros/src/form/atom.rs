//! The integers that polynomials are made of. Each has an `i64` value at run time.

use std::fmt;
use std::rc::Rc;

use super::arena::{self, ATOMS, Summary};
use super::poly::Poly;
use super::term::Term;
use crate::source::Fragment;

/// A variable of the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub u32);

impl Local {
    /// In the generated code.
    pub fn name(self) -> String {
        format!("__m{}", self.0)
    }

    pub fn fresh() -> Local {
        Local(arena::serial())
    }
}

/// An integer known at run time, before any loop.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Param {
    pub local: Local,
    pub role: ParamRole,
    pub name: Rc<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ParamRole {
    /// An extent declared by name, as `n`.
    NamedExtent,
    /// An extent declared as `_`.
    Extent,
    /// The stride of an operand that is not dense.
    Stride,
    /// A Rust value that is used as an extent, index or amount.
    Amount,
    /// Stands for the most items of a range that comes from data. It has no variable.
    Unbounded,
}

/// What tells variables of one extent apart. Fixed roles make equal formulas equal terms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// The index along this axis of a value.
    Axis(usize),
    /// The index along an axis of the frame of an Ω, at some depth of Ωs.
    Frame {
        depth: usize,
        axis: usize,
    },
    /// Bound by a term. Its number is above those of the binders inside that term.
    Bound(u32),
    Fresh(u32),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum AtomKind {
    Param(Param),
    /// A `const` or a const generic.
    Const(Fragment),
    /// Runs over `0..extent`.
    Var {
        role: Role,
        extent: Poly,
    },
    /// The floor of a quotient. The divisor is positive wherever the value matters.
    Floor(Poly, Poly),
    /// The matching remainder, for a dividend of any size. Elsewhere it is `x - q · Floor(x, q)`.
    Residue(Poly, Poly),
    /// Rust's truncating division.
    Quotient(Poly, Poly),
    /// 1 if its operand is at least zero, else 0.
    Step(Poly),
    Abs(Poly),
    /// The option at an index.
    Pick(Poly, Vec<Poly>),
    /// A polynomial kept whole, because its parts may be huge where it is not.
    Group(Poly),
    /// An index that is checked against an extent as it is used.
    Bounded(Poly, Poly),
    /// Where the element at a position of a ravel lies, by axes that are known at run time. After a transpose,
    /// that is a position below `limit`.
    Located {
        axes: Local,
        limit: Poly,
        position: Poly,
    },
    /// A term of type `i64`.
    Value(Term),
    /// A value that the schedule has already computed.
    Held(Local),
}

impl AtomKind {
    pub fn operands(&self) -> Vec<Poly> {
        match self {
            Self::Param(_) | Self::Const(_) | Self::Var { .. } | Self::Value(_) | Self::Held(_) => Vec::new(),
            Self::Floor(x, y) | Self::Residue(x, y) | Self::Quotient(x, y) | Self::Bounded(x, y) => {
                vec![*x, *y]
            }
            Self::Step(x) | Self::Abs(x) | Self::Group(x) => vec![*x],
            Self::Located { limit, position, .. } => vec![*limit, *position],
            Self::Pick(index, options) => [&[*index], &options[..]].concat(),
        }
    }
}

/// Atoms are ordered by age, so an atom comes after all that it holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(u32);

impl Atom {
    pub fn new(kind: AtomKind) -> Atom {
        Atom(arena::intern(&ATOMS, kind, |kind, id| {
            let mut summary = Summary::default();
            kind.operands().iter().for_each(|operand| summary.absorb(&operand.summary()));
            match kind {
                AtomKind::Var { .. } => summary.free.push(Var(Atom(id))),
                AtomKind::Value(term) => summary.absorb(&term.summary()),
                AtomKind::Bounded(..) => summary.has_term = true,
                _ => {}
            }
            summary.depth += 1;
            summary
        }))
    }

    pub fn param(role: ParamRole, name: &str) -> (Local, Poly) {
        let local = Local::fresh();
        (local, AtomKind::Param(Param { local, role, name: name.into() }).into())
    }

    pub fn kind(self) -> Rc<AtomKind> {
        arena::node(&ATOMS, self.0)
    }

    pub(super) fn summary(self) -> Rc<Summary> {
        arena::summary(&ATOMS, self.0)
    }

    pub fn free(self) -> Vec<Var> {
        self.summary().free.clone()
    }

    pub fn reads_data(self) -> bool {
        self.summary().has_term
    }

    pub fn param_role(self) -> Option<ParamRole> {
        match &*self.kind() {
            AtomKind::Param(param) => Some(param.role),
            _ => None,
        }
    }

    /// Whether its kind alone keeps it from being negative.
    pub fn is_natural(self) -> bool {
        match &*self.kind() {
            AtomKind::Param(param) => !matches!(param.role, ParamRole::Stride | ParamRole::Amount),
            AtomKind::Var { .. } | AtomKind::Residue(..) | AtomKind::Step(_) => true,
            AtomKind::Abs(_) | AtomKind::Bounded(..) => true,
            _ => false,
        }
    }
}

/// An atom that is an index variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(Atom);

impl Var {
    pub fn new(role: Role, extent: Poly) -> Var {
        Var(Atom::new(AtomKind::Var { role, extent }))
    }

    pub fn fresh(extent: Poly) -> Var {
        Var::new(Role::Fresh(arena::serial()), extent)
    }

    pub fn atom(self) -> Atom {
        self.0
    }

    /// A variable for a new binder round `terms`, which none inside them can capture.
    pub fn binding(terms: &[Term], extent: Poly) -> Var {
        Var::new(Role::Bound(terms.iter().map(|term| term.binders()).max().unwrap_or(0)), extent)
    }

    fn parts(self) -> (Role, Poly) {
        match *self.0.kind() {
            AtomKind::Var { role, extent } => (role, extent),
            _ => unreachable!("a `Var` is made only from a variable"),
        }
    }

    pub fn role(self) -> Role {
        self.parts().0
    }

    /// Whether only data say how far it runs.
    pub fn is_unbounded(self) -> bool {
        self.extent().as_atom().and_then(Atom::param_role) == Some(ParamRole::Unbounded)
    }

    pub fn extent(self) -> Poly {
        self.parts().1
    }

    /// Its value, which is known if it has only one.
    pub fn index(self) -> Poly {
        if self.extent().is(1) { 0.into() } else { self.into() }
    }
}

pub fn is_subset(part: &[Var], whole: &[Var]) -> bool {
    part.iter().all(|var| whole.contains(var))
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Shared parts are written out in full, which for a deep atom would never end.
        if self.summary().depth > 8 {
            return formatter.write_str("…");
        }
        match &*self.kind() {
            AtomKind::Param(param) => formatter.write_str(&param.name),
            AtomKind::Const(name) => write!(formatter, "{name}"),
            AtomKind::Var { role: Role::Axis(axis) | Role::Frame { axis, .. }, .. } => {
                write!(formatter, "i{axis}")
            }
            AtomKind::Var { role: Role::Bound(number) | Role::Fresh(number), .. } => {
                write!(formatter, "k{number}")
            }
            AtomKind::Floor(x, y) | AtomKind::Quotient(x, y) => {
                write!(formatter, "({} / {})", x.as_item(), y.as_item())
            }
            AtomKind::Residue(x, y) => write!(formatter, "({} mod {})", x.as_item(), y.as_item()),
            AtomKind::Step(x) => write!(formatter, "[{x} >= 0]"),
            AtomKind::Abs(x) => write!(formatter, "|{x}|"),
            AtomKind::Pick(index, options) => {
                let options: Vec<_> = options.iter().map(|option| option.as_item()).collect();
                write!(formatter, "<{}>[{index}]", options.join(" "))
            }
            AtomKind::Group(x) | AtomKind::Bounded(x, _) => formatter.write_str(&x.as_item()),
            AtomKind::Located { axes, position, .. } => write!(formatter, "locate{}({position})", axes.0),
            AtomKind::Value(_) | AtomKind::Held(_) => formatter.write_str("_"),
        }
    }
}
