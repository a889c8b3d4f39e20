//! The operators. Each is one row of [`table`], and one function in a file beside it.

mod advice;
mod borders;
mod buffers;
mod carries;
mod compress;
mod elementwise;
mod indexing;
mod notation;
mod operator;
mod selection;
mod structure;
mod subscripts;
mod table;

use proc_macro2::Ident;

pub use self::elementwise::alike;
use self::operator::{Cells, Indexed, Parameters, Rule, RunTimeRank, Syntax, Written};
pub use self::operator::{Operator, Unfused};
use super::value::Value;
use super::{Reduced, Reducer};
use crate::graph::Kind;
use crate::parse::ast::{Binder, Expr, Omega};
use crate::source::Site;

impl Reducer {
    pub(super) fn builtin(
        &mut self,
        name: &Ident,
        omegas: &[Omega],
        arguments: &[Expr],
        site: Site,
    ) -> Reduced<Value> {
        let Some(operator @ Operator { syntax: Syntax::Called(forms), .. }) = Operator::called(name) else {
            return self.error(name.span(), self.unknown(name));
        };
        let fits = |form: &&str| match (form.split(", ").count(), form.ends_with('…')) {
            (count, true) => arguments.len() >= count - 1,
            (count, false) => arguments.len() == count,
        };
        if !forms.iter().any(fits) {
            return self.error(site, operator.miscalled(forms));
        }
        self.operate(operator, &[], &Written { omegas, arguments: &Vec::from_iter(arguments), site })
    }

    pub(super) fn word(
        &mut self,
        operator: &'static Operator,
        parameters: &[Expr],
        omegas: &[Omega],
        arguments: [&Expr; 2],
        site: Site,
    ) -> Reduced<Value> {
        self.operate(operator, parameters, &Written { omegas, arguments: &arguments, site })
    }

    pub(super) fn indexed(
        &mut self,
        name: &Ident,
        binders: &[Binder],
        body: &Expr,
        site: Site,
    ) -> Reduced<Value> {
        let operator = Operator::called(name).filter(|_| self.scope.function(name).is_none());
        let Some((operator, rule)) = operator.and_then(|operator| Some((operator, operator.with_binders?)))
        else {
            let binder = &binders[0].name;
            return self.error(
                name.span(),
                format!(
                    "`{name}` takes no indices; give it an array, as in `{name}(each({binder} in 0..n; …))`"
                ),
            );
        };
        self.parts.kind = Kind::Indexed(operator);
        rule(self, &Indexed { name: operator.name, binders, body, site })
    }

    fn operate(
        &mut self,
        operator: &'static Operator,
        written: &[Expr],
        call: &Written<'_>,
    ) -> Reduced<Value> {
        self.parts.kind = Kind::Operator(operator);
        let rule = match operator.rule {
            Some(Rule::Cells(rule)) => rule,
            Some(Rule::Written(rule)) => return rule(self, call),
            None => return self.error(call.site, operator.miscalled(&[])),
        };
        let operands = self.expressions(call.arguments.iter().copied());
        if operator.is_word() && operands.as_ref().is_ok_and(|operands| operands[0].rank() == 0) {
            self.scalar_lefts.insert(call.arguments[0]);
        }
        let (functions, parameters) = match operator.parameters {
            Parameters::Function | Parameters::TwoFunctions => {
                (written.iter().map(|f| self.function(f, 2)).collect::<Reduced<_>>()?, Vec::new())
            }
            Parameters::Fill => (Vec::new(), self.expressions(written)?),
            Parameters::None | Parameters::Mode => (Vec::new(), Vec::new()),
        };
        self.omega(call.omegas, operands?, &mut |this, operands| {
            let (name, site) = (operator.name, call.site);
            if operator.is_word() {
                this.require_known_ranks(&format!("the left argument of `{name}`"), &operands[..1], site)?;
            }
            let cells =
                Cells { operands: &operands, written, functions: &functions, parameters: &parameters, site };
            match (operator.run_time_rank, operands.last().and_then(|last| last.run_time_axes)) {
                (RunTimeRank::Own(rule), Some(axes)) => return rule(this, &cells, axes),
                (RunTimeRank::Refused, _) => {
                    this.require_known_ranks(&format!("`{name}`"), &operands, site)?
                }
                _ => {}
            }
            rule(this, &cells)
        })
    }
}
