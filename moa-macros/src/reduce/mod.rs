//! ψ-reduction: from a syntax tree to a program whose formulas are in denotational normal form.
//!
//! Each expression becomes a [`Value`]: its shape, and its element at a symbolic index. An operator
//! is a shape rule and a ψ rule, which substitutes for its operand's index. For `a: <3 5 4>`:
//!
//! ```text
//! a                          <3 5 4>   <i j k> ψ a
//! rev(a)                     <3 5 4>   <(2 - i) j k> ψ a
//! 2 take rev(a)              <2 5 4>   <(2 - i) j k> ψ a
//! <1 2> psi 2 take rev(a)    <4>       <1 2 i> ψ a
//! ```
//!
//! What a shape rule cannot settle becomes a check, which runs before the statement and is a fact
//! from then on.

mod aliases;
mod arguments;
mod assign;
mod binders;
mod branch;
mod carried;
mod checks;
mod claim;
mod declare;
mod dynamic;
mod expression;
mod functions;
mod host;
mod in_place;
mod index;
mod inline;
mod omega;
mod operators;
mod pairing;
mod places;
mod range;
mod scatter;
mod scope;
mod statement;
mod value;

use self::binders::Binder;
use self::branch::Reach;
pub use self::claim::{Claim, claim};
use self::expression::Parts;
pub use self::host::calls_rust;
pub use self::operators::{Operator, Unfused};
use self::places::Places;
pub use self::places::is_place;
pub use self::range::is_failure;
use self::scope::Scope;
use self::value::Value;
use crate::error::Error;
use crate::form::program::{Array, Formula, Options, Outcome, Pace, Program, Sink, Step};
use crate::form::{
    ArrayId, Facts, Function, Local, Map, Poly, ScalarId, Set, ShapeRule, Term, TermKind, Var, is_exhausted,
    skimming_first, subterms,
};
use crate::graph::Graph;
use crate::parse::ast::{Expr, Invocation};
use crate::source::{Fragment, Site};

/// Stands for an error that is already on the list.
struct Reported;

type Reduced<T> = Result<T, Reported>;

/// What the steps so far make available. The arm of a branch takes its own additions away with it.
#[derive(Clone, Default)]
struct Known {
    facts: Facts,
    places: Places,
    integers: Map<Term, Poly>,
    /// The outcomes of the runtime's shape rules, until an assignment may change their arguments.
    derived: Map<(ShapeRule, Term), Local>,
    /// Shapes whose counts are not too large.
    counted: Vec<Vec<Poly>>,
}

impl Known {
    /// Drops what was made from terms whose values may have changed.
    fn forget(&mut self, is_stale: impl Fn(Term) -> bool) {
        self.integers.retain(|&term, _| !is_stale(term));
        self.derived.retain(|&(_, arguments), _| !is_stale(arguments));
    }
}

#[derive(Default)]
struct Reducer {
    options: Options,
    arrays: Vec<Array>,
    steps: Vec<Step<Formula>>,
    errors: Vec<Error>,
    scope: Scope,
    known: Known,
    reach: Reach,
    /// The frame of each enclosing Ω, and the variable of each enclosing binder.
    frames: Vec<Vec<Var>>,
    binders: Vec<Binder>,
    /// The Rust that each scalar came from.
    sources: Map<ScalarId, Fragment>,
    /// For a place that was read again, the doubted reading before.
    rereadings: Map<ScalarId, ScalarId>,
    /// Whether, as integers, those are taken to be one.
    joins_readings: bool,
    /// Whether a scalar may be a reference too, as in the plain Rust that it is a part of.
    admits_references: bool,
    /// Whether nothing will run, so that Rust is compared only by its spelling.
    is_claim: bool,
    /// The left arguments of words that turned out to be scalars.
    scalar_lefts: Set<*const Expr>,
    /// How often each function has been named.
    mentions: Map<Function, usize>,
    operators: usize,
    depth: usize,
    graph: Graph,
    parts: Parts,
}

pub fn reduce(invocation: &Invocation) -> Result<(Program<Formula>, Graph), Vec<Error>> {
    let attempt = |joins_readings: bool| {
        let mut reducer = Reducer { options: invocation.options, joins_readings, ..Reducer::default() };
        reducer.declare_all(invocation);
        let mut result = Outcome::Nothing;
        for statement in &invocation.statements {
            result = reducer.statement(statement).unwrap_or(Outcome::Nothing);
        }
        (reducer, result)
    };
    let (mut reducer, mut result) =
        skimming_first(|| attempt(false), |(reducer, _)| reducer.operators > crate::limits::OPERATORS);
    // An update in place may be provable only if a variable has kept its value.
    if !reducer.errors.is_empty() && !reducer.rereadings.is_empty() && !is_exhausted() {
        (reducer, result) = attempt(true);
    }
    let Reducer { options, arrays, steps, errors, graph, mentions, .. } = reducer;
    let named_once =
        mentions.into_iter().filter_map(|(function, count)| (count == 1).then_some(function)).collect();
    if errors.is_empty() {
        Ok((Program { options, arrays, steps, result, named_once }, graph))
    } else {
        Err(errors)
    }
}

impl Reducer {
    fn error<T>(&mut self, site: impl Into<Site>, message: impl Into<String>) -> Reduced<T> {
        self.errors.push(Error::new(site, message));
        Err(Reported)
    }

    fn facts(&self) -> &Facts {
        &self.known.facts
    }

    /// Whether what is being reduced is evaluated exactly once, so that it can be a step of its own.
    fn is_unconditional(&self) -> bool {
        matches!(self.reach, Reach::Always) && self.frames.is_empty()
    }

    fn compute(&mut self, sink: Sink, vars: Vec<Var>, term: Term, site: Site) {
        let is_early = |part: &Term| matches!(*part.kind(), TermKind::Early(..));
        let ahead_of_branches = match self.reach {
            Reach::Always => Vec::from_iter(subterms(&[term]).into_iter().filter(is_early)),
            _ => vec![term],
        };
        ahead_of_branches.into_iter().for_each(|part| self.make_functions_of(part));
        self.note_effects_of(term);
        self.steps.push(Step::Compute(Formula {
            sink,
            vars,
            term,
            facts: self.facts().clone(),
            pace: Pace::Alone,
            site,
        }));
    }

    /// Evaluates a closed term now.
    fn materialise(&mut self, term: Term, site: Site) -> ScalarId {
        if let TermKind::Scalar(scalar) = *term.kind() {
            return scalar;
        }
        let scalar = Local::fresh();
        self.compute(Sink::Scalar(scalar), Vec::new(), term, site);
        scalar
    }

    /// Evaluates a value now, into a new array.
    fn allocate(&mut self, value: &Value, sorted: bool, site: Site) -> ArrayId {
        let array = ArrayId(self.arrays.len());
        self.arrays.push(Array::fresh(value.shape.clone()));
        self.compute(Sink::Fresh { array, sorted }, value.axes(), value.term, site);
        array
    }
}
