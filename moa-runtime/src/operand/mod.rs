//! What `moa!` can read and write, and how to add a type of your own.
//!
//! | Type | [`Layout`] | Declared with |
//! | --- | --- | --- |
//! | `[T]`, `[T; N]`, `Vec<T>` | [`Flat`] | Any shape whose count is the length |
//! | [`Array`](crate::Array); slices, arrays and vectors of nested arrays | [`RowMajor`] | Its rank |
//! | [`DynArray`](crate::DynArray) | [`DynamicRowMajor`] | Its rank |
//! | `ndarray` arrays and views | [`Strided`], or [`DynamicStrided`] for `IxDyn` | Its rank |
//! | `nalgebra` matrices and views | [`Matrix`] | Rank 2, or rank 1 if it is one row or column |
//!
//! Any of them may also be declared `<..>`, which gives a flat buffer rank 1 and a matrix rank 2.
//! References and boxes of these are operands and targets too. `Rc`, `Arc` and `Cow` are only read.
//!
//! A type of your own returns a [`View`]. Its constructors check the shape against the buffer, so no
//! implementation can lead `moa!` outside it.
//!
//! ```
//! use moa_runtime::operand::{Operand, Strided, View};
//!
//! /// Rows of pixels, each padded to `pitch`.
//! struct Image {
//!     pixels: Vec<u8>,
//!     height: usize,
//!     width: usize,
//!     pitch: isize,
//! }
//!
//! impl Operand for Image {
//!     type Element = u8;
//!     type Layout = Strided<2>;
//!
//!     fn as_operand(&self) -> View<'_, u8, Strided<2>> {
//!         View::strided(&self.pixels, 0, [self.height, self.width], [self.pitch, 1])
//!             .expect("the rows lie inside the buffer")
//!     }
//! }
//!
//! let image = Image { pixels: vec![1, 2, 3, 0, 4, 5, 6, 0], height: 2, width: 3, pitch: 4 };
//! assert_eq!(image.as_operand().shape(), [2, 3]);
//! ```

mod containers;
pub(crate) mod layout;
pub(crate) mod strides;
#[cfg(test)]
mod tests;
mod view;

pub use layout::{DynamicRowMajor, DynamicStrided, Flat, HasRank, Layout, Matrix, RowMajor, Strided};
pub use view::{View, ViewMut};

use crate::Element;

/// An array that `moa!` can read. The [module](crate::operand) shows how to implement it.
///
/// ```
/// use moa_runtime::{Operand, moa, operand::HasRank};
///
/// fn trace(a: &impl Operand<Element = i32, Layout: HasRank<2>>) -> i32 {
///     moa!(a: <n n>; sum(<0 0> transpose a))
/// }
/// assert_eq!(trace(&[[1, 2], [3, 4]]), 5);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an array that `moa!` can read",
    label = "declared as an array here",
    note = "operands are `Array`, slices, `Vec` and nested arrays whose elements implement `Element`, \
            and `ndarray` and `nalgebra` types with the features of those names",
    note = "a scalar needs no declaration, and an array type of your own needs `impl Operand`"
)]
pub trait Operand {
    /// The type of each element.
    type Element: Element;
    /// How the elements lie in memory, which decides the declarations that fit.
    type Layout: Layout;

    /// Borrows the elements.
    ///
    /// ```
    /// # use moa_runtime::Operand;
    /// assert_eq!([[1, 2, 3], [4, 5, 6]].as_operand().shape(), [2, 3]);
    /// ```
    fn as_operand(&self) -> View<'_, Self::Element, Self::Layout>;
}

/// An array that `moa!` can assign to.
///
/// ```
/// use moa_runtime::operand::{Flat, Operand, OperandMut, View, ViewMut};
///
/// struct Signal(Vec<f64>);
///
/// impl Operand for Signal {
///     type Element = f64;
///     type Layout = Flat;
///
///     fn as_operand(&self) -> View<'_, f64, Flat> {
///         View::flat(&self.0)
///     }
/// }
///
/// impl OperandMut for Signal {
///     fn as_operand_mut(&mut self) -> ViewMut<'_, f64, Flat> {
///         ViewMut::flat(&mut self.0)
///     }
/// }
///
/// let mut signal = Signal(vec![1.0, 4.0]);
/// moa_runtime::moa!(signal: <n>; signal /= max(signal));
/// assert_eq!(signal.0, [0.25, 1.0]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an array that `moa!` can assign to",
    label = "assigned here",
    note = "a target is an owned array or a `&mut` to one; `&`, `Rc`, `Arc` and `Cow` are only read",
    note = "an array type of your own needs `impl OperandMut`"
)]
pub trait OperandMut: Operand {
    /// Borrows the elements, to change them in place.
    ///
    /// ```
    /// # use moa_runtime::{OperandMut, moa};
    /// let mut v = vec![1, 2, 3];
    /// moa!(a: <n> = v.as_operand_mut(); 1 drop a = 0);
    /// assert_eq!(v, [1, 0, 0]);
    /// ```
    fn as_operand_mut(&mut self) -> ViewMut<'_, Self::Element, Self::Layout>;
}
