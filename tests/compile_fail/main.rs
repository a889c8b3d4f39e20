//! Each file in a folder here must fail to compile, with the messages in its `.stderr`.
//!
//! After changing a message, run `TRYBUILD=overwrite cargo test -p moa-tests --test compile_fail`
//! and read the difference.

#[test]
fn every_mistake_gets_its_message() {
    trybuild::TestCases::new().compile_fail("compile_fail/*/*.rs");
}

/// Rust evaluates `const` assertions only in a full build, which trybuild runs once a case must pass.
#[test]
fn named_constants_are_checked_while_building() {
    let cases = trybuild::TestCases::new();
    cases.pass("compile_fail/named_constants/accepted/*.rs");
    cases.compile_fail("compile_fail/named_constants/refused/*.rs");
}
