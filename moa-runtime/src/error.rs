//! The error of every check that waits until run time.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

/// A shape, index or size that does not fit. Its `Display` names the offending values.
///
/// ```
/// use moa_runtime::{Array, ShapeErrorKind};
///
/// let error = Array::from_vec([2, 3], vec![0.0; 5]).unwrap_err();
/// assert_eq!(error.kind(), ShapeErrorKind::Mismatch);
/// assert_eq!(error.to_string(), "shape <2 3> holds 6 elements, but the data has 5");
/// ```
// Boxed, so that a `Result` costs the successful path no more than one register.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShapeError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ShapeErrorKind,
    message: String,
}

/// The cause of a [`ShapeError`].
///
/// ```
/// use moa_runtime::{ShapeErrorKind, try_moa};
///
/// let v: Vec<f64> = Vec::new();
/// assert_eq!(try_moa!(v: <n>; max(v)).unwrap_err().kind(), ShapeErrorKind::Empty);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShapeErrorKind {
    /// Extents, ranks or counts that must be equal are not.
    Mismatch,
    /// An index, amount or extent lies outside its range.
    OutOfRange,
    /// An operator that needs an item met an empty axis.
    Empty,
    /// An extent, index or count is too large to represent.
    Overflow,
    /// An extent or index was divided by zero.
    DivisionByZero,
    /// The memory for an array could not be had.
    Allocation,
    /// Strides reach outside their buffer, or name one mutable element twice.
    Layout,
}

impl ShapeError {
    #[cold]
    pub(crate) fn new(kind: ShapeErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, message }))
    }

    /// The cause, for a program to match on.
    ///
    /// ```
    /// # use moa_runtime::{Array, ShapeErrorKind};
    /// assert_eq!(Array::from_vec([2], vec![0]).unwrap_err().kind(), ShapeErrorKind::Mismatch);
    /// ```
    pub fn kind(&self) -> ShapeErrorKind {
        self.0.kind
    }

    pub(crate) fn message_mut(&mut self) -> &mut String {
        &mut self.0.message
    }
}

impl fmt::Display for ShapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for ShapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShapeError").field("kind", &self.0.kind).field("message", &self.0.message).finish()
    }
}

impl core::error::Error for ShapeError {}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn a_result_is_one_pointer_wide() {
        assert_eq!(size_of::<Result<(), ShapeError>>(), size_of::<usize>());
    }

    #[test]
    fn context_can_be_added_to_the_message() {
        let mut error = ShapeError::new(ShapeErrorKind::Empty, "no items".into());
        error.message_mut().push_str(" in `a`");
        assert_eq!((error.kind(), error.to_string().as_str()), (ShapeErrorKind::Empty, "no items in `a`"));
    }
}
