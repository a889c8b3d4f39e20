//! Indices that pass through the caller's Rust.

use crate::Role;
use crate::extent::Extent;
use crate::generate::Builder;
use crate::generate::plan::Operand;
use crate::generate::rules::VIEWS;
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Reduction};

impl Builder {
    /// Selects by a function that answers differently each time. Nothing combines two selected elements.
    pub(super) fn fickle(&mut self, shape: &[Extent]) -> Expr {
        self.add_work(shape);
        if self.random.percent(25)
            && let Some(view) = self.plan(shape, VIEWS)
        {
            let operands = view.operands.into_iter().map(|operand| match operand {
                Operand::Written(expr, _) => expr,
                Operand::Wanted(_, shape) => self.fickle(&shape),
            });
            return view.operator.of(Vec::from_iter(operands));
        }
        let (frame, cell) = shape.split_at(self.random.between(0, shape.len()).max(shape.len().min(1)));
        let (head, tail) = (self.extent(), self.extent());
        let bound = &head + &tail;
        let source = match self.random.below(3) {
            0 => self.number(&[std::slice::from_ref(&bound), cell].concat(), 2),
            _ => {
                let mut parts =
                    [self.number(&[&[head], cell].concat(), 1), self.costly(&[&[tail], cell].concat())];
                self.random.shuffle(&mut parts);
                Operator::Cat.of(parts)
            }
        };
        if self.random.percent(75) {
            return Expr::Gather(Box::new([source, self.answers(frame, bound)]));
        }
        let indices = self.answers(&[frame, &[1.into()]].concat(), bound);
        Operator::Psi.at([1, cell.len() + 1]).of([indices, source])
    }

    /// Sums of rows, with a branch inside, whose parts the compiler keeps in caches.
    fn costly(&mut self, shape: &[Extent]) -> Expr {
        let row = self.shape(1);
        let rows = [shape, &row].concat();
        let demand = &self.demand * &row[0];
        self.with_demand(demand, |builder| {
            let parameter = Expr::name("u0");
            let chosen = Expr::If(Box::new([builder.condition(&row, 0), parameter, builder.leaf(&[])]));
            let sum = builder.define(1, Operator::Reduction(Reduction::Sum).of([chosen]));
            sum.at([1]).of([builder.leaf(&rows)])
        })
    }

    pub(super) fn answers(&mut self, shape: &[Extent], bound: Extent) -> Expr {
        let (questions, answers) = self.questions_and_answers(shape, bound);
        answers.spelt(format!("map(|_: usize| caller.answer(), {questions})"), None)
    }

    /// The text of an array to ask about, and what the model takes for the answers.
    pub(super) fn questions_and_answers(&mut self, shape: &[Extent], bound: Extent) -> (String, Expr) {
        self.add_work(shape);
        let mut questions = self.input(Role::Indices(bound.clone()), shape);
        if self.random.percent(60) {
            let spelling = format!("map(usize::from, {})", self.text(&questions));
            questions = questions.spelt(spelling, None);
        }
        self.plants().answer = Some(self.formula.inputs.len());
        let answer = self.variable(Role::Indices(bound));
        (self.text(&questions), questions.binary(Binary::Mul, Expr::Integer(0)).binary(Binary::Add, answer))
    }

    /// Indices that fall below zero, and that a method brings back into range.
    pub(super) fn signed_gather(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let (length, cell) = shape.split_first()?;
        let last = self.extent();
        let bound = &last + &1.into();
        let shift = Expr::Integer(self.random.between(1, 3) as i64);
        let signed = Operator::Iota.of([length.expr()]).binary(Binary::Sub, shift);
        let (i, high, modulus) = (self.text(&signed), self.text(&last.expr()), self.text(&bound.expr()));
        let clamped = signed.clone().binary(Binary::Max, Expr::Integer(0)).binary(Binary::Min, last.expr());
        let indices = match self.random.below(3) {
            0 => clamped,
            1 => clamped.spelt(format!("{i}.clamp(0, {high})"), None),
            _ => {
                let positive = signed.binary(Binary::Rem, bound.expr()).binary(Binary::Add, bound.expr());
                positive.binary(Binary::Rem, bound.expr()).spelt(format!("{i}.rem_euclid({modulus})"), None)
            }
        };
        Some(Expr::Gather(Box::new([self.number(&[&[bound], cell].concat(), depth), indices])))
    }
}
