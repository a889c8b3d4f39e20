//! Inputs with their declarations, literals, and amounts.

use super::{Builder, Style};
use crate::extent::Extent;
use crate::formula::{Amount, SIZE_NAMES, TARGET};
use crate::print::Printer;
use crate::scalar::Unary;
use crate::syntax::Expr;
use crate::{Holder, Input, Role, Scalar};

impl Builder {
    /// Prefers a name that is already in use, so that formulas share their parts.
    pub(super) fn leaf(&mut self, shape: &[Extent]) -> Expr {
        self.add_work(shape);
        if let Some(part) = self.indexed(shape) {
            return part;
        }
        if let Some(parameter) = self.parameter(shape) {
            return parameter;
        }
        if let Some((name, _)) = self.lets.iter().find(|(_, own)| own == shape)
            && self.random.percent(70)
        {
            return Expr::name(name);
        }
        let same = |input: &&Input| input.role == Role::Numbers && input.shape == shape;
        if let Some(input) = self.formula.inputs.iter().rfind(same)
            && self.random.percent(40)
        {
            return Expr::name(&input.name);
        }
        match Vec::from_iter(shape.iter().map(Extent::constant))[..] {
            [] | [Some(1..=3)] if self.random.percent(25) => self.measurement(shape),
            [] if self.random.percent(40) => Expr::Literal(self.literal()),
            [Some(length @ 1..=4)] if self.random.percent(20) => {
                Expr::Vector((0..length).map(|_| Expr::Literal(self.literal())).collect())
            }
            _ => self.input(Role::Numbers, shape),
        }
    }

    /// Inside a `fn`, the first leaf becomes a parameter, and a later one may.
    fn parameter(&mut self, shape: &[Extent]) -> Option<Expr> {
        let parameters = self.parameters.as_mut()?;
        let position = parameters.iter().position(|own| own == shape).or_else(|| {
            let wanted = parameters.is_empty() || parameters.len() == 1 && self.random.percent(60);
            wanted.then(|| parameters.push(shape.to_vec())).map(|()| parameters.len() - 1)
        })?;
        Some(Expr::Name(parameter_name(position)))
    }

    pub(super) fn literal(&mut self) -> Scalar {
        let scale = if self.formula.whole_numbers { 1.0 } else { 0.3 };
        self.formula.kind.number(scale * self.random.signed(4) as f64)
    }

    pub(super) fn input(&mut self, role: Role, shape: &[Extent]) -> Expr {
        let holder = match shape.len() {
            0 if self.random.percent(80) => Holder::Scalar,
            _ if self.uses_ndarray && self.random.percent(80) => Holder::Ndarray,
            1.. if self.random.percent(20) => self.random.pick(&[Holder::Rows, Holder::Columns]),
            _ => Holder::Array,
        };
        // A flat buffer with no elements says nothing about its extents.
        let spelt_out = matches!(holder, Holder::Rows | Holder::Columns) && shape.len() > 1;
        let declare = |extent: &Extent| match extent.constant() {
            // Index vectors and the cells of an update need lengths that the macro can see.
            Some(length) if role != Role::Numbers || spelt_out => length.to_string(),
            _ if spelt_out => self.braced(extent),
            _ => self.declared_extent(extent),
        };
        let declared = shape.iter().map(declare).collect();
        let name = match role {
            Role::Target => TARGET.to_owned(),
            _ => format!("x{}", self.formula.inputs.len()),
        };
        self.formula.inputs.push(Input { name: name.clone(), role, holder, shape: shape.to_vec(), declared });
        Expr::Name(name)
    }

    fn declared_extent(&mut self, extent: &Extent) -> String {
        if self.style == Style::Explicit {
            return extent.constant().map_or_else(|| self.braced(extent), |length| length.to_string());
        }
        let mixed = self.style == Style::Mixed;
        if self.style == Style::Blank || mixed && self.random.percent(25) {
            return "_".to_owned();
        }
        if mixed && self.random.percent(20) {
            return self.braced(extent);
        }
        if let Some(constant) = extent.constant() {
            if self.random.percent(if mixed { 50 } else { 90 }) {
                return constant.to_string();
            }
            position_in(&mut self.formula.constants, &constant);
            return format!("N{constant}");
        }
        match (0..SIZE_NAMES.len()).find(|&size| *extent == Extent::size(size)) {
            Some(size) => SIZE_NAMES[size].to_owned(),
            None => format!("e{}", position_in(&mut self.named_extents, extent)),
        }
    }

    fn braced(&self, extent: &Extent) -> String {
        format!("{{{}}}", Printer(self.formula.kind).expr(&extent.expr()))
    }

    /// An integer of this size, either written out or hidden in a Rust variable.
    pub(super) fn amount(&mut self, magnitude: &Extent, negative: bool) -> Expr {
        if !matches!(self.style, Style::Constant | Style::Explicit) && self.random.percent(20) {
            let name = format!("k{}", self.formula.amounts.len());
            self.formula.amounts.push(Amount { name: name.clone(), magnitude: magnitude.clone(), negative });
            return Expr::Name(name);
        }
        match (magnitude.expr(), negative) {
            (Expr::Integer(integer), true) => Expr::Integer(-integer),
            (expr, true) => expr.unary(Unary::Negate),
            (expr, false) => expr,
        }
    }

    pub(super) fn signed_amount(&mut self, magnitude: &Extent) -> Expr {
        let negative = self.random.percent(50);
        self.amount(magnitude, negative)
    }

    pub(super) fn amounts(&mut self, extents: &[Extent]) -> Expr {
        Expr::Vector(extents.iter().map(|extent| self.amount(extent, false)).collect())
    }
}

pub(super) fn parameter_name(position: usize) -> String {
    format!("u{position}")
}

/// Adds the item if it is new.
fn position_in<T: Clone + PartialEq>(items: &mut Vec<T>, item: &T) -> usize {
    items.iter().position(|own| own == item).unwrap_or_else(|| {
        items.push(item.clone());
        items.len() - 1
    })
}
