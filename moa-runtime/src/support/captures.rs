//! Values of the caller's that are kept if their types allow it, which the macro cannot see.
//!
//! Each has an inherent method for the types that do. Rustc falls back on a trait's method of that name for the rest.

use core::cell::Cell;
use core::marker::PhantomData;

/// References to some variables of a `move` closure, as nested pairs.
pub struct Captures<L>(pub L);

pub trait References {
    type Values;
}

impl References for () {
    type Values = ();
}

impl<T, Rest: References> References for (&T, Rest) {
    type Values = (T, Rest::Values);
}

pub trait CopyReferences: References {
    fn copied(self) -> Self::Values;
}

impl CopyReferences for () {
    #[inline(always)]
    fn copied(self) {}
}

impl<T: Copy, Rest: CopyReferences> CopyReferences for (&T, Rest) {
    #[inline(always)]
    fn copied(self) -> Self::Values {
        (*self.0, self.1.copied())
    }
}

impl<L: CopyReferences> Captures<L> {
    #[inline(always)]
    pub fn __moa_copies(self) -> Copies<L::Values> {
        Copies(Cell::new(self.0.copied()))
    }
}

pub trait NotCopy<V>: Sized {
    #[inline(always)]
    fn __moa_copies(self) -> NoCopies<V> {
        NoCopies(PhantomData)
    }
}

impl<L: References> NotCopy<L::Values> for Captures<L> {}

pub struct Copies<V>(Cell<V>);

impl<V: Copy> Copies<V> {
    #[inline(always)]
    pub fn get(&self) -> Option<V> {
        Some(self.0.get())
    }

    #[inline(always)]
    pub fn set(&self, values: V) {
        self.0.set(values);
    }
}

pub struct NoCopies<V>(PhantomData<fn() -> V>);

impl<V> NoCopies<V> {
    #[inline(always)]
    pub fn get(&self) -> Option<V> {
        None
    }

    pub fn set(&self, _: V) {}
}

/// An argument that a method takes by value, once for each element.
pub struct Argument<T>(pub T);

impl<T: Clone> Argument<T> {
    #[inline(always)]
    pub fn __moa_kept(self) -> Cloning<T> {
        Cloning(self.0)
    }
}

pub trait NotClone<T>: Sized {
    #[inline(always)]
    fn __moa_kept(self) -> Repeating<T> {
        Repeating(PhantomData)
    }
}

impl<T> NotClone<T> for Argument<T> {}

pub struct Cloning<T>(T);

impl<T: Clone> Cloning<T> {
    #[inline(always)]
    pub fn again(&self, _: impl FnOnce() -> T) -> T {
        self.0.clone()
    }
}

pub struct Repeating<T>(PhantomData<fn() -> T>);

impl<T> Repeating<T> {
    #[inline(always)]
    pub fn again(&self, evaluate: impl FnOnce() -> T) -> T {
        evaluate()
    }
}
