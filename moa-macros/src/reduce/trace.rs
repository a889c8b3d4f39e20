//! A record of the value of every expression, from which the cost of evaluating them one by one follows.

use super::Reducer;
use super::value::Value;
use crate::form::{Poly, Term};
use crate::parse::ast::Expr;

/// One expression, each time that it is reduced.
pub struct Traced {
    pub expr: *const Expr,
    /// Its operands and the body of its `fn` come just before it, one level deeper.
    pub depth: usize,
    pub shape: Vec<Poly>,
    pub term: Term,
    /// For how many cells of the enclosing Ωs it has a value of its own.
    pub cells: Poly,
}

impl Reducer {
    pub(super) fn note(&mut self, expr: &Expr, value: &Value) {
        if let Some(trace) = &mut self.trace {
            let frame = self.frames.iter().flatten().filter(|&&var| value.term.depends_on(var));
            let cells = frame.fold(1.into(), |cells: Poly, var| cells * var.extent());
            trace.push(Traced {
                expr,
                depth: self.depth,
                shape: value.shape.clone(),
                term: value.term,
                cells,
            });
        }
    }
}
