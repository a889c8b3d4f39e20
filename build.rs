//! Writes the tests that must be generated, as `moa!` only takes formulas that are known while compiling.

#[path = "tests/generate/cases.rs"]
mod cases;

use std::path::PathBuf;
use std::{env, fs};

const CASES: &str = "tests/cases/language.jsonl";

fn main() {
    println!("cargo::rerun-if-changed={CASES}");
    let lines = fs::read_to_string(CASES).expect("the file of cases is readable");
    write("cases.rs", &cases::tests(&lines));
}

fn write(file_name: &str, code: &str) {
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(directory.join(file_name), code).expect("OUT_DIR is writable");
}
