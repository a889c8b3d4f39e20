//! Reductions and sequences as ring elements: each is a sum over its indices, or an opaque function of one.

use super::case::{Attempt, Need, unknown};
use super::normalise::{Normaliser, Scope, extended, named};
use super::ring::{Element, opaque};
use crate::form::{Binary, Carry, Function, Poly, Primitive, Start, Term, Var, row_major_offset};

/// A product of this many items is multiplied out.
const SHORT: i128 = 16;

impl Normaliser<'_> {
    /// The sum, over the ranges of `vars`, of what `item` makes of the body and the offset.
    fn sum(
        &mut self,
        (vars, lengths): (&[Var], &[Poly]),
        body: Term,
        scope: &Scope,
        item: &dyn Fn(Element, Poly) -> Element,
    ) -> Attempt<Element> {
        let (shape, own) = (self.integers(lengths, scope)?, Vec::from_iter(vars.iter().map(|_| unknown())));
        let index = Vec::from_iter(own.iter().map(|&var| Poly::from(var)));
        let mut inside = self.case.inside(own);
        for (&position, &extent) in index.iter().zip(&shape) {
            if self.case.proves(-extent) {
                return Ok(Element::default());
            }
            inside.assume(position);
            inside.assume(extent - 1 - position);
        }
        let (scope, offset) = (extended(scope, vars, &index), row_major_offset(&shape, &index));
        let mut total = Element::default();
        for (piece, (value, failures)) in inside.pieces(|piece| {
            let mut inner = Normaliser::new(self.meaning, self.unknowns, piece);
            Ok((item(inner.element(body, &scope)?, piece.current(offset)), inner.failures))
        })? {
            total = total.plus(value.summed(&piece.own, piece.domain()));
            self.failures.0.extend(failures.summed(&piece.own, piece.domain()).0);
        }
        Ok(total)
    }

    /// Items in order, as the formal sum of each paired with its place. Equal sums mean equal sequences.
    pub fn sequence(&mut self, vars: &[Var], body: Term, scope: &Scope) -> Attempt<Element> {
        self.first_items((vars, &Vec::from_iter(vars.iter().map(|var| var.extent()))), body, scope)
    }

    fn first_items(&mut self, range: (&[Var], &[Poly]), body: Term, scope: &Scope) -> Attempt<Element> {
        self.sum(range, body, scope, &|item, offset| named("item", &[item, offset.into()]))
    }

    pub fn reduce(
        &mut self,
        carry @ Carry { var, body, combine, start, order, .. }: &Carry,
        scope: &Scope,
    ) -> Attempt<Element> {
        let (extent, range) = (self.integer(carry.length(), scope)?, (&[*var][..], &[carry.length()][..]));
        let mut arguments = self.elements(&combine.captured, scope)?;
        match (*start, &combine.function) {
            (Start::From(init), _) => arguments.push(self.element(init, scope)?),
            (
                _,
                Function::Infix(Binary::Add | Binary::Multiply)
                | Function::Primitive(Primitive::Any | Primitive::All),
            ) => {}
            (_, Function::Primitive(Primitive::MinOfSome | Primitive::MaxOfSome)) => return Err(Need::Stuck),
            _ if !self.case.decide(extent - 1)? => self.fail(&[]),
            _ => {}
        }
        // Where order does not matter, a reduction is a function of the formal sum of its items.
        let mut bag = || self.sum(range, *body, scope, &|item, _| named("item", &[item]));
        Ok(match (&combine.function, extent.constant()) {
            (Function::Infix(Binary::Add), _) => {
                arguments.into_iter().fold(self.sum(range, *body, scope, &|item, _| item)?, Element::plus)
            }
            (Function::Infix(Binary::Multiply), Some(length @ ..=SHORT)) => {
                for at in 0..length {
                    arguments.push(self.element(*body, &extended(scope, &[*var], &[at.into()]))?);
                }
                arguments.iter().fold(Poly::from(1).into(), |product: Element, item| product.times(item))
            }
            (Function::Infix(Binary::Multiply), _) => {
                arguments.iter().fold(named("product", &[bag()?]), |x, y| x.times(y))
            }
            (
                Function::Primitive(
                    name @ (Primitive::Min | Primitive::Max | Primitive::Any | Primitive::All),
                ),
                _,
            ) => named(name.spelling(), &[bag()?]),
            (function, _) => {
                let items = self.first_items(range, *body, scope)?;
                arguments.push(named("fold", &[items, Poly::from(*order as i128).into()]));
                opaque(function.clone(), &arguments).into()
            }
        })
    }
}
