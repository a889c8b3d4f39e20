//! Turns each line of a file in `tests/cases` into a `#[test]`.

use serde_json::{Map, Value};

pub fn tests(lines: &str) -> String {
    lines.lines().map(|line| test(&serde_json::from_str(line).expect("each line is a JSON object"))).collect()
}

fn test(case: &Value) -> String {
    let target = case["target"].as_str();
    let mut body = Vec::new();
    for (name, input) in object(&case["inputs"]) {
        let binding = if target == Some(name) { "let mut" } else { "let" };
        body.push(format!("{binding} {name} = input({}, &{});", input["shape"], input["data"]));
    }
    for (name, value) in object(&case["scalars"]) {
        body.push(format!("let {name}: i64 = std::hint::black_box({value});"));
    }
    body.push(format!("let outcome = try_moa!({});", text(&case["source"])));
    body.push(assertion(case, target));
    format!("#[test]\nfn {}() {{\n    {}\n}}\n\n", text(&case["name"]), body.join("\n    "))
}

fn assertion(case: &Value, target: Option<&str>) -> String {
    let (shape, data) = (&case["shape"], &case["data"]);
    if case["error"] == true {
        "assert!(outcome.is_err());".to_owned()
    } else if let Some(target) = target {
        format!("outcome.unwrap();\n    assert_array(&{target}, {shape}, &{data});")
    } else if shape.as_array().is_some_and(Vec::is_empty) {
        format!("assert_eq!(widen(outcome.unwrap()), {});", data[0])
    } else {
        format!("assert_array(&outcome.unwrap(), {shape}, &{data});")
    }
}

fn object(value: &Value) -> &Map<String, Value> {
    value.as_object().expect("the field is an object")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("the field is a string")
}
