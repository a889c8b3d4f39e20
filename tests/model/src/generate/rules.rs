//! Each operator's shape rule read backwards: from a result to operands that give it.

use super::Builder;
use super::plan::{Content, Operand, Plan};
use crate::Role;
use crate::extent::{Extent, Shape, count};
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Reduction};

/// Gives `None` if the operator cannot have a result of that shape.
pub type Rule = fn(&mut Builder, &[Extent]) -> Option<Plan>;

/// The operators that a target may be seen through.
pub const VIEWS: &[Rule] =
    &[psi, take, drop, rev, rotate, rotate, ravel, reshape, transpose, transpose, permute];

pub const OTHERS: &[Rule] = &[
    cat,
    cat,
    cat,
    each,
    each,
    reduction,
    reduction,
    reduction,
    reduce,
    outer,
    inner,
    dot,
    dot,
    resize,
    fill,
    store,
    running_sums,
    rotate_by_data,
    psi_by_data,
];

fn psi(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let length = builder.random.pick(&[0, 1, 1, 1, 1, 2, 2]).min(builder.spare_axes(shape));
    // Few other views give a scalar, so this one would crowd out the reductions.
    if shape.is_empty() && (length == 0 || builder.random.percent(93)) {
        return None;
    }
    let (index, leading): (Shape, Shape) = (0..length).map(|_| builder.index_and_extent()).unzip();
    let index = Operand::Written(builder.amounts(&index), 1);
    Some(Plan::new(Operator::Psi, [index, Operand::numbers([&leading, shape].concat())]))
}

fn psi_by_data(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    (builder.spare_axes(shape) > 0).then(|| {
        let extent = builder.extent();
        let index = Operand::Wanted(Content::Integers(Role::Indices(extent.clone())), vec![1.into()]);
        Plan::new(Operator::Psi, [index, Operand::numbers([&[extent], shape].concat())])
    })
}

fn take(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    by_leading_axes(builder, Operator::Take, shape, |builder, kept| (kept.clone(), kept + &builder.margin()))
}

fn drop(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    by_leading_axes(builder, Operator::Drop, shape, |builder, kept| {
        let dropped = builder.margin();
        (dropped.clone(), kept + &dropped)
    })
}

fn rotate(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    by_leading_axes(builder, Operator::Rotate, shape, |builder, extent| {
        let far = builder.random.percent(20);
        (if far { builder.random.between(5, 40).into() } else { builder.margin() }, extent.clone())
    })
}

/// `axis` gives, for an extent of the result, the size of the amount and the operand's extent.
fn by_leading_axes(
    builder: &mut Builder,
    operator: Operator,
    shape: &[Extent],
    axis: fn(&mut Builder, &Extent) -> (Extent, Extent),
) -> Option<Plan> {
    shape.first()?;
    let is_vector = builder.random.percent(40);
    let axes = if is_vector { builder.random.between(1, shape.len()) } else { 1 };
    let mut source = shape.to_vec();
    let mut amounts = Vec::new();
    for extent in &mut source[..axes] {
        let magnitude;
        (magnitude, *extent) = axis(builder, extent);
        amounts.push(builder.signed_amount(&magnitude));
    }
    let left = if is_vector { Expr::Vector(amounts) } else { amounts.remove(0) };
    Some(Plan::new(operator, [Operand::Written(left, usize::from(is_vector)), Operand::numbers(source)]))
}

fn rotate_by_data(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    shape.first()?;
    let amounts = if builder.random.percent(70) { vec![] } else { vec![shape.len().into()] };
    let amounts = Operand::Wanted(Content::Integers(Role::Shifts), amounts);
    Some(Plan::new(Operator::Rotate, [amounts, Operand::numbers(shape)]))
}

fn rev(_: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    (!shape.is_empty()).then(|| Plan::new(Operator::Rev, [Operand::numbers(shape)]))
}

fn ravel(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    (shape.len() == 1).then(|| Plan::new(Operator::Ravel, [Operand::numbers(regrouped(builder, shape))]))
}

fn reshape(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    (!shape.is_empty() || builder.spare_axes(shape) > 0 && builder.random.percent(10)).then(|| {
        let source = regrouped(builder, shape);
        to_shape(builder, Operator::Reshape, shape, source)
    })
}

fn fill(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    builder.random.percent(40).then(|| to_shape(builder, Operator::Reshape, shape, Vec::new()))
}

fn resize(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    shape.first()?;
    let rank = builder.random.between(1, 2).min(shape.len() + builder.spare_axes(shape));
    let source = builder.shape(rank);
    Some(to_shape(builder, Operator::Resize, shape, source))
}

fn to_shape(builder: &mut Builder, operator: Operator, shape: &[Extent], source: Shape) -> Plan {
    let left = match shape {
        [length] if builder.random.percent(50) => Operand::Written(builder.amount(length, false), 0),
        _ => Operand::Written(builder.amounts(shape), 1),
    };
    Plan::new(operator, [left, Operand::numbers(source)])
}

