//! A target whose buffer has three paths: `t`, `t.0.array` and `t.array`.
#![allow(dead_code, reason = "a short run of formulas may have no alias")]

use std::ops::{Deref, DerefMut};

use moa_runtime::operand::{Operand, OperandMut, View, ViewMut};

pub struct Wrapper<A>(pub Inside<A>);

pub struct Inside<A> {
    pub array: A,
}

impl<A: Operand> Operand for Wrapper<A> {
    type Element = A::Element;
    type Layout = A::Layout;

    fn as_operand(&self) -> View<'_, A::Element, A::Layout> {
        self.array.as_operand()
    }
}

impl<A: OperandMut> OperandMut for Wrapper<A> {
    fn as_operand_mut(&mut self) -> ViewMut<'_, A::Element, A::Layout> {
        self.array.as_operand_mut()
    }
}

impl<A> Deref for Wrapper<A> {
    type Target = Inside<A>;

    fn deref(&self) -> &Inside<A> {
        &self.0
    }
}

impl<A> DerefMut for Wrapper<A> {
    fn deref_mut(&mut self) -> &mut Inside<A> {
        &mut self.0
    }
}
