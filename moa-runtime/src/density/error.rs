//! What can be wrong with a state, an operation or its qubits.

use core::fmt;

use crate::ShapeError;

/// Why something could not be made or applied. The density matrix or circuit is as it was.
///
/// ```
/// use moa_runtime::density::{DensityMatrix, Gate};
///
/// let error = DensityMatrix::<f64>::new(2)?.apply(&Gate::h(), &[2]).unwrap_err();
/// assert_eq!(error.to_string(), "there is no qubit 2 among 2, which count from 0");
/// # Ok::<(), moa_runtime::density::DensityError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DensityError {
    /// A qubit is not one of the state's or the circuit's.
    #[non_exhaustive]
    Qubit {
        /// The qubit that was asked for.
        qubit: usize,
        /// How many there are.
        qubits: usize,
    },
    /// A qubit is listed twice.
    RepeatedQubit(usize),
    /// An operation or a circuit is for another number of qubits than it was given.
    #[non_exhaustive]
    QubitCount {
        /// The number that it acts on.
        expected: usize,
        /// The number that it was given.
        found: usize,
    },
    /// A matrix does not have `4ᵏ` entries, or a state vector `2ᵏ`.
    #[non_exhaustive]
    Length {
        /// Which it is.
        what: &'static str,
        /// 4 or 2.
        base: usize,
        /// Its length.
        found: usize,
    },
    /// A Kraus operator differs in size from the first.
    #[non_exhaustive]
    OperatorLength {
        /// Its position in the list.
        operator: usize,
        /// The entries of the first.
        expected: usize,
        /// Its own entries.
        found: usize,
    },
    /// A channel has no Kraus operator.
    NoOperators,
    /// An entry is infinite or a NaN.
    #[non_exhaustive]
    NotFinite {
        /// What it is an entry of.
        what: &'static str,
        /// Its position, in row-major order, and counting through all of a channel's operators.
        entry: usize,
    },
    /// `U†U` is not the identity.
    #[non_exhaustive]
    NotUnitary {
        /// The largest difference in any entry.
        deviation: f64,
        /// The largest that is accepted.
        tolerance: f64,
    },
    /// `ΣK†K` is not the identity.
    #[non_exhaustive]
    Incomplete {
        /// The largest difference in any entry.
        deviation: f64,
        /// The largest that is accepted.
        tolerance: f64,
    },
    /// A probability, or the random number of a measurement, is out of its range.
    #[non_exhaustive]
    Parameter {
        /// Which it is.
        what: &'static str,
        /// Its value.
        value: f64,
        /// The range, as an interval.
        range: &'static str,
    },
    /// The probabilities of a Pauli channel add up to this, and not to 1.
    TotalProbability(f64),
    /// A state cannot be measured, because this is its trace.
    Trace(f64),
    /// A state cannot be projected on an outcome that never happens.
    #[non_exhaustive]
    ImpossibleOutcome {
        /// The qubit.
        qubit: usize,
        /// The outcome that was asked for.
        outcome: bool,
        /// Its probability, which is 0 but for rounding.
        probability: f64,
    },
    /// A matrix is not Hermitian, not positive, or not of trace 1.
    #[non_exhaustive]
    NotAState {
        /// Which it is.
        fault: &'static str,
        /// By how much.
        deviation: f64,
        /// The most that is accepted.
        tolerance: f64,
    },
    /// A Pauli label has a letter other than `I`, `X`, `Y` and `Z`.
    #[non_exhaustive]
    PauliLetter {
        /// The label's position in the list.
        term: usize,
        /// The letter.
        letter: char,
    },
    /// A Pauli label does not have one letter for each qubit.
    #[non_exhaustive]
    PauliLength {
        /// The label's position in the list.
        term: usize,
        /// The number of qubits.
        expected: usize,
        /// Its letters.
        found: usize,
    },
    /// The memory for a density matrix could not be had.
    #[non_exhaustive]
    TooLarge {
        /// Its qubits.
        qubits: usize,
        /// What it needs, or `u128::MAX` if that is more.
        bytes: u128,
    },
    /// The memory for tables or buffers could not be had.
    Allocation(ShapeError),
}

impl DensityError {
    #[inline]
    pub(crate) fn qubits_of_matrix(what: &'static str, length: usize) -> Result<usize, Self> {
        Self::exponent(what, 4, length)
    }

