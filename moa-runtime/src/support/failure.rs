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

/// Adds the names and shapes of the declared operands.
#[cfg_attr(inlined, inline(always))]
pub fn with_operands<const N: usize>(error: ShapeError, (text, values): (&str, [i64; N])) -> ShapeError {
    #[cold]
    #[inline(never)]
    fn extended(mut error: ShapeError, text: &str, values: &[i64]) -> ShapeError {
        append(error.message_mut(), text, values);
        error
    }
    // The copy keeps the extents out of memory on the path that succeeds.
    extended(error, text, &{ values })
}

/// Fixes the error's type, for an invocation that cannot fail.
#[inline(always)]
pub fn outcome<T>(outcome: Result<T, ShapeError>) -> Result<T, ShapeError> {
    outcome
}

#[cold]
#[inline(never)]
#[track_caller]
pub fn fail(error: ShapeError) -> ! {
    panic!("{error}")
}

#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(outcome: Result<T, ShapeError>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}
