//! Tells statements apart, and reads those that act on qubits and bits.

use super::operands::{Operand, Sort};
use super::tokens::{Kind, Token};
use super::{Parser, cost};
use crate::code::{Operation, repeated};
use crate::error::{Position, Result, counted, refuse};
use crate::library::Standard;

/// The words of OpenQASM 3 that can start a statement which is not supported.
const UNSUPPORTED: [&str; 21] = [
    "angle",
    "array",
    "cal",
    "complex",
    "const",
    "ctrl",
    "def",
    "defcal",
    "defcalgrammar",
    "duration",
    "end",
    "extern",
    "float",
    "input",
    "inv",
    "negctrl",
    "nop",
    "output",
    "pow",
    "pragma",
    "return",
];

pub fn refuse_unsupported(word: Token<'_>) -> Result<()> {
    match word.text {
        "input" => refuse!(
            word.at,
            Unsupported,
            "`input` is not supported: give the parameters values before exporting"
        ),
        text if UNSUPPORTED.contains(&text) => refuse!(word.at, Unsupported, "{word} is not supported"),
        _ => Ok(()),
    }
}

impl<'a> Parser<'a> {
    /// Only what has a block is here, so that little stays on the stack for each level of nesting.
    pub(super) fn statement(&mut self) -> Result<()> {
        let word = self.tokens.next;
        let read = match word.text {
            "if" => Self::conditional,
            _ if self.gates.has(word.text) || self.is_assignment() => Self::plain_statement,
            "for" => Self::for_loop,
            "while" => Self::while_loop,
            "switch" => Self::switch,
            "box" => Self::boxed,
            _ => Self::plain_statement,
        };
        read(self)
    }

    fn is_assignment(&self) -> bool {
        let is_classical =
            self.symbols.get(self.tokens.next.text).is_some_and(|name| name.sort != Sort::Qubits);
        is_classical && {
            let mut ahead = self.tokens.clone();
            ahead.take();
            matches!(ahead.next.text, "=" | "[") || !self.gates.has(self.tokens.next.text)
        }
    }

    fn plain_statement(&mut self) -> Result<()> {
        if self.is_assignment() {
            let at = self.tokens.next.at;
            let target = self.classical_operand()?;
            return self.assignment(&target, at);
        }
        let word = self.tokens.next;
        match word.text {
            "@" => refuse!(word.at, Unsupported, "annotations are not supported"),
            "#" => refuse!(word.at, Unsupported, "`#pragma` is not supported"),
            ";" => return self.tokens.expect(";"),
            _ if word.kind != Kind::Name => return self.tokens.expected("a statement"),
            _ => self.tokens.take(),
        };
        match word.text {
            "OPENQASM" => refuse!(word.at, Syntax, "`OPENQASM` must be the first statement"),
            "include" | "qreg" | "creg" | "gate" | "opaque" => self.global_declaration(word),
            "measure" => self.measurement(word.at),
            "reset" => self.on_each_qubit(word.at, Operation::Reset),
            "barrier" => self.list(";", Self::quantum_operand).map(drop),
            "delay" if self.tokens.next.text == "[" => self.delay(word.at),
            name if self.gates.has(name) => self.gate_call(word),
            "qubit" => self.global_declaration(word),
            "bit" | "bool" | "uint" | "int" => self.variable(word),
            "let" => self.alias(),
            "stretch" => self.tokens.name().and_then(|_| self.tokens.expect(";")),
            "break" | "continue" => self.exit(word),
            "else" | "case" | "default" => refuse!(word.at, Syntax, "{word} has no statement to belong to"),
            _ if matches!(self.tokens.next.text, "=" | "[") && !UNSUPPORTED.contains(&word.text) => {
                refuse!(word.at, Name, "{word} is not a classical register or variable")
            }
            _ => self.gate_call(word),
        }
    }

