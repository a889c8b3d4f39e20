//! Dimension lifting: gives each loop of the ONF its order, and splits it over threads, tiles and lanes.
//!
//! The schedule is built from the outside in. [`Scheduler::nest`] evaluates whatever no longer varies,
//! makes one decision about the loops that are left, and calls itself. For `a -@<1 1> sum(a)`:
//!
//! ```text
//! for each strip of j:                 `sum(a)` depends on j alone, and j is the contiguous axis
//!     tile[j] = Σ a[k, j], row by row
//!     for i, for j in the strip:  result[i, j] = a[i, j] - tile[j]
//! ```

mod abreast;
mod across;
mod batch;
mod borders;
mod contract;
mod cursor;
mod decision;
mod evaluate;
mod fold;
mod hoist;
mod integers;
mod joint;
mod kernel;
mod needs;
mod nest;
mod pieces;
pub mod plan;
mod reuse;
mod routine;
mod scan;
mod small;
mod stage;
mod strides;
mod tile;
mod triangle;
mod walk;
mod work;

use std::collections::BTreeSet;

pub use self::decision::Decision;
pub use self::hoist::empty_cache;
pub use self::integers::{exact, integer};
use self::kernel::Context;
use self::plan::{Block, Buffer, Expr, Plan, Statement, Version};
pub use self::routine::Routine;
pub use self::stage::is_costly;
use self::work::{Loop, Output, Work};
use crate::error::Error;
use crate::form::program::{Array, Options, Pace, Sink};
use crate::form::{
    Atom, Facts, Function, Local, Map, Operation, Poly, Term, TermKind, Var, is_exhausted, is_subset,
};
use crate::limits;
use crate::onf::{Nest, Onf};
use crate::reduce::calls_rust;
use crate::source::Site;

/// Terms that specialised copies of loops may add to one statement.
const SPARE_TERMS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Term(Term),
    Atom(Atom),
}

struct Scheduler<'a> {
    facts: &'a Facts,
    arrays: &'a [Array],
    options: Options,
    /// The statements of the innermost block.
    statements: Vec<Statement>,
    /// What is in scope, and the order in which it came to be.
    known: Map<Key, Local>,
    history: Vec<(Key, Option<Local>)>,
    bound: Vec<Var>,
    /// Extents that are known to be positive here.
    positive: Vec<Poly>,
    context: Context,
    buffers: Vec<Buffer>,
    /// What the part of the work that a thread takes must borrow first.
    leases: Vec<Statement>,
    /// The buffers that those are taken from.
    pools: Vec<Local>,
    /// The caches that only one thread has.
    own_caches: Vec<Local>,
    order: Vec<Var>,
    decisions: BTreeSet<Decision>,
    spare: usize,
    written: usize,
}

pub fn schedule(onf: Onf, arrays: &[Array], options: Options) -> Result<Plan, Error> {
    let (mut versions, calls_rust) = (Vec::new(), onf.rolled.values().into_iter().any(calls_rust));
    for (layout, nest) in onf.versions {
        let mut scheduler = Scheduler::new(&onf.facts, arrays, options);
        let body = scheduler.block(|this| this.statement(&onf.sink, nest, onf.pace, onf.site));
        if scheduler.is_spent() {
            return Err(Error::new(onf.site, limits::too_large()));
        }
        let Scheduler { buffers, order, decisions, .. } = scheduler;
        versions.push(Version { layout, buffers, body, order, decisions });
    }
    Ok(Plan { sink: onf.sink, arrays: onf.arrays, versions, calls_rust, pace: onf.pace, site: onf.site })
}

impl<'a> Scheduler<'a> {
    fn new(facts: &'a Facts, arrays: &'a [Array], options: Options) -> Self {
        Scheduler {
            facts,
            arrays,
            options,
            statements: Vec::new(),
            known: Map::default(),
            history: Vec::new(),
            bound: Vec::new(),
            positive: Vec::new(),
            context: Context::default(),
            buffers: Vec::new(),
            leases: Vec::new(),
            pools: Vec::new(),
            own_caches: Vec::new(),
            order: Vec::new(),
            decisions: BTreeSet::new(),
            spare: SPARE_TERMS,
            written: 0,
        }
    }

