//! The transforms along some axes of a complex array, in an order that suits the cache.

use alloc::vec::Vec;
use core::fmt;

use super::algorithms::Algorithm;
use super::axis::{Axis, MANY_CELLS};
use super::norm::Scaling;
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct ComplexAxes<T: 'static> {
    /// Those that are longer than one, the last first, with what a block of each needs.
    axes: Vec<(Axis, Algorithm<T>, Needs)>,
    /// So many of them are done together to each block of the last of those, while it is in the cache.
    together: usize,
    needs: Needs,
}

impl<T: Real> ComplexAxes<T> {
    /// The axes are checked, and the last comes first.
    pub fn new(shape: &[usize], numbers: &[usize]) -> Result<Self, ShapeError> {
        let (count, mut axes, mut needs) = (shape.iter().product(), Vec::new(), Needs::default());
        for &number in numbers.iter().filter(|&&number| shape[number] > 1 && count > 0) {
            let axis @ Axis { length, pitch, block, .. } = Axis::new::<T>(shape, number, 2);
            let in_lanes =
                if pitch > 1 { Algorithm::for_columns([length, pitch], block, count)? } else { None };
            let (axis, algorithm) = match (in_lanes, axis.by_lines::<T>()) {
                (Some(algorithm), _) => (axis, algorithm),
                (None, lines) => (lines, Algorithm::for_batches(length, lines.block)?),
            };
            let own = algorithm.needs();
            needs = needs.or(axis.needs(own));
            axes.push((axis, algorithm, own));
        }
        let together = axes.iter().take_while(|(axis, ..)| axis.matrices >= MANY_CELLS).count();
        Ok(ComplexAxes { axes, together, needs })
    }

    /// The product of their lengths.
    pub fn len(&self) -> usize {
        self.axes.iter().map(|(axis, ..)| axis.length).product()
    }

    pub fn is_empty(&self) -> bool {
        self.axes.is_empty()
    }

    pub fn needs(&self) -> Needs {
        self.needs
    }

    pub fn run(
        &self,
        ends: &mut Ends<'_, T>,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        if self.axes.is_empty() {
            ends.filled::<T>();
        }
        let together = if self.together > 1 { self.together } else { 0 };
        if let Some((outer, ..)) = self.axes[..together].last() {
            let floats = [2 * outer.length * outer.pitch; 2];
            ends.each_block(team, [outer.matrices, outer.block], floats, |count, part, own| {
                for (at, (axis, ..)) in self.axes[..together].iter().enumerate() {
                    let matrices = count * (axis.matrices / outer.matrices);
                    self.run_axis(at, (part, matrices), scaling, &mut [], &mut Team::new(own, 1));
                }
            });
        }
        for (at, (axis, ..)) in self.axes.iter().enumerate().skip(together) {
            self.run_axis(at, (ends, axis.matrices), scaling, shared, team);
        }
    }

    /// The first reads the source, and the last scales.
    fn run_axis(
        &self,
        at: usize,
        (ends, matrices): (&mut Ends<'_, T>, usize),
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (axis, algorithm, needs) = &self.axes[at];
        let scaling = if at + 1 == self.axes.len() { scaling } else { Scaling::unscaled(scaling.is_inverse) };
        let ends = &mut if at == 0 { ends.reborrow() } else { Ends::in_place(ends.target::<T>()) };
        axis.run::<T, Complex<T>, Complex<T>>(
            (ends, matrices),
            [axis.length; 2],
            (*needs, &|cells, count, shared, team| algorithm.run(cells, count, scaling, shared, team)),
            shared,
            team,
        );
    }
}

impl<T> fmt::Display for ComplexAxes<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.axes.iter().try_for_each(|(axis, algorithm, _)| write!(formatter, "{axis}:\n{algorithm}"))
    }
}
