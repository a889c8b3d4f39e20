//! What the steps of a claim define and require, for both the proof and the search for a counterexample.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenTree};

use crate::form::program::{Check, Fault, Formula, Message, Pattern, Sink, Step, Test};
use crate::form::{
    ArrayId, Atom, AtomKind, Binary, Function, Local, Map, Poly, Primitive, ScalarId, Term, TermKind, Unary,
    atoms_in, indices_in, subterms,
};
use crate::parse::ast::{Expr, ExprKind, Statement};
use crate::reduce::Claim;
use crate::source::Fragment;
use crate::source::Literal;

type Conditions = Vec<(ScalarId, bool)>;

#[derive(Default)]
pub struct Meaning {
    /// The value of each scalar, and of each parameter that is made from one.
    scalars: Map<Local, Term>,
    /// Each `store`, as a table.
    pub stored: Map<ArrayId, Term>,
    exposed: Vec<(Fragment, Poly)>,
    /// The extents that the declarations leave free, each with its name.
    pub extents: Vec<(Atom, String)>,
    /// For each side, the checks that it must pass,
    pub checks: [Vec<Check>; 2],
    /// and what it evaluates ahead of its elements, if these scalars have these values.
    pub ahead: [Vec<(Conditions, Term)>; 2],
}

impl Meaning {
    pub fn of(claim: &Claim) -> Meaning {
        let mut meaning = Meaning::default();
        for (side, steps) in claim.sides.iter().map(|side| &side.steps).enumerate() {
            meaning.read(claim, side, steps, &[]);
        }
        meaning
    }

    fn read(&mut self, claim: &Claim, side: usize, steps: &[Step<Formula>], reached: &[(ScalarId, bool)]) {
        for step in steps {
            match step {
                Step::Scalar(scalar, rust)
                | Step::Function(scalar, rust)
                | Step::Keep { local: scalar, rust, .. } => {
                    self.scalars.insert(*scalar, self.rust(rust));
                }
                Step::Convert { param, scalar, .. } => {
                    self.scalars.insert(*param, TermKind::Scalar(*scalar).into());
                }
                Step::Expose(name, extent) => self.exposed.push((name.clone(), *extent)),
                Step::Declare(array, patterns) => self.declare(claim, *array, patterns),
                // Integers are unbounded here.
                Step::Check(Check { test: Test::Fits(_) | Test::Count(_), .. }) => {}
                Step::Check(check) => {
                    let conditions = [reached, &check.conditions].concat();
                    self.checks[side].push(Check { conditions, ..check.clone() });
                }
                Step::Compute(formula) => {
                    let term = self.define(formula);
                    self.ahead[side].push((reached.to_vec(), term));
                }
                Step::Branch { result, condition, arms } => {
                    for ((steps, _), when) in arms.iter().zip([true, false]) {
                        self.read(claim, side, steps, &[reached, &[(*condition, when)]].concat());
                    }
                    let [test, yes, no] =
                        [*condition, arms[0].1, arms[1].1].map(|id| TermKind::Scalar(id).into());
                    self.scalars.insert(*result, TermKind::If(test, yes, no).into());
                }
                Step::Declared | Step::Cache(_) | Step::Fill { .. } | Step::Derive { .. } => {}
            }
        }
    }

    fn declare(&mut self, claim: &Claim, array: ArrayId, patterns: &[Pattern]) {
        let array = &claim.arrays[array.0];
        for (axis, (pattern, &extent)) in patterns.iter().zip(&array.shape).enumerate() {
            if let (Pattern::Bind(_), Some(atom)) = (pattern, extent.as_atom()) {
                self.extents.push((atom, array.extent_name(axis)));
            }
            let test = Test::AtMost(0.into(), extent);
            self.checks[0].push(Check::new(test, Fault::OutOfRange, Message::default(), claim.site));
        }
    }

