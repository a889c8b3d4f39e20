//! Statements: `let`, `fn`, and the result.

use super::carried::is_carrying;
use super::host::calls_rust;
use super::index::is_arithmetic;
use super::scope::Binding;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::Outcome;
use crate::form::{ArrayId, Function, Map, Term, TermKind};
use crate::graph::Root;
use crate::parse::ast::{Expr, ExprKind, Statement};
use crate::source::Site;

impl Reducer {
    pub(super) fn statement(&mut self, statement: &Statement) -> Reduced<Outcome> {
        self.known.places.forget_fields();
        // The caller's functions may give other values in this statement.
        self.known.forget(calls_rust);
        match statement {
            Statement::Let(name, expr) => {
                let value = self.named(expr);
                self.graph.roots.extend(value.iter().filter_map(|value| value.node).map(Root::Let));
                self.scope.bind(name, value.map_or(Binding::Broken, Binding::Formula));
            }
            Statement::Fn(definition) => self.scope.define(definition),
            Statement::Assign { target, operator, omegas, site, value } => {
                self.assign(target, *operator, omegas, value, *site)?
            }
            Statement::Value(expr) => return self.result(expr, &mut Vec::new()),
        }
        Ok(Outcome::Nothing)
    }

    /// The value that a `let` names.
    pub(super) fn named(&mut self, expr: &Expr) -> Reduced<Value> {
        let value = self.expression(expr)?;
        if value.rank() > 0 || !self.is_unconditional() {
            return Ok(value);
        }
        Ok(Value {
            node: value.node,
            ..Value::scalar(self.evaluate_leaves(value.term, &mut Map::default(), expr.site()))
        })
    }

    /// Evaluates all of a scalar but its outermost arithmetic, which is checked if it ends up in an index.
    fn evaluate_leaves(&mut self, term: Term, done: &mut Map<Term, Term>, site: Site) -> Term {
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let image = match &*term.kind() {
            TermKind::Literal(_) | TermKind::Apply(Function::Rust(_) | Function::Again(_), ..) => term,
            TermKind::Position(position) if !position.reads_data() => term,
            TermKind::Apply(function, arguments, at) if is_arithmetic(function) || is_carrying(term) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|&part| self.evaluate_leaves(part, done, site)).collect();
                Term::apply(function.clone(), &arguments, *at)
            }
            _ => TermKind::Scalar(self.materialise(term, site)).into(),
        };
        done.insert(term, image);
        image
    }

    /// A `store` that is the result is handed over as it is, unless it is among those already `given`.
    fn result(&mut self, expr: &Expr, given: &mut Vec<ArrayId>) -> Reduced<Outcome> {
        if let ExprKind::Tuple(parts) = &*expr.without_parentheses().kind {
            let parts = Vec::from_iter(parts.iter().map(|part| self.result(part, given)));
            return parts.into_iter().collect::<Reduced<_>>().map(Outcome::Tuple);
        }
        let value = self.expression(expr)?;
        self.graph.roots.extend(value.node.map(Root::Result));
        if value.rank() == 0 {
            return Ok(Outcome::Scalar(self.materialise(value.term, expr.site())));
        }
        let array = if let TermKind::Load(array, _) = *value.term.kind()
            && let stored = &self.arrays[array.0]
            && stored.operand.is_none()
            && !given.contains(&array)
            && stored.shape == value.shape
            && Value::stored(array, &stored.shape).term == value.term
        {
            array
        } else {
            self.allocate(&value, false, expr.site())
        };
        self.arrays[array.0].run_time_axes = value.run_time_axes;
        given.push(array);
        Ok(Outcome::Array(array))
    }
}
