//! What can go wrong in reading or writing a file.

use alloc::string::{String, ToString};
use core::fmt;
use std::io;

use crate::ShapeError;

/// Why a `.npy` file could not be read or written. Its `Display` names the cause and the values.
///
/// ```
/// use moa_runtime::Array;
///
/// let mut file = Vec::new();
/// Array::from(vec![1.0_f32]).write_npy(&mut file)?;
/// let error = Array::<f64, 1>::read_npy(file.as_slice()).unwrap_err();
/// assert_eq!(error.to_string(), "the file holds float32 (f32), but float64 (f64) was asked for");
/// # Ok::<(), moa_runtime::NpyError>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct NpyError {
    kind: NpyErrorKind,
    message: String,
    source: Option<io::Error>,
}

/// The cause of an [`NpyError`].
///
/// ```
/// use moa_runtime::{DynArray, NpyErrorKind};
///
/// let error = DynArray::<f64>::read_npy(&b"1.5,2.5,3.5"[..]).unwrap_err();
/// assert_eq!(error.kind(), NpyErrorKind::Format);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NpyErrorKind {
    /// The reader or the writer failed. The error's `source` is that [`io::Error`].
    Io,
    /// The file is not `.npy`, is of an unknown version, or has a damaged header.
    Format,
    /// The file ends before its header or its elements do.
    Truncated,
    /// The elements are of another type than was asked for. They may be records or pickled objects.
    ElementType,
    /// The array has another rank than was asked for, or is not a density matrix.
    Mismatch,
    /// The array has too many axes or elements, or its memory could not be had.
    TooLarge,
}

impl NpyError {
    #[cold]
    pub(super) fn new(kind: NpyErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), source: None }
    }

    pub(super) fn too_large(error: ShapeError) -> Self {
        Self::new(NpyErrorKind::TooLarge, error)
    }

    /// The cause, for a program to match on.
    ///
    /// ```
    /// # use moa_runtime::{DynArray, NpyErrorKind};
    /// assert_eq!(DynArray::<u8>::read_npy(std::io::empty()).unwrap_err().kind(), NpyErrorKind::Truncated);
    /// ```
    pub fn kind(&self) -> NpyErrorKind {
        self.kind
    }
}

impl From<io::Error> for NpyError {
    fn from(error: io::Error) -> Self {
        Self { kind: NpyErrorKind::Io, message: error.to_string(), source: Some(error) }
    }
}

impl fmt::Display for NpyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for NpyError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.source.as_ref().map(|error| error as _)
    }
}
