//! Reductions and products, each in the order that the language fixes.

use std::cmp::Ordering;

use super::{Failure, Value, require};
use crate::scalar::Binary;
use crate::syntax::Reduction;
use crate::{Kind, Scalar, Tensor};

const BLOCK: usize = 256;
const LANES: usize = 16;

type Item = Result<Scalar, Failure>;

/// Combines `items` in the order of `sum` and `product`, or gives `None` if there are none.
pub fn blocked_fold<T: Copy>(items: &[T], f: &impl Fn(T, T) -> T) -> Option<T> {
    let blocks = items.len().div_ceil(BLOCK);
    if blocks > 1 {
        let (left, right) = items.split_at(blocks.next_power_of_two() / 2 * BLOCK);
        return Some(f(blocked_fold(left, f)?, blocked_fold(right, f)?));
    }
    let (groups, rest) = items.as_chunks::<LANES>();
    let lanes = groups.iter().copied().reduce(|lanes, group| std::array::from_fn(|l| f(lanes[l], group[l])));
    let folded = lanes.map(|mut lanes| {
        for half in [8, 4, 2, 1] {
            for l in 0..half {
                lanes[l] = f(lanes[l], lanes[l + half]);
            }
        }
        lanes[0]
    });
    folded.into_iter().chain(rest.iter().copied()).reduce(f)
}

pub fn reduction(reduction: Reduction, kind: Kind, a: &Tensor) -> Value {
    columns(a, !matches!(reduction, Reduction::Min | Reduction::Max), |items| match reduction {
        Reduction::Sum => blocked(Binary::Add, kind, items),
        Reduction::Product => blocked(Binary::Mul, kind, items),
        Reduction::Min => Ok(extreme(Ordering::Less, items)),
        Reduction::Max => Ok(extreme(Ordering::Greater, items)),
        Reduction::Any => left_fold(Binary::Or, Some(Scalar::Truth(false)), kind, items),
        Reduction::All => left_fold(Binary::And, Some(Scalar::Truth(true)), kind, items),
    })
}

/// A reduction with binders may take its items in any order, so it has a value only if none would round.
pub fn in_any_order(wanted: Reduction, kind: Kind, a: &Tensor) -> Value {
    let one = kind.number(1.0);
    let is_inexact = |items: &[Scalar]| match wanted {
        Reduction::Sum => !is_exact(kind, items.iter().map(|&x| (x, one))),
        Reduction::Product => {
            !is_small(kind, items.iter().map(|&x| whole_size(x).clamp(1.0, f64::MAX)).product())
        }
        _ => false,
    };
    columns(a, true, |items| if is_inexact(items) { Err(Failure::Unspecified) } else { Ok(one) })?;
    reduction(wanted, kind, a)
}

/// The first NaN, or else the first of the extreme items.
pub fn position(wanted: Ordering, a: &Tensor) -> Value {
    columns(a, false, |items| {
        let best = extreme(wanted, items);
        let is_best = |&x: &Scalar| x.compare(x).is_none() || x.compare(best) == Some(Ordering::Equal);
        Ok(Scalar::Int(items.iter().position(is_best).expect("the extreme is an item") as i64))
    })
}

pub fn mean(kind: Kind, a: &Tensor) -> Value {
    columns(a, true, |items| match blocked(Binary::Add, kind, items)? {
        Scalar::Complex(sum) => Ok(Scalar::Complex(sum / items.len() as f64)),
        sum => Binary::Div.apply(sum, kind.number(items.len() as f64)),
    })
}

pub fn reduce(f: Binary, init: Option<Scalar>, kind: Kind, a: &Tensor) -> Value {
    columns(a, init.or(identity(f, kind)).is_some(), |items| left_fold(f, init, kind, items))
}

pub fn outer(f: Binary, a: &Tensor, b: &Tensor) -> Value {
    let pairs = a.data.iter().flat_map(|&x| b.data.iter().map(move |&y| f.apply(x, y)));
    Ok(Tensor { shape: [a.shape.as_slice(), &b.shape].concat(), data: pairs.collect::<Result<_, _>>()? })
}

