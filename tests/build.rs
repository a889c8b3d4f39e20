//! Writes the tests that must be generated, as `moa!` only takes formulas that are known while compiling.

#[path = "generate/cases.rs"]
mod cases;
#[path = "generate/formulas.rs"]
mod formulas;
#[path = "generate/hostile.rs"]
mod hostile;
#[path = "generate/programs.rs"]
mod programs;
#[path = "generate/variables.rs"]
mod variables;

use std::ops::Range;
use std::path::PathBuf;
use std::{env, fs};

fn main() {
    for name in ["language", "idioms"] {
        let path = format!("cases/{name}.jsonl");
        println!("cargo::rerun-if-changed={path}");
        let lines = fs::read_to_string(path).expect("the file of cases is readable");
        write(&format!("{name}.rs"), &cases::tests(&lines));
    }

    let seed = setting("MOA_SEED").map_or(1, |seed| seed.parse().expect("MOA_SEED is a whole number"));
    write("formulas.rs", &formulas::tests(seed, numbers("MOA_FORMULAS", 200)));
    write("programs.rs", &programs::tests(seed, numbers("MOA_STATEMENTS", 24)));
    write("hostile.rs", &hostile::tests(seed, numbers("MOA_HOSTILE", 84)));
}

fn numbers(name: &str, default_count: usize) -> Range<usize> {
    let parse =
        |text: String| count_or_range(&text).unwrap_or_else(|| panic!("{name} is like `500` or `40..50`"));
    setting(name).map_or(0..default_count, parse)
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn count_or_range(text: &str) -> Option<Range<usize>> {
    let (start, end) = text.split_once("..").unwrap_or(("0", text));
    Some(start.parse().ok()?..end.parse().ok()?)
}

fn write(file_name: &str, code: &str) {
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(directory.join(file_name), code).expect("OUT_DIR is writable");
}
