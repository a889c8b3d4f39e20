//! `Array` and the standard library's containers as operands.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{DynamicRowMajor, Flat, Operand, OperandMut, RowMajor, View, ViewMut};
use crate::{Array, DynArray, Element};

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> Operand for Array<T, R> {
    type Element = T;
    type Layout = RowMajor<R>;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, RowMajor<R>> {
        // SAFETY: an array's count is the length of its data.
        unsafe { View::from_raw(self.as_slice().as_ptr(), self.shape()) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> OperandMut for Array<T, R> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, RowMajor<R>> {
        let shape = self.shape();
        // SAFETY: an array's count is the length of its data.
        unsafe { ViewMut::from_raw(self.as_mut_slice().as_mut_ptr(), shape) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for DynArray<T> {
    type Element = T;
    type Layout = DynamicRowMajor;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, DynamicRowMajor> {
        // SAFETY: an array's count is the length of its data.
        unsafe { View::from_raw(self.as_slice().as_ptr(), self.shape()) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> OperandMut for DynArray<T> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, DynamicRowMajor> {
        let origin = self.as_mut_slice().as_mut_ptr();
        // SAFETY: an array's count is the length of its data, which lies apart from its shape.
        unsafe { ViewMut::from_raw(origin, self.shape()) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for [T] {
    type Element = T;
    type Layout = Flat;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, Flat> {
        View::flat(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> OperandMut for [T] {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, Flat> {
        ViewMut::flat(self)
    }
}

macro_rules! slices_of_arrays {
    ($($rank:literal: $item:ty, $($extent:ident)*;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Element, $(const $extent: usize),*> Operand for [$item] {
            type Element = T;
            type Layout = RowMajor<$rank>;

            #[inline(always)]
            fn as_operand(&self) -> View<'_, T, RowMajor<$rank>> {
                // SAFETY: nested arrays lie in row-major order, without padding.
                unsafe { View::from_raw(self.as_ptr().cast(), [self.len(), $($extent),*]) }
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Element, $(const $extent: usize),*> OperandMut for [$item] {
            #[inline(always)]
            fn as_operand_mut(&mut self) -> ViewMut<'_, T, RowMajor<$rank>> {
                let shape = [self.len(), $($extent),*];
                // SAFETY: nested arrays lie in row-major order, without padding.
                unsafe { ViewMut::from_raw(self.as_mut_ptr().cast(), shape) }
            }
        }
    )*};
}
slices_of_arrays! {
    2: [T; A], A;
    3: [[T; B]; A], A B;
    4: [[[T; C]; B]; A], A B C;
    5: [[[[T; D]; C]; B]; A], A B C D;
    6: [[[[[T; E]; D]; C]; B]; A], A B C D E;
}

/// Makes `$outer` the operand that `$inner` is, to which a reference to it coerces.
macro_rules! forward {
    (read [$($parameters:tt)*] $outer:ty => $inner:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Operand for $outer
        where
            $inner: Operand,
        {
            type Element = <$inner as Operand>::Element;
            type Layout = <$inner as Operand>::Layout;

            #[inline(always)]
            fn as_operand(&self) -> View<'_, Self::Element, Self::Layout> {
                <$inner as Operand>::as_operand(self)
            }
        }
    };
    (read and write [$($parameters:tt)*] $outer:ty => $inner:ty) => {
        forward!(read [$($parameters)*] $outer => $inner);

        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> OperandMut for $outer
        where
            $inner: OperandMut,
        {
            #[inline(always)]
            fn as_operand_mut(&mut self) -> ViewMut<'_, Self::Element, Self::Layout> {
                <$inner as OperandMut>::as_operand_mut(self)
            }
        }
    };
}
forward!(read and write [I, const N: usize] [I; N] => [I]);
forward!(read and write [I] Vec<I> => [I]);
forward!(read and write [O: ?Sized] &mut O => O);
forward!(read and write [O: ?Sized] Box<O> => O);
forward!(read [O: ?Sized] &O => O);
forward!(read [O: ?Sized] Rc<O> => O);
#[cfg(target_has_atomic = "ptr")]
forward!(read [O: ?Sized] Arc<O> => O);
forward!(read [O: ?Sized + ToOwned] Cow<'_, O> => O);
