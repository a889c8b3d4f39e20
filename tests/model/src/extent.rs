//! Extents as polynomials in a formula's sizes, so that one formula is well shaped at every size.

use std::collections::BTreeMap;
use std::ops::{Add, Mul};

use crate::formula::{SIZE_NAMES, Sizes};
use crate::scalar::Binary;
use crate::syntax::Expr;

/// Maps the power of each size to a coefficient, which is positive.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Extent(BTreeMap<Sizes, usize>);

pub type Shape = Vec<Extent>;

pub fn count(shape: &[Extent]) -> Extent {
    shape.iter().fold(1.into(), |count, extent| &count * extent)
}

impl Extent {
    pub fn size(which: usize) -> Self {
        Self::from_terms([(std::array::from_fn(|size| usize::from(size == which)), 1)])
    }

    fn from_terms(terms: impl IntoIterator<Item = (Sizes, usize)>) -> Self {
        let mut sum = BTreeMap::new();
        for (powers, coefficient) in terms.into_iter().filter(|&(_, coefficient)| coefficient > 0) {
            let total = sum.entry(powers).or_insert(0_usize);
            *total = total.saturating_add(coefficient);
        }
        Self(sum)
    }

    pub fn value(&self, sizes: Sizes) -> usize {
        let term = |(powers, &coefficient): (&Sizes, &usize)| {
            let factors = sizes.iter().zip(powers).map(|(size, &power)| size.saturating_pow(power as u32));
            factors.fold(coefficient, usize::saturating_mul)
        };
        self.0.iter().map(term).fold(0, usize::saturating_add)
    }

    pub fn depends_on(&self, size: usize) -> bool {
        self.0.keys().any(|powers| powers[size] > 0)
    }

    pub fn constant(&self) -> Option<usize> {
        (0..SIZE_NAMES.len()).all(|size| !self.depends_on(size)).then(|| self.value(Sizes::default()))
    }

    /// Extents whose sum is this one. A small coefficient is split into ones.
    pub fn summands(&self) -> Vec<Self> {
        let parts = |(&powers, &coefficient): (&Sizes, &usize)| {
            let ones = coefficient.min(4) - 1;
            let coefficients = std::iter::repeat_n(1, ones).chain([coefficient - ones]);
            coefficients.map(move |part| Self::from_terms([(powers, part)]))
        };
        self.0.iter().flat_map(parts).collect()
    }

    /// Extents whose product is this one.
    pub fn factors(&self) -> Vec<Self> {
        let Some((powers, &coefficient)) = self.0.first_key_value().filter(|_| self.0.len() == 1) else {
            return vec![self.clone()];
        };
        let divisor = (2..coefficient).find(|&divisor| coefficient.is_multiple_of(divisor)).unwrap_or(1);
        let numbers = [divisor, coefficient / divisor].into_iter().filter(|&number| number > 1);
        let sizes = powers.iter().enumerate().flat_map(|(size, &power)| vec![Self::size(size); power]);
        numbers.map(Self::from).chain(sizes).collect()
    }

    pub fn expr(&self) -> Expr {
        let term = |(powers, &coefficient): (&Sizes, &usize)| {
            let number = (coefficient > 1).then_some(Expr::Integer(coefficient as i64));
            let names =
                SIZE_NAMES.iter().zip(powers).flat_map(|(name, &power)| vec![Expr::name(name); power]);
            number
                .into_iter()
                .chain(names)
                .reduce(|x, y| x.binary(Binary::Mul, y))
                .unwrap_or(Expr::Integer(1))
        };
        self.0.iter().rev().map(term).reduce(|x, y| x.binary(Binary::Add, y)).unwrap_or(Expr::Integer(0))
    }
}

impl From<usize> for Extent {
    fn from(constant: usize) -> Self {
        Self::from_terms([(Sizes::default(), constant)])
    }
}

impl Add for &Extent {
    type Output = Extent;

    fn add(self, other: Self) -> Extent {
        Extent::from_terms(self.0.clone().into_iter().chain(other.0.clone()))
    }
}

impl Mul for &Extent {
    type Output = Extent;

    fn mul(self, other: Self) -> Extent {
        let pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        Extent::from_terms(pairs.map(multiply_terms))
    }
}

fn multiply_terms(((p, a), (q, b)): ((&Sizes, &usize), (&Sizes, &usize))) -> (Sizes, usize) {
    (std::array::from_fn(|size| p[size] + q[size]), a.saturating_mul(*b))
}
