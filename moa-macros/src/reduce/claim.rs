//! A claim, `left == right`, as two normal forms.

use super::value::{Value, index_of};
use super::{Reduced, Reducer};
use crate::error::Error;
use crate::form::program::{Array, Formula, Step};
use crate::form::{Binary, Facts, Poly, Term, Var};
use crate::parse::ast::{Expr, ExprKind, Invocation, Statement};
use crate::source::Site;

pub struct Claim {
    pub arrays: Vec<Array>,
    /// The index of both sides' terms, if their ranks agree.
    pub vars: Vec<Var>,
    /// The left side's steps include the declarations and the `let`s.
    pub sides: [Side; 2],
    pub site: Site,
}

pub struct Side {
    pub steps: Vec<Step<Formula>>,
    pub shape: Vec<Poly>,
    pub term: Term,
}

pub fn claim(invocation: &Invocation) -> Result<Claim, Vec<Error>> {
    let mut reducer = Reducer { options: invocation.options, is_claim: true, ..Reducer::default() };
    // Nothing runs, so nothing can be too slow.
    reducer.options.allow_recompute = true;
    reducer.declare_all(invocation);
    let mut claim = Err(super::Reported);
    for statement in &invocation.statements {
        match statement {
            Statement::Value(expr) => claim = reducer.claim(expr),
            Statement::Assign { site, .. } => {
                claim = reducer.error(*site, "a claim assigns nothing; compare its two sides with `==`");
            }
            _ => drop(reducer.statement(statement)),
        }
    }
    claim.ok().filter(|_| reducer.errors.is_empty()).ok_or(reducer.errors)
}

impl Reducer {
    fn claim(&mut self, expr: &Expr) -> Reduced<Claim> {
        let site = expr.site();
        let (left, right) = match &*expr.without_parentheses().kind {
            ExprKind::Infix { symbol: Binary::Equal, omegas, left, right, .. } if omegas.is_empty() => {
                (left, right)
            }
            _ => return self.error(site, "a claim has the form `left == right`, as in `rev(rev(a)) == a`"),
        };
        let [(left, before), (right, after)] =
            [left, right].map(|side| (self.expression(side), std::mem::take(&mut self.steps)));
        let (left, mut right) = (left?, right?);
        let is_derived = |step: &Step<Formula>| matches!(step, Step::Derive { .. });
        if self.arrays.iter().any(|array| array.run_time_axes.is_some())
            || before.iter().chain(&after).any(is_derived)
        {
            let message = "`moa_prove!` needs every rank while compiling; declare each axis, as in `a: <n m>`, and \
                           `reshape` only by a vector of known length";
            return self.error(site, message);
        }
        if right.rank() == left.rank() {
            right.term = right.at(&Facts::inert(), &index_of(&left.shape));
        }
        let vars = left.axes();
        let side = |Value { shape, term, .. }, steps| Side { steps, shape, term };
        Ok(Claim { arrays: self.arrays.clone(), vars, sides: [side(left, before), side(right, after)], site })
    }
}
