//! The promises that hold whatever the caller's Rust does. CI also runs these optimised, where no offset is checked.
#![deny(warnings)]

mod accuracy;
mod aliases;
mod borrows;
mod early_exits;
mod evaluated_once;
mod fragments;
mod fusion;
mod indices;
mod names;
mod small_stacks;
#[path = "../behaviour/support.rs"]
#[expect(dead_code, reason = "the tests of behaviour use the rest")]
mod support;
mod threads;
