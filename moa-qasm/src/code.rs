//! A program once it is read: a flat list of instructions, with qubits and bits numbered in the order declared.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use crate::error::Position;
use crate::library::Standard;

#[derive(Clone)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub qubits: usize,
    /// Where the last qubits were declared.
    pub qubits_at: Position,
    pub bits: usize,
    /// The bits of each register that counts show. The others belong to variables.
    pub registers: Vec<Range<usize>>,
    pub end: Position,
}

#[derive(Clone)]
pub struct Instruction {
    /// The statement that it came from.
    pub at: Position,
    pub operation: Operation,
}

#[derive(Clone)]
pub enum Operation {
    Gate {
        gate: Standard,
        angles: Box<[f64]>,
        qubits: Box<[usize]>,
    },
    /// Marks the `length` instructions before it as one use of a gate that the program defines.
    Defined {
        name: Arc<str>,
        is_standard: bool,
        length: usize,
        qubits: Box<[usize]>,
    },
    Measure {
        qubit: usize,
        bit: Option<usize>,
    },
    Reset(usize),
    Assign {
        bits: Arc<[usize]>,
        value: Formula,
    },
    /// Goes to an instruction, or to the end, if the formula is 0.
    Jump {
        unless: Formula,
        to: usize,
    },
}

impl Operation {
    /// The name by which noise finds it, and its qubits.
    pub fn site(&self) -> Option<(&str, &[usize])> {
        match self {
            Self::Gate { gate, qubits, .. } => Some((gate.name(), qubits)),
            Self::Defined { name, qubits, .. } => Some((name, qubits)),
            Self::Measure { qubit, .. } => Some(("measure", std::slice::from_ref(qubit))),
            Self::Reset(qubit) => Some(("reset", std::slice::from_ref(qubit))),
            Self::Assign { .. } | Self::Jump { .. } => None,
        }
    }

    pub fn bits_read(&self) -> impl Iterator<Item = usize> {
        let formula = match self {
            Self::Assign { value: formula, .. } | Self::Jump { unless: formula, .. } => Some(formula),
            _ => None,
        };
        formula.into_iter().flat_map(Formula::bits).flatten().copied()
    }

    pub fn bits_written(&self) -> &[usize] {
        match self {
            Self::Measure { bit, .. } => bit.as_slice(),
            Self::Assign { bits, .. } => bits,
            _ => &[],
        }
    }
}

/// An unsigned integer that depends on classical bits, in postfix order.
#[derive(Clone)]
pub struct Formula(pub Vec<Term>);

#[derive(Clone)]
pub enum Term {
    Constant(u128),
    /// The first is the lowest.
    Bits(Arc<[usize]>),
    Binary(fn(u128, u128) -> u128),
}

impl Formula {
    pub fn bits(&self) -> impl Iterator<Item = &[usize]> {
        self.0.iter().filter_map(|term| if let Term::Bits(bits) = term { Some(&bits[..]) } else { None })
    }

    pub fn value(&self, is_set: impl Fn(usize) -> bool) -> u128 {
        let mut stack = Vec::new();
        for term in &self.0 {
            let value = match term {
                Term::Constant(value) => *value,
                Term::Bits(bits) => {
                    bits.iter().rev().fold(0, |high, &bit| high << 1 | u128::from(is_set(bit)))
                }
                Term::Binary(operator) => {
                    let right = stack.pop().unwrap_or(0);
                    operator(stack.pop().unwrap_or(0), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(0)
    }
}

/// The place of a qubit that is also earlier in the list.
pub fn repeated(qubits: &[usize]) -> Option<usize> {
    // Nearly every list is short, and a long one must not take quadratic time.
    if qubits.len() <= 8 {
        return (1..qubits.len()).find(|&place| qubits[..place].contains(&qubits[place]));
    }
    let mut seen = HashSet::new();
    qubits.iter().position(|qubit| !seen.insert(qubit))
}
