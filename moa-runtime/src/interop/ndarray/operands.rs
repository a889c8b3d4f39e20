//! `ndarray`'s arrays and views as operands.
//!
//! An `ArrayRef` promises what a view needs: its indices reach initialised elements of one allocation,
//! and behind `&mut` those are unshared and distinct.

use ndarray::{ArrayBase, ArrayRef, Data, DataMut, Dimension, IxDyn};

use super::Rank;
use crate::Element;
use crate::operand::{DynamicStrided, Operand, OperandMut, Strided, View, ViewMut};

#[inline(always)]
fn axes<T, const R: usize>(array: &ArrayRef<T, Rank<R>>) -> ([usize; R], [isize; R])
where
    Rank<R>: Dimension,
{
    let mut axes = ([0; R], [0; R]);
    axes.0.copy_from_slice(array.shape());
    axes.1.copy_from_slice(array.strides());
    axes
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> Operand for ArrayRef<T, Rank<R>>
where
    Rank<R>: Dimension,
{
    type Element = T;
    type Layout = Strided<R>;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, Strided<R>> {
        // SAFETY: these are the array's own origin and axes.
        unsafe { View::from_raw(self.as_ptr(), axes(self)) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> OperandMut for ArrayRef<T, Rank<R>>
where
    Rank<R>: Dimension,
{
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, Strided<R>> {
        // SAFETY: these are the array's own origin and axes, borrowed exclusively.
        unsafe { ViewMut::from_raw(self.as_mut_ptr(), axes(self)) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for ArrayRef<T, IxDyn> {
    type Element = T;
    type Layout = DynamicStrided;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, DynamicStrided> {
        // SAFETY: these are the array's own origin and axes.
        unsafe { View::from_raw(self.as_ptr(), (self.shape(), self.strides())) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> OperandMut for ArrayRef<T, IxDyn> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, DynamicStrided> {
        let origin = self.as_mut_ptr();
        // SAFETY: these are the array's own origin and axes, borrowed exclusively.
        unsafe { ViewMut::from_raw(origin, (self.shape(), self.strides())) }
    }
}

#[diagnostic::do_not_recommend]
impl<T, S: Data<Elem = T>, D> Operand for ArrayBase<S, D, T>
where
    ArrayRef<T, D>: Operand,
{
    type Element = <ArrayRef<T, D> as Operand>::Element;
    type Layout = <ArrayRef<T, D> as Operand>::Layout;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, Self::Element, Self::Layout> {
        Operand::as_operand(&**self)
    }
}

/// An `ArcArray` or `CowArray` that shares its elements is first given its own, as by any `ndarray` write.
#[diagnostic::do_not_recommend]
impl<T, S: DataMut<Elem = T>, D: Dimension> OperandMut for ArrayBase<S, D, T>
where
    ArrayRef<T, D>: OperandMut,
{
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, Self::Element, Self::Layout> {
        OperandMut::as_operand_mut(&mut **self)
    }
}