    fn define(&mut self, Formula { sink, vars, term, site, .. }: &Formula) -> Term {
        match *sink {
            Sink::Scalar(scalar) => {
                self.scalars.insert(scalar, *term);
                *term
            }
            Sink::Fresh { array, sorted } => {
                let table = TermKind::Table { vars: vars.clone(), body: *term, sorted, site: *site }.into();
                self.stored.insert(array, table);
                table
            }
            Sink::Update(..) | Sink::Append { .. } | Sink::Several(_) => {
                unreachable!("a claim assigns, compresses and fuses nothing")
            }
        }
    }

    /// What a term or its wrapper stands for, unless it stands for itself.
    pub fn definition(&self, term: Term) -> Option<Term> {
        match &*term.kind() {
            TermKind::Scalar(scalar) => self.scalars.get(scalar).copied(),
            TermKind::Cached(_, inner) => {
                Some(match inner.kind().children().first().map(|rust| rust.kind()).as_deref() {
                    Some(TermKind::Apply(Function::Rust(rust), ..)) => self.rust(rust),
                    _ => *inner,
                })
            }
            TermKind::Apply(
                Function::Primitive(
                    Primitive::Like
                    | Primitive::Border
                    | Primitive::Scalar
                    | Primitive::Same
                    | Primitive::Wide
                    | Primitive::Index,
                ),
                parts,
                _,
            ) => parts.last().copied(),
            _ => None,
        }
    }

    /// The last of a chain of definitions.
    fn defined(&self, term: Term) -> Term {
        std::iter::successors(Some(term), |&term| self.definition(term)).last().unwrap_or(term)
    }

    /// The term that an integer was made from. An extent has none.
    pub fn source(&self, atom: Atom) -> Option<Term> {
        match &*atom.kind() {
            AtomKind::Param(param) => self.scalars.get(&param.local).copied(),
            AtomKind::Held(scalar) => Some(TermKind::Scalar(*scalar).into()),
            AtomKind::Const(name) => Some(self.rust(name)),
            AtomKind::Value(term) => Some(*term),
            _ => None,
        }
    }

    /// Plain Rust as a term. Operators and casts are seen through, so that `{2 * n}` is an extent like any.
    fn rust(&self, rust: &Fragment) -> Term {
        let tokens = match rust.tokens() {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => group.stream(),
            tokens => tokens.iter().cloned().collect(),
        };
        let is_one_expression = !tokens.to_string().contains([';', '#']);
        let parsed = crate::parse::parse(tokens).ok().filter(|_| is_one_expression);
        match parsed.as_ref().map(|invocation| &invocation.statements[..]) {
            Some([Statement::Value(expr)]) => self.arithmetic(expr),
            _ => self.opaque(rust),
        }
    }

    fn arithmetic(&self, expr: &Expr) -> Term {
        let rust = expr.fragment();
        let apply = |function| {
            let parts = Vec::from_iter(expr.kind.children().into_iter().map(|part| self.arithmetic(part)));
            Term::apply(function, &parts, expr.site())
        };
        match &*expr.kind {
            ExprKind::Literal => TermKind::Literal(rust).into(),
            ExprKind::Name(name) if name == "true" || name == "false" => Term::boolean(name == "true"),
            ExprKind::Parenthesised(inner) => self.arithmetic(inner),
            ExprKind::Infix { symbol: symbol @ (Binary::And | Binary::Or), left, right, .. } => {
                let [left, right] = [left, right].map(|side| self.arithmetic(side));
                let [yes, no] = if *symbol == Binary::And {
                    [right, Term::boolean(false)]
                } else {
                    [Term::boolean(true), right]
                };
                TermKind::If(left, yes, no).into()
            }
            ExprKind::Infix { symbol, .. } => apply(Function::Infix(*symbol)),
            ExprKind::Prefix { symbol: Unary::Negate, .. } => apply(Function::Prefix(Unary::Negate)),
            ExprKind::Cast(_, target) => apply(Function::Cast(target.clone())),
            _ => match self.exposed.iter().find(|(name, _)| *name == rust) {
                Some(&(_, extent)) => TermKind::Position(extent).into(),
                None => self.opaque(&rust),
            },
        }
    }

