//! An array whose rank and element type are known only at run time.

use crate::{Failure, Scalar};

#[derive(Clone, Debug, PartialEq)]
pub struct Tensor {
    pub shape: Vec<usize>,
    /// In row-major order.
    pub data: Vec<Scalar>,
}

impl Tensor {
    pub fn scalar(value: Scalar) -> Self {
        Self { shape: Vec::new(), data: vec![value] }
    }

    pub(crate) fn vector(data: Vec<Scalar>) -> Self {
        Self { shape: vec![data.len()], data }
    }

    pub(crate) fn indices(items: &[usize]) -> Self {
        Self::vector(items.iter().map(|&item| Scalar::Int(item as i64)).collect())
    }

    pub(crate) fn from_fn(shape: Vec<usize>, mut element: impl FnMut(&[usize]) -> Scalar) -> Self {
        Self::try_from_fn(shape, |index| Ok(element(index))).expect("no element fails")
    }

    pub(crate) fn try_from_fn(
        shape: Vec<usize>,
        mut element: impl FnMut(&[usize]) -> Result<Scalar, Failure>,
    ) -> Result<Self, Failure> {
        let offsets = 0..shape.iter().product();
        let data = offsets.map(|offset| element(&gamma_inv(&shape, offset))).collect::<Result<_, _>>()?;
        Ok(Self { shape, data })
    }

    /// The axes in reverse.
    pub fn transposed(&self) -> Self {
        let reversed = |items: &[usize]| Vec::from_iter(items.iter().rev().copied());
        Self::from_fn(reversed(&self.shape), |index| self.at(&reversed(index)))
    }

    pub(crate) fn rank(&self) -> usize {
        self.shape.len()
    }

    pub(crate) fn at(&self, index: &[usize]) -> Scalar {
        self.data[gamma(&self.shape, index)]
    }

    /// The sub-array at a full or partial index.
    pub(crate) fn cell(&self, index: &[usize]) -> Self {
        let (frame, shape) = self.shape.split_at(index.len());
        let count: usize = shape.iter().product();
        Self { shape: shape.to_vec(), data: self.data[gamma(frame, index) * count..][..count].to_vec() }
    }

    pub(crate) fn integers(&self) -> Vec<i64> {
        self.data.iter().map(|item| item.integer()).collect()
    }

    /// The elements as extents or indices, which cannot be negative.
    pub(crate) fn naturals(&self) -> Result<Vec<usize>, Failure> {
        self.data.iter().map(|item| item.integer().try_into().map_err(|_| Failure::Shape)).collect()
    }
}

pub fn gamma(shape: &[usize], index: &[usize]) -> usize {
    shape.iter().zip(index).fold(0, |offset, (extent, i)| offset * extent + i)
}

pub fn gamma_inv(shape: &[usize], mut offset: usize) -> Vec<usize> {
    let mut index = vec![0; shape.len()];
    for (i, extent) in index.iter_mut().zip(shape).rev() {
        *i = offset % extent;
        offset /= extent;
    }
    index
}
