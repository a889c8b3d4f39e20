//! Scans, which are stored unless whatever reads them goes in order.

use super::Builder;
use super::plan::{Content, Operand, Plan};
use super::rules::{OTHERS, VIEWS};
use crate::extent::{Extent, count};
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Scan, Statement};

/// The order in which a part's items are asked for. A later variant hides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reader {
    /// In order, by loops that are free to run backward.
    EitherWay,
    Forward,
    /// Perhaps out of order on some axis.
    Scattered,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Reader {
    pub fn of(operator: &Operator) -> Self {
        use Operator::{ArgMax, ArgMin, Cat, Drop, Each, Mean, Pad, Reduce, Reduction, Take, Transpose};
        match operator.without_omega() {
            Each(_) | Take | Drop | Cat | Transpose | Pad(_) => Self::EitherWay,
            Reduction(_) | Reduce(..) | Mean | ArgMin | ArgMax => Self::Forward,
            _ => Self::Scattered,
        }
    }
}

impl Builder {
    pub(super) fn with_reader<T>(&mut self, reader: Reader, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.reader, reader);
        let built = build(self);
        self.reader = outer;
        built
    }

    /// Builds a part that this reader reads, and through it the enclosing ones.
    pub(super) fn read_by<T>(&mut self, reader: Reader, build: impl FnOnce(&mut Self) -> T) -> T {
        self.with_reader(self.reader.max(reader), build)
    }

    pub(super) fn scanned(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let (frame, cell) = self.frame_and_cell(shape, 1)?;
        let direction = self.direction();
        let scan = self.fused_or_stored(direction, shape, |builder| {
            let (scan, contents) = builder.recurrence();
            let operands = contents.into_iter().enumerate().map(|(position, content)| {
                let own_frame = &frame[builder.random.below(position * frame.len() + 1)..];
                builder.operand(Operand::Wanted(content, [own_frame, cell].concat()), depth)
            });
            applied(scan, direction, frame, cell.len(), operands.collect())
        });
        if self.parameters.is_some() || !self.indices.is_empty() || self.random.percent(85) {
            return Some(scan);
        }
        let name = format!("y{}", self.formula.statements.len());
        self.formula.statements.push(Statement::Let(name.clone(), scan));
        Some(Expr::name(&name).binary(self.function(), Expr::Name(name)))
    }

    /// A scan right under a reader that keeps its order.
    pub(super) fn read_scan(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        if self.reader == Reader::Scattered {
            return None;
        }
        let scan = |builder: &mut Self, shape: &[Extent]| {
            builder.scanned(shape, depth).unwrap_or_else(|| builder.leaf(shape))
        };
        match self.random.below(8) {
            0 | 1 => {
                self.subscripts(shape).map(|(subscripts, source)| scan(self, &source).select(subscripts))
            }
            2 if !shape.is_empty() => {
                let mut parts = [self.condition(shape, 0), scan(self, shape), self.number(shape, 0)];
                self.random.shuffle(&mut parts[1..]);
                Some(Expr::If(Box::new(parts)))
            }
            3 => {
                let (frame, cell) = self.frame_and_cell(shape, 1)?;
                let (margin, ranks) = (self.margin(), [0, cell.len()]);
                let operands = [self.amount(&margin, false), scan(self, shape)];
                let padded = Operator::Pad(self.constant_scalar()).under(frame, ranks).of(operands);
                Some(
                    Operator::Drop.under(frame, ranks).of([self.signed_amount(&(&margin + &margin)), padded]),
                )
            }
            _ => {
                let Plan { operator, operands, fan_in } = self.plan_in_order(shape)?;
                self.add_work(&[shape, std::slice::from_ref(&fan_in)].concat());
                let operands = operands.into_iter().map(|operand| {
                    self.with_demand(&self.demand * &fan_in, |builder| {
                        builder.read_by(Reader::of(&operator), |builder| match operand {
                            Operand::Wanted(Content::Numbers, shape) => scan(builder, &shape),
                            operand => builder.operand(operand, 0),
                        })
                    })
                });
                let operands = Vec::from_iter(operands);
                Some(operator.of(operands))
            }
        }
    }

    fn plan_in_order(&mut self, shape: &[Extent]) -> Option<Plan> {
        let rules = self.random.pick(&[VIEWS, OTHERS, OTHERS]);
        (0..20)
            .filter_map(|_| self.plan(shape, rules))
            .find(|plan| Reader::of(&plan.operator) != Reader::Scattered)
    }

    /// Each element of the target is read by the step that writes it.
    pub(super) fn scan_in_place(&mut self, shape: &[Extent], depth: usize) -> Option<Statement> {
        let (frame, cell) = self.frame_and_cell(shape, 1)?;
        let views = self.random.pick(&[0, 0, 1]);
        let (target, direction) = (self.view(shape, views), self.direction());
        let mut value = self.fused_or_stored(direction, shape, |builder| {
            let (scan, mut contents) = builder.recurrence();
            contents.pop();
            let others = contents
                .into_iter()
                .map(|content| builder.operand(Operand::Wanted(content, shape.to_vec()), depth));
            applied(scan, direction, frame, cell.len(), others.chain([target.clone()]).collect())
        });
        if self.random.percent(40) {
            value = value.binary(self.function(), self.number(shape, depth));
        }
        let compound = self.random.pick(&[None, None, Some(Binary::Sub)]);
        Some(Statement::Assign { target, compound, value })
    }

    /// `build` writes the scan.
    pub(super) fn fused_or_stored(
        &mut self,
        direction: Direction,
        shape: &[Extent],
        build: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let (loosest, own) = match direction {
            Direction::Forward => (Reader::Forward, Reader::Forward),
            Direction::Backward => (Reader::EitherWay, Reader::Scattered),
        };
        self.add_work(shape);
        let fuses = self.reader <= loosest && *self.direction.get_or_insert(direction) == direction;
        let scan = self.with_demand(&self.demand + &count(shape), |builder| builder.with_reader(own, build));
        if fuses { scan } else { Operator::Store.of([scan]) }
    }

    fn direction(&mut self) -> Direction {
        if self.random.percent(30) { Direction::Backward } else { Direction::Forward }
    }

    /// A scan's function, and what its operands must hold.
    fn recurrence(&mut self) -> (Scan, Vec<Content>) {
        match self.random.below(6) {
            0 => (Scan::Affine(self.constant_scalar()), vec![Content::Factors, Content::Numbers]),
            1 => (
                Scan::Pair { init: [self.literal(), self.literal()], part: self.random.below(2) },
                vec![Content::Numbers],
            ),
            _ => {
                let (function, init) =
                    (self.function(), self.random.percent(35).then(|| self.constant_scalar()));
                (
                    Scan::Fold(function, init),
                    vec![if function == Binary::Mul { Content::Factors } else { Content::Numbers }],
                )
            }
        }
    }

    /// An `init` or a fill, which is the same for every cell and index.
    pub(super) fn constant_scalar(&mut self) -> Box<Expr> {
        Box::new(self.apart(|builder| match builder.random.below(8) {
            0 if builder.plants.is_none() => {
                builder.read_by(Reader::Scattered, |builder| builder.compound_number(&[], 1))
            }
            0..4 => builder.leaf(&[]),
            _ => Expr::Literal(builder.literal()),
        }))
    }
}

fn applied(scan: Scan, direction: Direction, frame: &[Extent], rank: usize, operands: Vec<Expr>) -> Expr {
    let turned = |items| match direction {
        Direction::Forward => items,
        Direction::Backward => Operator::Rev.under(frame, [rank]).of([items]),
    };
    let scan = Operator::Scan(scan).under(frame, vec![rank; operands.len()]);
    turned(scan.of(Vec::from_iter(operands.into_iter().map(turned))))
}
