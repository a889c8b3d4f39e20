//! Evaluates the normal forms at given extents, on made-up data, to test a claim.
//!
//! A counterexample must be real. So a function is evaluated only where all number types agree on it, and
//! otherwise the trial is abandoned.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Fuel;
use super::meaning::{Meaning, free_name};
use crate::form::program::{Check, Test};
use crate::form::{
    ArrayId, Atom, AtomKind, Binary, Carry, Function, Map, Poly, ScalarId, Start, Term, TermKind, Unary, Var,
};
use crate::limits;
use crate::source::Literal;

/// Whole numbers below this are exact in an `f64`, as are their sums.
const LARGEST: f64 = 1e15;

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// The formula would panic.
    Undefined,
    /// Its value cannot be told.
    Unknown,
}

pub type Evaluated<T> = Result<T, Stop>;

pub struct Evaluator<'a> {
    pub meaning: &'a Meaning,
    pub fuel: &'a Fuel,
    /// The free extents and Rust variables.
    pub unknowns: &'a Map<Term, i128>,
    /// The least element and the number of different ones.
    pub data: (i128, u64),
    pub scope: Vec<(Var, i128)>,
    /// The least and greatest indices that checks have found by a loop.
    pub extremes: Map<Atom, i128>,
    /// The elements of operands that have been read, with their values.
    pub reads: Vec<(ArrayId, Vec<i128>, i128)>,
    /// The caller's functions for which one has been made up.
    pub invented: Vec<String>,
    /// The largest magnitude met, and whether anything was rounded.
    pub scale: (f64, bool),
}

