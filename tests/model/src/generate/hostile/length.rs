//! Fickle answers that decide how much is read or written, and where.
//!
//! An element may rest on many answers here. Each form still gives it a value that one steady answer would.

use crate::extent::Extent;
use crate::generate::Builder;
use crate::generate::scan::Reader;
use crate::scalar::Binary;
use crate::syntax::{Binder, Expr, Operator, Range, Reduction, Statement, Subscript};
use crate::{Role, Site};

impl Builder {
    pub(super) fn fickle_statement(&mut self, turn: usize, shape: &[Extent]) {
        self.reader = Reader::Scattered;
        self.add_work(shape);
        let statement = match turn % 5 {
            0 => Statement::Result(self.fickle_mask(shape)),
            1 => Statement::Result(self.fickle_range(shape)),
            2 => self.fickle_accumulation(shape),
            3 => Statement::Result(self.fickle_scan(shape)),
            _ => Statement::Result(self.fickle(shape)),
        };
        self.formula.statements.push(statement);
    }

    /// The items are all alike, and so are those of the filler that follows the ones that are kept.
    fn fickle_mask(&mut self, shape: &[Extent]) -> Expr {
        let (frame, cell) = self.frame_and_cell(shape, 1).expect("the shape has an axis");
        let (length, rank) = (&cell[..1], cell.len());
        let [items, filler] = [(); 2].map(|()| {
            let item = self.number(&[frame, &cell[1..]].concat(), 1);
            Operator::Resize.under(frame, [1, rank - 1]).of([self.amounts(cell), item])
        });
        let mask = self.answers(length, 2.into()).binary(Binary::Less, Expr::Integer(1));
        let kept = Operator::Compress.under(frame, [1, rank]).of([mask, items]);
        let filled = Operator::Cat.under(frame, [rank; 2]).of([kept, filler]);
        Operator::Take.under(frame, [0, rank]).of([length[0].expr(), filled])
    }

    /// One end of the range of each sum is an answer.
    fn fickle_range(&mut self, shape: &[Extent]) -> Expr {
        (self.formula.whole_numbers, self.formula.fixes_sign_of_zero) = (true, false);
        let length = self.extent();
        let source = [std::slice::from_ref(&length), &shape[1..]].concat();
        self.add_work(&[&shape[..1], &source].concat());
        let items = self.with_demand(&self.demand * &length, |builder| builder.number(&source, 2));
        let at = |array, name| Expr::Invariant(Box::new(array)).select([Subscript::At(Expr::name(name))]);
        let answer = at(self.answers(&shape[..1], &length + &1.into()), "row");
        let range = if self.random.percent(60) {
            Range::new(Expr::Integer(0), answer)
        } else {
            Range::new(answer, length.expr())
        };
        let binder = |name: &str, range| vec![Binder { name: name.to_owned(), range }];
        let sum = Expr::Bound(Some(Reduction::Sum), binder("item", range), Box::new(at(items, "item")));
        Expr::Bound(None, binder("row", Range::new(Expr::Integer(0), shape[0].expr())), Box::new(sum))
    }

    /// Adding zero, or multiplying by it, is the same once as many times.
    fn fickle_accumulation(&mut self, shape: &[Extent]) -> Statement {
        self.formula.fixes_sign_of_zero = false;
        let (frame, item) = shape.split_at(self.random.between(1, shape.len()));
        let bound = &self.extent() + &1.into();
        let whole = self.view(&[std::slice::from_ref(&bound), item].concat(), 0);
        let target = Expr::Gather(Box::new([whole, self.answers(frame, bound)]));
        let (site, numbers) = (self.site(Site::Function), self.input(Role::Numbers, shape));
        let numbers = self.counted_elements(site, numbers).binary(Binary::Sub, self.hostile_scalar());
        let value = numbers.binary(Binary::Mul, Expr::Literal(self.formula.kind.number(0.0)));
        Statement::Assign { target, compound: Some(self.random.pick(&[Binary::Add, Binary::Mul])), value }
    }

    /// The states of a scan are the answers, and select along some axis.
    fn fickle_scan(&mut self, shape: &[Extent]) -> Expr {
        let (before, cell) = self.frame_and_cell(shape, 1).expect("the shape has an axis");
        let (frame, item) = cell.split_at(self.random.between(1, cell.len()));
        let bound = &self.extent() + &1.into();
        let source = self.number(&[before, std::slice::from_ref(&bound), item].concat(), 2);
        let (questions, answers) = self.questions_and_answers(frame, bound);
        let rank = self.random.between(1, frame.len());
        let spelling = format!("scan@<{rank}>(|_: usize, _: usize| caller.answer(), 0_usize, {questions})");
        source.along(before.len(), Subscript::At(answers.spelt(spelling, None)))
    }
}