    /// A whole register as an argument repeats the gate for each of its qubits.
    fn gate_call(&mut self, name: Token<'a>) -> Result<()> {
        let callee = self.gates.callee(name)?;
        let angles = match self.tokens.eat("(") {
            true => self.list(")", Self::constant)?,
            false => Vec::new(),
        };
        let operands = self.list(";", |parser| Ok((parser.tokens.next, parser.quantum_operand()?)))?;
        self.gates.check_arguments(callee, name, angles.len(), operands.len())?;
        let mut registers = operands.iter().filter(|(_, operand)| operand.is_register);
        let times = registers.next().map_or(1, |(_, first)| first.wires.len());
        if let Some((other, operand)) = registers.find(|(_, operand)| operand.wires.len() != times) {
            let size = counted(operand.wires.len(), "qubit");
            refuse!(other.at, Argument, "{other} has {size}, but the register before it has {times}");
        }
        self.spend(self.gates.size(callee).saturating_mul(times), name.at)?;
        for time in 0..times {
            let wire = |operand: &Operand| operand.wires[if operand.is_register { time } else { 0 }];
            let qubits = Box::from_iter(operands.iter().map(|(_, operand)| wire(operand)));
            if let Some(place) = repeated(&qubits) {
                refuse!(operands[place].0.at, Argument, "{name} is given the same qubit twice");
            }
            self.gates.expand(callee, angles[..].into(), qubits, name.at, &mut self.code.instructions)?;
        }
        Ok(())
    }

    fn on_each_qubit(&mut self, at: Position, operation: impl Fn(usize) -> Operation) -> Result<()> {
        if self.tokens.next.text == ";" {
            return self.tokens.expected("a qubit");
        }
        for operand in self.list(";", Self::quantum_operand)? {
            self.spend(operand.wires.len(), at)?;
            operand.wires.iter().for_each(|&qubit| self.emit(at, operation(qubit)));
        }
        Ok(())
    }

    /// A delay does nothing, but noise may follow it.
    fn delay(&mut self, at: Position) -> Result<()> {
        self.duration()?;
        let angles = || Box::from([0.0]);
        self.on_each_qubit(at, |qubit| Operation::Gate {
            gate: Standard::Delay,
            angles: angles(),
            qubits: [qubit].into(),
        })
    }

    /// Passes over a duration in square brackets. No result depends on it.
    pub(super) fn duration(&mut self) -> Result<()> {
        self.tokens.expect("[")?;
        while !self.tokens.eat("]") {
            if matches!(self.tokens.next.text, "" | ";" | "[" | "{" | "}") {
                return self.tokens.expected("`]`");
            }
            self.tokens.take();
        }
        Ok(())
    }

    /// After `measure`: the qubits, and perhaps `->` and the bits.
    fn measurement(&mut self, at: Position) -> Result<()> {
        let qubits = self.quantum_operand()?;
        let bits = if self.tokens.eat("->") { Some(self.classical_operand()?) } else { None };
        if bits.is_none() && !self.is_version_3() {
            return self.tokens.expected("`->`");
        }
        self.measure(&qubits, bits.as_ref(), at)
    }

    fn measure(&mut self, qubits: &Operand, bits: Option<&Operand>, at: Position) -> Result<()> {
        let count = qubits.wires.len();
        if let Some(bits) = bits.filter(|bits| bits.wires.len() != count) {
            let (qubits, bits) = (counted(count, "qubit"), counted(bits.wires.len(), "bit"));
            refuse!(at, Argument, "{qubits} cannot be measured into {bits}");
        }
        self.spend(count, at)?;
        for (place, &qubit) in qubits.wires.iter().enumerate() {
            self.emit(at, Operation::Measure { qubit, bit: bits.map(|bits| bits.wires[place]) });
        }
        self.tokens.expect(";")
    }

    /// From the `=`: a measurement or a formula.
    pub(super) fn assignment(&mut self, target: &Operand, at: Position) -> Result<()> {
        let operator = self.tokens.next;
        if matches!(operator.text, "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>" | "**") {
            refuse!(operator.at, Unsupported, "`{}=` is not supported", operator.text);
        }
        self.tokens.expect("=")?;
        if self.tokens.eat("measure") {
            let qubits = self.quantum_operand()?;
            return self.measure(&qubits, Some(target), at);
        }
        let value = self.value_for(target, at)?;
        self.spend(cost(target.wires.len()) + super::conditions::cost_of(&value), at)?;
        self.emit(at, Operation::Assign { bits: target.wires.clone(), value });
        self.tokens.expect(";")
    }
}
