//! The forms that an action takes, and the formulas that apply them.
//!
//! [`monomial`], [`transfer`] and [`kraus`] work on a tile. [`one_qubit`] and [`lone_monomial`] do a lone step where the
//! matrix lies. [`hermitian`] folds a matrix into half of its rows, on which any of them works as before.

pub mod hermitian;
pub mod kraus;
pub mod lone_monomial;
pub mod monomial;
pub mod one_qubit;
pub mod transfer;