    fn statement(
        &mut self,
        sink: &Sink,
        Nest { loops, writes, ordered }: Nest,
        pace: Pace,
        site: Site,
    ) -> Option<Expr> {
        let Some(array) = sink.array().filter(|_| !sink.takes_value()) else {
            return Some(self.evaluate_alone(writes[0].value));
        };
        let memory = TermKind::Memory(array).into();
        let output = match sink.operator() {
            Some(symbol) => Output::Combine(memory, Operation::new(Function::Infix(symbol), site)),
            None => Output::Store(memory),
        };
        if !ordered.is_empty() {
            self.decide(Decision::Accumulation);
        }
        let loops =
            loops.into_iter().map(|var| Loop { is_ordered: ordered.contains(&var), ..Loop::whole(var) });
        let work = Work { loops: loops.collect(), writes, output };
        match pace {
            Pace::Follows { leader, rows } => self.follow(work, leader, rows),
            Pace::Alone | Pace::Leads(_) => self.nest_if_not_empty(work),
        }
        None
    }

    fn decide(&mut self, decision: Decision) {
        self.decisions.insert(decision);
    }

    fn is_spent(&self) -> bool {
        self.written > limits::STATEMENTS || is_exhausted()
    }

    fn push(&mut self, statement: Statement) {
        self.written += 1;
        self.statements.push(statement);
    }

    fn run(&mut self, expr: Expr) {
        self.push(Statement::Do(expr));
    }

    /// A variable that holds the value.
    fn hold(&mut self, expr: Expr) -> Local {
        if let Expr::Local(local) = expr {
            return local;
        }
        let local = Local::fresh();
        self.push(Statement::Let(local, expr));
        local
    }

    fn remember(&mut self, key: Key, local: Local) {
        self.history.push((key, self.known.insert(key, local)));
    }

    fn bind(&mut self, var: Var, local: Local) {
        self.remember(Key::Atom(var.atom()), local);
        self.bound.push(var);
    }

    /// Whether something with these free variables can be evaluated here.
    fn is_ready(&self, free: &[Var]) -> bool {
        is_subset(free, &self.bound)
    }

    fn unbound(&self, term: Term) -> Vec<Var> {
        term.free().into_iter().filter(|var| !self.bound.contains(var)).collect()
    }

    fn is_positive(&self, extent: Poly) -> bool {
        self.positive.contains(&extent) || self.facts.proves_anywhere(extent - 1, &[])
    }

    /// A nested block. What comes into scope inside it leaves with it.
    fn block(&mut self, fill: impl FnOnce(&mut Self) -> Option<Expr>) -> Block {
        let outer = std::mem::take(&mut self.statements);
        let (history, bound, positive, context) =
            (self.history.len(), self.bound.len(), self.positive.len(), self.context);
        let value = fill(self).map(Box::new);
        for (key, earlier) in self.history.drain(history..).rev() {
            match earlier {
                Some(local) => self.known.insert(key, local),
                None => self.known.remove(&key),
            };
        }
        self.bound.truncate(bound);
        self.positive.truncate(positive);
        self.context = context;
        Block { statements: std::mem::replace(&mut self.statements, outer), value }
    }

    /// A nested block that has no value.
    fn body(&mut self, fill: impl FnOnce(&mut Self)) -> Block {
        self.block(|this| {
            fill(this);
            None
        })
    }

    /// Runs `then` if all the extents are positive, and else `otherwise`.
    fn if_positive(
        &mut self,
        extents: &[Poly],
        then: impl FnOnce(&mut Self) -> Option<Expr>,
        otherwise: impl FnOnce(&mut Self) -> Option<Expr>,
    ) -> Expr {
        let doubtful: Vec<_> = extents.iter().copied().filter(|&extent| !self.is_positive(extent)).collect();
        let then = self.block(|this| {
            for &extent in &doubtful {
                this.positive.push(extent);
                if let [product] = &extent.monomials()[..] {
                    this.positive.extend(
                        product.atoms.iter().filter(|atom| atom.is_natural()).map(|&atom| Poly::from(atom)),
                    );
                }
            }
            then(this)
        });
        if doubtful.is_empty() {
            return Expr::Block(then);
        }
        let extents = doubtful.into_iter().map(|extent| self.integer(extent)).collect();
        Expr::If(Box::new(Expr::Positive(extents)), then, self.block(otherwise))
    }
}
