//! Operators that make indices, or move elements without changing them.

use super::{Failure, Value, require};
use crate::tensor::{gamma, gamma_inv};
use crate::{Scalar, Tensor};

pub fn iota(s: &Tensor) -> Value {
    let extents = s.naturals()?;
    if s.rank() == 0 {
        return Ok(Tensor::indices(&Vec::from_iter(0..extents[0])));
    }
    let rank = extents.len();
    Ok(Tensor::from_fn([extents, vec![rank]].concat(), |index| Scalar::Int(index[index[rank]] as i64)))
}

pub fn offset(s: &Tensor, i: &Tensor) -> Result<usize, Failure> {
    let (shape, index) = (s.naturals()?, i.naturals()?);
    require(is_inside(&index, &shape))?;
    Ok(gamma(&shape, &index))
}

pub fn index(s: &Tensor, k: &Tensor) -> Value {
    let (shape, offset) = (s.naturals()?, k.naturals()?[0]);
    require(offset < shape.iter().product())?;
    Ok(Tensor::indices(&gamma_inv(&shape, offset)))
}

pub fn grade(v: &Tensor) -> Value {
    if v.data.iter().any(|&x| x.compare(x).is_none()) {
        return Err(Failure::Unspecified);
    }
    let mut order = Vec::from_iter(0..v.data.len());
    order.sort_by(|&i, &j| v.data[i].compare(v.data[j]).expect("no item is a NaN"));
    Ok(Tensor::indices(&order))
}

pub fn psi(i: &Tensor, a: &Tensor) -> Value {
    let index = i.naturals()?;
    require(is_inside(&index, &a.shape))?;
    Ok(a.cell(&index))
}

pub fn gather(a: &Tensor, u: &Tensor) -> Value {
    let items = u.naturals().ok().filter(|items| items.iter().all(|&item| item < a.shape[0]));
    let data = items.ok_or(Failure::Unspecified)?.into_iter().flat_map(|item| a.cell(&[item]).data).collect();
    Ok(Tensor { shape: [&u.shape, &a.shape[1..]].concat(), data })
}

pub fn compress(mask: &Tensor, a: &Tensor) -> Value {
    require(mask.shape[0] == a.shape[0])?;
    let kept = (0..a.shape[0]).filter(|&i| mask.data[i] == Scalar::Truth(true));
    gather(a, &Tensor::indices(&Vec::from_iter(kept)))
}

pub fn reshape(s: &Tensor, a: &Tensor) -> Value {
    require(a.rank() == 0 || s.naturals()?.iter().product::<usize>() == a.data.len())?;
    resize(s, a)
}

pub fn resize(s: &Tensor, a: &Tensor) -> Value {
    let shape = s.naturals()?;
    let count = shape.iter().product();
    require(count == 0 || !a.data.is_empty())?;
    Ok(Tensor { shape, data: a.data.iter().copied().cycle().take(count).collect() })
}

pub fn take(k: &Tensor, a: &Tensor) -> Value {
    window(k, a, |n, amount, from_end| (if from_end { n - amount } else { 0 }, amount))
}

pub fn drop(k: &Tensor, a: &Tensor) -> Value {
    window(k, a, |n, amount, from_end| (if from_end { 0 } else { amount }, n - amount))
}

/// Keeps, on each leading axis, the start and length that `kept` gives.
fn window(k: &Tensor, a: &Tensor, kept: fn(usize, usize, bool) -> (usize, usize)) -> Value {
    let (mut starts, mut shape) = (vec![0; a.rank()], a.shape.clone());
    for (axis, signed) in k.integers().into_iter().enumerate() {
        let amount = signed.unsigned_abs() as usize;
        require(amount <= shape[axis])?;
        (starts[axis], shape[axis]) = kept(shape[axis], amount, signed < 0);
    }
    Ok(remap(shape, a, |axis, index| starts[axis] + index[axis]))
}

pub fn rotate(k: &Tensor, a: &Tensor) -> Tensor {
    let amounts = k.integers();
    remap(a.shape.clone(), a, |axis, index| {
        (index[axis] as i64 + amounts.get(axis).unwrap_or(&0)).rem_euclid(a.shape[axis] as i64) as usize
    })
}

pub fn rev(a: &Tensor) -> Tensor {
    remap(a.shape.clone(), a, |axis, index| if axis == 0 { a.shape[0] - 1 - index[0] } else { index[axis] })
}

pub fn cat(a: &Tensor, b: &Tensor) -> Value {
    require(a.shape[1..] == b.shape[1..])?;
    let shape = [&[a.shape[0] + b.shape[0]], &a.shape[1..]].concat();
    Ok(Tensor { shape, data: [a.data.as_slice(), &b.data].concat() })
}

/// Axis `k` of `a` becomes axis `t[k]`.
pub fn permute(t: &[usize], a: &Tensor) -> Value {
    let mut shape = vec![0; t.iter().max().map_or(0, |last| last + 1)];
    for (&to, &extent) in t.iter().zip(&a.shape) {
        shape[to] = extent;
    }
    require(t.iter().zip(&a.shape).all(|(&to, &extent)| shape[to] == extent))?;
    Ok(remap(shape, a, |axis, index| index[t[axis]]))
}

/// The array that reads `a`, on each of its axes, at the position that `source` gives for an index.
fn remap(shape: Vec<usize>, a: &Tensor, source: impl Fn(usize, &[usize]) -> usize) -> Tensor {
    Tensor::from_fn(shape, |index| a.at(&Vec::from_iter((0..a.rank()).map(|axis| source(axis, index)))))
}

fn is_inside(index: &[usize], shape: &[usize]) -> bool {
    index.iter().zip(shape).all(|(i, extent)| i < extent)
}
