//! The views of a stencil: `windows`, `pad` and `extend`.

use super::fold::check_length;
use super::{Value, require};
use crate::syntax::Mode;
use crate::{Scalar, Tensor};

pub fn windows(k: &Tensor, a: &Tensor) -> Value {
    let widths = k.naturals()?;
    let axes = widths.len();
    require(widths.iter().zip(&a.shape).all(|(&width, extent)| width <= extent + 1))?;
    let runs = Vec::from_iter(widths.iter().zip(&a.shape).map(|(width, extent)| extent + 1 - width));
    Ok(Tensor::from_fn([&runs, &widths, &a.shape[axes..]].concat(), |index| {
        let mut source = index[axes..].to_vec();
        source.iter_mut().zip(&index[..axes]).for_each(|(within, run)| *within += run);
        a.at(&source)
    }))
}

pub fn pad(k: &Tensor, fill: Scalar, a: &Tensor) -> Value {
    let inside = |i, n| (0..n).contains(&i).then_some(i);
    Ok(widened(&k.naturals()?, a, fill, inside))
}

pub fn extend(k: &Tensor, mode: Mode, a: &Tensor) -> Value {
    let margins = k.naturals()?;
    for (&margin, &extent) in margins.iter().zip(&a.shape) {
        check_length(extent, margin == 0, &widened_shape(&margins, a))?;
    }
    Ok(widened(&margins, a, Scalar::Blank, |i, n| Some(folded_back(mode, i, n))))
}

/// Bounces between the ends of the axis until the position is inside it.
fn folded_back(mode: Mode, mut i: i64, n: i64) -> i64 {
    while !(0..n).contains(&i) {
        i = match mode {
            Mode::Edge => i.clamp(0, n - 1),
            Mode::Wrap => i.rem_euclid(n),
            _ if n == 1 => 0,
            Mode::Reflect if i < 0 => -i,
            Mode::Reflect => 2 * (n - 1) - i,
            Mode::Symmetric if i < 0 => -1 - i,
            Mode::Symmetric => 2 * n - 1 - i,
        };
    }
    i
}

fn widened_shape(margins: &[usize], a: &Tensor) -> Vec<usize> {
    a.shape.iter().enumerate().map(|(axis, extent)| extent + 2 * margins.get(axis).unwrap_or(&0)).collect()
}

/// `source` takes a position, counted from the first item of `a`, and the extent.
fn widened(margins: &[usize], a: &Tensor, fill: Scalar, source: impl Fn(i64, i64) -> Option<i64>) -> Tensor {
    Tensor::from_fn(widened_shape(margins, a), |index| {
        let position = |axis: usize| index[axis] as i64 - *margins.get(axis).unwrap_or(&0) as i64;
        let read = (0..a.rank()).map(|axis| Some(source(position(axis), a.shape[axis] as i64)? as usize));
        read.collect::<Option<Vec<_>>>().map_or(fill, |index| a.at(&index))
    })
}
