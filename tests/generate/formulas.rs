//! Turns each random formula into a `#[test]` for `tests/random`.

use std::ops::Range;

use moa_model::generate;

use crate::variables::{bindings, target_read_back};

pub fn tests(seed: u64, numbers: Range<usize>) -> String {
    numbers.map(|number| test(seed, number)).collect()
}

fn test(seed: u64, number: usize) -> String {
    let formula = generate(seed, number);
    let mut body = bindings(&formula, number);
    body.push(format!("let result = try_moa!({formula});"));
    body.push(format!("Observed::new(result, {})", target_read_back(&formula)));
    let body = body.join("\n        ");
    format!(
        "#[test]\nfn formula_{number}() {{\n    check({seed}, {number}, |trial| {{\n        {body}\n    }});\n}}\n\n"
    )
}
