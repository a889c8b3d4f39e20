//! The scalars of a formula that are plain Rust, with no array in them. Each is evaluated once.

use proc_macro2::{Ident, Span};
use quote::quote_spanned;

use super::branch::Reach;
use super::carried::carries_arithmetic;
use super::places::is_place;
use super::scope::Binding;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::Step;
use crate::form::{Function, Local, Operation, Primitive, ScalarId, Term, TermKind, Unary, subterms};
use crate::parse::ast::{Expr, ExprKind};
use crate::source::{Fragment, Name, Tokens, Usage};

/// The `let`s and parameters that some Rust mentions.
#[derive(Default)]
pub struct Mentioned {
    /// It is given those that are scalars, and may use no other.
    pub used: Vec<Ident>,
    /// Arrays whose names it seems to have its own use for. They are hidden, so that rustc refuses any other use.
    pub hidden: Vec<Ident>,
}

impl Reducer {
    /// Whether it is handed to Rust whole. Arithmetic is not, since in an index it means something else.
    pub(super) fn is_host(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Literal | ExprKind::Name(_) | ExprKind::Parenthesised(_) => false,
            ExprKind::If(..) | ExprKind::Closure | ExprKind::Tuple(_) => false,
            ExprKind::Prefix { symbol: Unary::Negate, .. } => false,
            ExprKind::Infix { symbol, .. } if symbol.is_arithmetic() => false,
            _ => self.is_plain(expr) && !carries_arithmetic(expr),
        }
    }

    pub(super) fn is_plain(&self, expr: &Expr) -> bool {
        let is_own_plain = match &*expr.kind {
            ExprKind::Name(name) => self.scope.is_rust(name),
            ExprKind::Braces | ExprKind::Closure | ExprKind::Path => {
                self.mentioned(&expr.fragment()).used.is_empty()
            }
            ExprKind::Foreign(_) => expr.fragment().variables().iter().all(|name| self.scope.is_rust(name)),
            ExprKind::Slice(array, _) => {
                let subscripts = Fragment::new(expr.tokens().last().cloned());
                return self.is_plain(array)
                    && subscripts.variables().iter().all(|name| self.scope.is_rust(name));
            }
            ExprKind::Symbol(..) | ExprKind::Vector(_) | ExprKind::Word { .. } | ExprKind::Indexed { .. } => {
                false
            }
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
        let Mentioned { used, hidden } = self.mentioned(&rust);
        let rust = hiding(&hidden, rust);
        if used.is_empty() && (matches!(self.reach, Reach::Always) || cannot_panic(expr)) {
            return Ok(Value::scalar(TermKind::Scalar(self.evaluate(rust))));
        }
        let value = self.capturing(&used, Function::Rust(rust.clone()), &rust)?.apply(&[]);
        let term = Term::primitive(
            if self.admits_references { Primitive::Same } else { Primitive::Scalar },
            &[value],
            site,
        );
        Ok(Value::scalar(if self.is_unconditional() {
            TermKind::Scalar(self.materialise(term, site)).into()
        } else if term.is_closed() {
            TermKind::Cached(self.cache(), term).into()
        } else {
            term
        }))
    }

    /// Evaluates a scalar now.
    pub(super) fn evaluate(&mut self, rust: Fragment) -> ScalarId {
        let scalar = Local::fresh();
        if !is_place(rust.tokens()) {
            self.note_effects(&rust);
        }
        self.sources.insert(scalar, rust.clone());
        self.steps.push(if self.admits_references {
            Step::Keep { local: scalar, rust, conditions: None }
        } else {
            Step::Scalar(scalar, rust)
        });
        scalar
    }

    /// A cache that outlasts every loop and statement, so that no schedule can fill it twice.
    pub(super) fn cache(&mut self) -> Local {
        let cache = Local::fresh();
        self.steps.push(Step::Cache(cache));
        cache
    }

    /// A borrow of the Rust's value, which is evaluated when first reached.
    pub(super) fn lent(&mut self, mut rust: Fragment) -> Term {
        // It may be reached in several copies of a loop, and each copy of a closure would have a type of its own.
        if !matches!(self.reach, Reach::Always)
            && Tokens(rust.tokens()).anywhere(|tokens, at| tokens.has(at, "|"))
        {
            let (local, span) = (Local::fresh(), Span::mixed_site().located_at(rust.site().first));
            let maker = Ident::new(&local.name(), span);
            self.steps.push(Step::Keep {
                local,
                rust: Fragment::new(quote_spanned!(span=> || (#rust))),
                conditions: None,
            });
            rust = Fragment::new(quote_spanned!(span=> #maker()));
        }
        TermKind::Lent(self.cache(), rust).into()
    }

    pub(super) fn mentioned(&self, rust: &Fragment) -> Mentioned {
        let (mentions, mut found, mut seen) = (rust.mentions(), Mentioned::default(), Vec::new());
        for mention in mentions.iter().filter(|mention| self.scope.is_formula(&mention.name)) {
            let name = Name::of(&mention.name);
            if seen.contains(&name) {
                continue;
            }
            let usages = Vec::from_iter(
                mentions.iter().filter(|other| Name::of(&other.name) == name).map(|x| x.usage),
            );
            let is_own =
                usages.contains(&Usage::Binds) || usages.iter().all(|&usage| usage == Usage::Formats);
            let is_scalar =
                matches!(self.scope.value(&mention.name), Some(Binding::Formula(value)) if value.rank() == 0);
            if is_own && !is_scalar { &mut found.hidden } else { &mut found.used }.push(mention.name.clone());
            seen.push(name);
        }
        found
    }

    /// The function of this Rust, given the scalar `let`s and parameters that it uses.
    pub(super) fn capturing(
        &mut self,
        used: &[Ident],
        function: Function,
        rust: &Fragment,
    ) -> Reduced<Operation> {
        let mut captured = Vec::new();
        for name in used {
            let value = self.name(name)?;
            if value.rank() > 0 {
                let message = format!(
                    "`{name}` is an array formula, which plain Rust cannot see; pass it as an operand"
                );
                return self.error(name.span(), message);
            }
            captured.push(value.term);
        }
        Ok(Operation { captured, ..Operation::new(function.given(used), rust.site()) })
    }
}

impl Function {
    /// The same function, with these names for some arguments that go before its own.
    pub(super) fn given(self, names: &[Ident]) -> Function {
        if names.is_empty() {
            self
        } else {
            Function::Capturing(names.iter().map(Fragment::from).collect(), Box::new(self))
        }
    }
}

/// The same Rust, to which these names mean something that it can do nothing with.
pub fn hiding(names: &[Ident], rust: Fragment) -> Fragment {
    if names.is_empty() {
        return rust;
    }
    let span = Span::mixed_site().located_at(rust.site().first);
    Fragment::new(
        quote_spanned!(span=> { #(let #names = __moa::array_formula(); let _ = &#names;)* (#rust) }),
    )
}

/// Whether it runs any code of the caller's, beyond operators.
pub fn calls_rust(term: Term) -> bool {
    use Function::{Cast, Collect, Elementary, Infix, Prefix, Tuple};
    subterms(&[term]).iter().any(|part| match &*part.kind() {
        TermKind::Apply(function, ..) => {
            !matches!(
                function,
                Cast(_) | Collect | Tuple | Elementary(_) | Function::Primitive(_) | Infix(_) | Prefix(_)
            ) && !function.carries_arithmetic()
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
        ExprKind::Prefix { symbol: Unary::Not | Unary::Dereference, operand, .. } => cannot_panic(operand),
        ExprKind::Infix { symbol, left, right, .. } if symbol.is_comparison() => {
            cannot_panic(left) && cannot_panic(right)
        }
        _ => false,
    }
}
