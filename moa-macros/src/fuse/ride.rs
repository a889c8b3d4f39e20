//! An array that shares a costly `let` with a reduction is written as the reduction takes its items.
//!
//! ```text
//! r = 2·e; s = sum(e)        s = Σ { r[k] = 2·e[k]; e[k] }
//! ```

use super::merge::{MOST_ARRAYS, can_interleave, shares_untyped};
use super::order::Hazards;
use crate::form::program::{Formula, Program, Sink};
use crate::form::{
    Carry, Function, Items, Poly, Primitive, Rewrite, Term, TermKind, subterms, subterms_where,
};

pub fn ridden(earlier: &Formula, later: &Formula, program: &Program<Formula>) -> Option<Formula> {
    let [rider, host] = if later.vars.is_empty() { [earlier, later] } else { [later, earlier] };
    let is_element =
        |sink: &Sink| matches!(sink, Sink::Fresh { sorted: false, .. } | Sink::Update(_, _, None));
    let is_plain = matches!(host.sink.parts()[0], Sink::Scalar(_))
        && !rider.vars.is_empty()
        && rider.sink.parts().iter().all(is_element)
        && rider.sink.parts().len() + host.riders().len() <= MOST_ARRAYS
        && !program.options.allow_scatter
        && rider.arrays().iter().all(|array| program.arrays[array.0].run_time_axes.is_none());
    if !is_plain
        || rider.feeds(host.term)
        || host.feeds(rider.term)
        || (rider.sink.parts().len() > 1 && rider.feeds(rider.term))
    {
        return None;
    }
    let facts = &later.facts;
    let shape = Vec::from_iter(rider.vars.iter().map(|var| facts.normal(var.extent())));
    let whole = Rewrite::refreshing(facts).term(host.term);
    // Outside every branch and loop, it takes each of its items just once.
    let certain = subterms_where(&[whole], |part| matches!(*part.kind(), TermKind::Apply(..)));
    let (reduction, carry) = certain.into_iter().find_map(|part| {
        let is_fit = |carry: &Carry| {
            carry.order.has_lanes()
                && carry.items == Items::All
                && carry.var.extent() == Poly::product(&shape)
        };
        Some((part, part.carry().filter(|carry| is_fit(carry) && part.is_long_loop())?))
    })?;

    let index = facts.unravel(&shape, carry.var.into());
    let mut rewrite = Rewrite::refreshing(facts);
    rider.vars.iter().zip(&index).for_each(|(var, &position)| rewrite.replace_atom(var.atom(), position));
    let (mut body, mut values) = (carry.body, Vec::new());
    for (sink, term) in rider.outputs() {
        let place = if let Sink::Update(_, place, _) = &sink { rewrite.polys(place) } else { index.clone() };
        values.push(rewrite.term(term));
        let arguments = [TermKind::Load(sink.array()?, place).into(), rewrite.term(term), body];
        body = Term::primitive(Primitive::Storing, &arguments, rider.site);
    }

    let (ours, items) = (subterms(&values), subterms(&[carry.body]));
    let shares_work = ours.iter().any(|part| part.is_dear() && !part.is_closed() && items.contains(part));
    let has_loop =
        |part: &Term| !part.kind().binders().is_empty() || matches!(*part.kind(), TermKind::Early(..));
    // Plain Rust could return from an item before its element is written.
    let is_inline = |part: &Term| {
        !part.function().is_some_and(|f| {
            matches!(f.innermost(), Function::Named(_) | Function::Closure(_) | Function::Kept { .. })
        })
    };
    let may_leave = Hazards::of(&[body]).rust.iter().any(is_inline);
    let is_seen = rider.is_update() || host.is_update();
    if !shares_work
        || may_leave
        || shares_untyped(&[ours, subterms(&[whole])])
        || subterms(&[body]).iter().any(has_loop)
        || !can_interleave([&values, &[whole]], is_seen, true)
    {
        return None;
    }
    let mut rewrite = Rewrite::new(facts);
    rewrite.replace_term(reduction, Carry { body, ..carry }.into());
    let term = match (&host.sink, rewrite.term(whole)) {
        (Sink::Several(_), tuple) => tuple,
        (_, only) => Term::apply(Function::Tuple, &[only], later.site),
    };
    let sink = Sink::Several([host.sink.parts(), rider.sink.parts()].concat());
    Some(Formula { sink, vars: Vec::new(), term, ..later.clone() })
}
