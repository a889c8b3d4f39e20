//! Reaching operands, and compiling loops for strides only where a type can have them.

use core::marker::PhantomData;

use crate::operand::Layout;

/// A list of layouts, as nested pairs.
pub trait Layouts {
    const ANY_STRIDED: bool;
}

impl Layouts for () {
    const ANY_STRIDED: bool = false;
}

impl<L: Layout, Rest: Layouts> Layouts for (PhantomData<L>, Rest) {
    const ANY_STRIDED: bool = L::STRIDED || Rest::ANY_STRIDED;
}

/// The test is of a constant, so for dense types rustc never generates code for `run`.
#[inline(always)]
pub fn if_strided<L: Layouts, R>(_layouts: L, run: impl FnOnce() -> R) -> R {
    if L::ANY_STRIDED { run() } else { unreachable!("dense operands are in row-major order") }
}

pub trait Reborrow {
    #[inline(always)]
    fn __moa_reborrow(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> Reborrow for T {}
