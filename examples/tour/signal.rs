//! Where the signal comes from: a file of one number a line, or a formula.

use std::f64::consts::TAU;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use moa_runtime::moa;

/// The period of the generated signal.
pub const PERIOD: usize = 24;

/// With `MAX_LINE_BYTES`, bounds the memory that any file can take.
const MAX_SAMPLES: usize = 100_000_000;
const MAX_LINE_BYTES: usize = 4096;
/// How much of a bad line an error repeats.
const QUOTED_CHARACTERS: usize = 40;

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    Utf16,
    Empty,
    TooManySamples,
    BadLine { number: usize, start: String, fault: &'static str },
}

/// A wave on a slow swell, with a faint ripple.
pub fn generated() -> Vec<f64> {
    let (length, step) = (6 * PERIOD, TAU / PERIOD as f64);
    let signal = moa! {
        let phase = iota(length) as f64 * step;
        phase.sin() + 0.4 * (phase / 6.0).sin() + 0.05 * (phase * 7.3).sin()
    };
    signal.into_vec()
}

/// The numbers in a file: at least one, and all finite.
pub fn load(path: &Path) -> Result<Vec<f64>, ReadError> {
    read(BufReader::new(File::open(path).map_err(ReadError::Io)?))
}

fn read(mut source: impl BufRead) -> Result<Vec<f64>, ReadError> {
    let (mut samples, mut line) = (Vec::new(), Vec::new());
    for number in 1.. {
        line.clear();
        let mut limited = source.by_ref().take(MAX_LINE_BYTES as u64 + 1);
        if limited.read_until(b'\n', &mut line).map_err(ReadError::Io)? == 0 {
            break;
        }
        if number == 1 && matches!(line[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            return Err(ReadError::Utf16);
        }
        samples.extend(parse_line(number, &line)?);
        if samples.len() > MAX_SAMPLES {
            return Err(ReadError::TooManySamples);
        }
    }
    if samples.is_empty() { Err(ReadError::Empty) } else { Ok(samples) }
}

/// `None` for a blank line.
fn parse_line(number: usize, line: &[u8]) -> Result<Option<f64>, ReadError> {
    let decoded = String::from_utf8_lossy(line);
    // Joining files leaves byte-order marks on later lines too.
    let text = decoded.trim_start_matches('\u{FEFF}').trim();
    let fault = match text.parse::<f64>() {
        _ if text.contains('\r') => "has a carriage return inside it; end each line with LF or CRLF",
        _ if line.len() > MAX_LINE_BYTES => "is too long to be a number",
        _ if text.is_empty() => return Ok(None),
        Ok(value) if value.is_finite() => return Ok(Some(value)),
        Ok(_) => "is not a finite number",
        Err(_) => "is not a number; write one a line, like -1234.5 or 6.02e23",
    };
    Err(ReadError::BadLine { number, start: shorten(text), fault })
}

fn shorten(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Utf16 => f.write_str("line 1 starts with the mark of UTF-16; save the file as UTF-8"),
            Self::Empty => f.write_str("there are no numbers in it; write one a line"),
            Self::TooManySamples => write!(f, "the tour takes {MAX_SAMPLES} numbers at most"),
            Self::BadLine { number, start, fault } => write!(f, "line {number}: {start:?} {fault}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(source: impl BufRead) -> String {
        read(source).unwrap_err().to_string()
    }

    #[test]
    fn blank_lines_a_byte_order_mark_and_windows_line_ends_are_fine() {
        let text = "\u{FEFF}1.5\r\n\r\n \t\r\n -2e3 \r\n+4";
        assert_eq!(read(text.as_bytes()).unwrap(), [1.5, -2000.0, 4.0]);
    }

    #[test]
    fn any_other_line_is_an_error_that_names_it() {
        for line in ["year", "1,5", "1 2", "# note", "1\r2", "NaN", "inf", "1e999"] {
            let message = message(format!("1\n\n{line}\n2\n").as_bytes());
            assert!(message.starts_with(&format!("line 3: {line:?} ")), "{message}");
        }
    }

    #[test]
    fn other_encodings_are_errors_that_name_the_line() {
        assert!(message(&b"1\n2\xB0\n"[..]).starts_with("line 2: "));
        assert!(message(&b"\xFF\xFE1\0\n\0"[..]).contains("UTF-16"));
    }

    #[test]
    fn an_endless_line_is_refused_briefly() {
        let message = message(BufReader::new(io::repeat(b'0')));
        assert_eq!(message, format!("line 1: \"{}...\" is too long to be a number", "0".repeat(40)));
    }

    #[test]
    fn a_file_without_numbers_is_an_error() {
        for text in ["", "\n\n", "\u{FEFF}"] {
            assert!(matches!(read(text.as_bytes()), Err(ReadError::Empty)), "{text:?}");
        }
    }
}
