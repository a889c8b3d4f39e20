//! From each kind of expression to the rule that reduces it.

use proc_macro2::Ident;

use super::scope::{Binding, Horizon, Inlining};
use super::value::{Value, written};
use super::{Reduced, Reducer, Reported};
use crate::form::{Binary, Function, Operation, Primitive, Term, TermKind, is_exhausted};
use crate::limits;
use crate::parse::ast::{Definition, Expr, ExprKind, Omega};
use crate::source::{Name, Site, spelling};

impl Reducer {
    pub(super) fn expression(&mut self, expr: &Expr) -> Reduced<Value> {
        self.operators += 1;
        if self.operators > limits::OPERATORS || is_exhausted() {
            return if self.errors.is_empty() {
                self.error(expr.site(), limits::too_large())
            } else {
                Err(Reported)
            };
        }
        if self.depth >= 2 * limits::NESTING {
            self.operators = usize::MAX / 2;
            return self.error(expr.site(), limits::too_large());
        }
        self.depth += 1;
        let value = if self.is_host(expr) { self.host(expr) } else { self.operator(expr) };
        self.depth -= 1;
        value.iter().for_each(|value| self.note(expr, value));
        match value? {
            value if value.rank() <= limits::RANK => Ok(value),
            _ => self.error(expr.site(), limits::too_many_axes()),
        }
    }

    /// Reduces every one, so that all their errors are reported.
    pub(super) fn expressions<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Reduced<Vec<Value>> {
        exprs.into_iter().map(|expr| self.expression(expr)).collect::<Vec<_>>().into_iter().collect()
    }

    fn operator(&mut self, expr: &Expr) -> Reduced<Value> {
        let whole = expr.site();
        match &*expr.kind {
            ExprKind::Literal => Ok(Value::scalar(TermKind::Literal(expr.fragment()))),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Parenthesised(inner) => self.expression(inner),
            ExprKind::Path | ExprKind::Braces => self.host(expr),
            ExprKind::Foreign(error) => self.error(error.site, &error.message),
            ExprKind::Closure | ExprKind::Symbol(..) => self
                .error(whole, "this is a function, but a value belongs here; to apply it, write `map(f, a)`"),
            ExprKind::Vector(items) => self.vector(items, whole),
            ExprKind::If(condition, yes, no) => self.conditional(condition, yes, no, whole),
            ExprKind::Infix { symbol: symbol @ (Binary::And | Binary::Or), omegas, left, right, .. } => {
                self.logical(*symbol, omegas, left, right, whole)
            }
            ExprKind::Infix { symbol, site, omegas, left, right } => {
                let operands = self.expressions([left, right])?;
                if operands[0].rank() == 0 && omegas.is_empty() {
                    self.check_arithmetic_before_word(*symbol, left, right)?;
                }
                self.apply(
                    symbol.spelling(),
                    &Operation::new(Function::Infix(*symbol), *site),
                    omegas,
                    operands,
                    whole,
                )
            }
            ExprKind::Prefix { symbol, site, omegas, operand } => {
                let operands = self.expressions([operand])?;
                self.apply(
                    symbol.spelling(),
                    &Operation::new(Function::Prefix(*symbol), *site),
                    omegas,
                    operands,
                    whole,
                )
            }
            ExprKind::Field(operand, field) => {
                self.apply_to(Function::Field(field.clone()), operand, field.site())
            }
            ExprKind::Cast(operand, target) => self.apply_to(Function::Cast(target.clone()), operand, whole),
            ExprKind::Method { receiver, method, omegas, arguments } => {
                let inner = self.admits_references || self.is_plain(expr);
                let outer = std::mem::replace(&mut self.admits_references, inner);
                let (receiver, arguments) =
                    (self.expression(receiver), self.rust_arguments(arguments, omegas));
                self.admits_references = outer;
                let operation = Operation::new(Function::Method(method.clone()), method.site());
                self.apply(
                    &method.to_string(),
                    &operation,
                    omegas,
                    [vec![receiver?], arguments?].concat(),
                    whole,
                )
            }
            ExprKind::Subscript(array, index) => self.subscript(array, index, whole),
            ExprKind::Word { word, functions, omegas, left, right } => {
                let operands = self.expressions([left, right]);
                if operands.as_ref().is_ok_and(|operands| operands[0].rank() == 0) {
                    self.scalar_lefts.insert(left);
                }
                let functions = functions.iter().map(|f| self.function(f, 2)).collect::<Reduced<Vec<_>>>()?;
                let word = word.to_string();
                self.omega(omegas, operands?, &mut |this, cells| {
                    this.word(&word, &functions, &cells[0], &cells[1], whole)
                })
            }
            ExprKind::Call { callee, omegas, arguments } => match &*callee.kind {
                ExprKind::Name(name) => match self.scope.function(name) {
                    Some((definition, horizon)) => self.inline(&definition, horizon, omegas, arguments, expr),
                    None => self.builtin(name, omegas, arguments, whole),
                },
                _ => {
                    let (operation, operands) =
                        (self.function(callee, arguments.len()), self.rust_arguments(arguments, omegas));
                    self.apply(&callee.text(), &operation?, omegas, operands?, whole)
                }
            },
        }
    }

