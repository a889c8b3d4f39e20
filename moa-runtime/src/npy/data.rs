//! Reading and writing the elements, a chunk at a time.

use alloc::vec::Vec;
use std::io::{self, Read, Write};

use super::element::Dtype;
use super::header::{self, Header};
use super::order::to_row_major;
use super::{NpyElement, NpyError, NpyErrorKind};
use crate::allocate::try_vec;
use crate::shape::{self, Angled};

/// Large enough that a file needs no buffer of its own, and small enough to stay in the cache.
const CHUNK_BYTES: usize = 1 << 16;

/// Reads the elements that follow `header`, and not a byte more. They come out in row-major order.
pub(super) fn read<T: NpyElement>(reader: &mut dyn Read, header: &Header) -> Result<Vec<T>, NpyError> {
    let (count, size) = (shape::count::<T>(&header.shape).map_err(NpyError::too_large)?, size_of::<T>());
    let bytes = count as u64 * size as u64;
    let mut chunk = try_vec(count.min(CHUNK_BYTES / size) * size).map_err(NpyError::too_large)?;
    let mut elements = Vec::new();
    while elements.len() < count {
        let (done, more) = (elements.len(), (count - elements.len()).min(CHUNK_BYTES / size));
        chunk.resize(more * size, 0);
        let filled = fill(reader, &mut chunk)?;
        if filled < chunk.len() {
            return Err(cut_short(&header.shape, bytes, done * size + filled));
        }
        if header.swapped {
            Dtype::of::<T>().swap_bytes(&mut chunk);
        }
        if elements.capacity() < done + more {
            let mut larger =
                try_vec(room_for(done + more, count)).map_err(|_| no_memory(&header.shape, bytes))?;
            larger.extend_from_slice(&elements);
            elements = larger;
        }
        elements.extend(chunk.chunks_exact(size).map(T::from_npy));
    }
    if header.fortran_order {
        to_row_major(&header.shape, elements).map_err(NpyError::too_large)
    } else {
        Ok(elements)
    }
}

/// Writes a whole file.
pub(super) fn write<T: NpyElement>(
    writer: &mut dyn Write,
    shape: &[usize],
    elements: &[T],
) -> Result<(), NpyError> {
    let size = size_of::<T>();
    let mut chunk = try_vec(size_of_val(elements).min(CHUNK_BYTES)).map_err(NpyError::too_large)?;
    header::write(writer, Dtype::of::<T>(), shape)?;
    for elements in elements.chunks(CHUNK_BYTES / size) {
        chunk.resize(size_of_val(elements), 0);
        chunk.chunks_exact_mut(size).zip(elements).for_each(|(bytes, &element)| T::to_npy(element, bytes));
        if cfg!(target_endian = "big") {
            Dtype::of::<T>().swap_bytes(&mut chunk);
        }
        writer.write_all(&chunk)?;
    }
    // A `BufWriter` that was passed by value would lose its last error when dropped.
    Ok(writer.flush()?)
}

/// The least of `count`, a quarter of it, a sixteenth and so on that holds the elements which have arrived.
///
/// So room follows the data and not the header, and yet little is copied. Growing one vector in place would
/// copy nothing, but would get no huge pages.
fn room_for(arrived: usize, count: usize) -> usize {
    let mut room = count;
    while room / 4 >= arrived {
        room /= 4;
    }
    room
}

/// Like `read_exact`, but tells how far it got.
fn fill(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(more) => filled += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

fn cut_short(shape: &[usize], needed: u64, found: usize) -> NpyError {
    let shape = Angled(shape);
    let message =
        format_args!("the file is cut short: shape {shape} needs {needed} bytes of data, but it has {found}");
    NpyError::new(NpyErrorKind::Truncated, message)
}

fn no_memory(shape: &[usize], needed: u64) -> NpyError {
    NpyError::new(
        NpyErrorKind::TooLarge,
        format_args!("cannot allocate {needed} bytes for shape {}", Angled(shape)),
    )
}
