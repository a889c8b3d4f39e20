//! The forms that an action takes, and the formulas that apply them.
//!
//! [`monomial`], [`transfer`] and [`kraus`] work on a tile. [`one_qubit`] and [`lone_monomial`] do a lone step where the
//! matrix lies.

pub mod kraus;
pub mod lone_monomial;
pub mod monomial;
pub mod one_qubit;
pub mod transfer;
