//! Values of run-time rank.
//!
//! Such a value is its ravel, which is an ordinary vector, and a variable of the generated code that holds its
//! axes. The shape rules are the runtime's, and are steps of their own. The ψ rules act on the ravel:
//!
//! ```text
//! s reshape a      <i> ψ ravel(a)
//! k psi a          <(γ(k)·count + i)> ψ ravel(a)
//! t transpose a    <locate(axes, i)> ψ ravel(a)
//! ```

use super::index::{Timing, is_arithmetic};
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::{Check, Fault, Message, Step, Test};
use crate::form::{
    AtomKind, Carry, Function, Items, Local, Operation, Order, Poly, Primitive, ShapeRule, Start, Term,
    TermKind, Var,
};
use crate::limits;
use crate::source::Site;

fn held(axes: Local) -> Term {
    TermKind::Scalar(axes).into()
}

impl Value {
    pub(super) fn with_axes(self, axes: Local) -> Value {
        Value { run_time_axes: Some(axes), ..self }
    }
}

impl Reducer {
    /// Refuses values of run-time rank. `who` begins the message.
    pub(super) fn require_known_ranks<'a>(
        &mut self,
        who: &str,
        values: impl IntoIterator<Item = &'a Value>,
        site: Site,
    ) -> Reduced<()> {
        if values.into_iter().all(|value| value.run_time_axes.is_none()) {
            return Ok(());
        }
        let advice = "reshape it to a known rank first, as in `<n m> reshape a` or `ravel(a)`";
        self.error(
            site,
            format!(
                "{who} needs a rank that is known while compiling, but this array has run-time rank; {advice}"
            ),
        )
    }

    pub(super) fn dynamic_dim(&mut self, axes: Local, site: Site) -> Value {
        Value::position(self.measure(Primitive::RankOf, axes, site))
    }

    pub(super) fn dynamic_shape(&mut self, axes: Local, site: Site) -> Value {
        let shape = vec![self.measure(Primitive::RankOf, axes, site)];
        let axis = TermKind::Integer(super::value::index_of(&shape)[0]).into();
        Value::new(shape, Term::primitive(Primitive::ExtentOf, &[held(axes), axis], site))
    }

    pub(super) fn dynamic_transpose(&mut self, a: &Value, axes: Local, site: Site) -> Value {
        let reversed = self.derive(ShapeRule::Reversed, &[held(axes)], "`transpose`", site);
        self.located(a, reversed, site)
    }

    pub(super) fn dynamic_permute(
        &mut self,
        left: &Value,
        a: &Value,
        axes: Local,
        site: Site,
    ) -> Reduced<Value> {
        let order = self.items("transpose", left, site)?;
        let permuted = self.derive(ShapeRule::Permuted, &[order, held(axes)], "`transpose`", site);
        Ok(self.located(a, permuted, site))
    }

    /// If one of the values has run-time rank, requires all but the scalars to have its shape, and gives it to them.
    pub(super) fn conform(&mut self, who: &str, values: &mut [Value], site: Site) -> Option<Local> {
        let (axes, count) =
            values.iter().find_map(|value| Some((value.run_time_axes?, *value.shape.first()?)))?;
        let mut first = None;
        for value in values.iter_mut().filter(|value| value.rank() > 0) {
            let own = value
                .run_time_axes
                .unwrap_or_else(|| self.derive(ShapeRule::Shaped, &[listed(&value.shape, site)], who, site));
            let first = *first.get_or_insert(own);
            if first != own {
                self.derive(ShapeRule::Same, &[held(first), held(own)], who, site);
            }
        }
        for value in values.iter_mut().filter(|value| value.rank() > 0) {
            if !self.facts().proves_equal(value.count(), count) {
                self.known.facts.assume_equal(value.count(), count);
            }
            *value = self.relaid(value, vec![count], |offset| offset).with_axes(axes);
        }
        Some(axes)
    }

    /// Axes of its own for a target that takes its shape from a value.
    pub(super) fn copied_axes(&mut self, axes: Local, site: Site) -> Local {
        self.derive_anew(ShapeRule::Copied, vec![axes], "", site)
    }

    pub(super) fn dynamic_reshape(&mut self, left: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let extents = self.items("reshape", left, site)?;
        let axes = self.derive(ShapeRule::Shaped, &[extents], "`reshape`", site);
        let count = self.measure(Primitive::CountOf, axes, site);
        if a.rank() == 0 {
            return Ok(Value::new(vec![count], a.term).with_axes(axes));
        }
        let message = Message::new("`reshape` keeps the count, but its operand has ").value(a.count());
        let message = message.text(" elements and the new shape has ").value(count);
        self.require(Check::new(Test::Equal(a.count(), count), Fault::Mismatch, message, site), "")?;
        Ok(self.relaid(a, vec![count], |offset| offset).with_axes(axes))
    }

    pub(super) fn dynamic_psi(&mut self, left: &Value, a: &Value, axes: Local, site: Site) -> Reduced<Value> {
        if left.rank() == 0 {
            return self.psi(left, a, site);
        }
        // A lone index is the number of its cell, and can show that two cells lie apart. It is evaluated only
        // once, so that the value that is used is the one that was checked.
        let lone = match left.shape[..] {
            [length] if length.is(1) => Some(self.known_items("psi", left, site)?),
            _ => None,
        };
        let index = match &lone {
            Some(items) => listed(items, site),
            None => self.items("psi", left, site)?,
        };
        let length = TermKind::Integer(left.shape[0]).into();
        let cell = self.derive(ShapeRule::Cell, &[length, held(axes)], "`psi`", site);
        let count = self.measure(Primitive::CountOf, cell, site);
        let number = self.derive(ShapeRule::CellNumber, &[index, held(axes)], "`psi`", site);
        let number = lone.map_or_else(|| self.measure(Primitive::Copied, number, site), |items| items[0]);
        Ok(a.view(self.facts(), vec![count], |index| vec![number * count + index[0]]).with_axes(cell))
    }

    /// The value whose elements lie in the ravel of `a` where `axes` says.
    fn located(&mut self, a: &Value, axes: Local, site: Site) -> Value {
        let (count, limit) = (self.measure(Primitive::CountOf, axes, site), a.shape[0]);
        let rule = |index: Vec<Poly>| vec![AtomKind::Located { axes, limit, position: index[0] }.into()];
        a.view(self.facts(), vec![count], rule).with_axes(axes)
    }

    /// A left argument, as the runtime's shape rules take it.
    fn items(&mut self, word: &str, left: &Value, site: Site) -> Reduced<Term> {
        let length = match left.shape[..] {
            [length] if length.constant().is_none_or(|length| length > limits::RANK as i128) => length,
            _ => return Ok(listed(&self.known_items(word, left, site)?, site)),
        };
        let most = limits::RUN_TIME_RANK;
        let message =
            Message::new(format!("`{word}` takes at most {most} items, one for each axis, but has "));
        self.require(
            Check::new(Test::AtMost(length, most.into()), Fault::OutOfRange, message.value(length), site),
            "",
        )?;
        let item = if has_arithmetic(left.term) {
            TermKind::Integer(self.integers(left, site)?).into()
        } else {
            left.term
        };
        let var = Var::binding(&[item], length);
        let items = Term::from(TermKind::Carry(Carry {
            var,
            items: Items::All,
            body: Value::new(left.shape.clone(), item).at(self.facts(), &[var.into()]),
            combine: Operation::new(Function::Primitive(Primitive::WithItem), site),
            order: Order::Left,
            start: Start::From(Term::primitive(Primitive::EmptyItems, &[], site)),
        }));
        if !items.is_closed() || !(self.frames.is_empty() || self.is_safe_anywhere(items, &[])) {
            return self.refuse_varying(word, site);
        }
        Ok(items)
    }

    /// A left argument whose length is a number.
    fn known_items(&mut self, word: &str, left: &Value, site: Site) -> Reduced<Vec<Poly>> {
        let items = self.integer_list(word, left, Timing::Beforehand, site)?;
        if items.iter().all(|item| item.is_closed()) { Ok(items) } else { self.refuse_varying(word, site) }
    }

    fn refuse_varying<T>(&mut self, word: &str, site: Site) -> Reduced<T> {
        let message = format!(
            "under `@`, a `{word}` of run-time rank must not vary from cell to cell; give it the same left argument \
             for all, or reshape the array to a known rank first"
        );
        self.error(site, message)
    }

    /// The outcome of one of the runtime's shape rules. Equal arguments give the same variable, so that the views
    /// on both sides of an assignment can be compared.
    fn derive(&mut self, rule: ShapeRule, arguments: &[Term], who: &str, site: Site) -> Local {
        let key = (rule, Term::apply(Function::Collect, arguments, site));
        if let Some(&known) = self.known.derived.get(&key) {
            return known;
        }
        let arguments = arguments.iter().map(|&argument| self.materialise(argument, site)).collect();
        let result = self.derive_anew(rule, arguments, who, site);
        self.known.derived.insert(key, result);
        result
    }

    fn derive_anew(&mut self, rule: ShapeRule, arguments: Vec<Local>, who: &str, site: Site) -> Local {
        let result = Local::fresh();
        self.steps.push(Step::Derive { result, rule, arguments, who: who.to_owned(), site });
        result
    }

    /// What a function of the runtime reads from a derived value, as a parameter that is not negative.
    fn measure(&mut self, function: Primitive, derived: Local, site: Site) -> Poly {
        let term = Term::primitive(function, &[held(derived)], site);
        if let Some(&known) = self.known.integers.get(&term) {
            return known;
        }
        let scalar = self.materialise(term, site);
        let extent = self.extent_in(scalar, site);
        self.known.integers.insert(term, extent);
        extent
    }
}

fn listed(items: &[Poly], site: Site) -> Term {
    let items: Vec<Term> = items.iter().map(|&item| TermKind::Integer(item).into()).collect();
    Term::primitive(Primitive::Listed, &[Term::apply(Function::Collect, &items, site)], site)
}

/// Whether an item must be computed as an index is. Any other reaches the runtime in its own type.
fn has_arithmetic(item: Term) -> bool {
    match &*item.kind() {
        TermKind::Apply(function, ..) => {
            is_arithmetic(function)
                || *function == Function::Primitive(Primitive::Like)
                || super::carried::is_carrying(item)
        }
        TermKind::Select(..) | TermKind::Literal(_) => true,
        _ => false,
    }
}
