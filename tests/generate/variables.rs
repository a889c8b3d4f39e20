//! The Rust that moves a `trial` into the variables of a formula, and its target out again.

use moa_model::{Formula, Holder, Input, Role, SIZE_NAMES};

/// An amount may have any integer type.
const AMOUNT_TYPES: [&str; 3] = ["i64", "i32", "isize"];

/// The formula's `number` varies the types of its amounts.
pub fn bindings(formula: &Formula, number: usize) -> Vec<String> {
    let mut lines = Vec::from_iter(formula.constants.iter().map(|n| format!("const N{n}: usize = {n};")));
    lines.push(format!("let [{}] = trial.sizes;", SIZE_NAMES.join(", ")));
    for (position, name) in formula.amount_names().enumerate() {
        let integer = AMOUNT_TYPES[(number + position) % AMOUNT_TYPES.len()];
        lines.push(format!("let {name} = trial.amounts[{position}] as {integer};"));
    }
    lines
        .extend(formula.inputs.iter().enumerate().map(|(position, input)| binding(formula, position, input)));
    lines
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

/// An `Option<Tensor>`.
pub fn target_read_back(formula: &Formula) -> String {
    let Some(position) = formula.target() else { return "None".to_owned() };
    let target = &formula.inputs[position];
    let (name, shape) = (&target.name, format!("&trial.inputs[{position}].shape"));
    match target.holder {
        Holder::Scalar | Holder::Array => format!("{name}.observe()"),
        Holder::Rows => format!("Some(from_rows({shape}, &{name}))"),
        Holder::Columns => format!("Some(from_columns({shape}, &{name}))"),
        Holder::Ndarray => format!("Some({name}_memory.into_tensor())"),
    }
}
