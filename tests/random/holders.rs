//! Moves the evaluator's arrays into the dense Rust types that `moa!` reads, and results back again.
#![allow(dead_code, reason = "a short run of formulas may not use every holder")]

use moa_model::{Scalar, Tensor};
use moa_runtime::{Array, Complex64, Element};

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
    rows(&tensor.transposed())
}

pub fn array<T: Number, const R: usize>(tensor: &Tensor) -> Array<T, R> {
    Array::from_vec(tensor.shape.as_slice().try_into().unwrap(), rows(tensor)).unwrap()
}

pub fn from_rows<T: Number>(shape: &[usize], data: &[T]) -> Tensor {
    Tensor { shape: shape.to_vec(), data: data.iter().copied().map(T::into_scalar).collect() }
}

pub fn from_columns<T: Number>(shape: &[usize], data: &[T]) -> Tensor {
    from_rows(&Vec::from_iter(shape.iter().rev().copied()), data).transposed()
}

/// The function that formulas hand to `call`.
pub fn running_sums<T: Copy + std::ops::Add<Output = T>, const N: usize>(mut items: [T; N]) -> [T; N] {
    for i in 1..N {
        items[i] = items[i - 1] + items[i];
    }
    items
}
