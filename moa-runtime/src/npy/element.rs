//! The element types that a file can hold, and their names in NumPy and in Rust.

use core::fmt;

use crate::{Complex, Element, Real};

/// An element that a `.npy` file can hold: `bool`, an integer of up to 64 bits, a float or a complex number.
///
/// `usize` and `isize` are stored as the integers of their width. The trait is sealed.
///
/// ```
/// use moa_runtime::{Array, NpyElement, NpyError};
///
/// fn load<T: NpyElement>(path: &str) -> Result<Array<T, 2>, NpyError> {
///     Array::read_npy(std::fs::File::open(path)?)
/// }
/// assert!(load::<f32>("no such file").is_err());
/// ```
#[diagnostic::on_unimplemented(
    message = "a `.npy` file cannot hold `{Self}`",
    note = "it holds `bool`, integers of up to 64 bits, floats and complex numbers"
)]
pub trait NpyElement: Element + Stored {}

/// An element as bytes in this machine's order. It cannot be named outside the crate.
pub trait Stored: Sized {
    /// NumPy's letter for the type.
    const NPY_KIND: u8;
    fn from_npy(bytes: &[u8]) -> Self;
    fn to_npy(element: Self, bytes: &mut [u8]);
}

macro_rules! numbers {
    ($($kind:literal: $(impl[$($parameter:tt)*] $number:ty),*;)*) => {$($(
        impl<$($parameter)*> NpyElement for $number {}

        impl<$($parameter)*> Stored for $number {
            const NPY_KIND: u8 = $kind;

            #[inline]
            fn from_npy(bytes: &[u8]) -> Self {
                bytemuck::pod_read_unaligned(bytes)
            }

            #[inline]
            fn to_npy(element: Self, bytes: &mut [u8]) {
                bytes.copy_from_slice(bytemuck::bytes_of(&element));
            }
        }
    )*)*};
}
numbers! {
    b'i': impl[] i8, impl[] i16, impl[] i32, impl[] i64, impl[] isize;
    b'u': impl[] u8, impl[] u16, impl[] u32, impl[] u64, impl[] usize;
    b'f': impl[] f32, impl[] f64;
    b'c': impl[T: Real] Complex<T>;
}

impl NpyElement for bool {}

impl Stored for bool {
    const NPY_KIND: u8 = b'b';

    /// As in NumPy, every byte but 0 is true.
    #[inline]
    fn from_npy(bytes: &[u8]) -> Self {
        bytes[0] != 0
    }

    #[inline]
    fn to_npy(element: Self, bytes: &mut [u8]) {
        bytes[0] = element.into();
    }
}

/// A type of element, apart from its byte order.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Dtype {
    /// One of `biufc`.
    pub kind: u8,
    /// In bytes.
    pub size: usize,
}

impl Dtype {
    pub fn of<T: NpyElement>() -> Self {
        Self { kind: T::NPY_KIND, size: size_of::<T>() }
    }

    /// Turns elements of one byte order into the other. The parts of a complex number keep their places.
    pub fn swap_bytes(self, bytes: &mut [u8]) {
        fn reverse_each<const N: usize>(bytes: &mut [u8]) {
            bytes.as_chunks_mut::<N>().0.iter_mut().for_each(|word| word.reverse());
        }
        match if self.kind == b'c' { self.size / 2 } else { self.size } {
            2 => reverse_each::<2>(bytes),
            4 => reverse_each::<4>(bytes),
            8 => reverse_each::<8>(bytes),
            _ => {}
        }
    }
}

/// NumPy's name, and then Rust's.
impl fmt::Display for Dtype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = 8 * self.size;
        match (self.kind, self.size) {
            (b'b', _) => f.write_str("bool"),
            (b'i', _) => write!(f, "int{bits} (i{bits})"),
            (b'u', _) => write!(f, "uint{bits} (u{bits})"),
            (b'f', 4 | 8) => write!(f, "float{bits} (f{bits})"),
            (b'c', 8 | 16) => write!(f, "complex{bits} (Complex<f{}>)", bits / 2),
            (b'f', _) => write!(f, "float{bits} (convert it in NumPy with `astype`)"),
            _ => write!(f, "complex{bits} (convert it in NumPy with `astype`)"),
        }
    }
}
