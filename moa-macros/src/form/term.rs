//! Terms: the value of one element, at a symbolic index. No array operator occurs in them.

use std::rc::Rc;

use super::arena::{self, Summary, TERMS};
use super::atom::{Local, Role, Var};
use super::facts::Facts;
use super::poly::Poly;
use super::{Binary, Carry, Elementary, Primitive, Unary};
use crate::source::{Fragment, Site};

/// An operand, a `store` or the result: an index into the program's arrays.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ArrayId(pub usize);

/// A scalar that an earlier step has computed.
pub type ScalarId = Local;

/// Something done to scalars.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Function {
    Prefix(Unary),
    Infix(Binary),
    Cast(Fragment),
    Method(Fragment),
    Field(Fragment),
    /// A path or a place, called where it stands.
    Named(Fragment),
    Closure(Fragment),
    /// Calls its first argument.
    Call,
    /// Calls what a [`Step::Keep`](super::program::Step::Keep) has made of this Rust.
    Kept {
        local: Local,
        is_conditional: bool,
        rust: Fragment,
    },
    /// A `move` closure. Each group of variables stands for its copies in that local, if they are `Copy`.
    Copying(Vec<(Vec<Fragment>, Local)>, Box<Function>),
    /// A clone of the value that this Rust gave, which is its argument. Only if it has none is the Rust evaluated again.
    Again(Fragment),
    /// Plain Rust, which takes no arguments and is evaluated where it stands.
    Rust(Fragment),
    /// Indexes a Rust value.
    Subscript(Fragment),
    /// Gives these names to the first arguments, and the rest to the function.
    Capturing(Vec<Fragment>, Box<Function>),
    Primitive(Primitive),
    Elementary(Elementary),
    /// A symbol of the prover's, which is equal only to itself.
    Uninterpreted(&'static str),
    Tuple,
    /// Combines two tuples part by part. No term applies it: an [`Operation`] applies the parts.
    Partwise(Vec<Operation>),
    /// Makes a Rust array of its arguments.
    Collect,
    /// Its argument, which must be a nested Rust array of this shape.
    Shaped(Vec<Poly>),
}

impl Function {
    /// The function inside those that only give it names.
    pub fn innermost(&self) -> &Function {
        match self {
            Self::Capturing(_, inner) | Self::Copying(_, inner) => inner.innermost(),
            _ => self,
        }
    }

    /// Whether it is a function of the caller's, which may cost anything and do anything.
    pub fn is_callers(&self) -> bool {
        use Function::{Call, Capturing, Closure, Copying, Kept, Named};
        matches!(self, Named(_) | Closure(_) | Call | Kept { .. } | Capturing(..) | Copying(..))
    }

    /// The caller's expression that runs when it is applied, unless that is only a name.
    pub fn rust(&self) -> Option<&Fragment> {
        match self.innermost() {
            Self::Closure(rust) | Self::Rust(rust) | Self::Subscript(rust) | Self::Again(rust) => Some(rust),
            Self::Kept { rust, .. } => Some(rust),
            _ => None,
        }
    }
}

/// A function, with the scalars that it captures.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Operation {
    pub function: Function,
    pub captured: Vec<Term>,
    /// If its last argument is a tuple, whose parts the function takes one by one: their number.
    pub spread: Option<usize>,
    pub site: Site,
}

impl Operation {
    pub fn new(function: Function, site: Site) -> Operation {
        Operation { function, captured: Vec::new(), spread: None, site }
    }

