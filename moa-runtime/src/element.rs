//! The marker that tells a scalar from an array.

use core::num::{Saturating, Wrapping};

use num_complex::Complex;

/// A type that `moa!` treats as one scalar: an element of an array, or an undeclared name.
///
/// Arrays and references never implement it, which is what tells `[[f64; 4]; 4]` from a flat buffer.
/// A type of your own takes one line:
///
/// ```
/// #[derive(Clone, Copy)]
/// struct Metres(f64);
///
/// impl moa_runtime::Element for Metres {}
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a scalar that `moa!` knows",
    label = "used as a scalar here",
    note = "an array used in `moa!` must be declared with its shape, as in `a: <n>;`",
    note = "a scalar type of your own needs `impl Element for YourType {{}}`, and a reference needs `*`"
)]
pub trait Element: Copy + 'static {}

macro_rules! elements {
    ($($scalar:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Element for $scalar {}
    )*};
}
elements!(f32, f64, bool, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

#[diagnostic::do_not_recommend]
impl<T: Element> Element for Complex<T> {}
#[diagnostic::do_not_recommend]
impl<T: Element> Element for Wrapping<T> {}
#[diagnostic::do_not_recommend]
impl<T: Element> Element for Saturating<T> {}
