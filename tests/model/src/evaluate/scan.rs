//! Scans, each as the plain loop.

use super::{Failure, Scope, Value, require};
use crate::scalar::Binary;
use crate::syntax::Scan;
use crate::{Scalar, Tensor};

impl Scope<'_> {
    pub(super) fn scan(&self, scan: &Scan, operands: &[Tensor]) -> Value {
        require(operands.iter().all(|a| a.shape == operands[0].shape))?;
        let (shape, x) = (&operands[0].shape, &operands[0].data);
        let scalar = |init| Ok(self.value(init)?.data[0]);
        match scan {
            Scan::Fold(f, init) => run(shape, init.as_deref().map(scalar).transpose()?, |state, at| {
                Ok(*state.insert(state.map_or(Ok(x[at]), |state| f.apply(state, x[at]))?))
            }),
            Scan::Affine(init) => run(shape, scalar(init)?, |state, at| {
                *state = Binary::Add.apply(Binary::Mul.apply(*state, x[at])?, operands[1].data[at])?;
                Ok(*state)
            }),
            Scan::Pair { init, part } => run(shape, *init, |state, at| {
                *state = [state[1], Binary::Sub.apply(x[at], state[0])?];
                Ok(state[*part])
            }),
        }
    }
}

/// `step` moves a column's state past the element at an offset, and gives the result there.
fn run<S: Copy>(shape: &[usize], init: S, step: impl Fn(&mut S, usize) -> Result<Scalar, Failure>) -> Value {
    let width = shape[1..].iter().product();
    let mut states = vec![init; width];
    let data = (0..shape[0] * width).map(|at| step(&mut states[at % width], at)).collect::<Result<_, _>>()?;
    Ok(Tensor { shape: shape.to_vec(), data })
}
