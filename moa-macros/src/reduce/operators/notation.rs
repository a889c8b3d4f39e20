//! Index notation: `each`, and reductions with binders. They say the normal form outright.

use super::Indexed;
use super::carries::{Fold, identity};
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Carry, Function, Operation, Order, Poly, Primitive, Start, Term};
use crate::reduce::binders::Binder;
use crate::reduce::value::Value;
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Reducer {
    /// `(<i> ++ j) ψ each(k in start..end; body) = j ψ body`, with `k = start + i`
    pub(super) fn each(&mut self, call: &Indexed<'_>) -> Reduced<Value> {
        let (binders, body) = self.under_binders(call.binders, call.body)?;
        if let Some((written, _)) =
            call.binders.iter().zip(&binders).find(|(_, binder)| !binder.is_rectangular())
        {
            let message = format!(
                "an array has one shape, so in `each` the length of the range of `{}` must not vary; run over the whole \
                 axis, and choose with `if`",
                written.name
            );
            return self.error(written.start.site().to(written.end.site()), message);
        }
        self.framed(binders.iter().map(|binder| binder.var).collect(), body.read_only(), call.site)
    }

    /// One carry for each binder, the first outermost.
    pub(super) fn fold_over(&mut self, fold: Fold, call: &Indexed<'_>) -> Reduced<Value> {
        let (site, (binders, body)) = (call.site, self.under_binders(call.binders, call.body)?);
        let extents = Vec::from_iter(binders.iter().map(|binder| binder.var.extent()));
        self.parts.items = Some(Poly::product(&extents));
        self.require_count(
            &Vec::from_iter(
                binders.iter().filter(|binder| binder.is_rectangular()).map(|binder| binder.length),
            ),
            site,
        )?;
        let order = if fold == Fold::Sum { Order::Free } else { Order::Blocked };
        let over = |body: Term, combine: &Operation, empty: Term| {
            binders.iter().rfold(body, |body, binder| {
                let (var, items, start) = (binder.var, binder.items(), Start::Otherwise(empty));
                Carry { var, items, body, combine: combine.clone(), order, start }.bound()
            })
        };
        let (f, primitive) =
            (fold.operation(site), |primitive, parts: &[Term]| Term::primitive(primitive, parts, site));
        if let Some(identity) = identity(&f) {
            return Ok(Value::new(body.shape, over(body.term, &f, identity)));
        }
        self.require_some_item(call.name, &binders, site)?;
        if binders[1..].iter().all(Binder::is_rectangular) {
            return Ok(Value::new(body.shape, over(body.term, &f, primitive(Primitive::NoItems, &[]))));
        }
        // An inner range may be empty where the whole is not.
        let of_some = if fold == Fold::Min { Primitive::MinOfSome } else { Primitive::MaxOfSome };
        let (item, f) = (
            primitive(Primitive::Something, &[body.term]),
            Operation::new(Function::Primitive(of_some), site),
        );
        Ok(Value::new(
            body.shape,
            primitive(Primitive::Unwrapped, &[over(item, &f, primitive(Primitive::Nothing, &[]))]),
        ))
    }

    fn require_some_item(&mut self, name: &str, binders: &[Binder], site: Site) -> Reduced<()> {
        let message = Message::new(format!("`{name}` needs at least one item, but its range is empty"));
        let (rectangular, varying): (Vec<Binder>, Vec<_>) =
            binders.iter().partition(|binder| binder.is_rectangular());
        let mut least = Vec::from_iter(rectangular.iter().map(|binder| binder.length));
        if !varying.is_empty() {
            least.extend(self.fewest_items(binders, site));
        }
        for items in least {
            let check = Check::new(Test::AtMost(1.into(), items), Fault::Empty, message.clone(), site);
            self.require_if_reached(Check { extents: self.rectangular_extents(), ..check }, "")?;
        }
        Ok(())
    }
}
