//! The sizes past which a program is refused. `docs/qasm.md` states them.

pub const FILE_BYTES: usize = 64 << 20;
/// Qubits that are declared, and likewise bits. Far fewer can be simulated, but a program for a device declares them all.
pub const WIRES: usize = 1 << 16;
/// Blocks and parts of expressions inside one another. The parser recurses, and must fit a stack of 128 KiB.
pub const NESTING: usize = 64;
/// Operations, once gate definitions, whole registers and `for` loops are expanded.
pub const OPERATIONS: usize = 4_000_000;
/// So many arguments, terms or bits count as one more operation, which bounds the work of expanding long ones.
pub const ITEMS_IN_AN_OPERATION: usize = 8;
/// The bits of a classical value.
pub const VALUE_BITS: usize = u128::BITS as usize;
/// Measured bits that conditions have yet to read. An exact average follows every value of them.
pub const OPEN_MEASUREMENTS: usize = 16;
/// Turns of a `while` loop, with those of the loops inside it.
pub const TURNS: usize = 100_000;

/// How many branches may wait at once, if each has a matrix of so many bytes.
pub fn waiting_branches(bytes: usize) -> usize {
    ((4_u64 << 30) / bytes as u64).clamp(4, 4096) as usize
}
