//! The forms of declaration, and the layouts that each can take.

use crate::operand::{DynamicRowMajor, DynamicStrided, Flat, Layout, Matrix, RowMajor, Strided};

/// A plain declaration with at most one extent to infer.
#[derive(Clone, Copy)]
pub struct Rows;

/// `col<…>`, with at most one extent to infer.
#[derive(Clone, Copy)]
pub struct Columns;

/// A declaration with two or more extents to infer.
#[derive(Clone, Copy)]
pub struct Open;

/// Any of those, in a formula that has no loops for strides.
#[derive(Clone, Copy)]
pub struct Dense<M>(pub M);

/// A form of declaration that the layout `L` can take.
pub trait Mode<L> {
    /// Whether a flat buffer is read with its first axis varying fastest.
    const COLUMN_MAJOR: bool = false;
    /// Whether the operand's type may be one that the runtime does not know.
    const IS_CALLERS: bool = true;
}

impl<L> Mode<L> for Rows {}

impl<L: IsFlat> Mode<L> for Columns {
    const COLUMN_MAJOR: bool = true;
}

impl<L: HasShape> Mode<L> for Open {}

impl<L: Layout, M: Mode<L>> Mode<L> for Dense<M> {
    const COLUMN_MAJOR: bool = {
        assert!(!L::STRIDED, "the runtime's kernels take only dense operands");
        M::COLUMN_MAJOR
    };
    const IS_CALLERS: bool = false;
}

/// A layout that `col<…>` can read.
#[diagnostic::on_unimplemented(
    message = "`col<…>` reads a flat buffer, but this array has a shape of its own",
    label = "its type has the layout `{Self}`",
    note = "declare it without `col`: an array with a shape already knows the order of its elements"
)]
pub trait IsFlat {}

#[diagnostic::do_not_recommend]
impl IsFlat for Flat {}

/// A layout from which any number of extents can be read.
#[diagnostic::on_unimplemented(
    message = "the length of a flat buffer can settle only one unknown extent",
    label = "this declaration has two or more",
    note = "give the others as numbers or Rust expressions, as in `<{{rows}} m>`, \
            or first declare an array that has a shape and binds them"
)]
pub trait HasShape {}

#[diagnostic::do_not_recommend]
impl<const R: usize> HasShape for RowMajor<R> {}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasShape for Strided<R> {}
#[diagnostic::do_not_recommend]
impl HasShape for DynamicStrided {}
#[diagnostic::do_not_recommend]
impl HasShape for DynamicRowMajor {}
#[diagnostic::do_not_recommend]
impl HasShape for Matrix {}
