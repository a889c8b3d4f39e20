//! From each kind of expression to the rule that reduces it.

use proc_macro2::Ident;

use super::scope::Binding;
use super::value::{Value, written};
use super::{Reduced, Reducer, Reported};
use crate::form::{Binary, Function, Operation, Poly, Primitive, Term, TermKind, is_exhausted};
use crate::graph::{Kind, Node, NodeId};
use crate::limits;
use crate::parse::ast::{Expr, ExprKind};
use crate::source::{Site, spelling};

/// What is known so far of the node of the expression that is being reduced.
#[derive(Default)]
pub struct Parts {
    pub kind: Kind,
    pub operands: Vec<NodeId>,
    pub items: Option<Poly>,
}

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
        let outer = std::mem::take(&mut self.parts);
        let value = if self.is_host(expr) { self.host(expr) } else { self.operator(expr) };
        self.depth -= 1;
        let parts = std::mem::replace(&mut self.parts, outer);
        let value = value.map(|value| self.noted(expr, parts, value));
        match value? {
            value if value.rank() <= limits::RANK => Ok(value),
            _ => self.error(expr.site(), limits::too_many_axes()),
        }
    }

    /// The value, with its node of the graph, which is an operand of the enclosing expression's.
    fn noted(&mut self, expr: &Expr, Parts { kind, operands, items }: Parts, mut value: Value) -> Value {
        if !matches!(*expr.kind, ExprKind::Parenthesised(_)) {
            let frame = self.frames.iter().flatten().filter(|&&var| value.term.depends_on(var));
            let cells = frame.fold(1.into(), |cells: Poly, var| cells * var.extent());
            let node = Node { kind, operands, shape: value.shape.clone(), cells, items, term: value.term };
            value.node = Some(self.graph.add(node));
        }
        self.parts.operands.extend(value.node);
        value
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
        self.parts.kind = match *expr.kind {
            ExprKind::Literal | ExprKind::Name(_) | ExprKind::Path | ExprKind::Braces => Kind::Named,
            ExprKind::Vector(_) => Kind::Vector,
            ExprKind::Subscript(..) | ExprKind::Slice(..) => Kind::Subscript,
            _ => Kind::Elementwise,
        };
        match &*expr.kind {
            ExprKind::Literal => Ok(Value::scalar(TermKind::Literal(expr.fragment()))),
            ExprKind::Name(name) => self.name(name).inspect(|value| self.parts.operands.extend(value.node)),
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
            ExprKind::Slice(array, subscripts) => self.slice(array, subscripts, whole),
            ExprKind::Tuple(parts) => {
                let parts = self.expressions(parts)?;
                self.apply("(…, …)", &Operation::new(Function::Tuple, whole), &[], parts, whole)
            }
            ExprKind::Indexed { name, binders, body } => self.indexed(name, binders, body, whole),
            ExprKind::Word { operator, parameters, omegas, left, right } => {
                self.word(operator, parameters, omegas, [left, right], whole)
            }
            ExprKind::Call { callee, omegas, arguments } => match &*callee.kind {
                ExprKind::Name(name) => match self.scope.function(name) {
                    Some(defined) => self.inline(&defined, omegas, arguments, expr),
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
            Some(Binding::Extent(extent)) => Ok(Value::position(extent)),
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
