//! Calls of a `fn`, whose body is reduced anew for each.

use proc_macro2::Ident;

use super::expression::plural;
use super::scope::Defined;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::error::Error;
use crate::graph::Kind;
use crate::parse::ast::{Definition, Expr, Omega};

impl Reducer {
    pub(super) fn inline(
        &mut self,
        defined: &Defined,
        omegas: &[Omega],
        arguments: &[Expr],
        call: &Expr,
    ) -> Reduced<Value> {
        let Definition { name, parameters, .. } = &*defined.definition;
        self.parts.kind = Kind::Inlined;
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
            let (outer, errors) =
                (std::mem::replace(&mut this.scope.here, defined.surroundings.clone()), this.errors.len());
            parameters.iter().zip(cells).for_each(|(name, cell)| this.scope.bind_local(name, cell));
            let value = this.body_of(&defined.definition);
            if !outer.is_in_function() {
                this.point_at_call(errors, defined, call);
            }
            this.scope.here = outer;
            value
        })
    }

    fn body_of(&mut self, definition: &Definition) -> Reduced<Value> {
        for (name, expr) in &definition.lets {
            let value = self.named(expr)?;
            self.scope.bind_local(name, value);
        }
        self.expression(&definition.body)
    }

    /// Has the errors from `first` on name the call. If the `fn` stands elsewhere, one is repeated at the call.
    fn point_at_call(&mut self, first: usize, defined: &Defined, call: &Expr) {
        let Some(cause) = self.errors.get(first).map(|error| error.message.clone()) else { return };
        self.errors[first..]
            .iter_mut()
            .for_each(|error| error.message += &format!(" (in the call `{}`)", call.text()));
        if defined.is_imported {
            let (name, cause) = (&defined.definition.name, cause.split("; ").next().unwrap_or_default());
            let advice = format!(
                "; if it is meant for operands of lower rank, apply it to cells, as in `{name}@<1>(a)`"
            );
            self.errors.push(Error::new(
                call.site(),
                format!("inside `{name}`, {cause}{}", if cause.contains('<') { &advice } else { "" }),
            ));
        }
    }
}
