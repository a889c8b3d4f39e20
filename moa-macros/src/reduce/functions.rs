//! The caller's functions, as `map` and `reduce` take them.

use proc_macro2::{Ident, Span};
use quote::quote_spanned;

use super::branch::Reach;
use super::expression::plural;
use super::host::{Mentioned, hiding};
use super::places::is_place;
use super::{Reduced, Reducer};
use crate::form::program::Step;
use crate::form::{Function, Local, Operation, Primitive, Term, TermKind, subterms};
use crate::parse::ast::{Expr, ExprKind, is_constant_name};
use crate::source::{Fragment, Name, Tokens, Usage};

/// Each group of variables doubles the code of a `move` closure, since only rustc knows whether they are `Copy`.
const MOST_GROUPS: usize = 3;

impl Reducer {
    /// The `f` of `map`, `reduce` and their kind, which is given `arity` arguments.
    pub(super) fn function(&mut self, expr: &Expr, arity: usize) -> Reduced<Operation> {
        let operation = self.operation(expr, arity)?;
        *self.mentions.entry(operation.function.clone()).or_default() += 1;
        Ok(operation)
    }

    fn operation(&mut self, expr: &Expr, arity: usize) -> Reduced<Operation> {
        let expr = expr.without_parentheses();
        let (rust, site) = (expr.fragment(), expr.site());
        let function = match &*expr.kind {
            ExprKind::Symbol(Some(symbol), _) if arity == 1 => Function::Prefix(*symbol),
            ExprKind::Symbol(_, Some(symbol)) if arity == 2 => Function::Infix(*symbol),
            ExprKind::Symbol(..) => {
                return self.error(site, format!("`{rust}` cannot take {}", plural(arity, "operand")));
            }
            ExprKind::Closure => return self.closure(&rust),
            ExprKind::Name(name) if self.scope.function(name).is_some() => {
                let message = format!(
                    "this takes a Rust function, but `{name}` is a `fn` of the formula; pass a closure (in place of \
                     `map` alone, `{name}@<0 0>(a, b)` applies it to each pair of elements)"
                );
                return self.error(site, message);
            }
            ExprKind::Name(_) | ExprKind::Path | ExprKind::Field(..)
                if is_place(rust.tokens()) && self.is_plain(expr) =>
            {
                Function::Named(rust)
            }
            ExprKind::Call { .. }
            | ExprKind::Method { .. }
            | ExprKind::Subscript(..)
            | ExprKind::Slice(..)
            | ExprKind::Prefix { .. }
            | ExprKind::Path
            | ExprKind::Braces
            | ExprKind::Foreign(_)
            | ExprKind::Field(..)
                if self.mentioned(&rust).used.is_empty() && self.is_rust_call(expr) =>
            {
                return Ok(self.made_function(expr));
            }
            _ => {
                return self
                    .error(site, "expected a function: an operator symbol such as `+`, a path or a closure");
            }
        };
        Ok(Operation::new(function, site))
    }

