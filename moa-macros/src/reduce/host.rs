//! The parts of a formula that are plain Rust: scalars with no array in them, and functions.

use proc_macro2::{Ident, TokenTree};

use super::branch::Reach;
use super::declare::is_place;
use super::index::is_arithmetic;
use super::scope::Binding;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::Step;
use crate::form::{Function, Local, Operation, Term, TermKind, subterms};
use crate::parse::ast::{Expr, ExprKind};
use crate::source::{Fragment, Name, flatten};

impl Reducer {
    /// Whether it is handed to Rust whole. Arithmetic is not, since in an index it means something else.
    pub(super) fn is_host(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Literal | ExprKind::Name(_) | ExprKind::Parenthesised(_) => false,
            ExprKind::If(..) | ExprKind::Closure => false,
            ExprKind::Prefix { symbol, .. } if is_arithmetic(&Function::Prefix(symbol)) => false,
            ExprKind::Infix { symbol, .. } if is_arithmetic(&Function::Infix(symbol)) => false,
            _ => self.is_plain(expr),
        }
    }

    pub(super) fn is_plain(&self, expr: &Expr) -> bool {
        let is_own_plain = match &*expr.kind {
            ExprKind::Name(name) => self.scope.is_rust(name),
            ExprKind::Braces | ExprKind::Closure | ExprKind::Path => {
                self.formula_names(&expr.fragment()).is_empty()
            }
            ExprKind::Foreign(_) => expr.fragment().variables().iter().all(|name| self.scope.is_rust(name)),
            ExprKind::Symbol(_) | ExprKind::Vector(_) | ExprKind::Word { .. } => false,
            ExprKind::Call { callee, omegas, .. } => {
                omegas.is_empty() && !matches!(*callee.kind, ExprKind::Name(_))
            }
            ExprKind::Prefix { omegas, .. }
            | ExprKind::Infix { omegas, .. }
            | ExprKind::Method { omegas, .. } => omegas.is_empty(),
            _ => true,
        };
        is_own_plain && expr.kind.children().into_iter().all(|child| self.is_plain(child))
    }

    pub(super) fn host(&mut self, expr: &Expr) -> Reduced<Value> {
        let (rust, site) = (expr.fragment(), expr.site());
        if is_place(rust.tokens()) {
            return Ok(Value::scalar(self.place(rust)));
        }
        let operation = self.capturing(&rust, Function::Rust(rust.clone()))?;
        let term = if !operation.captured.is_empty() {
            let term = Term::helper("scalar", &[operation.apply(&[])], site);
            if self.is_unconditional() { TermKind::Scalar(self.materialise(term, site)).into() } else { term }
        } else if matches!(self.reach, Reach::Always) || cannot_panic(expr) {
            self.evaluate(rust)
        } else {
            TermKind::Deferred(Local::fresh(), rust).into()
        };
        Ok(Value::scalar(term))
    }

    /// Reads a variable or a field. Each mention gives the same scalar, so that indices can be compared.
    pub(super) fn place(&mut self, rust: Fragment) -> Term {
        if let Some(&scalar) = self.known.places.get(&rust) {
            return TermKind::Scalar(scalar).into();
        }
        let term = self.evaluate(rust.clone());
        if let TermKind::Scalar(scalar) = *term.kind() {
            self.known.places.insert(rust, scalar);
        }
        term
    }

    fn evaluate(&mut self, rust: Fragment) -> Term {
        let scalar = Local::fresh();
        self.sources.insert(scalar, rust.clone());
        self.steps.push(Step::Scalar(scalar, rust));
        TermKind::Scalar(scalar).into()
    }

    /// The `let`s and parameters that the Rust mentions.
    fn formula_names(&self, rust: &Fragment) -> Vec<Ident> {
        let mut names = rust.variables();
        names.retain(|name| {
            !matches!(self.scope.value(name), None | Some(Binding::Extent(_) | Binding::Array(_)))
        });
        let mut seen = Vec::new();
        if !names.is_empty() {
            let own = bound_in(rust);
            names.retain(|name| {
                let is_scalar =
                    matches!(self.scope.value(name), Some(Binding::Formula(value)) if value.rank() == 0);
                let is_first = !seen.contains(&Name::of(name));
                seen.push(Name::of(name));
                is_first && (is_scalar || !own.contains(&Name::of(name)))
            });
        }
        names
    }

    /// The function, given the scalar `let`s and parameters that its Rust mentions.
    fn capturing(&mut self, rust: &Fragment, function: Function) -> Reduced<Operation> {
        if rust.tokens().iter().any(|token| matches!(token, TokenTree::Group(_))) {
            // A block or a call may change the variables that it mentions.
            let mentioned: Vec<_> = rust.variables().iter().map(Fragment::from).collect();
            self.known
                .places
                .retain(|place, _| !mentioned.contains(&Fragment::new(place.tokens().first().cloned())));
        }
        let (mut names, mut captured) = (Vec::new(), Vec::new());
        for name in self.formula_names(rust) {
            let value = self.name(&name)?;
            if value.rank() > 0 {
                let message = format!(
                    "`{name}` is an array formula, which plain Rust cannot see; pass it as an operand"
                );
                return self.error(name.span(), message);
            }
            names.push(Fragment::from(&name));
            captured.push(value.term);
        }
        let function =
            if names.is_empty() { function } else { Function::Capturing(names, Box::new(function)) };
        Ok(Operation { function, captured, site: rust.site() })
    }

    /// The `f` of `map`, `reduce` and their kind, which is given `arity` arguments.
    pub(super) fn function(&mut self, expr: &Expr, arity: usize) -> Reduced<Operation> {
        let expr = expr.without_parentheses();
        let (rust, site) = (expr.fragment(), expr.site());
        let function = match &*expr.kind {
            ExprKind::Symbol(symbol @ ("-" | "!")) if arity == 1 => Function::Prefix(symbol),
            ExprKind::Symbol(symbol) if arity == 2 && *symbol != "!" => Function::Infix(symbol),
            ExprKind::Symbol(symbol) => {
                return self.error(
                    site,
                    format!("`{symbol}` cannot take {}", super::expression::plural(arity, "operand")),
                );
            }
            ExprKind::Closure => return self.capturing(&rust, Function::Closure(rust.clone())),
            ExprKind::Name(name) if self.scope.function(name).is_some() => {
                let message = format!(
                    "this takes a Rust function, but `{name}` is a `fn` of the formula; pass a closure, or apply it to \
                     cells, as in `{name}@<0 0>(a, b)`"
                );
                return self.error(site, message);
            }
            ExprKind::Literal | ExprKind::Name(_) | ExprKind::Path | ExprKind::Field(..)
                if self.is_function(expr) =>
            {
                Function::Named(rust)
            }
            ExprKind::Call { .. }
            | ExprKind::Method { .. }
            | ExprKind::Subscript(..)
            | ExprKind::Prefix { .. }
            | ExprKind::Braces
            | ExprKind::Foreign(_)
            | ExprKind::Field(..)
                if self.formula_names(&rust).is_empty() && self.is_rust_call(expr) =>
            {
                let function = Local::fresh();
                self.steps.push(Step::Function(function, rust));
                return Ok(Operation {
                    function: Function::Call,
                    captured: vec![TermKind::Scalar(function).into()],
                    site,
                });
            }
            _ => {
                return self
                    .error(site, "expected a function: an operator symbol such as `+`, a path or a closure");
            }
        };
        Ok(Operation::new(function, site))
    }

    fn is_function(&self, expr: &Expr) -> bool {
        self.is_plain(expr) && (matches!(*expr.kind, ExprKind::Path) || is_place(expr.tokens()))
    }

    /// Where a function belongs, a bare call such as `scaler(2.0)` is Rust's too.
    fn is_rust_call(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Call { arguments, .. } => arguments.iter().all(|argument| self.is_plain(argument)),
            _ => self.is_plain(expr),
        }
    }

    /// The arguments of a method or a Rust function, of which borrows, closures and paths need not be scalars.
    pub(super) fn rust_arguments(&mut self, arguments: &[Expr]) -> Reduced<Vec<Value>> {
        let mut argument = |expr: &Expr| {
            let stays = match &*expr.kind {
                ExprKind::Prefix { symbol, .. } => *symbol == "&",
                ExprKind::Path => is_place(expr.tokens()),
                kind => matches!(kind, ExprKind::Closure | ExprKind::Foreign(_)),
            };
            if stays && self.is_plain(expr) {
                return Ok(Value::scalar(Term::apply(Function::Rust(expr.fragment()), &[], expr.site())));
            }
            self.expression(expr)
        };
        arguments.iter().map(&mut argument).collect::<Vec<_>>().into_iter().collect()
    }
}

