//! Expressions whose elements are the formula's numbers, and the conditions that choose among them.

use super::Builder;
use super::leaf::parameter_name;
use super::plan::{Operand, Plan};
use super::rules::{OTHERS, VIEWS};
use super::scan::Reader;
use crate::Kind;
use crate::extent::Extent;
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator, Reduction, Statement};

impl Builder {
    /// An expression of this shape, at most `depth` steps above its leaves.
    pub(super) fn number(&mut self, shape: &[Extent], depth: usize) -> Expr {
        if let Some(part) = self.hostile_part(shape, depth).or_else(|| self.themed_part(shape, depth)) {
            part
        } else if depth == 0 || self.random.percent(15) {
            self.leaf(shape)
        } else {
            self.compound_number(shape, depth)
        }
    }

    pub(super) fn compound_number(&mut self, shape: &[Extent], depth: usize) -> Expr {
        self.add_work(shape);
        let depth = depth - 1;
        loop {
            let expr = match self.random.below(40) {
                0..12 => self.plan(shape, VIEWS).map(|plan| self.carry_out(plan, shape, depth)),
                12..26 => self.plan(shape, OTHERS).map(|plan| self.carry_out(plan, shape, depth)),
                26..29 => Some(self.elementwise(shape, depth)),
                29 => Some(self.choice(shape, depth)),
                30..32 => self.read_by(Reader::Scattered, |builder| builder.gather(shape, depth)),
                32..34 => self.read_by(Reader::Scattered, |builder| builder.cast_index(shape, depth)),
                34..36 => self.spliced(shape, depth),
                36..38 => Some(self.read_by(Reader::Scattered, |builder| builder.named(shape, depth))),
                _ => Some(self.defined(shape, depth, 0)),
            };
            if let Some(expr) = expr {
                return expr;
            }
        }
    }

    /// A function of two numbers that never panics.
    pub(super) fn function(&mut self) -> Binary {
        if self.is_ordered() && self.random.percent(20) {
            self.formula.fixes_sign_of_zero = false;
            return self.random.pick(&[Binary::Min, Binary::Max]);
        }
        self.random.pick(&[Binary::Add, Binary::Add, Binary::Sub, Binary::Mul, Binary::Mul, Binary::SubFrom])
    }

    pub(super) fn reduction(&mut self) -> Reduction {
        if self.is_ordered() && self.random.percent(30) {
            self.formula.fixes_sign_of_zero = false;
            return self.random.pick(&[Reduction::Min, Reduction::Max]);
        }
        if self.random.percent(20) { Reduction::Product } else { Reduction::Sum }
    }

