//! The arrays in what a formula gives, which may be a tuple.

use moa_model::Tensor;

use crate::holders::Observe;

pub trait Results {
    fn tensors(&self) -> Vec<Tensor>;
}

impl<A: Observe> Results for A {
    fn tensors(&self) -> Vec<Tensor> {
        Vec::from_iter(self.observe())
    }
}

impl<A: Observe, B: Observe> Results for (A, B) {
    fn tensors(&self) -> Vec<Tensor> {
        [self.0.tensors(), self.1.tensors()].concat()
    }
}

impl<A: Observe, B: Observe, C: Observe> Results for (A, B, C) {
    fn tensors(&self) -> Vec<Tensor> {
        [self.0.tensors(), self.1.tensors(), self.2.tensors()].concat()
    }
}