/// Whether it runs any code of the caller's, beyond operators.
pub fn calls_rust(term: Term) -> bool {
    use Function::{Cast, Collect, Helper, Infix, Prefix};
    subterms(&[term]).iter().any(|part| match &*part.kind() {
        TermKind::Apply(function, ..) => {
            !matches!(function, Cast(_) | Collect | Helper(_) | Infix(_) | Prefix(_))
        }
        _ => false,
    })
}

fn cannot_panic(expr: &Expr) -> bool {
    match &*expr.kind {
        ExprKind::Literal | ExprKind::Name(_) => true,
        ExprKind::Path => is_place(expr.tokens()),
        ExprKind::Parenthesised(inner) | ExprKind::Cast(inner, _) | ExprKind::Field(inner, _) => {
            cannot_panic(inner)
        }
        ExprKind::Prefix { symbol: "!" | "*", operand, .. } => cannot_panic(operand),
        ExprKind::Infix { symbol: "==" | "!=" | "<" | "<=" | ">" | ">=", left, right, .. } => {
            cannot_panic(left) && cannot_panic(right)
        }
        _ => false,
    }
}

/// The names that the Rust seems to bind itself: a closure's parameters, and those after `let` or `for`.
fn bound_in(rust: &Fragment) -> Vec<Name> {
    let (mut names, mut in_parameters, mut after_keyword) = (Vec::new(), false, false);
    for token in flatten(rust.tokens().iter().cloned()) {
        match &token {
            TokenTree::Punct(mark) if mark.as_char() == '|' => in_parameters = !in_parameters,
            TokenTree::Ident(name) if in_parameters || after_keyword => names.push(Name::of(name)),
            _ => {}
        }
        after_keyword =
            matches!(&token, TokenTree::Ident(word) if word == "let" || word == "mut" || word == "for");
    }
    names
}
