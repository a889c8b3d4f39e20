//! What is done to numbers as a pass reads and writes them.

use crate::fft::formulas::moa;
use crate::simd::lanes::{Arithmetic, Lanes, Vector};

/// How the numbers lie in a matrix that is read or written.
#[derive(Clone, Copy)]
pub enum Form<T> {
    /// As in the buffer, between two passes.
    Split,
    /// As the caller has them. Each part may have a factor, which scales and conjugates. In reading, the first is 1.
    Callers(Option<[T; 2]>),
}

/// Only the commonest radices repay the time to compile each form.
const fn has_each_form(lanes: usize, radix: usize) -> bool {
    lanes > 1 && matches!(radix, 4 | 5 | 8)
}

impl<T: Copy> Form<T> {
    /// Tells the compiler that it is the caller's.
    #[inline(always)]
    pub fn as_callers(&self) -> Self {
        Self::Callers(if let Self::Callers(factors) = *self { factors } else { None })
    }

    /// Runs a pass that is compiled for the vectors, and for this form alone: with a branch in it, a butterfly would
    /// spill its registers. The form is read there, since copying what has just been written would stall.
    #[cfg_attr(inlined_fft, inline(always))]
    pub fn compile<V: Vector<W>, const W: usize, const R: usize>(
        &self,
        proof: V::Proof,
        mut pass: impl FnMut(Self),
    ) {
        V::compile(
            proof,
            #[inline(always)]
            || {
                if const { !has_each_form(W, R) } {
                    return pass(*self);
                }
                match *self {
                    Self::Split => pass(Self::Split),
                    Self::Callers(None) => pass(Self::Callers(None)),
                    Self::Callers(Some(factors)) => pass(Self::Callers(Some(factors))),
                }
            },
        )
    }

    /// The same for a form that is the caller's.
    #[cfg_attr(inlined_fft, inline(always))]
    pub fn compile_callers<V: Vector<W>, const W: usize, const R: usize>(
        &self,
        proof: V::Proof,
        mut pass: impl FnMut(Self),
    ) {
        V::compile(
            proof,
            #[inline(always)]
            || {
                let factors = if let Self::Callers(factors) = *self { factors } else { None };
                if const { !has_each_form(W, R) } {
                    return pass(Self::Callers(factors));
                }
                match factors {
                    Some(factors) => pass(Self::Callers(Some(factors))),
                    None => pass(Self::Callers(None)),
                }
            },
        )
    }
}

#[cfg_attr(inlined_fft, inline(always))]
pub fn read_as<V: Arithmetic, const R: usize>(form: Form<V::Real>, mut x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    let Form::Callers(factors) = form else { return x };
    moa!(#![inline] x: <R>; x = x.split());
    if let Some([_, im]) = factors {
        moa!(#![inline] x: <R>; x = x.stretched({ num_traits::one::<V::Real>() }, im));
    }
    x
}

#[cfg_attr(inlined_fft, inline(always))]
pub fn written_as<V: Arithmetic, const R: usize>(form: Form<V::Real>, mut x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    let Form::Callers(factors) = form else { return x };
    if let Some([re, im]) = factors {
        moa!(#![inline] x: <R>; x = x.stretched(re, im));
    }
    moa!(#![inline] x: <R>; x = x.joined());
    x
}
