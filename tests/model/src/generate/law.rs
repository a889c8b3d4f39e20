//! Pairs of expressions that a law of the algebra makes equal, and small changes that mostly break them.

use super::plan::{Content, Operand};
use super::rules::{OTHERS, VIEWS};
use super::{Builder, Style};
use crate::extent::{Extent, count};
use crate::random::Random;
use crate::scalar::Binary::{self, Add, Mul, Sub};
use crate::syntax::Operator::{
    self, Cat, Dot, Drop, Outer, Psi, Ravel, Reshape, Rev, Rotate, Take, Transpose,
};
use crate::syntax::{Expr, Reduction};
use crate::{Claim, Kind, Origin};

/// Where the changes that need a large extent begin to show.
pub const LARGE: usize = 40;

type Pair = [Expr; 2];
/// Gives `None` if it has no instance of that shape.
type Law = fn(&mut Builder, &[Extent]) -> Option<Pair>;

const LAWS: &[Law] = &[inverse, rotation, joining, selection, relaying, ring, sums, sums, products, lifting];

/// Claim `number` of a seed.
pub fn claim(seed: u64, number: usize) -> Claim {
    let mut builder = Builder::new(Random::new(seed, number as u64));
    (builder.style, builder.uses_ndarray) = (Style::Explicit, false);
    (builder.formula.kind, builder.formula.whole_numbers, builder.formula.parallel) =
        (Kind::Int, true, false);
    let rank = builder.random.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
    let shape = builder.shape(rank);
    builder.demand = count(&shape);
    let depth = builder.random.below(3);
    let [left, mut right] = builder.pair(&shape, depth);
    let origin = match (builder.random.below(5), shape.first()) {
        (0..3, _) => Origin::Law,
        (3, Some(length)) if length.constant().is_none() => {
            let wrapped = Operator::Iota.of([length.expr()]).binary(Binary::Rem, Expr::Integer(LARGE as i64));
            right = Expr::Gather(Box::new([right, wrapped]));
            Origin::AlteredWhenLarge
        }
        _ => {
            while !alter(&mut right, &mut builder.random) {}
            Origin::Altered
        }
    };
    Claim { origin, formula: builder.formula, sides: [left, right] }
}

/// Perhaps changes one node, and says whether it did.
fn alter(expr: &mut Expr, random: &mut Random) -> bool {
    if random.percent(15) {
        match expr {
            Expr::Integer(value) => *value += random.pick(&[-1, 1]),
            Expr::Apply(Operator::Each(function @ (Add | Mul)), _) => *function = Sub,
            Expr::Apply(Cat | Operator::Each(Sub), operands) => operands.reverse(),
            Expr::Apply(Rev | Rotate, operands) => *expr = operands.remove(operands.len() - 1),
            Expr::Apply(Take | Drop | Ravel | Reshape | Transpose, _) => *expr = Rev.of([expr.clone()]),
            _ if random.percent(90) => return false,
            _ => *expr = expr.clone().binary(Add, expr.clone()),
        }
        return true;
    }
    let parts: &mut [Expr] = match expr {
        Expr::Vector(parts) | Expr::Apply(_, parts) => parts,
        Expr::Unary(_, part) => std::slice::from_mut(part),
        _ => &mut [],
    };
    !parts.is_empty() && alter(&mut parts[random.below(parts.len())], random)
}

impl Builder {
    /// An instance of a law, inside `depth` other operators.
    fn pair(&mut self, shape: &[Extent], depth: usize) -> Pair {
        self.add_work(shape);
        loop {
            let rules = if self.random.percent(70) { VIEWS } else { OTHERS };
            let pair = if depth == 0 {
                self.random.pick(LAWS)(self, shape)
            } else {
                self.around(shape, rules, depth)
            };
            if let Some(pair) = pair {
                return pair;
            }
        }
    }

