//! Qubits and bits, as a statement names them.

use std::sync::Arc;

use super::tokens::{Kind, Token};
use super::{Parser, cost};
use crate::code::repeated;
use crate::error::{Result, counted, refuse};
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Qubits,
    /// Those of a register, or of a `uint`.
    Bits,
    Bool,
    /// An `int`, which is never negative here, since nothing can be subtracted from it.
    Int,
}

/// Some qubits, or some bits.
#[derive(Clone)]
pub struct Operand {
    pub sort: Sort,
    pub wires: Arc<[usize]>,
    /// A register of one qubit still differs from a qubit, which a gate may pair with each of another register's.
    pub is_register: bool,
}

/// Integers at even steps.
pub struct Progression {
    first: i64,
    step: i64,
    pub length: usize,
}

impl Progression {
    pub fn values(&self) -> impl Iterator<Item = i64> + use<> {
        let Progression { first, step, length } = *self;
        (0..length).map(move |place| first + step * place as i64)
    }
}

impl<'a> Parser<'a> {
    pub(super) fn quantum_operand(&mut self) -> Result<Operand> {
        let (name, operand) = (self.tokens.next, self.operand()?);
        if operand.sort != Sort::Qubits {
            refuse!(name.at, Argument, "{name} is classical, but qubits are needed here");
        }
        Ok(operand)
    }

    pub(super) fn classical_operand(&mut self) -> Result<Operand> {
        let (name, operand) = (self.tokens.next, self.operand()?);
        if operand.sort == Sort::Qubits {
            refuse!(name.at, Argument, "{name} is quantum, but bits are needed here");
        }
        Ok(operand)
    }

    /// A name, perhaps with an index or a range of them; or a physical qubit.
    fn operand(&mut self) -> Result<Operand> {
        if self.tokens.next.kind == Kind::Physical {
            return self.physical_qubit();
        }
        let name = self.tokens.name()?;
        let Some(whole) = self.symbols.get(name.text).cloned() else {
            refuse!(name.at, Name, "{name} is not declared")
        };
        if !self.tokens.eat("[") {
            return Ok(whole);
        }
        let (at, size) = (self.tokens.next.at, whole.wires.len());
        if !whole.is_register {
            refuse!(at, Argument, "{name} is not a register, so it takes no index");
        }
        if self.tokens.next.text == "{" {
            refuse!(at, Unsupported, "a set of indices is not supported");
        }
        let first = self.integer()?;
        let is_register = self.tokens.next.text == ":";
        let indices =
            if is_register { self.range(first)? } else { Progression { first, step: 1, length: 1 } };
        if indices.length == 0 {
            refuse!(
                at,
                Unsupported,
                "a range of indices that is empty, or counts from the end, is not supported"
            );
        }
        self.spend(cost(indices.length.min(size)) - 1, at)?;
        let (sort, noun) =
            if whole.sort == Sort::Qubits { (Sort::Qubits, "qubit") } else { (Sort::Bits, "bit") };
        let wire = |index: i64| {
            let from_start =
                if index < 0 && self.is_version_3() && !is_register { index + size as i64 } else { index };
            match usize::try_from(from_start).ok().and_then(|place| whole.wires.get(place)) {
                Some(&wire) => Ok(wire),
                None => {
                    refuse!(at, Argument, "{name} has {}, so it has no index {index}", counted(size, noun))
                }
            }
        };
        let wires = if is_register {
            indices.values().map(wire).collect::<Result<_>>()?
        } else {
            [wire(first)?].into()
        };
        self.tokens.expect("]")?;
        Ok(Operand { sort, wires, is_register })
    }

    /// After its first value: `:last` or `:step:last`. The last is included.
    pub(super) fn range(&mut self, first: i64) -> Result<Progression> {
        self.tokens.expect(":")?;
        let (at, second) = (self.tokens.next.at, self.integer()?);
        let (step, last) = if self.tokens.eat(":") { (second, self.integer()?) } else { (1, second) };
        if step == 0 {
            refuse!(at, Argument, "the step of a range cannot be 0");
        }
        let length = ((last - first) * step.signum()).div_euclid(step.abs()) + 1;
        Ok(Progression { first, step, length: length.max(0).try_into().unwrap_or(usize::MAX) })
    }

    fn physical_qubit(&mut self) -> Result<Operand> {
        let name = self.tokens.take();
        let Some(qubit) = name.text[1..].parse().ok().filter(|&qubit| qubit < limits::WIRES) else {
            refuse!(name.at, Limit, "{name} is past the limit of {} qubits", limits::WIRES)
        };
        if self.code.qubits > 0 && !self.has_physical_qubits {
            return mixed(name);
        }
        self.has_physical_qubits = true;
        if qubit >= self.code.qubits {
            (self.code.qubits, self.code.qubits_at) = (qubit + 1, name.at);
        }
        Ok(Operand { sort: Sort::Qubits, wires: [qubit].into(), is_register: false })
    }

    /// After `let`: a name for operands that are listed in braces, or joined by `++`.
    pub(super) fn alias(&mut self) -> Result<()> {
        let (name, mut parts) = (self.tokens.name()?, Vec::new());
        self.tokens.expect("=")?;
        let is_list = self.tokens.eat("{");
        if is_list {
            parts = self.list("}", Self::operand)?;
        }
        while parts.is_empty() || self.tokens.eat("++") {
            parts.push(self.operand()?);
        }
        let is_quantum = parts[0].sort == Sort::Qubits;
        if parts.iter().any(|part| (part.sort == Sort::Qubits) != is_quantum) {
            refuse!(name.at, Argument, "{name} cannot have both qubits and bits");
        }
        self.spend(parts.iter().map(|part| cost(part.wires.len())).fold(0, usize::saturating_add), name.at)?;
        let wires = Arc::from_iter(parts.iter().flat_map(|part| part.wires.iter().copied()));
        if repeated(&wires).is_some() {
            refuse!(
                name.at,
                Argument,
                "{name} has the same {} twice",
                if is_quantum { "qubit" } else { "bit" }
            );
        }
        let is_register = is_list || parts.len() > 1 || parts[0].is_register;
        self.declare(
            name,
            Operand { sort: if is_quantum { Sort::Qubits } else { Sort::Bits }, wires, is_register },
        )?;
        self.tokens.expect(";")
    }
}

pub fn mixed<T>(name: Token<'_>) -> Result<T> {
    refuse!(name.at, Unsupported, "{name} mixes physical and declared qubits, which is not supported")
}
