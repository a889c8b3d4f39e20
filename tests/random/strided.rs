//! Lays the evaluator's arrays out as `ndarray` views with any strides.
#![allow(dead_code, reason = "a short run of formulas may not use every view")]

use moa_model::{Layout, Tensor};
use ndarray::{ArrayD, ArrayView, ArrayViewD, ArrayViewMut, Dimension, IxDyn, Slice};

use crate::holders::{Number, rows};

/// The storage behind an `ndarray` view that is transposed, stepped, reversed or broadcast.
pub struct Memory<T> {
    /// The axes are in the view's order. A stepped one is longer, and a broadcast one has one item at most.
    padded: ArrayD<T>,
    shape: Vec<usize>,
    slices: Vec<Slice>,
}

impl<T: Number> Memory<T> {
    pub fn new(tensor: &Tensor, Layout { order, steps }: &Layout) -> Self {
        let mut in_memory = vec![0; order.len()];
        for ((&place, &step), &extent) in order.iter().zip(steps).zip(&tensor.shape) {
            in_memory[place] = if step == 0 { extent.min(1) } else { extent * step.unsigned_abs() };
        }
        let mut padded = ArrayD::from_elem(in_memory, T::GAP).permuted_axes(order.clone());
        let slices =
            Vec::from_iter(steps.iter().map(|&step| Slice::new(0, None, if step == 0 { 1 } else { step })));
        let mut distinct = padded.slice_each_axis_mut(|axis| slices[axis.axis.index()]);
        let (data, kept) = (dense(tensor), distinct.raw_dim());
        distinct.assign(&data.slice_each_axis(|axis| Slice::from(..kept[axis.axis.index()])));
        Self { padded, shape: tensor.shape.clone(), slices }
    }

    /// Cuts the gaps off for good, so it is called once.
    pub fn view<D: Dimension>(&mut self) -> ArrayView<'_, T, D> {
        self.padded.slice_each_axis_inplace(|axis| self.slices[axis.axis.index()]);
        self.padded.broadcast(IxDyn(&self.shape)).unwrap().into_dimensionality().unwrap()
    }

    pub fn view_mut<D: Dimension>(&mut self) -> ArrayViewMut<'_, T, D> {
        self.padded.slice_each_axis_mut(|axis| self.slices[axis.axis.index()]).into_dimensionality().unwrap()
    }

    /// The elements of a target, whose gaps must be as they were.
    pub fn into_tensor(mut self) -> Tensor {
        let mut view = self.view_mut::<IxDyn>();
        let tensor = from_view(view.view());
        view.fill(T::GAP);
        assert!(self.padded.iter().all(|&element| element == T::GAP), "a write fell between the elements");
        tensor
    }
}

fn dense<T: Number>(tensor: &Tensor) -> ArrayD<T> {
    ArrayD::from_shape_vec(IxDyn(&tensor.shape), rows(tensor)).unwrap()
}

fn from_view<T: Number>(view: ArrayViewD<'_, T>) -> Tensor {
    Tensor { shape: view.shape().to_vec(), data: view.iter().copied().map(T::into_scalar).collect() }
}
