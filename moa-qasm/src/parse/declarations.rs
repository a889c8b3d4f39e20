//! Includes, registers and variables.

use super::operands::{Operand, Sort, mixed};
use super::tokens::{Kind, Token};
use super::{Parser, Version};
use crate::error::{Result, refuse};
use crate::limits;

/// The bits of an `int` or a `uint` whose size is not given.
const DEFAULT_BITS: usize = 64;

impl<'a> Parser<'a> {
    /// After its first word.
    pub(super) fn global_declaration(&mut self, word: Token<'a>) -> Result<()> {
        if self.depth > 0 {
            refuse!(word.at, Syntax, "{word} cannot be inside a block");
        }
        let (name, size) = match word.text {
            "include" => return self.include(),
            "gate" | "opaque" => return self.definition(word),
            "qubit" => self.size().and_then(|size| Ok((self.tokens.name()?, size)))?,
            _ => (self.tokens.name()?, self.size()?),
        };
        let sort = if word.text == "creg" { Sort::Bits } else { Sort::Qubits };
        if size.is_none() && word.text != "qubit" && !self.is_version_3() {
            return self.tokens.expected("`[`");
        }
        let register = self.allocate(name, sort, size)?;
        if sort == Sort::Bits {
            self.show(&register);
        }
        self.tokens.expect(";")
    }

    fn include(&mut self) -> Result<()> {
        let file = self.tokens.next;
        if file.kind != Kind::Quoted {
            return self.tokens.expected("the name of a file in quotes");
        }
        let version = match file.unquoted() {
            "qelib1.inc" => Version::Two,
            "stdgates.inc" => Version::Three,
            _ => refuse!(
                file.at,
                Unsupported,
                "{file} is not opened: only qelib1.inc and stdgates.inc can be included, so paste its text here"
            ),
        };
        self.version.get_or_insert(version);
        self.gates.include(version);
        self.tokens.take();
        self.tokens.expect(";")
    }

    /// After `bit`, `bool`, `uint` or `int`.
    pub(super) fn variable(&mut self, word: Token<'a>) -> Result<()> {
        let (sort, size) = match (word.text, self.size()?) {
            ("bit", size) => (Sort::Bits, size),
            ("uint", size) => (Sort::Bits, size.or(Some(DEFAULT_BITS))),
            ("bool", None) => (Sort::Bool, None),
            ("int", None) => (Sort::Int, Some(DEFAULT_BITS)),
            _ => refuse!(word.at, Unsupported, "{word} with a size is not supported"),
        };
        let name = self.tokens.name()?;
        let variable = self.allocate(name, sort, size)?;
        if word.text == "bit" && self.depth == 0 {
            self.show(&variable);
        }
        if self.tokens.next.text == "=" {
            self.assignment(&variable, name.at)
        } else {
            self.tokens.expect(";")
        }
    }

    /// A size in square brackets, if there is one.
    pub(super) fn size(&mut self) -> Result<Option<usize>> {
        if !self.tokens.eat("[") {
            return Ok(None);
        }
        let (at, size) = (self.tokens.next.at, self.integer()?);
        if size < 0 {
            refuse!(at, Argument, "a size cannot be {size}");
        }
        self.tokens.expect("]")?;
        Ok(Some(size.try_into().unwrap_or(usize::MAX)))
    }

    fn allocate(&mut self, name: Token<'a>, sort: Sort, size: Option<usize>) -> Result<Operand> {
        let (total, noun) = match sort {
            Sort::Qubits if self.has_physical_qubits => return mixed(name),
            Sort::Qubits => {
                self.code.qubits_at = name.at;
                (&mut self.code.qubits, "qubits")
            }
            _ => (&mut self.code.bits, "bits"),
        };
        let first = *total;
        *total = first.saturating_add(size.unwrap_or(1));
        if *total > limits::WIRES {
            refuse!(name.at, Limit, "{name} makes {total} {noun}, and the limit is {}", limits::WIRES);
        }
        let operand = Operand { sort, wires: (first..*total).collect(), is_register: size.is_some() };
        self.declare(name, operand.clone()).map(|()| operand)
    }

    pub(super) fn declare(&mut self, name: Token<'a>, operand: Operand) -> Result<()> {
        if self.symbols.insert(name.text, operand).is_some() {
            refuse!(name.at, Name, "{name} is already declared");
        }
        self.declared.push(name.text);
        Ok(())
    }

    /// Makes new bits part of the counts' keys. A run of single bits is one word there, as in Qiskit.
    fn show(&mut self, bits: &Operand) {
        let Some(&first) = bits.wires.first() else { return };
        let was_loose = std::mem::replace(&mut self.has_loose_bits, !bits.is_register);
        match self.code.registers.last_mut() {
            Some(last) if was_loose && !bits.is_register && last.end == first => last.end += 1,
            _ => self.code.registers.push(first..self.code.bits),
        }
    }
}