    #[inline]
    pub(crate) fn exponent(what: &'static str, base: usize, found: usize) -> Result<usize, Self> {
        let exponent = found.checked_ilog(base).filter(|&exponent| base.pow(exponent) == found);
        exponent.map(|exponent| exponent as usize).ok_or(Self::Length { what, base, found })
    }

    /// Checks that `listed` are different qubits below `qubits`.
    #[inline]
    pub(crate) fn check_qubits(listed: &[usize], qubits: usize) -> Result<(), Self> {
        listed.iter().enumerate().try_for_each(|(at, &qubit)| match qubit < qubits {
            false => Err(Self::Qubit { qubit, qubits }),
            true if listed[..at].contains(&qubit) => Err(Self::RepeatedQubit(qubit)),
            true => Ok(()),
        })
    }

    #[inline]
    pub(crate) fn check_count(expected: usize, found: usize) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::QubitCount { expected, found }) }
    }

    pub(crate) fn too_large<E>(qubits: usize) -> Self {
        let count = u32::try_from(qubits).map_or(u128::MAX, |qubits| 4_u128.saturating_pow(qubits));
        Self::TooLarge { qubits, bytes: count.saturating_mul(size_of::<E>() as u128) }
    }
}

impl fmt::Display for DensityError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Qubit { qubit, qubits } => {
                write!(formatter, "there is no qubit {qubit} among {qubits}, which count from 0")
            }
            Self::RepeatedQubit(qubit) => write!(formatter, "qubit {qubit} is listed twice"),
            Self::QubitCount { expected, found } => {
                let plural = if *expected == 1 { "" } else { "s" };
                write!(formatter, "this acts on {expected} qubit{plural}, but was given {found}")
            }
            Self::Length { what, base, found } => {
                write!(formatter, "the {what} has {found} entries, which is not a power of {base}")
            }
            Self::OperatorLength { operator, expected, found } => {
                write!(
                    formatter,
                    "Kraus operator {operator} has {found} entries, but the first has {expected}"
                )
            }
            Self::NoOperators => write!(formatter, "a channel needs at least one Kraus operator"),
            Self::NotFinite { what, entry } => write!(formatter, "entry {entry} of the {what} is not finite"),
            Self::NotUnitary { deviation, tolerance } => write!(
                formatter,
                "the matrix is not unitary: U†U is {deviation:.1e} from the identity, and the tolerance is {tolerance:e}"
            ),
            Self::Incomplete { deviation, tolerance } => write!(
                formatter,
                "the channel is not complete: ΣK†K is {deviation:.1e} from the identity, and the tolerance is \
                 {tolerance:e}; `Channel::general` accepts that"
            ),
            Self::Parameter { what, value, range } => {
                write!(formatter, "the {what} is {value}, but must be in {range}")
            }
            Self::TotalProbability(total) => {
                write!(
                    formatter,
                    "the probabilities add up to {total}, but with the identity's they must make 1"
                )
            }
            Self::Trace(trace) => write!(formatter, "a state of trace {trace} cannot be measured"),
            Self::ImpossibleOutcome { qubit, outcome, probability } => write!(
                formatter,
                "qubit {qubit} is never {}: the probability {probability:.1e} cannot be told from rounding",
                u8::from(*outcome)
            ),
            Self::NotAState { fault, deviation, tolerance } => write!(
                formatter,
                "this is not a state: the {fault}, by {deviation:.1e}, and the tolerance is {tolerance:e}"
            ),
            Self::PauliLetter { term, letter } => {
                write!(formatter, "Pauli label {term} has {letter:?}, which is not I, X, Y or Z")
            }
            Self::PauliLength { term, expected, found } => {
                write!(
                    formatter,
                    "Pauli label {term} has length {found}, but the number of qubits is {expected}"
                )
            }
            Self::TooLarge { qubits, bytes } => {
                let over = if *bytes == u128::MAX { "over " } else { "" };
                write!(
                    formatter,
                    "cannot allocate {over}{bytes} bytes for a density matrix of {qubits} qubits"
                )
            }
            Self::Allocation(error) => error.fmt(formatter),
        }
    }
}

impl core::error::Error for DensityError {}
