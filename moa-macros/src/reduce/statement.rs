//! Statements: `let`, `fn`, assignment, and the result.

use proc_macro2::Ident;

use super::carried::is_carrying;
use super::host::calls_rust;
use super::index::is_arithmetic;
use super::scatter::with_checks_of;
use super::scope::Binding;
use super::value::{Value, written};
use super::{Reduced, Reducer};
use crate::form::program::{Outcome, Sink, Step};
use crate::form::{Binary, Function, Map, Term, TermKind};
use crate::parse::ast::{Expr, ExprKind, Statement};
use crate::source::{Fragment, Name, Site};

impl Reducer {
    pub(super) fn statement(&mut self, statement: &Statement) -> Reduced<Outcome> {
        self.known.places.forget_fields();
        // The caller's functions may give other values in this statement.
        self.known.forget(calls_rust);
        match statement {
            Statement::Let(name, expr) => {
                let binding = self.named(expr).map_or(Binding::Broken, Binding::Formula);
                self.scope.bind(name, binding);
            }
            Statement::Fn(definition) => self.scope.define(definition),
            Statement::Assign { target, operator, site, value } => {
                self.assign(target, *operator, value, *site)?
            }
            Statement::Value(expr) => return self.result(expr),
        }
        Ok(Outcome::Nothing)
    }

    fn named(&mut self, expr: &Expr) -> Reduced<Value> {
        let value = self.expression(expr)?;
        if value.rank() > 0 {
            return Ok(value);
        }
        Ok(Value::scalar(self.evaluate_leaves(value.term, &mut Map::default(), expr.site())))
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

    fn result(&mut self, expr: &Expr) -> Reduced<Outcome> {
        let value = self.expression(expr)?;
        if value.rank() == 0 {
            return Ok(Outcome::Scalar(self.materialise(value.term, expr.site())));
        }
        let array = if let TermKind::Load(array, _) = *value.term.kind()
            && let stored = &self.arrays[array.0]
            && stored.operand.is_none()
            && stored.shape == value.shape
            && Value::stored(array, &stored.shape).term == value.term
        {
            array
        } else {
            self.allocate(&value, false, expr.site())
        };
        self.arrays[array.0].run_time_axes = value.run_time_axes;
        Ok(Outcome::Array(array))
    }

    fn assign(&mut self, target: &Expr, operator: Option<Binary>, source: &Expr, site: Site) -> Reduced<()> {
        let (view, value) = match &*target.without_parentheses().kind {
            ExprKind::Name(name) if self.scope.value(name).is_none() => {
                let value = self.value_for_undeclared(name, source)?;
                if value.rank() == 0 {
                    let value = self.materialise(value.term, site);
                    self.note_assignment(&Fragment::from(name), None);
                    self.steps.push(Step::Fill { target: Fragment::from(name), operator, value });
                    return Ok(());
                }
                self.declare_target(name, &value);
                (self.expression(target)?, value)
            }
            _ => {
                let (view, value) = (self.expression(target), self.expression(source));
                (view?, value?)
            }
        };
        let is_scatter = self.options.allow_scatter && view.place.is_none();
        let view = if is_scatter { self.scatter_target(view, target.site())? } else { view };
        let (whole, mut sides) = (target.site().to(source.site()), [view, value]);
        if is_scatter {
            self.require_known_ranks("a scatter", &sides, whole)?;
        } else if sides[0].rank() == 0 {
            self.require_known_ranks("assigning to one element", &sides, whole)?;
        }
        self.conform("an assignment", &mut sides, whole);
        let [view, value] = sides;
        let Some((array, index)) = view.place.clone() else {
            let message = "this cannot be assigned: a target is a declared array, or a view of one through `psi`, \
                           `take`, `drop`, `rev`, `rotate`, `ravel`, `reshape` and `transpose` that names no element \
                           twice and takes no index from data; `a[u] = …` needs `#![allow(scatter)]`";
            return self.error(target.site(), message);
        };
        if value.rank() > 0 && value.rank() != view.rank() {
            let (wanted, found) = (written(&view.shape), written(&value.shape));
            let advice = "give it the target's shape, or a scalar";
            return self.error(
                whole,
                format!("the target has shape {wanted}, but the value has shape {found}; {advice}"),
            );
        }
        let mut term = value.term;
        if value.rank() > 0 {
            self.require_same_shape("an assignment", &view.shape, &value.shape, whole)?;
            term = value.at(self.facts(), &super::value::index_of(&view.shape));
        }
        if let Some(symbol) = operator {
            term = Term::apply(Function::Infix(symbol), &[view.term, term], site);
        }
        if let Some(operand) = &mut self.arrays[array.0].operand {
            operand.assigned = true;
            let place = operand.rust.clone();
            self.note_assignment(&place, Some(array));
        }
        if is_scatter {
            term = with_checks_of(view.term, term, site);
            self.refuse_reading(array, &index, term, whole)?;
        }
        let term = self.protect_reads(array, &index, &view.axes(), term, source)?;
        self.compute(Sink::Update(array, index), view.axes(), term, whole);
        Ok(())
    }

    fn value_for_undeclared(&mut self, target: &Ident, source: &Expr) -> Reduced<Value> {
        fn mention<'a>(expr: &'a Expr, name: &Name) -> Option<&'a Expr> {
            match &*expr.kind {
                ExprKind::Name(other) => (Name::of(other) == *name).then_some(expr),
                // Plain Rust may look at the target, as in `out.len()`.
                ExprKind::Method { .. } | ExprKind::Field(..) | ExprKind::Subscript(..) => None,
                ExprKind::Call { arguments, .. } => {
                    arguments.iter().find_map(|argument| mention(argument, name))
                }
                kind => kind.children().into_iter().find_map(|child| mention(child, name)),
            }
        }
        if let Some(read) = mention(source, &Name::of(target)) {
            let message = format!(
                "`{target}` is read as well as assigned, so declare its shape, as in `{target}: <n>;`"
            );
            return self.error(read.site(), message);
        }
        self.expression(source)
    }
}