    /// The extents are its arguments, as a name means something else before a declaration binds it.
    fn opaque(&self, rust: &Fragment) -> Term {
        let names = Vec::from_iter(rust.variables().iter().map(Fragment::from));
        let bound = self.exposed.iter().filter(|(name, _)| names.contains(name));
        let extents = Vec::from_iter(bound.map(|&(_, extent)| Term::from(TermKind::Position(extent))));
        Term::apply(Function::Rust(rust.clone()), &extents, rust.site())
    }

    /// The roots and all that they are made from, through definitions and extents.
    pub fn parts(&self, mut roots: Vec<Term>) -> Vec<Term> {
        loop {
            let parts = subterms(&roots);
            let extents = parts
                .iter()
                .flat_map(|part| Vec::from_iter(part.kind().binders().iter().map(|var| var.extent())));
            let atoms = atoms_in(indices_in(&parts).into_iter().chain(extents));
            let table = |part: &Term| match &*part.kind() {
                TermKind::Load(array, _) => self.stored.get(array).copied(),
                _ => self.definition(*part),
            };
            let mut more = Vec::from_iter(parts.iter().filter_map(table));
            more.extend(atoms.into_iter().filter_map(|atom| self.source(atom)));
            more.retain(|term| !parts.contains(term));
            if more.is_empty() {
                return parts;
            }
            roots.extend(more);
        }
    }

    /// Whether it can fail even after its checks have passed, as a read at an index from data can.
    pub fn may_fail(&self, term: Term) -> bool {
        let parts = self.parts(vec![term]);
        let is_nonzero = |divisor: Term| {
            matches!(&*self.defined(divisor).kind(), TermKind::Literal(literal)
                if matches!(Literal::of(literal), Some(Literal::Integer(1..))))
        };
        let fails = |part: &Term| match &*part.kind() {
            TermKind::Apply(
                Function::Primitive(Primitive::IndexQuotient | Primitive::IndexRemainder),
                ..,
            ) => true,
            TermKind::Apply(Function::Infix(Binary::Divide | Binary::Remainder), operands, _) => {
                self.is_position(*part) && !is_nonzero(operands[1])
            }
            _ => false,
        };
        parts.iter().any(fails)
            || atoms_in(indices_in(&parts)).iter().any(|atom| matches!(*atom.kind(), AtomKind::Bounded(..)))
    }

    /// What the literals in it say of their types.
    pub fn literal_types(&self, term: Term) -> BTreeSet<&'static str> {
        let of_part = |part: Term| match &*part.kind() {
            TermKind::Literal(literal) => Literal::type_of(literal),
            _ => None,
        };
        self.parts(vec![term]).into_iter().filter_map(of_part).collect()
    }

    /// Whether it is certainly a `usize`: arithmetic with an extent or an index in it.
    pub fn is_position(&self, term: Term) -> bool {
        let term = self.defined(term);
        match &*term.kind() {
            TermKind::Position(_) | TermKind::Integer(_) => true,
            TermKind::Apply(
                Function::Infix(
                    Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide | Binary::Remainder,
                ),
                parts,
                _,
            )
            | TermKind::Select(_, parts) => {
                term.depth() < 12 && parts.iter().any(|&part| self.is_position(part))
            }
            _ => false,
        }
    }
}

/// The name of a Rust variable or field, which a claim holds for every value of.
pub fn free_name(term: Term) -> Option<String> {
    let TermKind::Apply(Function::Rust(rust), extents, _) = &*term.kind() else { return None };
    let name = rust.to_string().replace(' ', "");
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.') && !name.contains("..");
    (is_name && extents.is_empty()).then_some(name)
}
