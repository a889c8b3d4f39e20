//! `Array` and `DynArray` as Rust collections, and as files. `files/write.py` wrote NumPy's files.

mod collections;
mod damaged;
mod numpy;
mod serde;

use moa_runtime::{Array, Complex64};

/// The bytes of a file in `files/`.
fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/arrays/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A file of version 2 with any text for its header.
fn with_header(text: &str, data: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x02\x00", &(text.len() as u32 + 1).to_le_bytes()[..], text.as_bytes(), b"\n", data].concat()
}

/// What `ours.npy` and `ours.json` hold.
fn pinned() -> Array<Complex64, 2> {
    Array::from_fn([2, 3], |[i, j]| Complex64::new(0.5 * i as f64, j as f64))
}