    pub(super) fn itself_or_scalar<'a>(&mut self, shape: &'a [Extent]) -> &'a [Extent] {
        if self.random.percent(70) { shape } else { &[] }
    }

    /// Numbers that are safe to divide by. A complex zero gives NaN whatever its signs.
    pub(super) fn divisor(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let (numbers, one) = (self.number(shape, depth), Expr::Literal(self.formula.kind.number(1.0)));
        if self.is_ordered() { numbers.unary(Unary::Abs).binary(Binary::Add, one) } else { numbers }
    }

    fn elementwise(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let (x, other) = (self.number(shape, depth), self.itself_or_scalar(shape));
        match (self.random.below(6), self.formula.kind) {
            (0, _) => x.unary(Unary::Negate),
            (1, _) => x.unary(Unary::Double),
            (2, _) => x.binary(Binary::Div, self.divisor(other, depth)),
            (3 | 4, Kind::Complex) => x.unary(Unary::Conj),
            (3, _) => x.unary(Unary::Abs),
            (_, Kind::Int) => x.binary(Binary::Rem, self.divisor(other, depth)),
            (_, Kind::Complex) => x.unary(Unary::Im).binary(Binary::Compose, self.real(other, depth)),
            _ => x.unary(Unary::Abs).unary(Unary::Sqrt),
        }
    }

    pub(super) fn real(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let numbers = self.number(shape, depth);
        if self.is_ordered() { numbers } else { numbers.unary(Unary::Re) }
    }

    fn choice(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let mut shapes = [shape, self.itself_or_scalar(shape), self.itself_or_scalar(shape)];
        self.random.shuffle(&mut shapes);
        let condition = self.condition(shapes[0], depth.max(1));
        Expr::If(Box::new([condition, self.number(shapes[1], depth), self.number(shapes[2], depth)]))
    }

    pub(super) fn condition(&mut self, shape: &[Extent], depth: usize) -> Expr {
        self.add_work(shape);
        match if depth == 0 { 0 } else { self.random.below(6) } {
            1 => self.condition(shape, depth - 1).unary(Unary::Not),
            2 => {
                let connective = self.random.pick(&[Binary::And, Binary::Or]);
                self.condition(shape, depth - 1).binary(connective, self.condition(shape, depth - 1))
            }
            3 | 4 if self.spare_axes(shape) > 0 => {
                let length = self.extent();
                let demand = &self.demand * &length;
                let source = [&[length], shape].concat();
                let items = self.with_demand(demand, |builder| {
                    builder.read_by(Reader::Forward, |builder| builder.condition(&source, depth - 1))
                });
                Operator::Reduction(self.random.pick(&[Reduction::Any, Reduction::All])).of([items])
            }
            _ => {
                let other = self.itself_or_scalar(shape);
                self.real(shape, depth.saturating_sub(1)).binary(Binary::Less, self.real(other, 0))
            }
        }
    }

    /// The head of one array joined to the tail of another, which fails at sizes too small to cut.
    fn spliced(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        shape.first()?.constant().is_none().then(|| {
            let cut = self.random.between(1, 2).into();
            let from_end = self.random.percent(50);
            let mut parts = [Operator::Take, Operator::Drop]
                .map(|operator| operator.of([self.amount(&cut, from_end), self.number(shape, depth)]));
            self.random.shuffle(&mut parts);
            Operator::Cat.of(parts)
        })
    }

    /// A `let`, used at once in a way that may read it at two indices.
    fn named(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let value = self.apart(|builder| builder.compound_number(shape, depth.max(1)));
        let name = format!("y{}", self.formula.statements.len());
        self.formula.statements.push(Statement::Let(name.clone(), value));
        self.lets.push((name.clone(), shape.to_vec()));

        let again = match self.random.below(3) {
            0 => self.number(shape, depth.min(1)),
            1 if !shape.is_empty() => self.shuffled(Expr::name(&name)),
            _ => Expr::name(&name),
        };
        Expr::Name(name).binary(self.function(), again)
    }

    /// The same items in another order.
    pub(super) fn shuffled(&mut self, items: Expr) -> Expr {
        if self.random.percent(50) {
            return Operator::Rev.of([items]);
        }
        Operator::Rotate.of([self.signed_amount(&1.into()), items])
    }

    /// A new `fn` with this many `let`s, applied to whole operands or to their cells.
    pub(super) fn defined(&mut self, shape: &[Extent], depth: usize, lets: usize) -> Expr {
        let (frame, cell) = shape.split_at(self.random.between(0, shape.len()));
        let outer = self.parameters.replace(Vec::new());
        let indices = std::mem::take(&mut self.indices);
        let reader = if lets == 0 { self.reader } else { Reader::Scattered };
        let mut body = self.within_frame(frame, |builder| {
            let body = builder.read_by(reader, |builder| builder.compound_number(cell, depth.max(1)));
            let is_constant = builder.parameters.as_ref().is_some_and(Vec::is_empty);
            if is_constant { body.binary(Binary::Sub, builder.leaf(cell)) } else { body }
        });
        // Every `fn` uses the same names, which must not meet when one is inlined in another.
        let lets = Vec::from_iter((0..lets).map(|position| {
            let name = format!("z{position}");
            let uses = self.within_frame(frame, |builder| builder.used_twice(Expr::name(&name), cell));
            (name, std::mem::replace(&mut body, uses))
        }));
        let shapes = std::mem::replace(&mut self.parameters, outer).expect("a fn is being written");
        self.indices = indices;

        let operator = self.define_with_lets(shapes.len(), lets, body);
        let plan = Plan::new(operator, Vec::from_iter(shapes.into_iter().map(Operand::numbers)));
        let plan = if frame.is_empty() { plan } else { self.lift(plan, frame) };
        self.carry_out(plan, shape, depth.min(1))
    }

    fn used_twice(&mut self, name: Expr, shape: &[Extent]) -> Expr {
        self.add_work(shape);
        let again = match self.random.below(3) {
            0 if !shape.is_empty() => self.shuffled(name.clone()),
            1 => Operator::Reduction(Reduction::Sum).of([Operator::Ravel.of([name.clone()])]),
            _ => name.clone().binary(Binary::Sub, self.leaf(shape)),
        };
        name.binary(self.function(), again)
    }

    pub(super) fn define(&mut self, arity: usize, body: Expr) -> Operator {
        self.define_with_lets(arity, Vec::new(), body)
    }

    fn define_with_lets(&mut self, arity: usize, lets: Vec<(String, Expr)>, body: Expr) -> Operator {
        let name = format!("f{}", self.formula.statements.len());
        let parameters = (0..arity).map(parameter_name).collect();
        self.formula.statements.push(Statement::Fn { name: name.clone(), parameters, lets, body });
        Operator::Defined(name)
    }
}