impl Evaluator<'_> {
    pub fn integer(&mut self, poly: Poly) -> Evaluated<i128> {
        let mut sum = 0_i128;
        for monomial in poly.monomials().iter() {
            let mut product = monomial.coefficient;
            for &atom in &monomial.atoms {
                product = product.checked_mul(self.atom(atom)?).ok_or(Stop::Unknown)?;
            }
            let is_in_range = |sum: &i128| sum.unsigned_abs() < limits::COUNT as u128;
            sum = sum.checked_add(product).filter(is_in_range).ok_or(Stop::Unknown)?;
        }
        Ok(sum)
    }

    pub fn integers(&mut self, polys: &[Poly]) -> Evaluated<Vec<i128>> {
        polys.iter().map(|&poly| self.integer(poly)).collect()
    }

    fn atom(&mut self, atom: Atom) -> Evaluated<i128> {
        self.spend()?;
        if let Some(&(_, value)) = self.scope.iter().rfind(|(var, _)| var.atom() == atom) {
            return Ok(value);
        }
        if let Some(&known) = self.extremes.get(&atom) {
            return Ok(known);
        }
        if let Some(term) = self.meaning.source(atom) {
            let value = self.term(term)?;
            let value = self.exact(value)? as i128;
            self.extremes.extend(matches!(*atom.kind(), AtomKind::Held(_)).then_some((atom, value)));
            return Ok(value);
        }
        let kind = atom.kind();
        if let AtomKind::Pick(index, options) = &*kind {
            let option = self.chosen(*index, options)?;
            return self.integer(option);
        }
        match (&*kind, &self.integers(&kind.operands())?[..]) {
            (AtomKind::Floor(..), &[x, q]) if q > 0 => Ok(x.div_euclid(q)),
            (AtomKind::Residue(..), &[x, q]) if q > 0 => Ok(x.rem_euclid(q)),
            (AtomKind::Quotient(..), &[x, y]) if y != 0 => Ok(x / y),
            (AtomKind::Step(_), &[x]) => Ok((x >= 0).into()),
            (AtomKind::Abs(_), &[x]) => Ok(x.abs()),
            (AtomKind::Group(_), &[x]) => Ok(x),
            (AtomKind::Bounded(..), &[x, extent]) => {
                (0..extent).contains(&x).then_some(x).ok_or(Stop::Undefined)
            }
            _ => self.unknowns.get(&TermKind::Integer(atom.into()).into()).copied().ok_or(Stop::Unknown),
        }
    }

    fn spend(&self) -> Evaluated<()> {
        self.fuel.spend(1).then_some(()).ok_or(Stop::Unknown)
    }

    /// A value that something jumps at, and so must not have been rounded.
    fn exact(&self, value: f64) -> Evaluated<f64> {
        if self.scale.1 { Err(Stop::Unknown) } else { Ok(value) }
    }

    fn chosen<T: Copy>(&mut self, index: Poly, options: &[T]) -> Evaluated<T> {
        usize::try_from(self.integer(index)?)
            .ok()
            .and_then(|at| options.get(at).copied())
            .ok_or(Stop::Unknown)
    }

    fn holds(&mut self, condition: Term) -> Evaluated<bool> {
        match &*condition.kind() {
            TermKind::Apply(Function::Prefix(Unary::Not), operand, _) => Ok(!self.holds(operand[0])?),
            _ => truth(self.term(condition)?),
        }
    }

    pub fn is_reached(&mut self, conditions: &[(ScalarId, bool)]) -> Evaluated<bool> {
        for &(scalar, when) in conditions {
            if self.holds(TermKind::Scalar(scalar).into())? != when {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn passes(&mut self, check: &Check) -> Evaluated<bool> {
        if !self.is_reached(&check.conditions)?
            || self.integers(&check.extents)?.iter().any(|&extent| extent <= 0)
        {
            return Ok(true);
        }
        Ok(match (&check.test, &self.integers(&check.test.operands())?[..]) {
            (Test::Equal(..), [left, right]) => left == right,
            (Test::AtMost(..), [low, high]) => low <= high,
            (Test::NonZero(_), [value]) => *value != 0,
            _ => true,
        })
    }

    pub fn at(&mut self, vars: &[Var], index: &[i128], term: Term) -> Evaluated<f64> {
        self.within(vars, index, |this| this.term(term))
    }

    fn within<T>(&mut self, vars: &[Var], index: &[i128], evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(vars.iter().copied().zip(index.iter().copied()));
        let value = evaluate(self);
        self.scope.truncate(outer);
        value
    }

    /// Evaluates every element, to see that none fails.
    pub fn throughout(&mut self, vars: &[Var], term: Term) -> Evaluated<()> {
        let Some((var, rest)) = vars.split_first() else {
            return match &*term.kind() {
                TermKind::Table { vars, body, .. } => self.throughout(vars, *body),
                TermKind::Small(var, body) => self.throughout(&[*var], *body),
                _ => self.term(term).map(drop),
            };
        };
        (0..self.integer(var.extent())?).try_for_each(|at| {
            self.spend()?;
            self.within(&[*var], &[at], |this| this.throughout(rest, term))
        })
    }

    fn made_up(&self, cause: impl Hash) -> i128 {
        let mut hasher = DefaultHasher::new();
        (self.data, cause).hash(&mut hasher);
        self.data.0 + i128::from(hasher.finish() % self.data.1)
    }

    pub fn term(&mut self, term: Term) -> Evaluated<f64> {
        self.spend()?;
        if let Some(definition) = self.meaning.definition(term) {
            return self.term(definition);
        }
        let value = match &*term.kind() {
            TermKind::Literal(literal) => match Literal::of(literal).ok_or(Stop::Unknown)? {
                Literal::Truth(value) => value.into(),
                Literal::Integer(value) => value as f64,
                Literal::Float(value) => value,
            },
            TermKind::Position(poly) | TermKind::Integer(poly) => self.integer(*poly)? as f64,
            TermKind::Load(array, index) => {
                let index = self.integers(index)?;
                if let Some(&table) = self.meaning.stored.get(array) {
                    return self.entry(table, &index);
                }
                let value = self.made_up((array, &index));
                self.reads.push((*array, index, value));
                value as f64
            }
            TermKind::Read(table, offset) => {
                let shape =
                    self.integers(&Vec::from_iter(table.kind().binders().iter().map(|var| var.extent())))?;
                let index = unravel(&shape, self.integer(*offset)?);
                self.entry(*table, &index)?
            }
            TermKind::Element(array, index) => {
                let index = self.integers(index)?;
                self.entry(*array, &index)?
            }
            TermKind::If(condition, yes, no) => {
                let taken = if self.holds(*condition)? { yes } else { no };
                self.term(*taken)?
            }
            TermKind::Select(index, options) => {
                let option = self.chosen(*index, options)?;
                self.term(option)?
            }
            TermKind::Carry(carry) => self.reduce(carry)?,
            TermKind::Apply(..) if free_name(term).is_some() => {
                *self.unknowns.get(&term).ok_or(Stop::Unknown)? as f64
            }
            TermKind::Apply(function, terms, _) => {
                let arguments = terms.iter().map(|&term| self.term(term)).collect::<Evaluated<Vec<_>>>()?;
                let is_whole = matches!(function, Function::Infix(Binary::Divide | Binary::Remainder))
                    && self.meaning.is_position(term);
                self.apply(function, &arguments, is_whole)?
            }
            _ => return Err(Stop::Unknown),
        };
        self.noted(value)
    }

    fn noted(&mut self, value: f64) -> Evaluated<f64> {
        self.scale = (self.scale.0.max(value.abs()), self.scale.1 || value.fract() != 0.0);
        if value.abs() < LARGEST { Ok(value) } else { Err(Stop::Unknown) }
    }

    fn entry(&mut self, array: Term, index: &[i128]) -> Evaluated<f64> {
        match (self.meaning.definition(array), &*array.kind()) {
            (Some(definition), _) => self.entry(definition, index),
            (_, TermKind::Table { vars, body, sorted: false, .. }) => self.at(vars, index, *body),
            _ if index.is_empty() => self.term(array),
            (_, TermKind::Small(var, body)) => {
                self.within(&[*var], index, |this| this.entry(*body, &index[1..]))
            }
            _ => Err(Stop::Unknown),
        }
    }

    fn reduce(&mut self, carry @ Carry { var, body, combine, start, .. }: &Carry) -> Evaluated<f64> {
        let mut total = match *start {
            Start::From(init) => Some(self.term(init)?),
            Start::Otherwise(_) => None,
        };
        for at in 0..self.integer(carry.length())? {
            let item = self.at(&[*var], &[at], *body)?;
            let combined =
                total.map_or(Ok(item), |total| self.apply(&combine.function, &[total, item], false))?;
            total = Some(self.noted(combined)?);
        }
        total.map_or_else(|| self.term(start.term()), Ok)
    }

    /// `is_whole` says that the arguments are certainly integers.
    fn apply(&mut self, function: &Function, arguments: &[f64], is_whole: bool) -> Evaluated<f64> {
        let name = match function {
            Function::Infix(symbol) => symbol.to_string(),
            Function::Prefix(symbol) => symbol.to_string(),
            Function::Primitive(primitive) => primitive.to_string(),
            Function::Elementary(function) => function.to_string(),
            Function::Method(name) => name.to_string(),
            Function::Cast(target) => format!("as {target}"),
            Function::Named(path) => match path.to_string().replace(' ', "").split_once("::") {
                Some(("f32" | "f64" | "i32" | "i64" | "Ord", name)) => name.to_owned(),
                Some(_) => return Err(Stop::Unknown),
                // A claim holds for every value of a name, and so for every function.
                None => {
                    self.invented.push(path.to_string());
                    let bits = arguments
                        .iter()
                        .map(|&x| self.exact(x).map(|x| x as i128))
                        .collect::<Evaluated<Vec<_>>>()?;
                    return Ok(self.made_up((path.to_string(), bits)) as f64);
                }
            },
            _ => return Err(Stop::Unknown),
        };
        let is_whole = is_whole || name.starts_with("index_");
        Ok(match (name.as_str(), arguments) {
            ("zero", []) => 0.0,
            ("one", []) => 1.0,
            ("no_items", []) => return Err(Stop::Undefined),
            ("+" | "index_sum" | "onwards", [x, y]) => x + y,
            ("-" | "index_difference", [x, y]) => x - y,
            ("*" | "index_product", [x, y]) => x * y,
            ("-", [x]) => -x,
            ("after_check", [_, x]) => *x,
            ("/" | "%" | "index_quotient" | "index_remainder", [_, 0.0]) if is_whole => {
                return Err(Stop::Undefined);
            }
            ("/" | "index_quotient", [x, y]) if is_whole => (x - x % y) / y,
            ("/", [x, y]) if self.scale.1 || x % y == 0.0 => x / y,
            ("%" | "index_remainder", [x, y]) => self.exact(x % y)?,
            ("all" | "&&", [x, y]) => (truth(*x)? & truth(*y)?).into(),
            ("any" | "||", [x, y]) => (truth(*x)? | truth(*y)?).into(),
            ("min", [x, y]) => x.min(*y),
            ("max", [x, y]) => x.max(*y),
            ("abs", [x]) => x.abs(),
            ("sqrt", [x]) => x.sqrt(),
            ("exp", [x]) => x.exp(),
            ("ln", [x]) => x.ln(),
            ("sin", [x]) => x.sin(),
            ("cos", [x]) => x.cos(),
            ("as f64" | "as f32" | "as i64" | "as i32" | "as isize", [x]) if x.abs() < 1e7 => {
                self.exact(*x)?
            }
            ("<", [x, y]) => self.exact((x < y).into())?,
            ("<=", [x, y]) => self.exact((x <= y).into())?,
            (">", [x, y]) => self.exact((x > y).into())?,
            (">=", [x, y]) => self.exact((x >= y).into())?,
            ("==", [x, y]) => self.exact((x == y).into())?,
            ("!=", [x, y]) => self.exact((x != y).into())?,
            _ => return Err(Stop::Unknown),
        })
    }
}

/// A `bool` is 0 or 1. Data with other values is no example of one.
fn truth(value: f64) -> Evaluated<bool> {
    if value == 0.0 || value == 1.0 { Ok(value == 1.0) } else { Err(Stop::Unknown) }
}

/// MoA's γ′.
pub fn unravel(shape: &[i128], mut offset: i128) -> Vec<i128> {
    let mut index = shape.to_vec();
    for position in index.iter_mut().rev() {
        let extent = (*position).max(1);
        (*position, offset) = (offset % extent, offset / extent);
    }
    index
}