    pub fn apply(&self, arguments: &[Term]) -> Term {
        if let Function::Partwise(operations) = &self.function {
            let part = |(at, operation): (usize, &Operation)| {
                operation.apply(&Vec::from_iter(arguments.iter().map(|tuple| tuple.part(at, self.site))))
            };
            return Term::apply(
                Function::Tuple,
                &Vec::from_iter(operations.iter().enumerate().map(part)),
                self.site,
            );
        }
        let mut arguments = [&self.captured[..], arguments].concat();
        if let Some(parts) = self.spread
            && let Some(tuple) = arguments.pop()
        {
            arguments.extend((0..parts).map(|at| tuple.part(at, self.site)));
        }
        TermKind::Apply(self.function.clone(), arguments, self.site).into()
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum TermKind {
    Literal(Fragment),
    Scalar(ScalarId),
    /// A reference to the value of plain Rust, which is evaluated when first reached, into this cache.
    Lent(Local, Fragment),
    /// An integer, as a `usize`.
    Position(Poly),
    /// An integer, as an `i64`.
    Integer(Poly),
    /// `index ψ array`. The ONF turns it into a `Read`.
    Load(ArrayId, Vec<Poly>),
    Apply(Function, Vec<Term>, Site),
    If(Term, Term, Term),
    /// The option at an index. The others may hold indices that are out of range.
    Select(Poly, Vec<Term>),
    Carry(Carry),
    /// A Rust array of the body at each index.
    Small(Var, Term),
    /// An element of nested Rust arrays.
    Element(Term, Vec<Poly>),
    /// A buffer that holds the body at each index, in row-major order or sorted.
    Table {
        vars: Vec<Var>,
        body: Term,
        sorted: bool,
        site: Site,
    },
    /// The memory of an array.
    Memory(ArrayId),
    /// The element of some memory at an offset.
    Read(Term, Poly),
    /// Reads the target, so it must be evaluated before the cell with this number is written.
    Early(Term, Poly),
    /// A value that the schedule has already computed.
    Held(Local),
    /// Evaluated when first reached, and then kept in this cache.
    Cached(Local, Term),
}

impl TermKind {
    pub fn children(&self) -> Vec<Term> {
        match self {
            Self::Apply(_, terms, _) | Self::Select(_, terms) => terms.clone(),
            Self::If(condition, yes, no) => vec![*condition, *yes, *no],
            Self::Carry(carry) => carry.children(),
            Self::Small(_, term) | Self::Element(term, _) | Self::Table { body: term, .. } => vec![*term],
            Self::Read(term, _) | Self::Early(term, _) | Self::Cached(_, term) => vec![*term],
            _ => Vec::new(),
        }
    }

    pub fn indices(&self) -> Vec<Poly> {
        match self {
            Self::Position(index) | Self::Integer(index) | Self::Select(index, _) => vec![*index],
            Self::Read(_, index) | Self::Early(_, index) => vec![*index],
            Self::Load(_, index) | Self::Element(_, index) => index.clone(),
            Self::Carry(carry) => carry.items.indices(),
            _ => Vec::new(),
        }
    }

    pub fn binders(&self) -> &[Var] {
        match self {
            Self::Carry(Carry { var, .. }) | Self::Small(var, _) => std::slice::from_ref(var),
            Self::Table { vars, .. } => vars,
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term(arena::intern(&TERMS, kind, |kind, _| {
            let mut summary = Summary { has_term: true, ..Summary::default() };
            kind.children().iter().for_each(|child| summary.absorb(&child.summary()));
            kind.indices().iter().for_each(|index| summary.absorb(&index.summary()));
            summary.free.retain(|var| !kind.binders().contains(var));
            for var in kind.binders() {
                if let Role::Bound(number) = var.role() {
                    summary.binders = summary.binders.max(number + 1);
                }
            }
            summary.depth += 1;
            summary
        }))
    }
}

impl Term {
    pub fn apply(function: Function, arguments: &[Term], site: Site) -> Term {
        Operation::new(function, site).apply(arguments)
    }

    pub fn primitive(primitive: Primitive, arguments: &[Term], site: Site) -> Term {
        Term::apply(Function::Primitive(primitive), arguments, site)
    }

    /// One part of a tuple.
    pub fn part(self, at: usize, site: Site) -> Term {
        match &*self.kind() {
            TermKind::Apply(Function::Tuple, parts, _) => parts[at],
            _ => {
                let field = Fragment::new([proc_macro2::Literal::usize_unsuffixed(at).into()]);
                Term::apply(Function::Field(field), &[self], site)
            }
        }
    }

    /// The arguments, if it applies this primitive.
    pub fn arguments_of(self, primitive: Primitive) -> Option<Vec<Term>> {
        match &*self.kind() {
            TermKind::Apply(Function::Primitive(own), arguments, _) if *own == primitive => {
                Some(arguments.clone())
            }
            _ => None,
        }
    }

    pub fn boolean(value: bool) -> Term {
        TermKind::Literal(Fragment::word(&value.to_string())).into()
    }

    /// The body at each index of `vars`, as nested Rust arrays.
    pub fn small(vars: &[Var], body: Term) -> Term {
        vars.iter().rev().fold(body, |body, &var| {
            let bound = Var::binding(&[body], var.extent());
            TermKind::Small(bound, body.at(&Facts::inert(), var, bound.into())).into()
        })
    }

    pub fn select(index: Poly, options: Vec<Term>) -> Term {
        match index.constant() {
            // An index out of range occurs only where the value is never used.
            Some(at) => options[at.clamp(0, options.len() as i128 - 1) as usize],
            None if options.iter().all(|option| *option == options[0]) => options[0],
            None => TermKind::Select(index, options).into(),
        }
    }

    /// The element of `array`, which needs no array if both are at hand.
    pub fn element(mut array: Term, mut index: &[Poly]) -> Term {
        while let (TermKind::Apply(Function::Collect, items, _), [first, rest @ ..]) = (&*array.kind(), index)
            && first.constant().is_some()
        {
            (array, index) = (Term::select(*first, items.clone()), rest);
        }
        if let (TermKind::Early(whole, cell), [first, ..]) = (&*array.kind(), index)
            && matches!(*whole.kind(), TermKind::Apply(Function::Collect, ..))
            && first.constant().is_some()
        {
            return Term::element(
                TermKind::Early(Term::element(*whole, &index[..1]), *cell).into(),
                &index[1..],
            );
        }
        if index.is_empty() { array } else { TermKind::Element(array, index.to_vec()).into() }
    }

    /// The function that it applies, or combines with.
    pub fn function(self) -> Option<Function> {
        match &*self.kind() {
            TermKind::Apply(function, ..) => Some(function.clone()),
            TermKind::Carry(carry) => Some(carry.combine.function.clone()),
            _ => None,
        }
    }

    pub fn kind(self) -> Rc<TermKind> {
        arena::node(&TERMS, self.0)
    }

    pub(super) fn summary(self) -> Rc<Summary> {
        arena::summary(&TERMS, self.0)
    }

    pub fn free(self) -> Vec<Var> {
        self.summary().free.clone()
    }

    pub fn depends_on(self, var: Var) -> bool {
        self.summary().free.contains(&var)
    }

    pub fn is_closed(self) -> bool {
        self.summary().free.is_empty()
    }

    pub fn depth(self) -> u32 {
        self.summary().depth
    }

    /// A number that no binder inside it has.
    pub fn binders(self) -> u32 {
        self.summary().binders
    }

    /// Whether it is a loop too long to count as a constant amount of work.
    pub fn is_long_loop(self) -> bool {
        match &*self.kind() {
            TermKind::Carry(carry) => !carry.var.extent().is_few(),
            TermKind::Table { .. } => true,
            _ => false,
        }
    }

    /// Whether it is a call that likely costs more than keeping its value in a tile.
    pub fn is_dear(self) -> bool {
        const TRANSCENDENTAL: [&str; 22] = [
            "exp", "exp2", "exp_m1", "ln", "ln_1p", "log", "log2", "log10", "powf", "cbrt", "hypot", "sin",
            "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "norm",
        ];
        match &*self.kind() {
            TermKind::Apply(Function::Elementary(function), ..) => *function != Elementary::Sqrt,
            TermKind::Apply(Function::Method(method), ..) => {
                TRANSCENDENTAL.contains(&method.to_string().as_str())
            }
            TermKind::Apply(function, ..) => function.is_callers() && !self.is_written_in_place(),
            _ => false,
        }
    }

    /// Whether it is many elements, and so too large to keep for each index of a tile.
    pub fn is_aggregate(self) -> bool {
        match &*self.kind() {
            TermKind::Small(..) | TermKind::Table { .. } | TermKind::Memory(_) => true,
            TermKind::Apply(function, ..) => matches!(function, Function::Collect | Function::Shaped(_)),
            TermKind::Early(term, _) | TermKind::Cached(_, term) => term.is_aggregate(),
            _ => false,
        }
    }

    /// Whether each use needs its own copy: a literal takes its type from there, and a borrow its life.
    pub fn is_written_in_place(self) -> bool {
        let all = |terms: &[Term]| self.depth() <= 6 && terms.iter().all(|term| term.is_written_in_place());
        match &*self.kind() {
            TermKind::Literal(_)
            | TermKind::Apply(Function::Prefix(Unary::Borrow) | Function::Rust(_) | Function::Again(_), ..) => {
                true
            }
            TermKind::Apply(Function::Primitive(_), arguments, _) => arguments.is_empty(),
            // A closure among the arguments, from which some names are hidden.
            TermKind::Apply(Function::Capturing(_, inner), terms, _)
                if matches!(**inner, Function::Rust(_)) =>
            {
                terms.iter().all(|term| term.function() == Some(Function::Primitive(Primitive::ArrayFormula)))
            }
            TermKind::Apply(Function::Prefix(_) | Function::Infix(_), terms, _) => all(terms),
            TermKind::Select(index, terms) => !index.reads_data() && all(terms),
            _ => false,
        }
    }
}