    fn around(&mut self, shape: &[Extent], rules: &[super::rules::Rule], depth: usize) -> Option<Pair> {
        let plan = self.plan(shape, rules)?;
        self.add_work(&[shape, &[plan.fan_in]].concat());
        let (mut left, mut right) = (Vec::new(), Vec::new());
        let mut is_placed = false;
        for operand in plan.operands {
            let [ours, theirs] = match operand {
                Operand::Wanted(Content::Numbers, shape) if !std::mem::replace(&mut is_placed, true) => {
                    self.pair(&shape, depth - 1)
                }
                operand => {
                    let both = self.operand(operand, 0);
                    [both.clone(), both]
                }
            };
            left.push(ours);
            right.push(theirs);
        }
        is_placed.then(|| [plan.operator.clone().of(left), plan.operator.of(right)])
    }

    /// Any formula, to stand for a variable of a law.
    fn any(&mut self, shape: &[Extent]) -> Expr {
        let depth = self.random.pick(&[0, 0, 1, 1, 2]);
        self.number(shape, depth)
    }

    /// Any formula whose items have this shape, and its length.
    fn items(&mut self, shape: &[Extent]) -> Option<(Expr, Extent)> {
        let length = self.extent();
        (self.spare_axes(shape) > 0)
            .then(|| (self.any(&[std::slice::from_ref(&length), shape].concat()), length))
    }

    fn turn(&mut self) -> Expr {
        let margin = self.margin();
        self.signed_amount(&margin)
    }
}

fn negated(amount: &Expr) -> Expr {
    Expr::Integer(0).binary(Sub, amount.clone())
}

fn sum(items: Expr) -> Expr {
    Operator::Reduction(Reduction::Sum).of([items])
}

fn inverse(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    shape.first()?;
    let (x, k, cut) =
        (builder.any(shape), builder.turn(), Expr::Integer(builder.random.between(0, 2) as i64));
    let left = match builder.random.below(4) {
        0 => Rev.of([Rev.of([x.clone()])]),
        1 => Rotate.of([negated(&k), Rotate.of([k, x.clone()])]),
        2 => Cat.of([Take.of([cut.clone(), x.clone()]), Drop.of([cut, x.clone()])]),
        _ => Reshape.of([builder.amounts(shape), Ravel.of([x.clone()])]),
    };
    Some([left, x])
}

fn rotation(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    shape.first()?;
    let (x, j, k, cut) = (builder.any(shape), builder.turn(), builder.turn(), builder.margin().expr());
    Some(match builder.random.below(3) {
        0 => [Rotate.of([j.clone(), Rotate.of([k.clone(), x.clone()])]), Rotate.of([j.binary(Add, k), x])],
        1 => [Rev.of([Rotate.of([k.clone(), x.clone()])]), Rotate.of([negated(&k), Rev.of([x])])],
        _ => [
            Cat.of([Drop.of([cut.clone(), x.clone()]), Take.of([cut.clone(), x.clone()])]),
            Rotate.of([cut, x]),
        ],
    })
}

fn joining(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let (length, rest) = shape.split_first()?;
    let summands = length.summands();
    let (first, others) = summands.split_first()?;
    let second = others.iter().fold(Extent::default(), |sum, summand| &sum + summand);
    let [x, y] = [first, &second].map(|length| builder.any(&[std::slice::from_ref(length), rest].concat()));
    let joined = Cat.of([x.clone(), y.clone()]);
    Some(match builder.random.below(2) {
        0 => [Rev.of([joined]), Cat.of([Rev.of([y]), Rev.of([x])])],
        _ => [Rotate.of([first.expr(), joined]), Cat.of([y, x])],
    })
}

fn selection(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let (length, rest) = shape.split_first()?;
    let (j, k) = (builder.margin(), builder.margin());
    let x = builder.any(&[&[&(length + &j) + &k], rest].concat());
    let (kept, j, k) = (length.expr(), j.expr(), k.expr());
    Some(match builder.random.below(3) {
        0 => [Drop.of([j.clone(), Drop.of([k.clone(), x.clone()])]), Drop.of([j.binary(Add, k), x])],
        1 => [Take.of([kept.clone(), Rev.of([x.clone()])]), Rev.of([Take.of([negated(&kept), x])])],
        _ => [Take.of([kept.clone(), Drop.of([k.clone(), x.clone()])]), Take.of([kept, Rotate.of([k, x])])],
    })
}

