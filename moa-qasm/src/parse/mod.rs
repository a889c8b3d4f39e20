//! From text to [`Code`], in one pass. Gate definitions, whole registers and `for` loops are expanded as they are met.
//!
//! Both versions have one grammar. A word of OpenQASM 3 is a keyword only where the program has not declared it, since
//! OpenQASM 2 is free to call a register `input` or a gate `box`.

mod angles;
mod conditions;
mod control;
mod declarations;
mod definitions;
mod operands;
mod statements;
mod tokens;

use std::collections::HashMap;

use self::control::Exits;
use self::definitions::Definitions;
use self::operands::Operand;
use self::tokens::{Kind, Tokens};
use crate::code::{Code, Instruction, Operation};
use crate::error::{Position, Result, refuse};
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Two,
    Three,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// From the header, or else from the first `include`.
    version: Option<Version>,
    code: Code,
    gates: Definitions<'a>,
    /// Registers, variables and aliases.
    symbols: HashMap<&'a str, Operand>,
    /// Their names in the order declared, so that a block can take away its own.
    declared: Vec<&'a str>,
    /// Whether the last classical register is made of bits that were declared one by one.
    has_loose_bits: bool,
    has_physical_qubits: bool,
    /// Those of the gate that is being defined.
    parameters: HashMap<&'a str, usize>,
    /// The variable of each open `for`, and its value in this turn.
    counters: Vec<(&'a str, i64)>,
    loops: Vec<Exits>,
    depth: usize,
    /// Counts toward [`limits::OPERATIONS`].
    spent: usize,
}

pub fn program(text: &str) -> Result<Code> {
    let (start, most) = (Position::START, limits::FILE_BYTES);
    if text.len() > most {
        refuse!(start, Limit, "the file has {} bytes, and the limit is {most}", text.len());
    }
    let code = Code {
        instructions: Vec::new(),
        qubits: 0,
        qubits_at: start,
        bits: 0,
        registers: Vec::new(),
        end: start,
    };
    let mut parser = Parser {
        tokens: Tokens::new(text),
        version: None,
        code,
        gates: Definitions::default(),
        symbols: HashMap::new(),
        declared: Vec::new(),
        has_loose_bits: false,
        has_physical_qubits: false,
        parameters: HashMap::new(),
        counters: Vec::new(),
        loops: Vec::new(),
        depth: 0,
        spent: 0,
    };
    parser.header()?;
    while parser.tokens.next.kind != Kind::End {
        parser.statement()?;
    }
    Ok(Code { end: parser.tokens.next.at, ..parser.code })
}

impl Parser<'_> {
    fn header(&mut self) -> Result<()> {
        if self.tokens.next.kind == Kind::End {
            return self.tokens.expected("a program");
        }
        if !self.tokens.eat("OPENQASM") {
            return Ok(());
        }
        let number = self.tokens.next;
        self.version = Some(match (number.kind, number.text) {
            (_, "2" | "2.0") => Version::Two,
            (_, "3" | "3.0" | "3.1") => Version::Three,
            (Kind::Number, _) => {
                refuse!(number.at, Unsupported, "version {number} is not supported, but 2 and 3 are")
            }
            _ => return self.tokens.expected("a version"),
        });
        self.tokens.take();
        self.tokens.expect(";")
    }

    fn is_version_3(&self) -> bool {
        self.version == Some(Version::Three)
    }

    /// Reads something one level further in. Every recursion comes through here.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.deepen()?;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            refuse!(
                self.tokens.next.at,
                Limit,
                "this is nested more than {} deep, which is the limit",
                limits::NESTING
            );
        }
        Ok(())
    }

    /// Reads items with commas between them, and perhaps after the last, and then the closing symbol.
    fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.eat(close) {
            items.push(item(self)?);
            if !self.tokens.eat(",") && self.tokens.next.text != close {
                return self.tokens.expected(format_args!("`,` or `{close}`"));
            }
        }
        Ok(items)
    }

    /// Checks that there is room for more operations, before any work is done on them.
    fn afford(&self, operations: usize, at: Position) -> Result<()> {
        if operations > limits::OPERATIONS - self.spent {
            refuse!(
                at,
                Limit,
                "this expands the program past the limit of {} operations",
                limits::OPERATIONS
            );
        }
        Ok(())
    }

    fn spend(&mut self, operations: usize, at: Position) -> Result<()> {
        self.afford(operations, at).map(|()| self.spent += operations)
    }

    /// Adds an instruction that has been paid for.
    fn emit(&mut self, at: Position, operation: Operation) {
        self.code.instructions.push(Instruction { at, operation });
    }
}

/// What one operation with so many arguments, terms or bits counts as.
fn cost(items: usize) -> usize {
    1 + items / limits::ITEMS_IN_AN_OPERATION
}
