//! What can be wrong with a program, or with a noise model.

use std::error::Error;
use std::fmt;

/// A place in the text. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    #[cold]
    pub fn error(self, kind: QasmErrorKind, cause: impl fmt::Display) -> QasmError {
        QasmError(Box::new(Details { at: self, kind, cause: cause.to_string() }))
    }
}

pub type Result<T, E = QasmError> = std::result::Result<T, E>;

/// Returns an error of some kind at a position, with a cause as `format!` takes it.
macro_rules! refuse {
    ($at:expr, $kind:ident, $($cause:tt)*) => {
        return Err($at.error($crate::QasmErrorKind::$kind, format_args!($($cause)*)))
    };
}
pub(crate) use refuse;

/// A number and its noun, as in "1 qubit" and "2 qubits".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Why a program cannot be read or run, and where.
///
/// ```
/// let error = moa_qasm::Program::<f64>::parse("qreg q[2];\nCX q[0], q[2];").unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 12: `q` has 2 qubits, so it has no index 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QasmError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    at: Position,
    kind: QasmErrorKind,
    cause: String,
}

/// The sorts of [`QasmError`].
///
/// ```
/// use moa_qasm::{Program, QasmErrorKind};
///
/// assert_eq!(Program::<f64>::parse("extern f();").unwrap_err().kind(), QasmErrorKind::Unsupported);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QasmErrorKind {
    /// The text is not OpenQASM.
    Syntax,
    /// A gate, register or parameter is unknown, or is declared twice.
    Name,
    /// An argument does not fit: their number, a size, an index, a repeated qubit, or a value.
    Argument,
    /// It is OpenQASM, but of a kind that this crate does not run.
    Unsupported,
    /// The program is past a stated limit.
    Limit,
    /// A state is too large for memory.
    Memory,
    /// The noise does not fit the gate that it follows.
    Noise,
    /// There is nothing to count, or a random number is not in `[0, 1)`.
    Sampling,
}

impl QasmError {
    /// The line, counted from 1.
    ///
    /// ```
    /// assert_eq!(moa_qasm::Program::<f64>::parse("\n  ?").unwrap_err().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.0.at.line as usize
    }

    /// The column, in characters counted from 1.
    ///
    /// ```
    /// assert_eq!(moa_qasm::Program::<f64>::parse("\n  ?").unwrap_err().column(), 3);
    /// ```
    pub fn column(&self) -> usize {
        self.0.at.column as usize
    }

    /// What is wrong, in words.
    ///
    /// ```
    /// assert_eq!(moa_qasm::Program::<f64>::parse("reset q;").unwrap_err().cause(), "`q` is not declared");
    /// ```
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What sort of error it is.
    ///
    /// ```
    /// # use moa_qasm::{Program, QasmErrorKind};
    /// assert_eq!(Program::<f64>::parse("qreg q[2]").unwrap_err().kind(), QasmErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> QasmErrorKind {
        self.0.kind
    }
}

impl fmt::Display for QasmError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}: {}", self.line(), self.column(), self.cause())
    }
}

impl Error for QasmError {}

/// Why noise could not be added. The model is as it was.
///
/// ```
/// let error = moa_qasm::NoiseModel::<f64>::default().readout(None, 0.1, 1.5).unwrap_err();
/// assert_eq!(error.to_string(), "the probability of a wrong read-out is 1.5, but must be in [0, 1]");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoiseError {
    /// A probability is not from 0 to 1.
    Probability(f64),
    /// A qubit is listed twice.
    RepeatedQubit(usize),
    /// A channel acts neither on one qubit nor on all of those listed.
    #[non_exhaustive]
    QubitCount {
        /// The number that it acts on.
        channel: usize,
        /// The number listed.
        listed: usize,
    },
}

impl fmt::Display for NoiseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Probability(p) => {
                write!(formatter, "the probability of a wrong read-out is {p}, but must be in [0, 1]")
            }
            Self::RepeatedQubit(qubit) => write!(formatter, "qubit {qubit} is listed twice"),
            Self::QubitCount { channel, listed } => {
                write!(formatter, "the channel acts on {}, but was given {listed}", counted(channel, "qubit"))
            }
        }
    }
}

impl Error for NoiseError {}
