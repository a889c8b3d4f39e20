//! Scalars that count their evaluations, in each place where plain Rust may stand.

use crate::extent::Extent;
use crate::generate::Builder;
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Reduction};
use crate::{Exit, Role, Site};

impl Builder {
    pub(super) fn with_scalar(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let mut operands = [self.hostile_scalar(), self.number(shape, depth)];
        self.random.shuffle(&mut operands);
        Operator::Each(self.function()).of(operands)
    }

    /// A scalar as the argument of a method or a path, where more of Rust is allowed than in a formula.
    pub(super) fn with_argument(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let form = self.random.below(6);
        // A value that might not be `Clone` is written in the loop too, where an exit does not compile.
        let scalar = if matches!(form, 2 | 3) { self.staying_number() } else { self.plain_number() };
        let numbers = self.number(shape, depth);
        let (rust, x) = (self.text(&scalar), self.text(&numbers));
        let spelling = match form {
            0 => format!("{x}.sub({rust})"),
            1 => format!("{x}.sub(&{rust})"),
            2 => format!("{x}.sub(if let 0 = 0 {{ {rust} }} else {{ unreachable!() }})"),
            3 => format!("{x}.sub(match {rust} {{ y => y }})"),
            4 => format!("Sub::sub({x}, {rust})"),
            _ => format!("Sub::sub({x}, &{rust})"),
        };
        numbers.binary(Binary::Sub, scalar).spelt(spelling, None)
    }

    pub(super) fn rotated_by_rust(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        shape.first()?;
        let amount = self.variable(Role::Shifts);
        Some(Operator::Rotate.of([self.counted(amount), self.number(shape, depth)]))
    }

    pub(super) fn hostile_scalar(&mut self) -> Expr {
        if self.random.percent(35) { self.counted_reduction() } else { self.plain_number() }
    }

    fn staying_number(&mut self) -> Expr {
        let value = self.variable(Role::Numbers);
        self.counted(value)
    }

    fn plain_number(&mut self) -> Expr {
        if self.random.percent(75) {
            return self.staying_number();
        }
        let value = self.variable(Role::Numbers);
        let exit = self.random.pick(&Exit::ALL);
        let or_leave = exit.macro_name();
        let site = self.site(Site::LeavingScalar(exit));
        let call = format!("{or_leave}!(caller.offer({site}, {}))", self.text(&value));
        value.spelt(if self.random.percent(50) { call } else { format!("{{ {call} }}") }, Some(site))
    }

    /// `value` is plain Rust.
    pub(super) fn counted(&mut self, value: Expr) -> Expr {
        let (site, x) = (self.site(Site::Plain), self.text(&value));
        let call = format!("caller.note({site}, {x})");
        let spelling = match self.random.below(6) {
            0 => call,
            1 => format!("Caller::note(caller, {site}, {x})"),
            2 => format!("pasted!({call})"),
            3 => self.pass_in(call),
            _ => format!("{{ {call} }}"),
        };
        value.spelt(spelling, Some(site))
    }

    fn counted_reduction(&mut self) -> Expr {
        let shape = self.shape(1);
        self.add_work(&shape);
        let site = self.site(Site::Reduced { input: self.formula.inputs.len() });
        let items = self.input(Role::Numbers, &shape);
        let reduction = match self.random.below(3) {
            0 => Operator::Reduce(Binary::SubFrom, Some(self.literal())),
            _ => Operator::Reduction(Reduction::Sum),
        };
        reduction.of([self.counted_elements(site, items)])
    }
}
