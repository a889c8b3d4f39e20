//! The macros that users call. They hand `$crate` to the compiler, so the crate may have any name.

/// Calls the compiler, and tells it this crate's features.
#[cfg(all(feature = "rayon", any(feature = "ndarray", feature = "nalgebra")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __moa_compile {
    ($entry:ident $($tokens:tt)*) => { $crate::__private::$entry! { $crate [rayon column_major] $($tokens)* } };
}

#[cfg(all(feature = "rayon", not(any(feature = "ndarray", feature = "nalgebra"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __moa_compile {
    ($entry:ident $($tokens:tt)*) => { $crate::__private::$entry! { $crate [rayon] $($tokens)* } };
}

#[cfg(all(not(feature = "rayon"), any(feature = "ndarray", feature = "nalgebra")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __moa_compile {
    ($entry:ident $($tokens:tt)*) => { $crate::__private::$entry! { $crate [column_major] $($tokens)* } };
}

#[cfg(not(any(feature = "rayon", feature = "ndarray", feature = "nalgebra")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __moa_compile {
    ($entry:ident $($tokens:tt)*) => { $crate::__private::$entry! { $crate [] $($tokens)* } };
}

/// Defines `moa!` and `try_moa!` for a family of kernels. Its operands are all dense, so it is spared the loops for
/// strides, and it is inlined as `build.rs` says. The first argument is a dollar sign.
macro_rules! dense_macros {
    ($d:tt $family:ident) => {
        macro_rules! dense_moa {
                    ($d($d tokens:tt)*) => { moa_macros::expand!(crate [$family] $d($d tokens)*) };
                }
        macro_rules! dense_try_moa {
                    ($d($d tokens:tt)*) => { moa_macros::try_expand!(crate [$family] $d($d tokens)*) };
                }
        pub(super) use {dense_moa as moa, dense_try_moa as try_moa};
    };
}
pub(crate) use dense_macros;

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
/// [`try_moa!`](crate::try_moa) returns the error instead. An index that is read from data panics as it is used.
#[macro_export]
macro_rules! moa {
    ($($tokens:tt)*) => {
        $crate::__moa_compile!(expand $($tokens)*)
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
        $crate::__moa_compile!(try_expand $($tokens)*)
    };
}

/// Defines operators that any [`moa!`] can `use`, in this crate or another.
///
/// A definition has no rank or element type until it is used, and is inlined there as a `fn` of the formula is. It has
/// the visibility that it is given. It may call those beside it, and `use` others.
///
/// ```
/// mod layers {
///     moa_runtime::moa_define! {
///         /// Of a vector.
///         pub fn softmax(x) { let e = shifted(x); e / sum(e) }
///         fn shifted(x) { exp(x - max(x)) }
///     }
/// }
///
/// let scores = [[0.0, 0.0], [800.0, 0.0]];
/// let p = moa_runtime::moa!(use layers::softmax; scores: <n m>; softmax@<1>(scores));
/// assert_eq!(p.as_slice(), [0.5, 0.5, 1.0, 0.0]);
/// ```
///
/// A Rust path inside one is resolved where the definition is used, unless it begins with `crate`.
#[macro_export]
macro_rules! moa_define {
    ($($tokens:tt)*) => {
        $crate::__moa_compile! { define $($tokens)* }
    };
}

/// Takes what [`moa!`] takes, and gives an [`Explanation`](crate::Explanation) of it. No operand need be in scope.
///
/// ```
/// use moa_runtime::moa_explain;
///
/// let explanation = moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a));
/// assert!(explanation.to_string().contains("<1 2 i> ψ a"));
/// assert_eq!(explanation.cost(&[]).unwrap().reads, 4);
/// ```
#[macro_export]
macro_rules! moa_explain {
    ($($tokens:tt)*) => {
        $crate::__moa_compile!(explain $($tokens)*)
    };
}

/// Compiles, to nothing, only if two formulas are equal for all extents and data for which the left is defined.
///
/// It stands where an item or a statement can. Elements count as a commutative ring, and other functions are opaque.
///
/// ```
/// moa_runtime::moa_prove!(a: <n k>, b: <k m>; transpose(a dot b) == transpose(b) dot transpose(a));
/// ```
///
/// A false claim fails with a counterexample, and one that it can neither prove nor refute fails too.
///
/// ```compile_fail
/// moa_runtime::moa_prove!(a, b: <n n>; a dot b == b dot a);
/// ```
#[macro_export]
macro_rules! moa_prove {
    ($($tokens:tt)*) => {
        const _: () = $crate::__moa_compile!(prove $($tokens)*);
    };
}
