//! Offsets as strides, for any number of axes.
//!
//! Number the passes of a loop nest from 0. A *walk* gives an integer for each pass: its base, plus a stride
//! times each digit of the pass's number in some mixed radix. Generated code builds the walk of each offset as
//! it would compute the offset. A step that has no such result gives `None`, and then the loops divide.

use crate::support::pointer::MAX_COUNT;

/// Each axis of a walk at least doubles its count.
pub(super) const MAX_AXES: usize = MAX_COUNT.ilog2() as usize + 1;
/// Fewer passes than this are over before a walk is planned.
const FEWEST_PASSES: i64 = 32;

#[derive(Clone, Copy)]
struct Axis {
    extent: i64,
    stride: i64,
}

/// Its arithmetic wraps, as that of generated code does.
#[derive(Clone, Copy)]
pub struct Walk {
    pub(super) base: i64,
    rank: usize,
    /// The fastest first. Each extent is at least 2, and no two neighbours could be one axis.
    axes: [Axis; MAX_AXES],
}

impl From<i64> for Walk {
    fn from(base: i64) -> Walk {
        Walk { base, rank: 0, axes: [Axis { extent: 0, stride: 0 }; MAX_AXES] }
    }
}

/// The quotient and the remainder. A hypercube needs no division.
#[inline(always)]
pub(super) fn split(number: i64, extent: i64) -> (i64, i64) {
    if extent & (extent - 1) == 0 {
        (number >> extent.trailing_zeros(), number & (extent - 1))
    } else {
        ((number as u64 / extent as u64) as i64, (number as u64 % extent as u64) as i64)
    }
}

impl Walk {
    #[inline]
    fn axes(&self) -> &[Axis] {
        &self.axes[..self.rank]
    }

    /// Adds a slower axis, whose extent is positive.
    pub(super) fn push(&mut self, extent: i64, stride: i64) {
        match self.axes[..self.rank].last_mut() {
            _ if extent == 1 => {}
            Some(last) if last.stride.wrapping_mul(last.extent) == stride => last.extent *= extent,
            _ => {
                self.axes[self.rank] = Axis { extent, stride };
                self.rank += 1;
            }
        }
    }

    pub(super) fn is_identity(&self) -> bool {
        self.base == 0 && matches!(self.axes(), [] | [Axis { stride: 1, .. }])
    }

    #[inline]
    pub(super) fn at(&self, mut pass: i64) -> i64 {
        let Some((slowest, others)) = self.axes().split_last() else { return self.base };
        let mut value = self.base;
        for axis in others {
            let digit;
            (pass, digit) = split(pass, axis.extent);
            value = value.wrapping_add(digit.wrapping_mul(axis.stride));
        }
        value.wrapping_add(pass.wrapping_mul(slowest.stride))
    }

    /// The digits of a pass, if it is one.
    fn digits(&self, mut pass: i64) -> Option<[i64; MAX_AXES]> {
        let (mut digits, is_natural) = ([0; MAX_AXES], pass >= 0);
        for (digit, axis) in digits.iter_mut().zip(self.axes()) {
            (pass, *digit) = split(pass, axis.extent);
        }
        (is_natural && pass == 0).then_some(digits)
    }

    /// Our value at each value of `inner`. That is linear as long as no digit of ours carries into the next, so
    /// an axis of `inner` is cut where one would.
    pub(super) fn after(&self, inner: &Walk) -> Option<Walk> {
        let mut least = self.digits(inner.base)?;
        let mut greatest = least;
        let mut composed = Walk::from(self.at(inner.base));
        for &Axis { mut extent, mut stride } in inner.axes() {
            while extent > 1 {
                let length = stride.checked_abs()?;
                let step = self.digits(length)?;
                let moved = || self.axes().iter().zip(step).enumerate().filter(|(_, (_, digit))| *digit > 0);
                let room = moved().map(|(_, (axis, digit))| (axis.extent - 1) / digit + 1).min();
                let part = room.unwrap_or(extent).min(extent);
                for (at, (axis, digit)) in moved() {
                    let end = if stride > 0 { &mut greatest[at] } else { &mut least[at] };
                    *end += stride.signum() * (part - 1) * digit;
                    (0..axis.extent).contains(end).then_some(())?;
                }
                composed.push(part, self.at(length).wrapping_sub(self.base).wrapping_mul(stride.signum()));
                (extent, stride) = ((extent % part == 0).then(|| extent / part)?, stride.checked_mul(part)?);
            }
        }
        Some(composed)
    }
}

