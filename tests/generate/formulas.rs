//! Turns each random formula into a `#[test]` for `tests/random`.

use std::ops::Range;

use moa_model::{Formula, Holder, Input, Role, SIZE_NAMES, generate};

/// An amount may have any integer type.
const AMOUNT_TYPES: [&str; 3] = ["i64", "i32", "isize"];

pub fn tests(seed: u64, numbers: Range<usize>) -> String {
    numbers.map(|number| test(seed, number)).collect()
}

fn test(seed: u64, number: usize) -> String {
    let formula = generate(seed, number);
    let mut body = Vec::from_iter(formula.constants.iter().map(|n| format!("const N{n}: usize = {n};")));
    body.push(format!("let [{}] = trial.sizes;", SIZE_NAMES.join(", ")));
    for (position, name) in formula.amount_names().enumerate() {
        let integer = AMOUNT_TYPES[(number + position) % AMOUNT_TYPES.len()];
        body.push(format!("let {name} = trial.amounts[{position}] as {integer};"));
    }
    body.extend(
        formula.inputs.iter().enumerate().map(|(position, input)| binding(&formula, position, input)),
    );
    body.push(format!("let result = try_moa!({formula});"));
    let target = formula.inputs.iter().position(|input| input.role == Role::Target);
    let target = target.map_or("None".to_owned(), |position| read_back(position, &formula.inputs[position]));
    body.push(format!("Observed::new(result, {target})"));
    let body = body.join("\n        ");
    format!(
        "#[test]\nfn formula_{number}() {{\n    check({seed}, {number}, |trial| {{\n        {body}\n    }});\n}}\n\n"
    )
}

fn binding(formula: &Formula, position: usize, input: &Input) -> String {
    let element = match input.role {
        Role::Numbers | Role::Target => formula.kind.type_name(),
        Role::Shifts => "i64",
        Role::Indices(_) => "usize",
    };
    let (name, rank, data) = (&input.name, input.rank(), format!("&trial.inputs[{position}]"));
    let (mutable, view) = if input.role == Role::Target { ("mut ", "view_mut") } else { ("", "view") };
    let value = match input.holder {
        Holder::Scalar => format!("rows::<{element}>({data})[0]"),
        Holder::Array => format!("array::<{element}, {rank}>({data})"),
        Holder::Rows => format!("rows::<{element}>({data})"),
        Holder::Columns => format!("columns::<{element}>({data})"),
        Holder::Ndarray => {
            let memory = format!("Memory::<{element}>::new({data}, &trial.layouts[{position}])");
            let view = format!("{name}_memory.{view}::<ndarray::Ix{rank}>()");
            return format!("let mut {name}_memory = {memory}; let {mutable}{name} = {view};");
        }
    };
    format!("let {mutable}{name} = {value};")
}

fn read_back(position: usize, target: &Input) -> String {
    let (name, shape) = (&target.name, format!("&trial.inputs[{position}].shape"));
    match target.holder {
        Holder::Scalar | Holder::Array => format!("{name}.observe()"),
        Holder::Rows => format!("Some(from_rows({shape}, &{name}))"),
        Holder::Columns => format!("Some(from_columns({shape}, &{name}))"),
        Holder::Ndarray => format!("Some({name}_memory.into_tensor())"),
    }
}
