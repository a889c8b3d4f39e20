//! Everything before the elements: the magic string, the version, the length of the text, and the text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::{Read, Write};

use super::dictionary::{self, damaged, excerpt};
use super::element::Dtype;
use super::{NpyError, NpyErrorKind};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const MAX_AXES: usize = 64;
/// Only records need a longer text than version 1 can have.
const MAX_TEXT: usize = u16::MAX as usize;
/// The elements start at a multiple of this.
const ALIGNMENT: usize = 64;

pub(super) struct Header {
    pub shape: Vec<usize>,
    pub fortran_order: bool,
    /// Whether the byte order is not this machine's.
    pub swapped: bool,
}

/// Reads up to the first element, and checks that the elements are of the type `wanted`.
pub(super) fn read(reader: &mut dyn Read, wanted: Dtype) -> Result<Header, NpyError> {
    let length = read_text_length(reader)?;
    let text = read_bytes(reader, length.min(MAX_TEXT))?;
    let dictionary = dictionary::parse(&text);
    if dictionary.as_ref().is_ok_and(|dictionary| dictionary.descr.is_none()) {
        return Err(wrong_type("records (a structured array)", wanted));
    }
    if length > MAX_TEXT {
        return Err(damaged(format_args!(
            "it claims {length} bytes, and no plain array needs over {MAX_TEXT}"
        )));
    }
    let dictionary = dictionary?;
    // Otherwise a file whose line ends were converted would be read with its elements out of step.
    if !text.ends_with(b"\n") {
        return Err(damaged("it does not end with a newline; was the file copied as text?"));
    }
    let swapped = check_type(dictionary.descr.unwrap_or_default(), wanted)?;
    check_axes(dictionary.shape.len())?;
    Ok(Header { shape: dictionary.shape, fortran_order: dictionary.fortran_order, swapped })
}

/// Writes version 1, for little-endian elements in C order.
pub(super) fn write(writer: &mut dyn Write, dtype: Dtype, shape: &[usize]) -> Result<(), NpyError> {
    check_axes(shape.len())?;
    let order = if dtype.size == 1 { '|' } else { '<' };
    let descr = format!("{order}{}{}", char::from(dtype.kind), dtype.size);
    let extents = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
    let comma = if shape.len() == 1 { "," } else { "" };
    let text = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({extents}{comma}), }}");

    let start = MAGIC.len() + 4;
    let length = (start + text.len() + 1).next_multiple_of(ALIGNMENT) - start;
    let text = format!("{text:0$}\n", length - 1);
    Ok(writer.write_all(&[MAGIC, &[1, 0], &(length as u16).to_le_bytes(), text.as_bytes()].concat())?)
}

fn read_text_length(reader: &mut dyn Read) -> Result<usize, NpyError> {
    let mut start = Vec::new();
    reader.take(MAGIC.len() as u64 + 2).read_to_end(&mut start)?;
    let width = match start.strip_prefix(MAGIC) {
        Some([1, 0]) => 2,
        Some([2 | 3, 0]) => 4,
        Some([major, minor]) => {
            let message =
                format_args!("the file is .npy of version {major}.{minor}, and only 1.0 to 3.0 are known");
            return Err(NpyError::new(NpyErrorKind::Format, message));
        }
        _ if start.is_empty() => return Err(NpyError::new(NpyErrorKind::Truncated, "the file is empty")),
        None if !MAGIC.starts_with(&start) => return Err(not_npy(&start)),
        _ => return Err(cut_short()),
    };
    Ok(read_bytes(reader, width)?.iter().rfold(0, |length, &byte| length << 8 | usize::from(byte)))
}

fn read_bytes(reader: &mut dyn Read, length: usize) -> Result<Vec<u8>, NpyError> {
    let mut bytes = Vec::new();
    reader.take(length as u64).read_to_end(&mut bytes)?;
    if bytes.len() == length { Ok(bytes) } else { Err(cut_short()) }
}

fn cut_short() -> NpyError {
    NpyError::new(NpyErrorKind::Truncated, "the file is cut short: it ends inside its header")
}

fn not_npy(start: &[u8]) -> NpyError {
    let reason: String = match start {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => {
            "it is a zip archive, such as .npz; unzip it for its .npy files".into()
        }
        [0x1f, 0x8b, ..] => "it is compressed with gzip".into(),
        [0x80, 2..=5, ..] => "it is a Python pickle; write it with `numpy.save`".into(),
        _ => format!("it begins with \"{}\", and not with \"{}\"", excerpt(start), excerpt(MAGIC)),
    };
    NpyError::new(NpyErrorKind::Format, format_args!("the file is not .npy: {reason}"))
}

/// Checks a code such as `<f8`, and tells whether its bytes need swapping.
fn check_type(descr: &[u8], wanted: Dtype) -> Result<bool, NpyError> {
    let (swapped, code) = match descr {
        [b'<', code @ ..] => (cfg!(target_endian = "big"), code),
        [b'>', code @ ..] => (cfg!(target_endian = "little"), code),
        [b'|' | b'=', code @ ..] | code => (false, code),
    };
    let size = code.get(1..).and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
    let what = match (code.first(), size) {
        (Some(&kind @ b'b'), Some(size @ 1))
        | (Some(&kind @ (b'i' | b'u')), Some(size @ (1 | 2 | 4 | 8)))
        | (Some(&kind @ b'f'), Some(size @ (2 | 4 | 8 | 12 | 16)))
        | (Some(&kind @ b'c'), Some(size @ (8 | 16 | 24 | 32))) => {
            let found = Dtype { kind, size };
            return if found == wanted { Ok(swapped) } else { Err(wrong_type(found, wanted)) };
        }
        (Some(b'O'), _) => "pickled Python objects",
        (Some(b'S' | b'U'), _) => "strings",
        (Some(b'M' | b'm'), _) => "dates or durations",
        (Some(b'V'), _) => "raw records",
        _ => "an unknown type",
    };
    Err(wrong_type(format_args!("{what} (\"{}\")", excerpt(descr)), wanted))
}

fn wrong_type(found: impl core::fmt::Display, wanted: Dtype) -> NpyError {
    NpyError::new(
        NpyErrorKind::ElementType,
        format_args!("the file holds {found}, but {wanted} was asked for"),
    )
}

fn check_axes(rank: usize) -> Result<(), NpyError> {
    if rank > MAX_AXES {
        let message = format_args!("the array has {rank} axes, and NumPy allows {MAX_AXES}");
        return Err(NpyError::new(NpyErrorKind::TooLarge, message));
    }
    Ok(())
}