/// Cuts walks of one count into the same axes, and gives `visit` the extent and the strides of each.
pub(super) fn align<const K: usize>(
    walks: [&Option<Walk>; K],
    mut visit: impl FnMut(i64, [i64; K]),
) -> Option<[i64; K]> {
    let (mut bases, mut pending) = ([0; K], [&[][..]; K]);
    for (at, walk) in walks.into_iter().enumerate() {
        (bases[at], pending[at]) = walk.as_ref().map(|walk| (walk.base, walk.axes()))?;
    }
    let mut current = [Axis { extent: 1, stride: 0 }; K];
    loop {
        for (axis, pending) in current.iter_mut().zip(&mut pending).filter(|(axis, _)| axis.extent == 1) {
            let Some(next) = pending.split_off_first() else { return Some(bases) };
            *axis = *next;
        }
        let part = current.iter().map(|axis| axis.extent).min()?;
        visit(part, current.map(|axis| axis.stride));
        for axis in &mut current {
            let (extent, 0) = split(axis.extent, part) else { return None };
            *axis = Axis { extent, stride: axis.stride.wrapping_mul(part) };
        }
    }
}

/// The index of one loop of a nest, which begins at `start`. The lengths are positive, the innermost last.
pub fn walk_of_loop(lengths: &[i64], which: i64, start: i64) -> Option<Walk> {
    if lengths.iter().product::<i64>() < FEWEST_PASSES {
        return None;
    }
    let mut walk = Walk::from(start);
    for (at, &length) in lengths.iter().enumerate().rev() {
        walk.push(length, i64::from(at as i64 == which));
    }
    Some(walk)
}

/// `⌊walk / divisor⌋`
pub fn walk_divided(walk: &Option<Walk>, divisor: i64) -> Option<Walk> {
    (1..=MAX_COUNT).contains(&divisor).then_some(())?;
    let mut quotient = Walk::from(0);
    quotient.push(divisor, 0);
    quotient.push(MAX_COUNT / divisor + 1, 1);
    quotient.after(walk.as_ref()?)
}

/// `constant + Σ factors[k] · walks[k]`
pub fn walk_sum<const K: usize>(constant: i64, factors: [i64; K], walks: [&Option<Walk>; K]) -> Option<Walk> {
    let total = |parts: [i64; K]| {
        parts
            .iter()
            .zip(factors)
            .fold(0_i64, |sum, (part, factor)| sum.wrapping_add(part.wrapping_mul(factor)))
    };
    let mut sum = Walk::from(0);
    let bases = align(walks, |extent, strides| sum.push(extent, total(strides)))?;
    sum.base = total(bases).wrapping_add(constant);
    Some(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn walk(base: i64, axes: &[(i64, i64)]) -> Walk {
        let mut walk = Walk::from(base);
        axes.iter().for_each(|&(extent, stride)| walk.push(extent, stride));
        walk
    }

    #[test]
    fn neighbouring_axes_merge() {
        assert_eq!(walk(0, &[(2, 8), (1, 5), (2, 16), (2, 1), (2, 2), (2, 4)]).rank, 2);
    }

    #[test]
    fn a_composition_is_exact_or_refused() {
        let outer = walk(3, &[(4, 6), (3, -1), (2, 100)]);
        let mut composed = 0;
        for (base, first, second) in
            (-1..25).flat_map(|b| (-13..14).flat_map(move |s| (-13..14).map(move |t| (b, s, t))))
        {
            for (n, m) in [(2, 3), (4, 6), (12, 2)] {
                let inner = walk(base, &[(n, first), (m, second)]);
                let Some(both) = outer.after(&inner) else { continue };
                composed += 1;
                assert!(
                    (0..n * m).all(|pass| both.at(pass) == outer.at(inner.at(pass))),
                    "{base} {first} {second}"
                );
            }
        }
        assert!(composed > 100);
        assert!(outer.after(&walk(0, &[(2, 12), (12, 1)])).is_some());
        assert!(outer.after(&walk(23, &[(24, -1)])).is_some());
        assert!(outer.after(&walk(0, &[(4, 6), (6, 1)])).is_none());
    }
}