fn relaying(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let [rows, columns] = shape else { return None };
    let x = builder.any(shape);
    let across = Reshape
        .of([builder.amounts(&[columns.clone(), rows.clone()]), Ravel.of([Transpose.of([x.clone()])])]);
    let flat = match builder.random.below(3) {
        0 => return Some([Transpose.of([across]), x]),
        1 => [Rev.of([Ravel.of([x.clone()])]), Rev.of([Rev.at([1]).of([x])])],
        _ => [Rotate.of([columns.expr(), Ravel.of([x.clone()])]), Rotate.of([Expr::Integer(1), x])],
    };
    let [left, right] = flat;
    Some([Reshape.of([builder.amounts(shape), left]), right])
}

fn ring(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let [x, y, z] = [(); 3].map(|()| builder.any(shape));
    let times = |x: &Expr, y: &Expr| x.clone().binary(Mul, y.clone());
    Some(match builder.random.below(2) {
        0 => [times(&x, &y.clone().binary(Add, z.clone())), times(&z, &x).binary(Add, times(&x, &y))],
        _ => [
            times(&x.clone().binary(Add, y.clone()), &x.clone().binary(Sub, y.clone())),
            times(&x, &x).binary(Sub, times(&y, &y)),
        ],
    })
}

fn sums(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let (x, length) = builder.items(shape)?;
    Some(match builder.random.below(5) {
        0 => [sum(Rev.of([x.clone()])), sum(x)],
        1 => [sum(Rotate.of([builder.turn(), x.clone()])), sum(x)],
        2 => {
            let (y, _) = builder.items(shape)?;
            [sum(Cat.of([x.clone(), y.clone()])), sum(y).binary(Add, sum(x))]
        }
        3 => [
            Psi.of([Expr::integers([0]), x.clone()]).binary(Add, sum(Drop.of([Expr::Integer(1), x.clone()]))),
            sum(x),
        ],
        _ => {
            let (x, other) = builder.items(&[std::slice::from_ref(&length), shape].concat())?;
            let merged = builder.amounts(&[&[&length * &other], shape].concat());
            [sum(Reshape.of([merged, x.clone()])), sum(sum(x))]
        }
    })
}

fn products(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    let [rows, columns] = shape else { return None };
    let (inner, middle) = (builder.extent(), builder.extent());
    builder.add_work(&[rows.clone(), inner.clone(), middle.clone(), columns.clone()]);
    let mut matrix = |rows: &Extent, columns: &Extent| builder.any(&[rows.clone(), columns.clone()]);
    let (a, b, c, d) =
        (matrix(rows, &inner), matrix(&inner, columns), matrix(&inner, &middle), matrix(&middle, columns));
    let dot = |x: &Expr, y: &Expr| Dot.of([x.clone(), y.clone()]);
    let turned = |x: &Expr| Transpose.of([x.clone()]);
    Some(match builder.random.below(3) {
        0 => [dot(&a, &b), turned(&dot(&turned(&b), &turned(&a)))],
        1 => [dot(&a, &b), sum(Outer(Mul).at([1, 1]).of([turned(&a), b]))],
        _ => [dot(&dot(&a, &c), &d), dot(&a, &dot(&c, &d))],
    })
}

/// An operator on the last axis is the same one between two transposes.
fn lifting(builder: &mut Builder, shape: &[Extent]) -> Option<Pair> {
    shape.get(1)?;
    let (x, k) = (builder.any(shape), builder.turn());
    let turned = Transpose.of([x.clone()]);
    Some(match builder.random.below(2) {
        0 => [Rev.at([1]).of([x]), Transpose.of([Rev.of([turned])])],
        _ => [Rotate.at([0, 1]).of([k.clone(), x]), Transpose.of([Rotate.of([k, turned])])],
    })
}