pub fn inner(f: Binary, g: Binary, kind: Kind, a: &Tensor, b: &Tensor) -> Value {
    let (&length, rows) = a.shape.split_last().expect("the left operand has an axis");
    require(length == b.shape[0])?;
    let shape = [rows, &b.shape[1..]].concat();
    check_length(length, identity(f, kind).is_some(), &shape)?;
    let width: usize = b.shape[1..].iter().product();
    let element = |offset: usize| {
        let pairs =
            (0..length).map(|k| (a.data[offset / width * length + k], b.data[k * width + offset % width]));
        if (f, g) == (Binary::Add, Binary::Mul) && !is_exact(kind, pairs.clone()) {
            return Err(Failure::Unspecified);
        }
        let items = pairs.map(|(x, y)| g.apply(x, y)).collect::<Result<Vec<_>, _>>()?;
        if f == Binary::Add { blocked(f, kind, &items) } else { left_fold(f, None, kind, &items) }
    };
    let data = (0..shape.iter().product()).map(element).collect::<Result<_, _>>()?;
    Ok(Tensor { shape, data })
}

pub fn running_sums(v: &Tensor) -> Value {
    let mut sums = v.clone();
    for i in 1..sums.data.len() {
        sums.data[i] = Binary::Add.apply(sums.data[i - 1], sums.data[i])?;
    }
    Ok(sums)
}

/// Whether a `dot` of these pairs rounds nowhere, so that neither its order nor fusing can change it.
fn is_exact(kind: Kind, pairs: impl Iterator<Item = (Scalar, Scalar)>) -> bool {
    is_small(kind, pairs.map(|(x, y)| whole_size(x) * whole_size(y)).sum())
}

/// NaN for a fraction.
fn whole_size(x: Scalar) -> f64 {
    match x.parts() {
        [re, im] if re.fract() == 0.0 && im.fract() == 0.0 => re.abs() + im.abs(),
        _ => f64::NAN,
    }
}

/// Whether the type holds every whole number up to this size.
fn is_small(kind: Kind, size: f64) -> bool {
    let digits = if kind == Kind::F32 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
    size < (1_u64 << digits) as f64
}

/// Folds the first axis away.
fn columns(a: &Tensor, may_be_empty: bool, fold: impl Fn(&[Scalar]) -> Item) -> Value {
    let shape = a.shape[1..].to_vec();
    check_length(a.shape[0], may_be_empty, &shape)?;
    let width = shape.iter().product();
    let column = |j| fold(&Vec::from_iter((0..a.shape[0]).map(|i| a.data[i * width + j])));
    Ok(Tensor { shape, data: (0..width).map(column).collect::<Result<_, _>>()? })
}

pub fn check_length(length: usize, may_be_empty: bool, result_shape: &[usize]) -> Result<(), Failure> {
    match length > 0 || may_be_empty {
        true => Ok(()),
        false if result_shape.contains(&0) => Err(Failure::Unspecified),
        false => Err(Failure::Shape),
    }
}

fn blocked(f: Binary, kind: Kind, items: &[Scalar]) -> Item {
    let items = Vec::from_iter(items.iter().copied().map(Ok));
    blocked_fold(&items, &|x: Item, y: Item| f.apply(x?, y?))
        .unwrap_or_else(|| identity(f, kind).ok_or(Failure::Shape))
}

fn left_fold(f: Binary, init: Option<Scalar>, kind: Kind, items: &[Scalar]) -> Item {
    let mut items = init.into_iter().chain(items.iter().copied());
    let first = items.next().or(identity(f, kind)).ok_or(Failure::Shape)?;
    items.try_fold(first, |x, y| f.apply(x, y))
}

fn extreme(wanted: Ordering, items: &[Scalar]) -> Scalar {
    let better = |best: Scalar, x: Scalar| {
        if x.compare(x).is_none() || x.compare(best) == Some(wanted) { x } else { best }
    };
    items.iter().copied().reduce(better).expect("the axis is not empty")
}

fn identity(f: Binary, kind: Kind) -> Option<Scalar> {
    match f {
        Binary::Add => Some(kind.number(0.0)),
        Binary::Mul => Some(kind.number(1.0)),
        _ => None,
    }
}