/// Another shape with the same count.
fn regrouped(builder: &mut Builder, shape: &[Extent]) -> Shape {
    let mut factors = Vec::from_iter(shape.iter().flat_map(Extent::factors));
    builder.random.shuffle(&mut factors);
    let rank = builder.random.between(1, 3).min(shape.len() + builder.spare_axes(shape));
    let mut groups = vec![Vec::new(); rank];
    for (position, factor) in factors.into_iter().enumerate() {
        groups[position % rank].push(factor);
    }
    builder.random.shuffle(&mut groups);
    groups.iter().map(|group| count(group)).collect()
}

fn transpose(_: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let source = Vec::from_iter(shape.iter().rev().cloned());
    (shape.len() > 1).then(|| Plan::new(Operator::Transpose, [Operand::numbers(source)]))
}

fn permute(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    shape.first()?;
    let mut t = Vec::from_iter(0..shape.len());
    if builder.spare_axes(shape) > 0 && (shape.len() == 1 || builder.random.percent(20)) {
        t.push(builder.random.below(shape.len()));
    }
    builder.random.shuffle(&mut t);
    let source = Vec::from_iter(t.iter().map(|&axis| shape[axis].clone()));
    Some(Plan::new(Operator::Permute, [Operand::Written(Expr::integers(t), 1), Operand::numbers(source)]))
}

fn cat(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let (length, rest) = shape.split_first()?;
    let mut summands = length.summands();
    if summands.len() < 2 && builder.random.percent(90) {
        return None;
    }
    builder.random.shuffle(&mut summands);
    let (left, right) =
        summands.split_at(builder.random.between(1, summands.len().max(2) - 1).min(summands.len()));
    let part = |summands: &[Extent]| {
        let length = summands.iter().fold(Extent::default(), |sum, summand| &sum + summand);
        Operand::numbers([&[length], rest].concat())
    };
    Some(Plan::new(Operator::Cat, [part(left), part(right)]))
}

fn store(_: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    Some(Plan::new(Operator::Store, [Operand::numbers(shape)]))
}

fn running_sums(_: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let [extent] = shape else { return None };
    let length = extent.constant().filter(|length| (1..=17).contains(length))?;
    let operand = Operand::Wanted(Content::Sized, shape.to_vec());
    Some(Plan { fan_in: extent.clone(), ..Plan::new(Operator::RunningSums(length), [operand]) })
}

fn each(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let mut operands = [Operand::numbers(shape), Operand::numbers(builder.itself_or_scalar(shape))];
    builder.random.shuffle(&mut operands);
    Some(Plan::new(Operator::Each(builder.function()), operands))
}

fn outer(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let (left, right) = shape.split_at(builder.random.between(shape.len().min(1), shape.len()));
    Some(Plan::new(Operator::Outer(builder.function()), [Operand::numbers(left), Operand::numbers(right)]))
}

fn reduction(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let reduction = builder.reduction();
    let content = if reduction == Reduction::Product { Content::Factors } else { Content::Numbers };
    over_first_axis(builder, Operator::Reduction(reduction), content, shape)
}

fn reduce(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let (function, init) = (builder.function(), builder.random.percent(40).then(|| builder.literal()));
    let content = if function == Binary::Mul { Content::Factors } else { Content::Numbers };
    over_first_axis(builder, Operator::Reduce(function, init), content, shape)
}

pub fn over_first_axis(
    builder: &mut Builder,
    operator: Operator,
    content: Content,
    shape: &[Extent],
) -> Option<Plan> {
    (builder.spare_axes(shape) > 0).then(|| {
        let length = builder.extent();
        let operand = Operand::Wanted(content, [std::slice::from_ref(&length), shape].concat());
        Plan { operator, operands: vec![operand], fan_in: length }
    })
}

fn dot(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    builder.formula.whole_numbers.then(|| {
        builder.formula.fixes_sign_of_zero = false;
        contraction(builder, Operator::Dot, shape)
    })?
}

fn inner(builder: &mut Builder, shape: &[Extent]) -> Option<Plan> {
    let f = if builder.random.percent(30) { Binary::Add } else { builder.function() };
    let g = builder.function();
    if (f, g) == (Binary::Add, Binary::Mul) {
        builder.formula.whole_numbers.then(|| builder.formula.fixes_sign_of_zero = false)?;
    }
    (f != Binary::Mul).then(|| contraction(builder, Operator::Inner(f, g), shape))?
}

pub fn contraction(builder: &mut Builder, operator: Operator, shape: &[Extent]) -> Option<Plan> {
    let cut =
        if builder.random.percent(60) { shape.len() / 2 } else { builder.random.between(0, shape.len()) };
    let (left, right) = shape.split_at(cut);
    (builder.spare_axes(left) > 0 && builder.spare_axes(right) > 0).then(|| {
        let length = [builder.extent()];
        let operands =
            vec![Operand::numbers([left, &length].concat()), Operand::numbers([&length, right].concat())];
        Plan { operator, operands, fan_in: count(&length) }
    })
}
