//! The forms that pass between the phases: integer polynomials, terms, and programs of them.
//!
//! Polynomials, atoms and terms are interned. Each is a `Copy` handle, equal values have equal
//! handles, and so a shared value stays shared.

mod arena;
mod atom;
mod carry;
mod check;
mod division;
mod facts;
mod formula;
mod poly;
pub mod program;
mod prover;
mod rewrite;
mod term;
mod vocabulary;
mod walk;

pub use arena::{Map, Set, apart, is_exhausted, skimming_first, with_arena};
pub use atom::{Atom, AtomKind, Local, ParamRole, Role, Var, is_subset};
pub use carry::{Carry, Items, Order, Start};
pub use facts::Facts;
pub use poly::{Monomial, Poly, row_major_offset};
pub use rewrite::Rewrite;
pub use term::{ArrayId, Function, Operation, ScalarId, Term, TermKind};
pub(crate) use vocabulary::spelled;
pub use vocabulary::{Binary, Elementary, Primitive, ShapeRule, Unary};
pub use walk::{atoms_in, indices_in, subterms, subterms_where};
