//! The macros that users call. They hand `$crate` to the compiler, so the crate may have any name.

/// Evaluates array formulas in fused loops.
///
/// Declare each array with its shape, and then write statements. Every other name is a Rust scalar.
/// The value is an [`Array`](crate::Array), a scalar at rank 0, or `()` after an assignment.
///
/// ```
/// use moa_runtime::moa;
///
/// let v = [3.0, 1.0, 4.0, 1.0];
/// let differences = moa!(v: <n>; 1 drop v - -1 drop v);
/// assert_eq!(differences.as_slice(), [-2.0, 3.0, -3.0]);
///
/// let mut out = [0.0; 4];
/// let scale = 2.0;
/// moa!(v: <n>; out = scale * (v - min(v)));
/// assert_eq!(out, [4.0, 0.0, 6.0, 0.0]);
/// ```
///
/// `docs/language.md` in the repository describes the whole language.
///
/// # Panics
/// If a shape that is known only at run time does not fit, before the statement writes anything;
/// [`try_moa!`] returns the error instead. An index that is read from data panics as it is used.
#[macro_export]
macro_rules! moa {
    ($($tokens:tt)*) => {
        $crate::__private::expand!($crate $($tokens)*)
    };
}

/// Like [`moa!`], but gives a `Result` with a [`ShapeError`](crate::ShapeError).
///
/// ```
/// use moa_runtime::{ShapeErrorKind, try_moa};
///
/// let (v, k) = ([1, 2, 3], 5);
/// let error = try_moa!(v: <n>; k take v).unwrap_err();
/// assert_eq!(error.kind(), ShapeErrorKind::OutOfRange);
/// ```
#[macro_export]
macro_rules! try_moa {
    ($($tokens:tt)*) => {
        $crate::__private::try_expand!($crate $($tokens)*)
    };
}
