//! Operators that pair up elements: `i ψ f(a, b) = f(i ψ a, i ψ b)`.

use super::{Cells, Written};
use crate::form::{Elementary, Function, Operation, Primitive, Term, TermKind, subterms};
use crate::parse::ast::Omega;
use crate::reduce::value::{Value, index_of};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    pub(in crate::reduce) fn apply(
        &mut self,
        name: &str,
        f: &Operation,
        omegas: &[Omega],
        operands: Vec<Value>,
        site: Site,
    ) -> Reduced<Value> {
        self.omega(omegas, operands, &mut |this, cells| {
            this.elementwise(name, &cells, site, |terms| f.apply(terms))
        })
    }

    pub(in crate::reduce) fn elementwise(
        &mut self,
        name: &str,
        operands: &[Value],
        site: Site,
        combine: impl FnOnce(&[Term]) -> Term,
    ) -> Reduced<Value> {
        let (who, mut operands) = (format!("`{name}`"), operands.to_vec());
        let run_time_axes = self.conform(&who, &mut operands, site);
        let mut arrays = operands.iter().filter(|operand| operand.rank() > 0);
        let mut shape = arrays.next().map_or(Vec::new(), |first| first.shape.clone());
        for other in arrays {
            shape = self.require_same_shape(&who, &shape, &other.shape, site)?;
        }
        let index = index_of(&shape);
        let terms: Vec<_> = operands.iter().map(|operand| operand.at(self.facts(), &index)).collect();
        Ok(Value { run_time_axes, ..Value::new(shape, combine(&terms)) })
    }

    pub(super) fn map(&mut self, call: &Written<'_>) -> Reduced<Value> {
        let f = self.function(call.arguments[0], call.arguments.len() - 1);
        let operands = self.expressions(call.arguments[1..].iter().copied());
        self.apply("map", &f?, call.omegas, operands?, call.site)
    }

    pub(super) fn elementary(&mut self, function: Elementary, cells: &Cells<'_>) -> Reduced<Value> {
        let applied = |terms: &[Term]| Term::apply(Function::Elementary(function), terms, cells.site);
        self.elementwise(function.spelling(), cells.operands, cells.site, applied)
    }

    /// `(i ++ j) ψ (a outer(f) b) = f(i ψ a, j ψ b)`
    pub(super) fn outer(&mut self, f: &Operation, a: &Value, b: &Value, site: Site) -> Reduced<Value> {
        let shape = [&a.shape[..], &b.shape[..]].concat();
        self.require_count(&shape, site)?;
        let index = index_of(&shape);
        let (i, j) = index.split_at(a.rank());
        let [a, b] = [(a, b), (b, a)]
            .map(|(own, other)| if other.rank() > 0 { self.computed_once(own.clone()) } else { own.clone() });
        Ok(Value::new(shape, f.apply(&[a.at(self.facts(), i), b.at(self.facts(), j)])))
    }
}

/// Items of one array, with those that are bare numbers given the type of an operand among the others.
///
/// Otherwise `(<0.0> cat v).sqrt()` would not compile once the loop is cut, as `0.0.sqrt()` does not.
pub fn alike(items: Vec<Term>, site: Site) -> Vec<Term> {
    fn operand(term: Term) -> Option<Term> {
        match &*term.kind() {
            TermKind::Load(array, _) => Some(TermKind::Memory(*array).into()),
            TermKind::Select(_, options) => options.iter().take(2).find_map(|&option| operand(option)),
            _ => None,
        }
    }
    let is_bare = |item: Term| {
        item.depth() <= 6
            && subterms(&[item])
                .iter()
                .all(|part| part.is_written_in_place() || matches!(*part.kind(), TermKind::Scalar(_)))
    };
    let Some(memory) = items
        .iter()
        .any(|&item| is_bare(item))
        .then(|| items.iter().find_map(|&item| operand(item)))
        .flatten()
    else {
        return items;
    };
    items
        .into_iter()
        .map(
            |item| if is_bare(item) { Term::primitive(Primitive::Like, &[memory, item], site) } else { item },
        )
        .collect()
}