    /// Where a function belongs, a bare call such as `scaler(2.0)` is Rust's too.
    fn is_rust_call(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Call { arguments, .. } => arguments.iter().all(|argument| self.is_plain(argument)),
            _ => self.is_plain(expr),
        }
    }

    /// Rust that gives a function. It is evaluated once, and before the loops if it may leave the formula.
    fn made_function(&mut self, expr: &Expr) -> Operation {
        let (written, site, local) = (expr.fragment(), expr.site(), Local::fresh());
        // A macro's closure may change what it captures, so it cannot be merely borrowed.
        let is_path = matches!(*expr.kind, ExprKind::Path);
        if is_path && (self.is_claim || !written.calls_macro()) {
            return Operation::new(Function::Named(written), site);
        }
        self.note_effects(&written);
        let rust = hiding(&self.mentioned(&written).hidden, written.clone());
        if matches!(self.reach, Reach::Sometimes) && !self.is_claim && !Tokens(written.tokens()).may_leave() {
            let captured = vec![self.lent(rust)];
            return Operation { captured, ..Operation::new(Function::Call, site) };
        }
        let conditions = match &self.reach {
            Reach::When(conditions) if !self.is_claim => Some(conditions.clone()),
            _ => None,
        };
        if !is_path && conditions.is_none() {
            self.steps.push(Step::Function(local, rust));
            return Operation {
                captured: vec![TermKind::Scalar(local).into()],
                ..Operation::new(Function::Call, site)
            };
        }
        let span = Span::mixed_site().located_at(site.first);
        let rust = if is_path { rust } else { Fragment::new(quote_spanned!(span=> &(#rust))) };
        let function = Function::Kept { local, is_conditional: conditions.is_some(), rust: written };
        self.steps.push(Step::Keep { local, rust, conditions });
        Operation::new(function, site)
    }

    /// Makes the functions that the term calls whether or not their branches are taken, as it is evaluated outside them.
    pub(super) fn make_functions_of(&mut self, term: Term) {
        for function in subterms(&[term]).into_iter().filter_map(Term::function) {
            let Function::Kept { local: needed, .. } = function else { continue };
            for step in &mut self.steps {
                if let Step::Keep { local, conditions: Some(conditions), .. } = step
                    && *local == needed
                {
                    conditions.clear();
                }
            }
        }
    }

    fn closure(&mut self, rust: &Fragment) -> Reduced<Operation> {
        let Mentioned { used, hidden } = self.mentioned(rust);
        let mut function = Function::Closure(rust.clone());
        // On several threads a closure can change nothing.
        if Tokens(rust.tokens()).is_word(0, "move") && !self.is_claim && !self.options.parallel {
            function = self.copying(function, &self.changed_captures(rust));
        }
        let mut operation = self.capturing(&used, function.given(&hidden), rust)?;
        operation
            .captured
            .extend(hidden.iter().map(|_| Term::primitive(Primitive::ArrayFormula, &[], rust.site())));
        Ok(operation)
    }

    /// The caller's variables that a closure may change: first those that it is seen to.
    fn changed_captures(&self, rust: &Fragment) -> Vec<Ident> {
        let (mentions, mut names) = (rust.mentions(), Vec::<Ident>::new());
        for usage in [Usage::Changes, Usage::Receives] {
            for name in mentions.iter().filter(|mention| mention.usage == usage).map(|mention| &mention.name)
            {
                let is_it = |other: &Ident| Name::of(other) == Name::of(name);
                let is_own = mentions.iter().any(|other| other.usage == Usage::Binds && is_it(&other.name));
                let is_variable = name != "self"
                    && !name.to_string().starts_with(char::is_uppercase)
                    && !is_constant_name(name);
                if is_variable && !is_own && !self.scope.is_formula(name) && !names.iter().any(is_it) {
                    names.push(name.clone());
                }
            }
        }
        names
    }

    /// A closure is made anew for each element, so that rustc knows the types of its parameters, and it cannot take
    /// its captures away. It works on copies that last instead. What is not `Copy` it only borrows.
    fn copying(&mut self, closure: Function, names: &[Ident]) -> Function {
        if names.is_empty() {
            return closure;
        }
        let group = |names: &[Ident]| {
            let (local, span) = (Local::fresh(), Span::mixed_site().located_at(names[0].span()));
            let list = names
                .iter()
                .rfold(quote_spanned!(span=> ()), |rest, name| quote_spanned!(span=> (&#name, #rest)));
            let rust = Fragment::new(quote_spanned!(span=> __moa::Captures(#list).__moa_copies()));
            self.steps.push(Step::Keep { local, rust, conditions: None });
            (names.iter().map(Fragment::from).collect(), local)
        };
        Function::Copying(
            names.chunks(names.len().div_ceil(MOST_GROUPS)).map(group).collect(),
            Box::new(closure),
        )
    }
}
