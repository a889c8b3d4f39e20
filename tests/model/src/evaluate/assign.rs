//! Statements that write the target.

use super::{Failure, Scope, extended, require};
use crate::formula::TARGET;
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator};
use crate::{Scalar, Tensor};

impl Scope<'_> {
    pub(super) fn assign(
        &mut self,
        view: &Expr,
        compound: Option<Binary>,
        value: &Expr,
    ) -> Result<(), Failure> {
        let value = self.value(value)?;
        let places = self.places(view)?;
        self.write(&places, compound, &value)
    }

    pub(super) fn update(
        &mut self,
        view: &Expr,
        function: Binary,
        ranks: [usize; 2],
        value: &Expr,
    ) -> Result<(), Failure> {
        let value = self.value(value)?;
        let places = self.places(view)?;
        // Adding the value's offsets to zeros shows which of its elements Ω pairs with each place.
        let zeros = Tensor::from_fn(places.shape.clone(), |_| Scalar::Int(0));
        let paired = self.omega(&Operator::Each(Binary::Add), &ranks, &[zeros, offsets(&value)])?;
        let data = paired.naturals()?.into_iter().map(|offset| value.data[offset]).collect();
        self.write(&places, Some(function), &Tensor { shape: paired.shape, data })
    }

    /// Finds the places that a view names by applying it to the array of the target's own offsets.
    fn places(&mut self, view: &Expr) -> Result<Tensor, Failure> {
        let target = self.values.remove(TARGET).expect("the formula has a target");
        self.values.insert(TARGET, offsets(&target));
        let places = self.value(view);
        self.values.insert(TARGET, target);
        places
    }

    /// Goes in row-major order, so a place that is named twice accumulates.
    fn write(&mut self, places: &Tensor, compound: Option<Binary>, value: &Tensor) -> Result<(), Failure> {
        require(value.rank() == 0 || value.shape == places.shape)?;
        let target = self.values.get_mut(TARGET).expect("the formula has a target");
        self.earlier_targets.push(target.clone());
        for (k, place) in places.naturals()?.into_iter().enumerate() {
            let (old, new) = (target.data[place], extended(value, k));
            target.data[place] = compound.map_or(Ok(new), |function| function.apply(old, new))?;
        }
        Ok(())
    }
}

fn offsets(a: &Tensor) -> Tensor {
    Tensor { shape: a.shape.clone(), data: (0..a.data.len() as i64).map(Scalar::Int).collect() }
}
