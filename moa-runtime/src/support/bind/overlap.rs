//! Whether two places in one variable are the same memory.

use alloc::vec::Vec;

use crate::operand::layout::Geometry;
use crate::operand::{Operand, strides};

/// Whether either operand holds the first element of the other, as any view of a buffer does with the whole.
pub fn overlap<A: Operand + ?Sized, B: Operand + ?Sized>(a: &A, b: &B) -> bool {
    fn elements<O: Operand + ?Sized, R>(operand: &O, then: impl FnOnce(Elements<'_>) -> R) -> R {
        let (origin, axes) = operand.as_operand().into_raw();
        let (shape, strides) = O::Layout::split(&axes);
        then(Elements {
            origin: origin.addr() as i128,
            size: size_of::<O::Element>() as i128,
            shape,
            strides,
        })
    }
    elements(a, |a| {
        elements(b, |b| !a.is_empty() && !b.is_empty() && (a.holds(b.origin) || b.holds(a.origin)))
    })
}

struct Elements<'a> {
    origin: i128,
    size: i128,
    shape: &'a [usize],
    strides: Option<&'a [isize]>,
}

impl Elements<'_> {
    fn is_empty(&self) -> bool {
        self.size == 0 || self.shape.contains(&0)
    }

    fn holds(&self, address: i128) -> bool {
        let offset = (address - self.origin).div_euclid(self.size);
        let Some(steps) = self.strides else {
            return (0..self.shape.iter().map(|&extent| extent as i128).product()).contains(&offset);
        };
        let span = strides::span(self.shape, steps);
        if !span.contains(&offset) {
            return false;
        }
        // Each axis steps over all that the shorter strides reach, so the index follows from the longest down.
        let mut axes = Vec::from_iter(
            steps.iter().zip(self.shape).map(|(step, &n)| (step.unsigned_abs() as i128, n as i128)),
        );
        axes.sort_unstable();
        let descend = |rest: i128, &(step, extent): &(i128, i128)| {
            rest - step * rest.checked_div(step).unwrap_or(0).min(extent - 1)
        };
        axes.iter().rev().fold(offset - span.start, descend) == 0
    }
}
