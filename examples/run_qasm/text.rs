//! Reads a file in whatever encoding an editor saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Twice what the parser takes, for UTF-16. It keeps a device or a huge file from filling the memory.
const MOST_BYTES: u64 = 128 << 20;

pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
        return Err(io::Error::other("the file is past the limit of 64 MiB of text"));
    }
    Ok(decoded(&bytes))
}

/// UTF-16 has a mark, or a zero beside its first letter. In a legacy encoding, only comments are not also UTF-8.
fn decoded(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
}

#[test]
fn every_encoding_gives_the_program() {
    for text in ["\u{feff}rx(π) q;", "rx(π) q;"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(decoded(&Vec::from_iter(text.encode_utf16().flat_map(order))), text);
        }
    }
    assert_eq!(decoded(b"// caf\xe9\nh q;"), "// caf\u{fffd}\nh q;");
}
