//! Building the error of a check that failed, and handing it to the caller.

use alloc::string::String;
use core::fmt::Write;

use crate::{ShapeError, ShapeErrorKind};

/// Marks the place of a value in a message.
const HOLE: char = '\u{1}';

fn append(message: &mut String, text: &str, values: &[i64]) {
    for (at, part) in text.split(HOLE).enumerate() {
        message.push_str(part);
        if let Some(value) = values.get(at) {
            // Writing to a string cannot fail.
            let _ = write!(message, "{value}");
        }
    }
}

#[cold]
#[inline(never)]
pub fn fault(kind: ShapeErrorKind, text: &str, values: &[i64]) -> ShapeError {
    let mut message = String::new();
    append(&mut message, text, values);
    ShapeError::new(kind, message)
}

#[inline(always)]
pub fn with_operands<T, const N: usize>(
    outcome: Result<T, ShapeError>,
    text: &str,
    values: [i64; N],
) -> Result<T, ShapeError> {
    #[cold]
    #[inline(never)]
    fn extended(mut error: ShapeError, text: &str, values: &[i64]) -> ShapeError {
        append(error.message_mut(), text, values);
        error
    }
    match outcome {
        Ok(value) => Ok(value),
        // The copy keeps the extents out of memory on the path that succeeds.
        Err(error) => Err(extended(error, text, &{ values })),
    }
}

/// Fixes the error's type, for an invocation that cannot fail.
#[inline(always)]
pub fn outcome<T>(outcome: Result<T, ShapeError>) -> Result<T, ShapeError> {
    outcome
}

#[inline(always)]
#[track_caller]
pub fn or_panic<T>(outcome: Result<T, ShapeError>) -> T {
    #[cold]
    #[track_caller]
    fn fail(error: ShapeError) -> ! {
        panic!("{error}")
    }
    match outcome {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}
