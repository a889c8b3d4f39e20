//! What can be wrong with a plan or its buffers.

use alloc::vec::Vec;
use core::fmt;

use crate::shape::Angled;
use crate::threads::ends::Ends;
use crate::{Complex, Real, ShapeError};

/// The most elements of one transform: a tebibyte in double precision. A later release may raise it.
///
/// ```
/// # use moa_runtime::fft::{Fft, FftError, MAX_LEN};
/// assert!(matches!(Fft::<f64>::new(MAX_LEN + 1), Err(FftError::TooLarge { .. })));
/// ```
pub const MAX_LEN: usize = if usize::BITS < 64 { 1 << 26 } else { (1_u64 << 36) as usize };

/// Why a plan could not be made or run. The caller's buffers are as they were.
///
/// ```
/// use moa_runtime::{Complex64, fft::Fft};
///
/// let error = Fft::<f64>::new(8)?.forward(&mut [Complex64::ZERO; 5]).unwrap_err();
/// assert_eq!(error.to_string(), "the signal has 5 elements, but the plan takes 8");
/// # Ok::<(), moa_runtime::fft::FftError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FftError {
    /// A buffer does not have the plan's length.
    #[non_exhaustive]
    Length {
        /// Which buffer it is.
        buffer: &'static str,
        /// The length that the plan takes.
        expected: usize,
        /// The buffer's length.
        found: usize,
    },
    /// The scratch is shorter than `scratch_len()`.
    #[non_exhaustive]
    Scratch {
        /// The least length that the plan takes.
        needed: usize,
        /// The scratch's length.
        found: usize,
    },
    /// The radix is not 2, 4, 8, 16, 32 or 64.
    Radix(usize),
    /// The block is not a power of two.
    Block(usize),
    /// An axis is not one of the shape's.
    #[non_exhaustive]
    Axis {
        /// The axis that was asked for.
        axis: usize,
        /// The number of axes that the shape has.
        rank: usize,
    },
    /// An axis is listed twice.
    RepeatedAxis(usize),
    /// A real transform was given no axis, and so has none to halve.
    NoAxis,
    /// The bins along the halved axis are not those of so many real samples.
    #[non_exhaustive]
    RealLength {
        /// The halved axis.
        axis: usize,
        /// The real length that was asked for.
        length: usize,
        /// The bins that the axis has.
        bins: usize,
    },
    /// The shape has more than [`MAX_LEN`] elements.
    #[non_exhaustive]
    TooLarge {
        /// The shape, or the length alone.
        shape: Vec<usize>,
        /// What its elements would take, or `u128::MAX` if that is more.
        bytes: u128,
    },
    /// The memory for tables or scratch could not be had.
    Allocation(ShapeError),
}

impl FftError {
    /// The number of elements of a shape that may be planned.
    pub(super) fn check_count<E>(shape: &[usize]) -> Result<usize, FftError> {
        let product = |least: usize| {
            shape.iter().fold(1_u128, |count, &extent| count.saturating_mul(extent.max(least) as u128))
        };
        if product(1) <= MAX_LEN as u128 {
            return Ok(product(0) as usize);
        }
        Err(FftError::TooLarge {
            shape: shape.to_vec(),
            bytes: product(1).saturating_mul(size_of::<E>() as u128),
        })
    }

    #[inline]
    pub(crate) fn check_length(buffer: &'static str, expected: usize, found: usize) -> Result<(), FftError> {
        if found == expected { Ok(()) } else { Err(FftError::Length { buffer, expected, found }) }
    }

    /// An input and an output of so many elements each.
    #[inline]
    pub(super) fn check_ends<'a, T: Real>(
        expected: usize,
        input: &'a [Complex<T>],
        output: &'a mut [Complex<T>],
    ) -> Result<Ends<'a, T>, FftError> {
        Self::check_length("input", expected, input.len())?;
        Self::check_length("output", expected, output.len())?;
        Ok(Ends::apart(input, output))
    }
}

impl fmt::Display for FftError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { buffer, expected, found } => {
                write!(formatter, "the {buffer} has {found} elements, but the plan takes {expected}")
            }
            Self::Scratch { needed, found } => {
                write!(formatter, "the scratch has {found} elements, but the plan needs {needed}")
            }
            Self::Radix(radix) => {
                write!(formatter, "the radix is {radix}, but must be 2, 4, 8, 16, 32 or 64")
            }
            Self::Block(block) => write!(formatter, "the block is {block}, but must be a power of two"),
            Self::Axis { axis, rank } => {
                write!(formatter, "there is no axis {axis} in a shape of rank {rank}")
            }
            Self::RepeatedAxis(axis) => write!(formatter, "axis {axis} is listed twice"),
            Self::NoAxis => {
                formatter.write_str("a real transform needs an axis to halve, but none is listed")
            }
            Self::RealLength { axis, length, bins } => {
                write!(
                    formatter,
                    "axis {axis} has {bins} bins, but a real length of {length} has {}",
                    length / 2 + 1
                )
            }
            Self::TooLarge { shape, bytes } => {
                write!(
                    formatter,
                    "a transform of shape {} needs {bytes} bytes; the limit is {MAX_LEN} elements",
                    Angled(shape)
                )
            }
            Self::Allocation(error) => error.fmt(formatter),
        }
    }
}

impl core::error::Error for FftError {}
