//! Assignments: `=`, and the updates such as `+=`.

use proc_macro2::Ident;

use super::pairing::pairing;
use super::scatter::with_checks_of;
use super::value::{Value, index_of, written};
use super::{Reduced, Reducer};
use crate::form::program::{Sink, Step};
use crate::form::{Binary, Function, Term};
use crate::graph::Root;
use crate::parse::ast::{Expr, ExprKind, Omega};
use crate::source::{Fragment, Name, Site};

impl Reducer {
    pub(super) fn assign(
        &mut self,
        target: &Expr,
        operator: Option<Binary>,
        omegas: &[Omega],
        source: &Expr,
        site: Site,
    ) -> Reduced<()> {
        let (view, mut value) = match &*target.without_parentheses().kind {
            ExprKind::Name(name) if self.scope.value(name).is_none() => {
                if !omegas.is_empty() {
                    return self.error(
                        name.span(),
                        format!("`@` needs the shape of `{name}`; declare it, as in `{name}: <n m>;`"),
                    );
                }
                let value = self.value_for_undeclared(name, source)?;
                if value.rank() == 0 {
                    self.fill(name, operator, &value, site);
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
        if let (Some(target), Some(value)) = (view.node, value.node) {
            self.graph.roots.push(Root::Assign { target, value, is_compound: operator.is_some() });
        }
        let whole = target.site().to(source.site());
        if let Some(symbol) = operator.filter(|_| !omegas.is_empty()) {
            value = self.omega(omegas, vec![view.clone(), value], &mut |this, cells| {
                this.elementwise(symbol.spelling(), &cells, whole, |terms| terms[1])
            })?;
        }
        let is_scatter = view.place.is_none() && (operator.is_some() || self.options.allow_scatter);
        let view = if is_scatter { self.scatter_target(view, operator, target.site())? } else { view };
        let mut sides = [view, value];
        if is_scatter {
            self.require_known_ranks("a scatter", &sides, whole)?;
        } else if sides[0].rank() == 0 {
            self.require_known_ranks("assigning to one element", &sides, whole)?;
        }
        self.conform("an assignment", &mut sides, whole);
        let [view, value] = sides;
        let Some((array, index)) = view.place.clone() else {
            let message = "this cannot be assigned: a target is a declared array, or a view of one through slices, `psi`, \
                           `take`, `drop`, `rev`, `rotate`, `ravel`, `reshape` and `transpose` that names no element \
                           twice and takes no index from data; `a[u] += …` accumulates, and `a[u] = …` needs `#![allow(scatter)]`";
            return self.error(target.site(), message);
        };
        let mut term = self.element_for(&view, &value, operator, whole)?;
        if let Some(symbol) = operator.filter(|_| !is_scatter) {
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
        self.compute(Sink::Update(array, index, operator.filter(|_| is_scatter)), view.axes(), term, whole);
        Ok(())
    }

    /// The value's element at the index of the target.
    fn element_for(
        &mut self,
        view: &Value,
        value: &Value,
        operator: Option<Binary>,
        site: Site,
    ) -> Reduced<Term> {
        if value.rank() == 0 {
            return Ok(value.term);
        }
        if value.rank() != view.rank() {
            let (wanted, found) = (written(&view.shape), written(&value.shape));
            let advice = match operator.filter(|_| value.rank() < view.rank()) {
                Some(symbol) => pairing(&format!("{symbol}="), &view.shape, &value.shape),
                None => "give it the target's shape, or a scalar".to_owned(),
            };
            return self.error(
                site,
                format!("the target has shape {wanted}, but the value has shape {found}; {advice}"),
            );
        }
        self.require_same_shape("an assignment", &view.shape, &value.shape, site)?;
        Ok(value.at(self.facts(), &index_of(&view.shape)))
    }

    /// Gives a scalar to every element of a target that has no declaration.
    fn fill(&mut self, name: &Ident, operator: Option<Binary>, value: &Value, site: Site) {
        let root = |value| Root::Fill { target: name.to_string(), value, is_compound: operator.is_some() };
        self.graph.roots.extend(value.node.map(root));
        let (target, value) = (Fragment::from(name), self.materialise(value.term, site));
        self.note_assignment(&target, None);
        self.steps.push(Step::Fill { target, operator, value });
    }

    fn value_for_undeclared(&mut self, target: &Ident, source: &Expr) -> Reduced<Value> {
        fn mention<'a>(expr: &'a Expr, name: &Name) -> Option<&'a Expr> {
            match &*expr.kind {
                ExprKind::Name(other) => (Name::of(other) == *name).then_some(expr),
                // Plain Rust may look at the target, as in `out.len()`.
                ExprKind::Method { .. }
                | ExprKind::Field(..)
                | ExprKind::Subscript(..)
                | ExprKind::Slice(..) => None,
                ExprKind::Indexed { binders, .. }
                    if binders.iter().any(|binder| Name::of(&binder.name) == *name) =>
                {
                    None
                }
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