    fn apply_to(&mut self, function: Function, operand: &Expr, site: Site) -> Reduced<Value> {
        let operand = self.expression(operand)?;
        Ok(Value { term: Term::apply(function, &[operand.term], site), ..operand.read_only() })
    }

    pub(super) fn name(&mut self, name: &Ident) -> Reduced<Value> {
        match self.scope.value(name) {
            Some(Binding::Array(array)) => {
                let shape = &self.arrays[array.0].shape;
                Ok(Value {
                    place: Some((array, super::value::index_of(shape))),
                    run_time_axes: self.arrays[array.0].run_time_axes,
                    ..Value::stored(array, shape)
                })
            }
            Some(Binding::Extent(extent)) => Ok(Value::scalar(TermKind::Position(extent))),
            Some(Binding::Formula(value)) => Ok(value),
            Some(Binding::Doubted(value, overlaps)) => {
                self.require_apart(name, &overlaps);
                Ok(value)
            }
            Some(Binding::Stale(array)) => {
                let array = self.arrays[array.0].name();
                let message = format!(
                    "`{name}` is a formula of `{array}`, which has been assigned since; to keep the old values, write \
                     `let {name} = store(…)`, or for the new ones repeat the `let`"
                );
                self.error(name.span(), message)
            }
            Some(Binding::Broken) => Err(Reported),
            None => Ok(Value::scalar(self.place(name.into()))),
        }
    }

    fn vector(&mut self, items: &[Expr], site: Site) -> Reduced<Value> {
        let values = self.expressions(items)?;
        self.require_known_ranks("an item of a vector", &values, site)?;
        if let Some((item, value)) = items.iter().zip(&values).find(|(_, value)| value.rank() > 0) {
            let shape = written(&value.shape);
            return self.error(
                item.site(),
                format!("a vector holds scalars, but this has shape {shape}; join arrays with `cat`"),
            );
        }
        let items = super::operators::alike(values.iter().map(|value| value.term).collect(), site);
        Ok(Value::vector(items, Term::primitive(Primitive::Absent, &[], site)))
    }

    fn inline(
        &mut self,
        definition: &Definition,
        horizon: Horizon,
        omegas: &[Omega],
        arguments: &[Expr],
        call: &Expr,
    ) -> Reduced<Value> {
        let Definition { name, parameters, body } = definition;
        let operands = self.expressions(arguments)?;
        if operands.len() != parameters.len() {
            let list = parameters.iter().map(Ident::to_string).collect::<Vec<_>>().join(", ");
            let message = format!(
                "`{name}({list})` takes {}, but has {}",
                plural(parameters.len(), "argument"),
                operands.len()
            );
            return self.error(call.site(), message);
        }
        self.omega(omegas, operands, &mut |this, cells| {
            let parameters = parameters.iter().map(Name::of).zip(cells).collect();
            let outer = this.scope.inlining.replace(Inlining { horizon, parameters });
            let errors = this.errors.len();
            let value = this.expression(body);
            if outer.is_none() {
                this.errors[errors..]
                    .iter_mut()
                    .for_each(|error| error.message += &format!(" (in the call `{}`)", call.text()));
            }
            this.scope.inlining = outer;
            value
        })
    }

    /// Refuses `n / 2 rotate v`, given that `left` is a scalar.
    fn check_arithmetic_before_word(&mut self, symbol: Binary, left: &Expr, right: &Expr) -> Reduced<()> {
        let (mut before, mut after) = (left, right);
        while let ExprKind::Infix { right, .. } = &*before.kind {
            before = right;
        }
        while let ExprKind::Infix { left, .. } = &*after.kind {
            after = left;
        }
        let ExprKind::Word { left: amount, .. } = &*after.kind else { return Ok(()) };
        let is_ambiguous = symbol.is_arithmetic()
            && self.scalar_lefts.contains(&std::ptr::from_ref(amount))
            && !matches!(*before.kind, ExprKind::Word { .. });
        if !is_ambiguous {
            return Ok(());
        }
        let (x, y, rest) = (left.text(), amount.text(), spelling(&after.tokens()[amount.tokens().len()..]));
        let message = format!(
            "this can be read two ways; write `({x} {symbol} {y}) {rest}` or `{x} {symbol} ({y} {rest})`"
        );
        self.error(left.site().to(after.site()), message)
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
