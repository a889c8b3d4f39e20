//! Operators that need their operand whole: `store`, `grade` and `call`, and small values that are used often.

use super::Written;
use crate::form::{
    Facts, Function, Poly, Primitive, Rewrite, Role, Term, TermKind, Var, row_major_offset, subterms,
};
use crate::reduce::branch::Reach;
use crate::reduce::index::plain_integer;
use crate::reduce::value::{Value, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

impl Value {
    /// All of a small value, as nested Rust arrays.
    fn whole(&self) -> Term {
        Term::small(&self.axes(), self.term)
    }

    fn from_whole(shape: &[Poly], whole: Term) -> Value {
        Value::new(shape.to_vec(), Term::element(whole, &index_of(shape)))
    }

    fn has_scan(&self) -> bool {
        subterms(&[self.term]).into_iter().any(|part| part.scan_axis().is_some())
    }

    /// The terms that are computed anew for each element.
    fn work(&self) -> Vec<Term> {
        let axes = self.axes();
        let is_work = |part: &Term| {
            matches!(*part.kind(), TermKind::Apply(..) | TermKind::Carry(_))
                && !part.is_written_in_place()
                && axes.iter().any(|&axis| part.depends_on(axis))
        };
        subterms(&[self.term]).into_iter().filter(is_work).collect()
    }
}

impl Reducer {
    pub(in crate::reduce) fn store(&mut self, a: &Value, site: Site) -> Reduced<Value> {
        // The items of a Rust array are made in one order, and a scan may need the other.
        if !a.is_small() || a.has_scan() {
            return Ok(self.buffered(a, false, site));
        }
        let mut whole = a.whole();
        if self.is_unconditional() {
            whole = TermKind::Scalar(self.materialise(whole, site)).into();
        }
        Ok(Value::from_whole(&a.shape, whole))
    }

    fn buffered(&mut self, a: &Value, sorted: bool, site: Site) -> Value {
        if self.is_unconditional() {
            return Value::stored(self.allocate(a, sorted, site), &a.shape);
        }
        let bound = |(&extent, number)| Var::new(Role::Bound(number), extent);
        let vars: Vec<_> = a.shape.iter().zip(a.term.binders()..).map(bound).collect();
        let body =
            Rewrite::of_vars(&Facts::inert(), a.axes().into_iter().zip(vars.iter().map(|&var| var.into())))
                .term(a.term);
        let table = TermKind::Table { vars, body, sorted, site }.into();
        Value::new(
            a.shape.clone(),
            TermKind::Read(table, row_major_offset(&a.shape, &index_of(&a.shape))).into(),
        )
    }

    pub(super) fn grade(&mut self, v: &Value, site: Site) -> Reduced<Value> {
        if v.rank() != 1 {
            self.require_axis("grade", v, site)?;
            return self.error(
                site,
                format!(
                    "`grade` sorts a vector, but has shape {}; for each row, write `grade@<1>(a)`",
                    written(&v.shape)
                ),
            );
        }
        let key = |at: i128| plain_integer(v.at(self.facts(), &[at.into()])).map(|key| (key, at));
        let length = v.shape[0].constant().filter(|_| v.is_small());
        if let Some(mut pairs) = length.and_then(|length| (0..length).map(key).collect::<Option<Vec<_>>>()) {
            pairs.sort();
            return Ok(Value::positions(&pairs.into_iter().map(|(_, at)| at.into()).collect::<Vec<_>>()));
        }
        let position = TermKind::Position(index_of(&v.shape)[0]).into();
        let sorted = self.buffered(
            &Value::new(v.shape.clone(), Term::primitive(Primitive::Keyed, &[v.term, position], site)),
            true,
            site,
        );
        Ok(Value::new(sorted.shape, Term::primitive(Primitive::PositionOf, &[sorted.term], site)))
    }

    pub(super) fn call(&mut self, &Written { omegas, arguments, site }: &Written<'_>) -> Reduced<Value> {
        let f = self.function(arguments[0], arguments.len() - 2);
        let mut operands = self.expressions(arguments[1..].iter().copied())?;
        self.require_known_ranks("`call`", &operands, site)?;
        let (f, shape) = (f?, self.extents("call", &operands.remove(0), arguments[1].site())?);
        self.require_small(&shape, "the result of `call`", arguments[1].site())?;
        self.omega(omegas, operands, &mut |this, cells| {
            for (cell, argument) in cells.iter().zip(&arguments[2..]) {
                this.require_small(&cell.shape, "an operand of `call`", argument.site())?;
            }
            let result = f.apply(&cells.iter().map(Value::whole).collect::<Vec<_>>());
            Ok(Value::from_whole(&shape, Term::apply(Function::Shaped(shape.clone()), &[result], site)))
        })
    }

    /// The value, to be read many times: if it is small and takes work, it is computed whole first.
    pub(in crate::reduce) fn computed_once(&self, a: Value) -> Value {
        let work = if a.is_small() && !a.has_scan() { a.work() } else { Vec::new() };
        // In a branch, the elements that are never read must not be evaluated, unless nothing else bounds the cost.
        let is_worth_it = match self.reach {
            Reach::Always => !work.is_empty(),
            _ => work.iter().any(|part| part.is_long_loop()),
        };
        if is_worth_it && !a.count().is(0) { Value::from_whole(&a.shape, a.whole()) } else { a }
    }

    /// Refuses to read each item of an axis many times, if it takes a reduction. `reading` says how.
    pub(super) fn refuse_repeating(
        &mut self,
        a: &Value,
        axis: usize,
        reading: &str,
        site: Site,
    ) -> Reduced<()> {
        let var = a.axes()[axis];
        let is_costly =
            |part: &Term| part.is_long_loop() && part.depends_on(var) && part.scan_axis() != Some(var);
        if self.options.allow_recompute || !subterms(&[a.term]).iter().any(is_costly) {
            return Ok(());
        }
        let message = format!(
            "fusing this would repeat a reduction for {reading}, where there are only {} items; write `store(…)` round \
             the array, or accept the cost with `#![allow(recompute)]`",
            a.shape[axis].as_item()
        );
        self.error(site, message)
    }

    /// An operand of an inner product. One that holds a product itself must be small if it `is_repeated`.
    pub(super) fn factor(&mut self, a: &Value, is_repeated: bool, site: Site) -> Reduced<Value> {
        if !is_repeated {
            return Ok(a.clone());
        }
        let has_named_extent =
            a.count().constant().is_none() && a.shape.iter().all(|extent| extent.is_array_length());
        if has_named_extent
            && !self.options.allow_recompute
            && a.work().iter().any(|part| part.is_long_loop())
        {
            self.require_small(&a.shape, "without `store`, a product inside a product", site)?;
            return Ok(Value::from_whole(&a.shape, a.whole()));
        }
        Ok(self.computed_once(a.clone()))
    }
}
