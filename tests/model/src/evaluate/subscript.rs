//! Slices and several subscripts.

use super::binder::{Dependence, Locals};
use super::{Failure, Scope, Value, require};
use crate::syntax::{Expr, Range, Subscript};
use crate::{Scalar, Tensor};

/// What a subscript takes from its axis.
struct Taken {
    /// The axes that take its place.
    shape: Vec<usize>,
    positions: Vec<i64>,
    is_inside: bool,
    dependence: Dependence,
}

impl Scope<'_> {
    pub(super) fn select(&self, array: &Expr, subscripts: &[Subscript], locals: Locals<'_>) -> Value {
        let a = self.shared(array, locals)?;
        let (mut shape, mut offsets, mut is_inside) = (Vec::new(), vec![0], true);
        for (subscript, &extent) in subscripts.iter().zip(&a.shape) {
            let taken = match subscript {
                Subscript::At(index) => self.at(index, extent as i64, locals)?,
                Subscript::Slice(range) => self.slice(range, extent as i64, locals)?,
            };
            match taken.dependence {
                _ if taken.is_inside => {}
                Dependence::Linear | Dependence::Other if !locals.is_reached => is_inside = false,
                Dependence::None | Dependence::Linear => return Err(Failure::Shape),
                Dependence::Other => return Err(Failure::Unspecified),
            }
            let further =
                |offset: i64| taken.positions.iter().map(move |position| offset * extent as i64 + position);
            offsets = offsets.into_iter().flat_map(further).collect();
            shape.extend(taken.shape);
        }
        let rest = &a.shape[subscripts.len()..];
        shape.extend(rest);
        if !is_inside {
            return Ok(Tensor::from_fn(shape, |_| Scalar::Blank));
        }
        let width: usize = rest.iter().product();
        let data = offsets.into_iter().flat_map(|offset| &a.data[offset as usize * width..][..width]);
        Ok(Tensor { shape, data: data.copied().collect() })
    }

    fn at(&self, index: &Expr, extent: i64, locals: Locals<'_>) -> Result<Taken, Failure> {
        let indices = self.value_in(index, locals)?;
        let positions = indices.integers();
        Ok(Taken {
            is_inside: positions.iter().all(|position| (0..extent).contains(position)),
            dependence: if indices.rank() == 0 { locals.dependence(index) } else { Dependence::Other },
            shape: indices.shape,
            positions,
        })
    }

    fn slice(&self, range: &Range, extent: i64, locals: Locals<'_>) -> Result<Taken, Failure> {
        let [start, end, step] = self.limits(range, extent, locals)?;
        require(start <= end && step > 0)?;
        let positions = Vec::from_iter((start..end).step_by(step as usize));
        Ok(Taken {
            shape: vec![positions.len()],
            positions,
            is_inside: 0 <= start && end <= extent,
            dependence: locals.range_dependence(range),
        })
    }

    /// The start, the end that is left out, and the step. A range with no end stops at `extent`.
    pub(super) fn limits(&self, range: &Range, extent: i64, locals: Locals<'_>) -> Result<[i64; 3], Failure> {
        let or = |part: &Option<Expr>, default| {
            part.as_ref().map_or(Ok(default), |part| Ok(self.value_in(part, locals)?.data[0].integer()))
        };
        Ok([
            or(&range.start, 0)?,
            or(&range.end, extent)? + i64::from(range.is_inclusive),
            or(&range.step, 1)?,
        ])
    }
}
