//! Moves the evaluator's arrays into the Rust types that `moa!` reads, and results back again.
#![allow(dead_code, reason = "a short run of formulas may not use every holder")]

use moa_model::{Layout, Scalar, Tensor};
use moa_runtime::{Array, Complex64, Element};
use ndarray::{ArrayD, ArrayView, ArrayViewD, ArrayViewMut, Dimension, IxDyn, ShapeBuilder, Slice};

pub trait Number: Element + PartialEq {
    /// Fills the memory between the elements of a stepped array.
    const GAP: Self;

    fn from_scalar(scalar: Scalar) -> Self;
    fn into_scalar(self) -> Scalar;
}

/// A value that `moa!` can give.
pub trait Observe {
    fn observe(&self) -> Option<Tensor>;
}

macro_rules! numbers {
    ($($number:ty: $variant:ident, $gap:expr;)*) => {$(
        impl Number for $number {
            const GAP: Self = $gap;

            fn from_scalar(scalar: Scalar) -> Self {
                let Scalar::$variant(value) = scalar else { panic!("{scalar:?} has another type") };
                value as Self
            }

            fn into_scalar(self) -> Scalar {
                Scalar::$variant(self as _)
            }
        }

        impl Observe for $number {
            fn observe(&self) -> Option<Tensor> {
                Some(Tensor::scalar(self.into_scalar()))
            }
        }
    )*};
}
numbers! {
    i64: Int, 777_777;
    usize: Int, 777_777;
    f64: F64, 777_777.0;
    f32: F32, 777_777.0;
    Complex64: Complex, Complex64::new(777_777.0, 0.0);
}

impl Observe for () {
    fn observe(&self) -> Option<Tensor> {
        None
    }
}

impl<T: Number, const R: usize> Observe for Array<T, R> {
    fn observe(&self) -> Option<Tensor> {
        Some(from_rows(&self.shape(), self.as_slice()))
    }
}

pub fn rows<T: Number>(tensor: &Tensor) -> Vec<T> {
    tensor.data.iter().copied().map(T::from_scalar).collect()
}

pub fn columns<T: Number>(tensor: &Tensor) -> Vec<T> {
    dense(tensor).t().iter().copied().collect()
}

pub fn array<T: Number, const R: usize>(tensor: &Tensor) -> Array<T, R> {
    Array::from_vec(tensor.shape.as_slice().try_into().unwrap(), rows(tensor)).unwrap()
}

pub fn from_rows<T: Number>(shape: &[usize], data: &[T]) -> Tensor {
    Tensor { shape: shape.to_vec(), data: data.iter().copied().map(T::into_scalar).collect() }
}

pub fn from_columns<T: Number>(shape: &[usize], data: &[T]) -> Tensor {
    from_view(ArrayView::from_shape(IxDyn(shape).f(), data).unwrap())
}

fn dense<T: Number>(tensor: &Tensor) -> ArrayD<T> {
    ArrayD::from_shape_vec(IxDyn(&tensor.shape), rows(tensor)).unwrap()
}

fn from_view<T: Number>(view: ArrayViewD<'_, T>) -> Tensor {
    Tensor { shape: view.shape().to_vec(), data: view.iter().copied().map(T::into_scalar).collect() }
}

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
